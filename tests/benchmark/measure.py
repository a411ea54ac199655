# SPDX-License-Identifier: GPL-2.0-only
"""Runs in the guest: each workload on each panel, with the glass checked after every step."""

import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from PIL import Image, ImageChops
from support import console
from support.chips import CHIPS
from support.display import Display
from support.peers import PEERS, Peer
from sim.panel import Panel

from . import scenes
from .results import HEADLINE, PEER, WITH_SCROLL, Cost, Results

EVERY_CHIP = (chip.spec(bus) for chip in CHIPS for bus in ("i2c", "spi4") if bus in chip.buses)
PANELS = tuple(dict.fromkeys((PEER, HEADLINE, *EVERY_CHIP, *(peer.spec for peer in PEERS))))

# A peer sends a whole frame at each step, and luma is slow in a guest, so these stand for all.
PEER_STEPS = 4
# The first pictures of each workload
Samples = dict[str, list[Image.Image]]

# Four rows of text meet the banks in every way that a font 6 high can.
TYPED_ROWS, TYPED_COLUMNS = 4, 20


def changed_bytes(display: Display, before: Image.Image, after: Image.Image) -> int:
    changed = ImageChops.difference(before, after).point([0] + [255] * 255)
    in_bytes = changed.reduce((4, 1) if display.mounting.shades == 4 else (1, 8))
    return int(sum(in_bytes.histogram()[1:]))


def measure(display: Display, samples: Samples, workload: str,
            steps: Iterator[Image.Image]) -> Cost:
    """Each step draws and then yields what it drew. The first is not counted."""
    screen = next(steps)
    display.wait_for(screen, workload)
    glass = display.mounting.expected(screen)
    samples[workload] = [glass]
    display.panel.zero_stats()
    count = changed = 0
    for screen in steps:
        display.wait_for(screen, f"{workload}, step {count}")
        glass, before = display.mounting.expected(screen), glass
        changed += changed_bytes(display, before, glass)
        count += 1
        if count <= PEER_STEPS:
            samples[workload].append(glass)
    stats = display.panel.stats()
    return Cost(display.spec, workload, stats["bits"] / count, stats["transfers"] / count,
                changed * (9 if display.bus == "i2c" else 8) / count)


def showing(display: Display, frames: Iterator[Image.Image]) -> Iterator[Image.Image]:
    for frame in frames:
        display.show(frame)
        yield frame


def typing(size: scenes.Size) -> Iterator[Image.Image]:
    console.write(console.CLEAR_AND_HIDE_CURSOR)
    lines: list[str] = []
    yield console.render(lines, size)
    for word in scenes.words(TYPED_ROWS, TYPED_COLUMNS, TYPED_COLUMNS):
        lines.append("")
        for letter in word:
            console.write(letter)
            lines[-1] += letter
            yield console.render(lines, size)
        console.write("\n")


def log(size: scenes.Size) -> Iterator[Image.Image]:
    """Each line ends with a newline, so the screen's last row is empty."""
    rows = console.rows() - 1
    lines = scenes.words(rows + scenes.STEPS, 6, 15)
    console.write(console.CLEAR_AND_HIDE_CURSOR + "\n".join(lines[:rows]) + "\n")
    yield console.render(lines[:rows], size)
    for top, line in enumerate(lines[rows:], 1):
        console.write(line + "\n")
        yield console.render(lines[top:top + rows], size)


def run_panel(spec: str, font: str, samples: Samples) -> Iterator[Cost]:
    with Display(spec) as display:
        size = display.size
        # ssd130x does not show the frame that comes with its first modeset.
        display.show(scenes.noise(size, 0))
        for workload, frames in scenes.PICTURES.items():
            yield measure(display, samples, workload, showing(display, frames(size)))
        display.close_kms()

        with console.drawing():
            subprocess.run(["setfont", "-C", console.TTY, font], check=True)
            yield measure(display, samples, "typing", typing(size))
            scrolls = (display.device / "hardware_scroll").exists()
            if scrolls:
                display.write("hardware_scroll", 0)
            yield measure(display, samples, "log", log(size))
            if scrolls:
                display.write("hardware_scroll", 1)
                yield measure(display, samples, WITH_SCROLL, log(size))


def run_peer(peer: Peer, samples: Samples) -> Iterator[Cost]:
    with peer.running() as (panel, show):
        for workload, (first, *steps) in samples.items():
            show(first)
            panel.zero_stats()
            for picture in steps:
                show(picture)
            stats = panel.stats()
            yield Cost(peer.spec, workload, stats["bits"] / len(steps),
                       stats["transfers"] / len(steps), 0, peer.driver)


def main(font: str, output: str) -> None:
    # Those only had the peers' drivers loaded. Each panel needs to be fb0 in its turn.
    for index in (1, 0):
        Panel.existing(index).remove()
    console.silence()
    costs: list[Cost] = []
    peers: list[Cost] = []
    for spec in PANELS:
        print(f"Measuring {spec}", file=sys.stderr, flush=True)
        samples: Samples = {}
        costs += run_panel(spec, font, samples)
        peers += (cost for peer in PEERS if peer.spec == spec for cost in run_peer(peer, samples))
    Results(os.uname().release, costs, peers).save(Path(output))


if __name__ == "__main__":
    main(*sys.argv[1:])
