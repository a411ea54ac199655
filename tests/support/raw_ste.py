# SPDX-License-Identifier: GPL-2.0-only
"""The shortest byte sequences that bring an STE model to where a test starts."""

from .raw import RawChip

EXTENDED = ("ste2002s", "ste2004s")
VARIANTS = ("ste2000:i2c", "ste2002s:i2c", "ste2002s:i2c,basic", "ste2004s:i2c",
            "ste2004s:i2c,basic")


def page(chip: RawChip, number: int, *commands: int) -> None:
    """Send commands of another page, and return to page 0 with the chip awake."""
    chip.command(0x20 | number, *commands, 0x20)


def dot(chip: RawChip, x: int, y: int) -> None:
    """Write the RAM byte that holds this pixel, with only that pixel set."""
    chip.command(0x40 | y // 8, 0x80 | x)
    chip.data(0x80 >> y % 8)


def blank(chip: RawChip) -> None:
    """Wake the chip and clear its RAM."""
    chip.command(0x20, 0x01, then_wait_ms=60)
    if chip.spec.chip == "ste2004s":
        chip.command(0x48, 0x80)
        chip.data(*bytes(102))


def lit(chip: RawChip, reset: bool = True) -> RawChip:
    """Show a clear RAM at duty 1/65, with PRS=0, VOP=16 and the pump at 5x."""
    if reset:
        chip.reset()
    blank(chip)
    page(chip, 1, 0x90)
    chip.command(0x13, 0x0c)
    return chip
