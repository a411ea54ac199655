# SPDX-License-Identifier: GPL-2.0-only
"""A client of the fb device."""

import fcntl
import mmap
import os
from pathlib import Path

from PIL import Image

from . import formats
from .pictures import Size

FBIOBLANK = 0x4611
FB_BLANK_UNBLANK = 0
FB_BLANK_POWERDOWN = 4


class Framebuffer:
    """An open /dev/fbN in XRGB8888. The glass follows a write shortly after it."""

    def __init__(self, path: Path) -> None:
        sysfs = Path("/sys/class/graphics") / path.name
        width, height = (sysfs / "virtual_size").read_text().split(",")
        self.size: Size = (int(width), int(height))
        self.pitch = int((sysfs / "stride").read_text())
        self.fd = os.open(path, os.O_RDWR | os.O_CLOEXEC)

    def __enter__(self) -> "Framebuffer":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        os.close(self.fd)

    def encode(self, picture: Image.Image) -> bytes:
        """Whole rows of the device's memory."""
        padded = picture.crop((0, 0, self.pitch // 4, picture.height))
        return formats.encode(padded, "XRGB8888")

    def write(self, picture: Image.Image, top: int = 0) -> None:
        pixels = self.encode(picture)
        assert os.pwrite(self.fd, pixels, top * self.pitch) == len(pixels)

    def read(self) -> Image.Image:
        pixels = os.pread(self.fd, self.pitch * self.size[1], 0)
        return Image.frombytes("RGB", self.size, pixels, "raw", "BGRX", self.pitch)

    def map(self) -> mmap.mmap:
        return mmap.mmap(self.fd, self.pitch * self.size[1])

    def blank(self, blanked: bool) -> None:
        fcntl.ioctl(self.fd, FBIOBLANK, FB_BLANK_POWERDOWN if blanked else FB_BLANK_UNBLANK)
