# SPDX-License-Identifier: GPL-2.0-only
"""Whether the kernel's console may draw on the panels."""

import contextlib
import fcntl
import os
from collections.abc import Iterator

TTY = "/dev/tty1"
KDSETMODE = 0x4B3A
KD_TEXT = 0
KD_GRAPHICS = 1


def _set_mode(mode: int) -> None:
    fd = os.open(TTY, os.O_WRONLY | os.O_NOCTTY)
    try:
        fcntl.ioctl(fd, KDSETMODE, mode)
    finally:
        os.close(fd)


def silence() -> None:
    """Stop the console drawing, on the panels that exist and on those to come."""
    _set_mode(KD_GRAPHICS)


@contextlib.contextmanager
def drawing() -> Iterator[None]:
    """Let the console draw on fb0."""
    _set_mode(KD_TEXT)
    try:
        yield
    finally:
        silence()


def write(text: str) -> None:
    fd = os.open(TTY, os.O_WRONLY | os.O_NOCTTY)
    with open(fd, "w", encoding="utf-8") as tty:
        tty.write(text)
