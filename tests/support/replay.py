# SPDX-License-Identifier: GPL-2.0-only
"""Plays what an emulated Pi sent into the chip models, which live in another guest.

The host writes a NAME.steps for each chip. In the guest, "python3 -m support.replay DIRECTORY"
answers each with a NAME.seen. Both are JSON.
"""

import contextlib
import json
import sys
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from sim.spec import CHIPS
from vm.bcm2835 import Event, I2cMessage, Level, SpiByte

from . import wire
from .raw import RawChip

# More than any chip asks for. Longer pauses are cut to this.
LONGEST_PAUSE_S = 0.2

# When it began and ended, a method of Player, and that method's arguments.
Step = tuple[float, float, str, list[object]]


@dataclass(frozen=True)
class Wires:
    """How one chip is connected to the Pi."""

    pins: dict[int, str]            # the panel's pin on each GPIO line; "look" takes the picture
    addresses: tuple[int, ...] = ()
    chip_select: int | None = None  # a GPIO line
    selects_high: bool = False


def _steps(events: Iterable[Event], wires: Wires) -> Iterator[Step]:
    selected = False
    burst: list[SpiByte] = []
    for event in events:
        match event:
            case I2cMessage() if event.address in wires.addresses:
                yield event.time, event.end_time, "i2c", [
                    event.address, event.bytes_read, [*event.written]]
            case SpiByte() if selected:
                burst.append(event)
            case Level(line=wires.chip_select):
                selected = event.high == wires.selects_high
                if burst:
                    mode, = {byte.mode for byte in burst}
                    yield burst[0].time, burst[-1].time, "spi", [
                        mode, [byte.value for byte in burst]]
                    burst = []
            case Level() if event.line in wires.pins:
                pin = wires.pins[event.line]
                assert not burst, f"{pin} moved within a chip-select period"
                yield event.time, event.time, "pin", [pin, event.high]


def write_steps(file: Path, spec: str, events: Iterable[Event], wires: Wires) -> None:
    """Pick out what reached one chip, with the pauses between."""
    steps, last_end = [], 0.0
    for start, end, action, arguments in _steps(events, wires):
        steps.append([min(max(start - last_end, 0), LONGEST_PAUSE_S), action, arguments])
        last_end = end
    file.write_text(json.dumps([spec, steps]))


class Player:
    def __init__(self, chip: RawChip) -> None:
        self.chip = chip
        self.shown: list[int] | str | None = None

    def pin(self, name: str, high: bool) -> None:
        if name != "look":
            self.chip.set(**{name: high})
        elif self.chip.spec.graphic:
            self.shown = [*self.chip.pixels()]
        else:
            self.shown = self.chip.panel.text()

    def i2c(self, address: int, bytes_read: int, written: list[int]) -> None:
        self.chip.i2c((address, bytes_read or bytes(written)))

    def spi(self, mode: int, values: list[int]) -> None:
        is_high = CHIPS[self.chip.spec.chip].spi_cs_high
        self.chip.set_spi(mode | wire.SPI_CS_HIGH * is_high, word_bits=8)
        self.chip.message(*values)


def main(directory: Path) -> None:
    for file in directory.glob("*.steps"):
        spec, steps = json.loads(file.read_text())
        with contextlib.ExitStack() as cleanup:
            player = Player(RawChip(spec, cleanup))
            for pause_s, action, arguments in steps:
                time.sleep(pause_s)
                getattr(player, action)(*arguments)
            seen = {"shown": player.shown, "lit": player.chip["lit"],
                    "violations": player.chip.take_violations()}
        file.with_suffix(".seen").write_text(json.dumps(seen))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
