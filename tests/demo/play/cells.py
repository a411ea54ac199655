# SPDX-License-Identifier: GPL-2.0-only
"""Drawing the glass in a terminal's character cells, which are twice as high as they are wide."""

import io
import itertools
import math
import unicodedata
import zlib
from dataclasses import dataclass
from typing import Iterable

from PIL import Image

Size = tuple[int, int]
Cell = tuple[int, int, str]     # the levels of ink and ground, and the character

HALF_BLOCK = (1, 2)             # pixels to a cell
BRAILLE = (2, 4)
# Where each bit of a Braille pattern has its dot
DOTS = ((0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3))

# The grays among a terminal's 256 colours, and the nearest to each level
GRAYS = {0: 16, **{8 + 10 * step: 232 + step for step in range(24)}, 255: 231}
COLOURS = [GRAYS[min(GRAYS, key=lambda gray: abs(gray - level))] for level in range(256)]


@dataclass(frozen=True)
class View:
    glass: Image.Image
    text: list[str]     # a character display's rows

    @classmethod
    def unpack(cls, message: bytes) -> "View":
        text, _, glass = zlib.decompress(message).partition(b"\0")
        return cls(Image.open(io.BytesIO(glass)), text.decode().splitlines())

    def cells_for(self, pixels: Size) -> Size:
        """The room in which every pixel shows, at so many to a cell."""
        return (math.ceil(self.glass.width / pixels[0]),
                math.ceil(self.glass.height / pixels[1]) + (len(self.text) + 1) * bool(self.text))

    def fit(self, room: Size) -> tuple[float, Size]:
        """How well it shows in that room, and how much of the room it takes.

        2 is every pixel as a half block, 1 every pixel as a Braille dot, and less a reduction.
        """
        for grade, pixels in ((2, HALF_BLOCK), (1, BRAILLE)):
            columns, rows = self.cells_for(pixels)
            if columns <= room[0] and rows <= room[1]:
                return grade, (columns, rows)
        if self.text:
            return min(room[0] / len(self.text[0]), 1) / 2, (len(self.text[0]), len(self.text))
        scale = min(room[0] / columns, room[1] / rows)
        return scale, (max(round(columns * scale), 1), max(round(rows * scale), 1))


def padded(glass: Image.Image, pixels: Size, level: int = 255) -> Image.Image:
    """Filled up to whole cells."""
    whole = Image.new("L", (glass.width + -glass.width % pixels[0],
                            glass.height + -glass.height % pixels[1]), level)
    whole.paste(glass)
    return whole


def half_blocks(glass: Image.Image) -> list[list[Cell]]:
    data, width = padded(glass, HALF_BLOCK).tobytes(), glass.width
    return [[(data[at], data[at + width], "▀") for at in range(start, start + width)]
            for start in range(0, len(data), 2 * width)]


def braille(glass: Image.Image) -> list[list[Cell]]:
    """The dots are dark on a light picture and light on a dark one. Each cell has one shade."""
    ground = 255 if sum(glass.histogram()[128:]) * 2 >= glass.width * glass.height else 0
    glass = padded(glass, BRAILLE, ground)
    data, width = glass.tobytes(), glass.width
    offsets = [x + y * width for x, y in DOTS]

    def cell(at: int) -> Cell:
        dots = {1 << bit: data[at + offset] for bit, offset in enumerate(offsets)
                if data[at + offset] != ground}
        if not dots:
            return 255 - ground, ground, " "
        return sum(dots.values()) // len(dots), ground, chr(0x2800 + sum(dots))

    return [[cell(at) for at in range(start, start + width, 2)]
            for start in range(0, len(data), 4 * width)]


def letter(character: str) -> Cell:
    """A custom glyph, or whatever else does not print in one column, becomes a shade."""
    fits = character.isprintable() and unicodedata.east_asian_width(character) not in "WF"
    return 0, 255, character if fits else "▒"


def coloured(row: Iterable[Cell]) -> str:
    return "".join(f"\033[38;5;{COLOURS[ink]};48;5;{COLOURS[ground]}m"
                   + "".join(cell[2] for cell in run)
                   for (ink, ground), run in itertools.groupby(row, lambda cell: cell[:2]))


def draw(view: View, room: Size) -> list[str]:
    """For each row that it takes, what draws that row in the middle of the room."""
    grade, (columns, rows) = view.fit(room)
    lines = [list(map(letter, row)) for row in view.text]
    if grade >= 1:
        if lines:
            lines.append([])
        lines += (half_blocks if grade == 2 else braille)(view.glass)
    elif not lines:
        lines = half_blocks(view.glass.resize((columns, rows * 2), Image.Resampling.BOX))
    top = max(room[1] - len(lines), 0) // 2
    return [f"\033[{top + y + 1};{max(room[0] - len(line), 0) // 2 + 1}H"
            f"{coloured(line[:room[0]])}\033[m" for y, line in enumerate(lines[:room[1]])]
