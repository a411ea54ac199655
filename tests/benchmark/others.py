# SPDX-License-Identifier: GPL-2.0-only
"""Runs in a guest with the newest kernel: ours beside that kernel's st7920, and beside u8g2."""

import itertools
import os
import sys
import time
from collections.abc import Iterable

from PIL import Image, ImageChops
from sim.panel import Panel
from support import pictures
from support.display import Display
from support.glass import PATIENCE_S, assert_glass

from . import scenes

# The clock that our driver chooses, at which a byte takes 83 us
ST7920_HZ = 192_771
THEIRS = f"st7920:spi3,speed={ST7920_HZ},mainline"
SIZE = (128, 64)
# The clock periods of the frame that u8g2 sends for any change. Debian does not package it, so
# they were counted on these models, with its commit ab9e48b.
U8G2_CLOCKS = {
    "pcd8544:spi4": 4_176, "st7565r:spi4": 8_384, "st7565r:spi4,height=32": 4_192,
    "st7567s:spi4,width=64,height=32,x-offset=36": 2_144,
    "st7567s:spi4,width=96,height=65,x-offset=36": 7_128, "st7567s:i2c": 10_872,
    "uc1701:spi4,width=102,x-offset=30": 6_848, "uc1617s:spi4": 33_536, "uc1609:spi4": 12_480,
    "uc1609:i2c": 14_832, "st7920:spi3": 20_352, "st7920:spi3,width=192,height=32": 14_272}
# How many times a peer's cost ours may be
MOST = 1.02


def their_clocks(panel: Panel, frames: Iterable[Image.Image]) -> float:
    """The mean for each frame after the first"""
    (panel.device / "graphics" / panel.fb.name / "blank").write_text("0")
    costs = []
    for frame in frames:
        panel.zero_stats()
        with panel.fb.open("r+b", buffering=0) as fb:
            # To this driver, white is a bit that is set, and so a dark pixel.
            fb.write(ImageChops.invert(frame).convert("RGBX").tobytes())
            os.fsync(fb.fileno())
        assert_glass(panel.glass, frame.convert("L"), PATIENCE_S)
        costs.append(panel.stats()["bits"])
    return sum(costs[1:]) / len(costs[1:])


def our_clocks(display: Display, frames: Iterable[Image.Image]) -> float:
    costs = []
    for frame in frames:
        display.panel.zero_stats()
        display.show(frame)
        display.check(frame)
        costs.append(display.panel.stats()["bits"])
    return sum(costs[1:]) / len(costs[1:])


def ten_digits() -> list[Image.Image]:
    return list(itertools.islice(scenes.digit(SIZE), 11))


def worst_frame(display: Display) -> float:
    """The most clocks for a new picture, with and without a scroll by half a page before it"""
    first, last = (scenes.noise(display.size, seed) for seed in range(2))
    frames = [last, first, pictures.scrolled(first, 0, -4, seed=1), last]
    return max(our_clocks(display, step) for step in itertools.pairwise(frames))


def busy_share(display: Display) -> float:
    """How much of a whole frame's time on a real wire the processor works"""
    display.show(scenes.noise(SIZE, 0))
    display.buffer.draw(scenes.noise(SIZE, 1))
    start, used = time.monotonic(), time.process_time()
    display.kms.commit(display.buffer)
    return (time.process_time() - used) / (time.monotonic() - start)


def main() -> int:
    rows = []
    with Display("st7920:spi3") as display:
        for name, frames, most in (
                ("a clock digit", ten_digits(), 0.1),
                ("a random frame", [scenes.noise(SIZE, seed) for seed in range(4)], MOST)):
            rows.append((f"ST7920, {name}, ms beside the kernel's st7920",
                         our_clocks(display, frames) / ST7920_HZ * 1000,
                         their_clocks(Panel.existing(0), frames) / ST7920_HZ * 1000, most))
    with Display("st7920:spi3,realtime") as display:
        rows.append(("ST7920, processor's time in percent of a frame's",
                     100 * busy_share(display), 100, 0.1))
    for spec, clocks in U8G2_CLOCKS.items():
        with Display(spec) as display:
            rows.append((f"{spec}, clocks beside u8g2", worst_frame(display), clocks, MOST))

    print(f"{'':<64}{'ours':>9}{'against':>9}{'ratio':>7}{'target':>8}")
    for name, ours, theirs, most in rows:
        print(f"{name:<64}{ours:>9,.1f}{theirs:>9,.1f}{ours / theirs:>7.3f}{most:>8.2f}  "
              + ("met" if ours <= theirs * most else "MISSED"))
    return any(ours > theirs * most for _, ours, theirs, most in rows)


if __name__ == "__main__":
    sys.exit(main())
