# SPDX-License-Identifier: GPL-2.0-only
"""Measure the drivers beside the kernel's ssd130x and fbtft, and luma.lcd."""

import argparse
import subprocess
from pathlib import Path

from benchmark import characters, speed, table, timing_table, whole_frames
from benchmark.results import PEER, Results
from vm import cache, kernels, packages
from vm.errors import Unavailable, run_command

OUT = cache.CHECKOUT / "build/bench"
COUNTED = ("--instruction-ns", str(timing_table.INSTRUCTION_NS))


def in_guest(module: str, *arguments: Path, options: tuple[str, ...] = ()) -> int:
    return subprocess.call([cache.CHECKOUT / "scripts/vm", "--out", OUT, *options,
                            "--", "/usr/bin/python3", "-m", f"benchmark.{module}", *arguments])


def costs() -> int:
    # Pillow may have been missing at the start, so what needs it is imported late.
    from benchmark import chart

    packages.install(["python3-luma.lcd"])
    fonts = cache.CHECKOUT / "tools/fonts"
    cache.output([fonts / "make_psf.py", fonts / "stnlcd-4x6.txt", OUT / "font.psf"])
    if status := in_guest("measure", OUT / "font.psf", OUT / "results.json",
                          options=("--panel", PEER,
                                   "--panel", "pcd8544:spi4,speed=4000000,fbtft")):
        return status

    results = Results.load(OUT / "results.json")
    print(*table.lines(results), "", *whole_frames.lines(results), sep="\n")
    chart.draw(results).save(OUT / "chart.png", optimize=True)
    print(f"\nWrote {(OUT / 'chart.png').relative_to(cache.CHECKOUT)}\n")
    return 1 if whole_frames.misses(results) else 0


def others() -> int:
    from benchmark.others import THEIRS

    packages.install(kernels.host_packages("newest"))
    try:
        kernels.get("newest")
    except Unavailable as error:
        print(f"Skipped the kernel's st7920: {error}")
        return 0
    # No console, whose cursor would cost that driver whole frames.
    return in_guest("others", options=("--kernel", "newest", "--panel", THEIRS, *COUNTED,
                                       "--append", "fbcon=map:9"))


def times() -> int:
    if status := in_guest("timing", OUT / "timings.json", options=("--panel", PEER, *COUNTED)):
        return status

    print("\n".join(timing_table.lines(timing_table.load(OUT / "timings.json"))))
    return 0


def fb_device() -> int:
    names = kernels.SERIES if kernels.host() == kernels.AMD64 else ["stock"]
    packages.install(kernels.host_packages(*names))
    status = 0
    for name in names:
        try:
            kernels.get(name)
        except Unavailable as error:
            print(f"Skipped {name}: {error}")
        else:
            status |= in_guest("fb_device", options=("--kernel", name, *COUNTED))
    return status


def luma() -> int:
    packages.install(["python3-luma.lcd"])
    return in_guest("luma_program", options=COUNTED)


def temperature() -> int:
    return in_guest("temperature")


def processor() -> int:
    return speed.report(kernels.host())


def arm() -> int:
    packages.install([*kernels.needed_packages("stock", kernels.ARMHF), "qemu-user"])
    return speed.report(kernels.ARMHF)


def main() -> int:
    parts = {"costs": costs, "others": others, "characters": characters.report, "times": times,
             "fb": fb_device, "luma": luma, "temperature": temperature, "processor": processor,
             "arm": arm}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts,
                        help="the graphic panels' or the character displays' costs to the bus, "
                        "whole frames beside u8g2 and the kernel's st7920, "
                        "frame rates and delays, the fb device on each kernel, a luma program, "
                        "the voltage over temperature, or the processor's time; the last on 32-bit "
                        "Arm is measured only if asked for")
    only = parser.parse_args().only
    packages.install(["python3-pil", "kbd", "fonts-dejavu-core"])
    OUT.mkdir(parents=True, exist_ok=True)
    if only:
        return parts[only]()
    return (costs() or others() or characters.report() or times() or fb_device() or luma()
            or temperature() or processor())


if __name__ == "__main__":
    run_command("bench", main)
