# SPDX-License-Identifier: GPL-2.0-only
"""Runs in the guest: frame rates and delays, on buses that take as long as real ones."""

import functools
import itertools
import math
import os
import statistics
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from PIL import Image
from support import console
from support.display import Display
from support.fbdev import Framebuffer
from support.glass import same
from support.kms import Buffer
from sim.panel import Panel

from . import scenes
from .results import HEADLINE, PEER
from .timing_table import Timing, save

PANELS = (*itertools.product((PEER, HEADLINE, "uc1509c:i2c"), (100_000, 400_000)),
          ("ste2000:spi4,height=64", 4_000_000), ("uc1509c:spi4", 8_000_000))
WORKLOADS = ("ball", "random")

IDLE_S = 0.05
DRAWS_A_FRAME = 3
BURSTS = 50


def flip_rate(display: Display, buffers: Sequence[Buffer]) -> tuple[float, float]:
    """Frames a second, and clock periods for each, when every flip waits for its event."""
    card = display.kms
    card.page_flip(buffers[0])
    card.wait_for_flip()
    start = time.monotonic()
    display.panel.zero_stats()
    for buffer in buffers[1:]:
        card.page_flip(buffer)
        card.wait_for_flip()
    seconds = time.monotonic() - start
    return len(buffers[1:]) / seconds, display.panel.stats()["bits"] / len(buffers[1:])


def delays(display: Display, buffers: Sequence[Buffer],
           frames: Sequence[Image.Image]) -> Iterator[float]:
    """How long a commit to an idle panel takes. The glass is right when it returns."""
    display.kms.commit(buffers[0])
    for buffer, frame in zip(buffers[1:], frames[1:]):
        time.sleep(IDLE_S)
        start = time.monotonic()
        display.kms.commit(buffer)
        yield time.monotonic() - start
        display.check(frame)


def arrival(panel: Panel, glass: Image.Image, frame_s: float) -> float:
    """When the glass was complete. Looking sooner would take the processor from the driver."""
    time.sleep(3 * frame_s + IDLE_S)
    if not same(panel.glass(), glass):
        raise TimeoutError("the last picture is not on the glass after three frames")
    return panel.stats()["idle-since"] / 1e9


def worst_lag(display: Display, frame_s: float, draw: Callable[[bytes], object],
              frames: Sequence[tuple[bytes, Image.Image]]) -> float:
    """Draw faster than the panel follows, stop at each part of a frame, and time the last."""
    supply = itertools.cycle(frames)
    worst = 0.0
    for burst in range(BURSTS):
        start = time.monotonic()
        last = 4 + (burst + 0.5) / BURSTS
        for moment in (*(step / DRAWS_A_FRAME for step in range(4 * DRAWS_A_FRAME)), last):
            pixels, glass = next(supply)
            time.sleep(max(start + moment * frame_s - time.monotonic(), 0))
            draw(pixels)
        drawn = time.monotonic()
        worst = max(worst, arrival(display.panel, glass, frame_s) - drawn)
    return worst


def lags(display: Display, frame_s: float, pictures: Sequence[Image.Image]) -> dict[str, float]:
    with Framebuffer(display.panel.fb) as fb:
        frames = [(fb.encode(picture), display.mounting.expected(picture)) for picture in pictures]
        lag = functools.partial(worst_lag, display, frame_s, frames=frames)
        found = {"write": lag(lambda pixels: os.pwrite(fb.fd, pixels, 0))}
        # On this kernel, ssd130x cannot be unbound once its fb device has been mapped.
        if not display.spec.startswith(PEER):
            with fb.map() as memory:
                found["mmap"] = lag(functools.partial(memory.__setitem__, slice(None)))
    return found


def run_panel(spec: str, hz: int) -> Iterator[Timing]:
    with Display(f"{spec},realtime,speed={hz}") as display:
        glass_hz = math.inf if spec == PEER else display.model("frame_rate")
        for workload in WORKLOADS:
            frames = list(scenes.PICTURES[workload](display.size))
            buffers = [display.kms.buffer() for _ in frames]
            for buffer, frame in zip(buffers, frames):
                buffer.draw(frame)
            # ssd130x does not show the frame that comes with its first modeset.
            display.kms.commit(buffers[0])
            rate, clocks = flip_rate(display, buffers)
            display.check(frames[-1])
            delay = statistics.mean(delays(display, buffers, frames))
            display.close_kms()
            yield Timing(spec, hz, workload, rate, min(hz / clocks, glass_hz), delay, clocks / hz,
                         lags(display, 1 / rate, frames) if workload == "random" else {})


def main(output: str) -> None:
    Panel.existing(0).remove()
    console.silence()
    # The time leaps while the guest waits for the host's files. This has them all read.
    list(run_panel(HEADLINE, 400_000))
    timings: list[Timing] = []
    for spec, hz in PANELS:
        print(f"Timing {spec} at {hz} Hz", file=sys.stderr, flush=True)
        timings += run_panel(spec, hz)
    save(timings, Path(output))


if __name__ == "__main__":
    main(*sys.argv[1:])
