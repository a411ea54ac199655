# SPDX-License-Identifier: GPL-2.0-only
"""The shortest byte sequences that bring the UC1509c model to where a test starts."""

from .raw import RawChip


def ready(chip: RawChip) -> RawChip:
    """Pulse the reset line, and wait until the MTP has been read."""
    chip.reset(then_wait_ms=150)
    return chip


def seek(chip: RawChip, column: int, row: int) -> None:
    chip.command(column, 0x60 | row % 16, 0x70 | row // 16)


def dot(chip: RawChip, x: int, y: int) -> None:
    """Write the RAM byte that holds this pixel, with only that pixel dark."""
    seek(chip, x // 4, y)
    chip.data(3 << x % 4 * 2)


def enable(chip: RawChip) -> None:
    chip.command(0xaf, then_wait_ms=10)


def lit(chip: RawChip) -> RawChip:
    """Show a clear RAM."""
    ready(chip).data(*bytes(32 * 128))
    enable(chip)
    return chip
