# SPDX-License-Identifier: GPL-2.0-only
"""Where the kernel draws its console."""

import fcntl
import struct
from pathlib import Path

# From <linux/fb.h>.
FBIOGET_CON2FBMAP = 0x460F
CON2FBMAP = struct.Struct("Ii")


def drawn_on(fb: Path, fd: int) -> Path | None:
    """Return the terminal that the kernel is drawing on an open fb device, if any."""
    try:
        tty = Path("/sys/class/tty/tty0/active").read_text().strip()
        request = CON2FBMAP.pack(int(tty.removeprefix("tty")), -1)
        _, fb_number = CON2FBMAP.unpack(fcntl.ioctl(fd, FBIOGET_CON2FBMAP, request))
    except OSError:
        return None  # A kernel without a framebuffer console.
    return Path("/dev", tty) if fb.name == f"fb{fb_number}" else None
