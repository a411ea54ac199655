# SPDX-License-Identifier: GPL-2.0-only
"""Frame rates and delays, as the guest hands them to the host, and as text."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

from .results import PEER

# About a Raspberry Pi Zero
INSTRUCTION_NS = 2
TARGET_SHARE = 0.95
TARGET_LAG_FRAMES = 2
WAYS = ("write", "mmap")


@dataclass(frozen=True)
class Timing:
    """One workload on one panel."""

    panel: str
    hz: int
    workload: str
    rate: float
    limit: float
    delay_s: float
    wire_s: float
    lags_s: dict[str, float]


def save(timings: Sequence[Timing], path: Path) -> None:
    path.write_text(json.dumps([asdict(timing) for timing in timings]))


def load(path: Path) -> list[Timing]:
    return [Timing(**timing) for timing in json.loads(path.read_text())]


def row(timing: Timing) -> str:
    lags = [f"{timing.lags_s[way] * timing.rate:.2f}" for way in WAYS if way in timing.lags_s]
    cells = [f"{timing.rate:.1f}", f"{timing.limit:.1f}", f"{timing.rate / timing.limit:.1%}",
             f"{timing.delay_s * 1000:.1f}", f"{timing.wire_s * 1000:.1f}", *lags]
    name = "ssd130x" if timing.panel == PEER else timing.panel
    return (f"{name:<23}{timing.hz // 1000:>5} {timing.workload:<7}"
            + "".join(f"{cell:>9}" for cell in cells))


def verdict(name: str, figures: str, met: bool) -> str:
    return f"  {name:<56}{figures:>24}  {'met' if met else 'MISSED'}"


def lines(timings: Sequence[Timing]) -> Iterator[str]:
    yield f"In time, at {INSTRUCTION_NS} ns an instruction. The limit is the lower of the wire's"
    yield "and the glass's rate. The delay is from a commit to the glass. The last two columns"
    yield "are the worst lag, in frames, of a program that draws too fast for the fb device."
    titles = ("frames/s", "limit", "of limit", "delay ms", "wire ms", *WAYS)
    yield f"{'kHz':>28}{'':8}" + "".join(f"{title:>9}" for title in titles)
    yield from map(row, timings)

    ours = [timing for timing in timings if timing.panel != PEER]
    share = min(timing.rate / timing.limit for timing in ours if ":i2c" in timing.panel)
    yield verdict("the lowest share of the limit on I2C",
                  f"{share:.1%}, target {TARGET_SHARE:.0%}", share >= TARGET_SHARE)
    for way in WAYS:
        lag = max(timing.lags_s.get(way, 0) * timing.rate for timing in ours)
        yield verdict(f"the worst lag in frames, drawing by {way}",
                      f"{lag:.2f}, target {TARGET_LAG_FRAMES}", lag <= TARGET_LAG_FRAMES)
