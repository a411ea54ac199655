# SPDX-License-Identifier: GPL-2.0-only
"""Put a picture on a panel through its fb device.

A KMS client's picture goes when the client does. The fb device's buffer belongs to the kernel,
so what is written there stays.
"""

import errno
import fcntl
import os
import struct
import sys
from pathlib import Path

from PIL import Image

from . import ToolError
from .displays import Display, access_error

# From <linux/fb.h>.
FBIOGET_VSCREENINFO = 0x4600
FBIOPAN_DISPLAY = 0x4606
FBIOGET_CON2FBMAP = 0x460F
FBIOBLANK = 0x4611
FB_BLANK_UNBLANK = 0
VAR_SCREENINFO_BYTES = 160
# xres, yres, the virtual size (skipped), xoffset, yoffset.
VAR_SCREENINFO_HEAD = struct.Struct("II8xII")
CON2FBMAP = struct.Struct("Ii")

XRGB8888_BYTES = 4
HIDE_CURSOR = b"\033[?25l"


class Framebuffer:
    """A panel's open fb device."""

    def __init__(self, panel: Display) -> None:
        fb = next(panel.path.glob("graphics/fb*"), None)
        if fb is None:
            raise ToolError(f"{panel.name} has no fb device; it needs DRM_FBDEV_EMULATION")
        self.name = panel.name
        self.node = Path("/dev", fb.name)
        self.number = int(fb.name.removeprefix("fb"))
        try:
            self.stride = int((fb / "stride").read_text())
            self.fd = os.open(self.node, os.O_RDWR)
            self.screeninfo = fcntl.ioctl(self.fd, FBIOGET_VSCREENINFO, bytes(VAR_SCREENINFO_BYTES))
        except OSError as error:
            raise access_error(self.node, error) from error
        width, height, x_offset, y_offset = VAR_SCREENINFO_HEAD.unpack_from(self.screeninfo)
        self.size = (width, height)
        self.start = y_offset * self.stride + x_offset * XRGB8888_BYTES

    def __enter__(self) -> "Framebuffer":
        return self

    def __exit__(self, *exception: object) -> None:
        os.close(self.fd)

    def show(self, image: Image.Image) -> None:
        """Show a gray picture of the panel's size, and light the panel if it is off."""
        pixels = image.convert("RGB").tobytes("raw", "BGRX", self.stride)
        padding = self.stride - image.width * XRGB8888_BYTES
        try:
            # The first commit finds out, before anything changes, whether the panel is taken.
            self.commit()
            fcntl.ioctl(self.fd, FBIOBLANK, FB_BLANK_UNBLANK)
            self.hide_console_cursor()
            os.pwrite(self.fd, pixels[:len(pixels) - padding], self.start)
            self.commit()
        except OSError as error:
            if error.errno == errno.EBUSY:
                raise ToolError(f"{self.name} is held by a KMS program, such as a desktop; "
                                "stop it first") from error
            raise access_error(self.node, error) from error

    def commit(self) -> None:
        """Send the buffer to the glass, and wait for it.

        A write only queues work, for which fsync() does not wait. Panning to where the picture
        already is makes a blocking atomic commit.
        """
        fcntl.ioctl(self.fd, FBIOPAN_DISPLAY, self.screeninfo)

    def console(self) -> Path | None:
        """Return the terminal that the kernel is drawing on this panel, if any."""
        try:
            tty = Path("/sys/class/tty/tty0/active").read_text().strip()
            request = CON2FBMAP.pack(int(tty.removeprefix("tty")), -1)
            _, fb_number = CON2FBMAP.unpack(fcntl.ioctl(self.fd, FBIOGET_CON2FBMAP, request))
        except OSError:
            return None  # A kernel without a framebuffer console.
        return Path("/dev", tty) if fb_number == self.number else None

    def hide_console_cursor(self) -> None:
        """Keep a blinking cursor from cutting its cell out of the picture."""
        console = self.console()
        # Someone typing on that console needs the cursor, and gets a prompt over the picture.
        if console is None or (os.isatty(0) and os.ttyname(0) == str(console)):
            return
        try:
            # Without O_NONBLOCK, Scroll Lock would hold the write for ever.
            tty = os.open(console, os.O_WRONLY | os.O_NOCTTY | os.O_NONBLOCK)
            try:
                os.write(tty, HIDE_CURSOR)
            finally:
                os.close(tty)
        except OSError as error:
            print(f"stnlcd: the console's cursor may blink in the picture ({console}: "
                  f"{error.strerror})", file=sys.stderr)
