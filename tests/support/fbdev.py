# SPDX-License-Identifier: GPL-2.0-only
"""A client of the fb device."""

import fcntl
import mmap
import os
import struct
from pathlib import Path

from PIL import Image

from . import formats
from .pictures import Size

FBIOGET_VSCREENINFO = 0x4600
FBIOPAN_DISPLAY = 0x4606
FBIOBLANK = 0x4611
FB_BLANK_UNBLANK = 0
FB_BLANK_POWERDOWN = 4
VAR_SCREENINFO_BYTES = 160
YOFFSET_AT = 20


class Framebuffer:
    """An open /dev/fbN. The glass follows a write shortly after it."""

    def __init__(self, path: Path) -> None:
        sysfs = Path("/sys/class/graphics") / path.name
        width, height = (sysfs / "virtual_size").read_text().split(",")
        self.size: Size = (int(width), int(height))
        self.pitch = int((sysfs / "stride").read_text())
        self.format = {32: "XRGB8888", 16: "RGB565"}[int((sysfs / "bits_per_pixel").read_text())]
        self.fd = os.open(path, os.O_RDWR | os.O_CLOEXEC)

    def __enter__(self) -> "Framebuffer":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        os.close(self.fd)

    def encode(self, picture: Image.Image) -> bytes:
        """Whole rows of the device's memory."""
        padded = picture.crop((0, 0, self.pitch * 8 // formats.BITS[self.format], picture.height))
        return formats.encode(padded, self.format)

    def write(self, picture: Image.Image, top: int = 0) -> None:
        pixels = self.encode(picture)
        assert os.pwrite(self.fd, pixels, top * self.pitch) == len(pixels)

    def read(self) -> Image.Image:
        pixels = os.pread(self.fd, self.pitch * self.size[1], 0)
        layout = "BGRX" if self.format == "XRGB8888" else "BGR;16"
        picture = Image.frombytes("RGB", self.size, pixels, "raw", layout, self.pitch)
        return formats.as_stored(picture, self.format)

    def pan(self, top: int) -> None:
        screen = bytearray(fcntl.ioctl(self.fd, FBIOGET_VSCREENINFO, bytes(VAR_SCREENINFO_BYTES)))
        struct.pack_into("I", screen, YOFFSET_AT, top)
        fcntl.ioctl(self.fd, FBIOPAN_DISPLAY, screen)

    def map(self) -> mmap.mmap:
        return mmap.mmap(self.fd, self.pitch * self.size[1])

    def blank(self, blanked: bool) -> None:
        fcntl.ioctl(self.fd, FBIOBLANK, FB_BLANK_POWERDOWN if blanked else FB_BLANK_UNBLANK)
