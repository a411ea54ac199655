# SPDX-License-Identifier: GPL-2.0-only
"""Processor time: has speed.c measured in a guest, and reports its best and worst paths."""

from collections import defaultdict
from collections.abc import Iterator

from vm import kernels, machine

from .table import verdict

# Nanoseconds, by the words that speed.c has for a job
Times = dict[tuple[str, ...], int]

SCRIPT = "modprobe stnlcd-speed; cat /sys/kernel/debug/stnlcd-speed"
COMMITS = {"1": "every byte", "2": "1 byte in 2", "10": "1 byte in 10", "200": "1 byte in 200"}
# The helper is compared on this panel's 128x64.
BESIDE_HELPER = "ste2000"


def measure(architecture: kernels.Architecture, instruction_ns: int = 0) -> dict[str, Times]:
    job = machine.Job(kernels.stock("stock", architecture), [machine.BUSYBOX, "sh", "-ec", SCRIPT],
                      timeout_s=600, instruction_ns=instruction_ns)
    panels: dict[str, Times] = defaultdict(dict)
    for panel, *words, ns in map(str.split, machine.output(job).splitlines()):
        panels[panel][tuple(words)] = int(ns)
    return panels


def path_name(path: tuple[str, ...]) -> str:
    pixels, shades, dither, rotation, mirror = path
    return " ".join([pixels, f"{shades} shades", *(["dithered"] if dither == "1" else []),
                     f"at {rotation}", *(["mirrored"] if mirror == "1" else [])])


def panel_lines(times: Times, wide: bool) -> Iterator[str]:
    """A processor of 32 bits has only to keep up with the loop."""
    speeds = {job[1:]: times["plain",] / ns for job, ns in times.items() if job[0] == "convert"}
    ranked = sorted(speeds, key=speeds.__getitem__)
    upright = next(path for path in ranked
                   if path[0] == "XRGB8888" and path[2:] == ("0", "0", "0"))
    usual = 2 if wide else 1
    yield verdict(f"best: {path_name(ranked[-1])}", speeds[ranked[-1]], usual)
    yield verdict(f"upright: {path_name(upright)}", speeds[upright], 3 if wide else 1)
    yield verdict(f"worst: {path_name(ranked[0])}", speeds[ranked[0]], usual)
    met = sum(speed >= usual for speed in speeds.values())
    yield f"  {met} of {len(speeds)} paths meet {usual}x"


def commit_lines(panels: dict[str, Times], unit: str) -> Iterator[str]:
    yield f"A commit of one pixel beside one of every byte, in {unit}"
    for panel, times in panels.items():
        pixel = max(ns for job, ns in times.items() if job[0] == "pixel")
        yield verdict(panel, times["commit", "1"] / pixel, 10)

    times = panels[BESIDE_HELPER]
    yield f"Beside drm_fb_xrgb8888_to_mono(), for the {BESIDE_HELPER} at 128x64, in {unit}"
    yield verdict("converting",
                  times["to_mono",] / times["convert", "XRGB8888", "2", "0", "0", "0"], 3)
    for period, name in COMMITS.items():
        yield verdict(f"a commit in which {name} changes",
                      times["to_mono",] / times["commit", period], 1)


def lines(architecture: kernels.Architecture) -> Iterator[str]:
    panels = measure(architecture)
    yield f"Processor time on an emulated {architecture.name}: how many times as fast"
    for panel, times in panels.items():
        yield f"Converting beside a plain loop, for the {panel}"
        yield from panel_lines(times, architecture != kernels.ARMHF)

    yield from commit_lines(panels, "time")
    # A short commit is mostly calls and returns, each of which is a search to the emulator.
    yield from commit_lines(measure(architecture, instruction_ns=1), "instructions")


def report(architecture: kernels.Architecture) -> int:
    print("\n".join(lines(architecture)))
    return 0
