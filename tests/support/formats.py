# SPDX-License-Identifier: GPL-2.0-only
"""Pictures in the pixel formats of DRM."""

from PIL import Image, ImageChops

from .pictures import luma, nearest_shade

FOURCC = {
    "XRGB8888": b"XR24",
    "ARGB8888": b"AR24",
    "RGB565": b"RG16",
    "R8": b"R8  ",
    "R2": b"R2  ",
    "R1": b"R1  ",
}
BITS = {"XRGB8888": 32, "ARGB8888": 32, "RGB565": 16, "R8": 8, "R2": 2, "R1": 1}

# Neither clear nor opaque, so that a driver that heeds the fourth byte shows it.
ALPHA = 0x5A

_LEVELS = range(256)
_FIVE_BITS = [level >> 3 for level in _LEVELS]
_SIX_BITS = [level >> 2 for level in _LEVELS]
# As in luma(), for channels of 5, 6 and 5 bits
_LUMA_565 = (634 / 256, 607 / 256, 239 / 256, -0.5)


def row_bytes(width: int, pixel_format: str) -> int:
    return (width * BITS[pixel_format] + 7) // 8


def as_stored(picture: Image.Image, pixel_format: str) -> Image.Image:
    """What is left of a picture in a format."""
    if pixel_format == "RGB565":
        channels = picture.convert("RGB").point(_FIVE_BITS + _SIX_BITS + _FIVE_BITS)
        return channels.convert("L", _LUMA_565)
    if BITS[pixel_format] <= 2:
        return nearest_shade(luma(picture), 1 << BITS[pixel_format])
    return luma(picture) if pixel_format == "R8" else picture


def _rgb565(picture: Image.Image) -> bytes:
    red, green, blue = picture.convert("RGB").split()
    low = ImageChops.add(green.point([(level & 0x1C) << 3 for level in _LEVELS]),
                         blue.point([level >> 3 for level in _LEVELS]))
    high = ImageChops.add(red.point([level & 0xF8 for level in _LEVELS]),
                          green.point([level >> 5 for level in _LEVELS]))
    return bytes(Image.merge("LA", (low, high)).tobytes())


def encode(picture: Image.Image, pixel_format: str) -> bytes:
    """The picture's rows, each of row_bytes(), with nothing between them."""
    if BITS[pixel_format] == 32:
        pixels = picture.convert("RGBA")
        pixels.putalpha(ALPHA)
        return bytes(pixels.tobytes("raw", "BGRA"))
    if pixel_format == "RGB565":
        return _rgb565(picture)
    gray = as_stored(picture, pixel_format)
    if pixel_format == "R8":
        return bytes(gray.tobytes())
    bits = BITS[pixel_format]
    indices = gray.point([level >> 8 - bits for level in _LEVELS])
    return bytes(Image.frombytes("P", gray.size, indices.tobytes()).tobytes("raw", f"P;{bits}"))
