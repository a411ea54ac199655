# SPDX-License-Identifier: GPL-2.0-only
"""Seeded pictures, and the shades that they take on a glass."""

import functools
import random

from PIL import Image, ImageDraw

Size = tuple[int, int]
Box = tuple[int, int, int, int]  # left, top, right, bottom; the last two are outside

DARK = 0
CLEAR = 255


def noise(size: Size, seed: int, mode: str = "RGB") -> Image.Image:
    """Every channel of every pixel at random."""
    length = size[0] * size[1] * len(mode)
    return Image.frombytes(mode, size, random.Random(seed).randbytes(length))


def asymmetric(size: Size, seed: int = 0) -> Image.Image:
    """Colour noise, which no shift or flip preserves, under an F that shows which way is up."""
    picture = noise(size, seed)
    unit = min(size) // 12
    if unit:
        draw = ImageDraw.Draw(picture)
        draw.rectangle((unit, unit, 6 * unit, 8 * unit), "white")
        for right, top, bottom in ((3, 2, 7), (5, 2, 3), (4, 4, 5)):
            draw.rectangle((2 * unit, top * unit, right * unit, bottom * unit), "black")
    return picture


def plain(size: Size, level: int) -> Image.Image:
    return Image.new("L", size, level)


def border(size: Size) -> Image.Image:
    """A dark frame, one pixel wide, around a clear field."""
    picture = plain(size, DARK)
    picture.paste(CLEAR, (1, 1, size[0] - 1, size[1] - 1))
    return picture


def random_box(size: Size, rng: random.Random) -> Box:
    """A rectangle of at least one pixel."""
    left = rng.randrange(size[0])
    top = rng.randrange(size[1])
    return left, top, rng.randint(left + 1, size[0]), rng.randint(top + 1, size[1])


def patched(picture: Image.Image, box: Box, seed: int) -> Image.Image:
    """A copy with new noise in the box."""
    result = picture.copy()
    result.paste(noise((box[2] - box[0], box[3] - box[1]), seed, picture.mode), box)
    return result


def scrolled(picture: Image.Image, right: int, down: int, seed: int) -> Image.Image:
    """A copy that has moved, with new noise in the space that it left."""
    result = noise(picture.size, seed, picture.mode)
    result.paste(picture, (right, down))
    return result


def luma(picture: Image.Image) -> Image.Image:
    """(77 R + 150 G + 29 B) >> 8. Pillow adds a half to round, and the last term takes it away."""
    if picture.mode in ("1", "L"):
        return picture.convert("L")
    return picture.convert("RGB").convert("L", (77 / 256, 150 / 256, 29 / 256, -0.5))


@functools.cache
def _shade_table(shades: int) -> list[int]:
    step = CLEAR // (shades - 1)
    return [(level + step // 2) // step * step for level in range(256)]


def nearest_shade(gray: Image.Image, shades: int) -> Image.Image:
    return gray.point(_shade_table(shades))
