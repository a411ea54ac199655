# SPDX-License-Identifier: GPL-2.0-only
"""What left a Raspberry Pi's header, read from QEMU's trace.

Addresses and bits are those of "BCM2835 ARM Peripherals", chapters 3, 6 and 10.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

TRACE_EVENTS = ("memory_region_ops_write", "i2c_event", "i2c_send", "i2c_recv")

GPIO_FUNCTION, GPIO_SET, GPIO_CLEAR = 0x3F200000, 0x3F20001C, 0x3F200028
HEADER_LINES = 28
LINES_PER_FUNCTION_REGISTER = 10
OUTPUT, ALT0 = 1, 4

SPI_CONTROL, SPI_FIFO = 0x3F204000, 0x3F204004
SPI_MODE_SHIFT = 2
SPI_LINES = (10, 11)

I2C_CONTROL, I2C_STATUS = 0x3F804000, 0x3F804004
I2C_START, I2C_DONE = 1 << 7, 1 << 1
I2C_LINES = (2, 3)

_LINE = re.compile(r"\d+@(?P<time>[\d.]+):(?P<event>\w+) (?P<rest>.*)")
_WRITE = re.compile(r"addr 0x(\w+) value 0x(\w+)")
_I2C = re.compile(r"(\w+)\(addr:0x(\w+)\)(?: data:0x(\w+))?")


@dataclass
class Level:
    """A GPIO line that is an output took this level."""

    time: float
    line: int
    high: bool


@dataclass
class SpiByte:
    time: float
    mode: int
    value: int


@dataclass
class I2cMessage:
    """A message that was acknowledged. Without a stop, a repeated start followed it."""

    time: float
    address: int
    end_time: float = 0
    written: bytearray = field(default_factory=bytearray)
    bytes_read: int = 0
    stop: bool = False


Event = Level | SpiByte | I2cMessage


class _Header:
    def __init__(self) -> None:
        self.events: list[Event] = []
        self.latches = 0
        self.functions = [0] * HEADER_LINES
        self.levels: dict[int, bool] = {}
        self.spi_mode = 0
        self.message: I2cMessage | None = None

    def _gpio(self, time: float, address: int, value: int) -> None:
        if address == GPIO_SET:
            self.latches |= value
        elif address == GPIO_CLEAR:
            self.latches &= ~value
        for line in range(HEADER_LINES):
            register, place = divmod(line, LINES_PER_FUNCTION_REGISTER)
            if address == GPIO_FUNCTION + 4 * register:
                self.functions[line] = value >> 3 * place & 7
            high = bool(self.latches >> line & 1)
            if self.functions[line] == OUTPUT and self.levels.get(line) != high:
                self.levels[line] = high
                self.events.append(Level(time, line, high))

    def _given_to_host(self, lines: Iterable[int]) -> bool:
        """QEMU's hosts work even if the pins have another function."""
        return all(self.functions[line] == ALT0 for line in lines)

    def write(self, time: float, address: int, value: int) -> None:
        if GPIO_FUNCTION <= address <= GPIO_CLEAR:
            self._gpio(time, address, value)
        elif address == SPI_CONTROL:
            self.spi_mode = value >> SPI_MODE_SHIFT & 3
        elif address == SPI_FIFO and self._given_to_host(SPI_LINES):
            self.events.append(SpiByte(time, self.spi_mode, value & 0xFF))
        # QEMU ends every message with a stop. The real host gives a repeated start instead
        # if it is started again before its driver has seen it done.
        elif address == I2C_CONTROL and value & I2C_START:
            self.message = None
        elif address == I2C_STATUS and value & I2C_DONE and self.message:
            self.message.stop = True

    def i2c(self, time: float, what: str, address: int, value: int) -> None:
        if what.startswith("start") and self._given_to_host(I2C_LINES):
            self.message = I2cMessage(time, address)
            self.events.append(self.message)
        elif self.message:
            self.message.end_time = time
            self.message.bytes_read += what == "recv"
            if what == "send":
                self.message.written.append(value)


def decode(trace: Iterable[str]) -> list[Event]:
    """The events in their order, with times in seconds."""
    header = _Header()
    for line in filter(None, map(_LINE.match, trace)):
        time = float(line["time"])
        if write := _WRITE.search(line["rest"]):
            header.write(time, int(write[1], 16), int(write[2], 16))
        elif i2c := _I2C.match(line["rest"]):
            header.i2c(time, i2c[1], int(i2c[2], 16), int(i2c[3] or "0", 16))
    return header.events
