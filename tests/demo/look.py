# SPDX-License-Identifier: GPL-2.0-only
"""Drawing the simulator's `glass` file as a backlit STN module looks."""

from pathlib import Path
from typing import Sequence

from PIL import Image, ImageChops, ImageDraw, ImageFilter, ImageOps

DOT_PITCH = 5
CELL_PITCH = (6, 9)     # of a character display, in dots, with the gap that has none
MARGIN = 22             # of glass around the dots
BEZEL = 20
SPACING = 16

BACKLIGHT_CENTRE = (196, 216, 132)
BACKLIGHT_EDGE = (164, 188, 104)
DARK_DOT = (18, 30, 42)
FRAME = (34, 36, 40)
FRAME_EDGE = (82, 86, 94)
# A dot that is off is driven all the same, just below its threshold.
CLEAR_DOT_OPACITY = 14
SHADOW_OPACITY = 0.3


def dots(glass: Image.Image, in_cells: bool) -> Image.Image:
    """How much light each point holds back, with the gaps between the dots."""
    opacity = glass.point([255 - level * (255 - CLEAR_DOT_OPACITY) // 255 for level in range(256)])
    opacity = opacity.resize((glass.width * DOT_PITCH, glass.height * DOT_PITCH),
                             Image.Resampling.NEAREST)
    # A gap is narrower than one of this picture's pixels, so it only dims it.
    gaps = Image.new("L", opacity.size, 255)
    pen = ImageDraw.Draw(gaps)
    for x in range(DOT_PITCH - 1, gaps.width, DOT_PITCH):
        pen.line((x, 0, x, gaps.height), 170)
    for y in range(DOT_PITCH - 1, gaps.height, DOT_PITCH):
        pen.line((0, y, gaps.width, y), 170)
    if in_cells:
        across, down = (pitch * DOT_PITCH for pitch in CELL_PITCH)
        for x in range(across, gaps.width, across):
            pen.rectangle((x - DOT_PITCH, 0, x - 1, gaps.height), 0)
        for y in range(down, gaps.height, down):
            pen.rectangle((0, y - DOT_PITCH, gaps.width, y - 1), 0)
    return ImageChops.multiply(opacity, gaps)


def module(glass: Image.Image, in_cells: bool) -> Image.Image:
    opacity = ImageOps.expand(dots(glass, in_cells), MARGIN)
    falloff = Image.radial_gradient("L").resize(opacity.size)
    window = Image.composite(Image.new("RGB", opacity.size, BACKLIGHT_EDGE),
                             Image.new("RGB", opacity.size, BACKLIGHT_CENTRE), falloff)
    # The reflector lies behind the glass, so the dots cast a shadow on it.
    shadow = ImageChops.offset(opacity, 2, 3).filter(ImageFilter.GaussianBlur(2))
    window.paste(DARK_DOT, mask=shadow.point([int(level * SHADOW_OPACITY) for level in range(256)]))
    window.paste(DARK_DOT, mask=opacity)

    framed = Image.new("RGBA", (window.width + 2 * BEZEL, window.height + 2 * BEZEL))
    ImageDraw.Draw(framed).rounded_rectangle((0, 0, framed.width - 1, framed.height - 1),
                                             BEZEL, FRAME, FRAME_EDGE, 2)
    opening = Image.new("L", window.size)
    ImageDraw.Draw(opening).rounded_rectangle((0, 0, window.width - 1, window.height - 1), 8, 255)
    framed.paste(window, (BEZEL, BEZEL), opening)
    return framed


def draw(views: Sequence[Path], in_cells: bool) -> Image.Image:
    """Views of one panel, side by side."""
    modules = [module(Image.open(view), in_cells) for view in views]
    step = modules[0].width + SPACING
    sheet = Image.new("RGBA", (step * len(modules) - SPACING, modules[0].height))
    for index, one in enumerate(modules):
        sheet.paste(one, (index * step, 0))
    return sheet
