# SPDX-License-Identifier: GPL-2.0-only
"""`stnlcd sketch`: turn the set-up bytes of a working program into a config line."""

from collections.abc import Iterator
from typing import NamedTuple

from ... import Error, Size

# An overlay's parameters. True is a switch that is on, and False one to leave out.
Parameters = dict[str, int]


class Command(NamedTuple):
    code: int
    line: int

    def refused(self, why: str) -> Error:
        return Error(f"line {self.line}: cannot express {self.code:#04x}: {why}")


class Glass(NamedTuple):
    """What the set-up does not say, as far as the user has said it."""
    size: Size | None = None
    # The column of RAM at which the program starts to draw a row
    column: int | None = None


class Stream:
    """Commands, from which a decoder takes their arguments as it goes."""

    def __init__(self, sent: list[Command]) -> None:
        self._rest = iter(sent)

    def __iter__(self) -> Iterator[Command]:
        return self._rest

    def argument(self, command: Command) -> int:
        byte = next(self._rest, None)
        if not byte:
            raise command.refused("the byte after it is missing")
        return byte.code


class TooHigh(Error):
    """The voltage passes a rating. A known module with these settings still has a safe line."""

    def __init__(self, command: Command, uv: int, limit_uv: int, found: Parameters) -> None:
        super().__init__(str(command.refused(
            f"it sets {uv / 1e6:.2f} V, and with these settings the chip is rated for "
            f"{limit_uv / 1e6:.2f} V")))
        self.found = found
