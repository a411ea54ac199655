# SPDX-License-Identifier: GPL-2.0-only
"""The kernel's console: whether it may draw on the panels, and what its text looks like."""

import array
import contextlib
import fcntl
import os
import struct
from collections.abc import Iterator, Sequence
from pathlib import Path

from PIL import Image

from .pictures import CLEAR, Size

TTY = "/dev/tty1"
KDSETMODE = 0x4B3A
KD_TEXT = 0
KD_GRAPHICS = 1
KDFONTOP = 0x4B72
KD_FONT_OP_GET = 1
FONT_OPERATION = "5IP"
GLYPH_ROWS = 32  # in the kernel's reply, whatever the font's height
CLEAR_AND_HIDE_CURSOR = "\033[?25l\033[2J\033[H"


@contextlib.contextmanager
def _open() -> Iterator[int]:
    fd = os.open(TTY, os.O_WRONLY | os.O_NOCTTY)
    try:
        yield fd
    finally:
        os.close(fd)


def silence() -> None:
    """Stop the console drawing, on the panels that exist and on those to come."""
    with _open() as tty:
        fcntl.ioctl(tty, KDSETMODE, KD_GRAPHICS)


@contextlib.contextmanager
def drawing() -> Iterator[None]:
    """Let the console draw on fb0."""
    with _open() as tty:
        fcntl.ioctl(tty, KDSETMODE, KD_TEXT)
    try:
        yield
    finally:
        silence()


def attach() -> None:
    """Undo `stnlcd console off`, while a panel exists."""
    for name in Path("/sys/class/vtconsole").glob("*/name"):
        if "frame buffer" in name.read_text():
            name.with_name("bind").write_text("1")


def write(text: str) -> None:
    with _open() as tty:
        os.write(tty, text.encode())


def rows() -> int:
    with _open() as tty:
        return os.get_terminal_size(tty).lines


def cells() -> list[str]:
    """The screen's lines, as numbers of glyphs in the font."""
    screen = Path("/dev/vcs1").read_bytes().decode("latin-1")
    columns = len(screen) // rows()
    return [screen[start:start + columns] for start in range(0, len(screen), columns)]


def render(lines: Sequence[str], size: Size) -> Image.Image:
    """A screen of ASCII text in the console's present font."""
    bitmaps = array.array("B", bytes(512 * GLYPH_ROWS * 4))
    request = bytearray(struct.pack(FONT_OPERATION, KD_FONT_OP_GET, 0, 32, GLYPH_ROWS, 512,
                                    bitmaps.buffer_info()[0]))
    with _open() as tty:
        fcntl.ioctl(tty, KDFONTOP, request)
    _, _, width, height, count, _ = struct.unpack(FONT_OPERATION, request)
    font = Image.frombytes("1", (width, count * GLYPH_ROWS), bitmaps.tobytes())

    screen = Image.new("L", size)
    for row, line in enumerate(lines):
        for column, character in enumerate(line):
            top = ord(character) * GLYPH_ROWS
            screen.paste(CLEAR, (column * width, row * height),
                         font.crop((0, top, width, top + height)))
    return screen
