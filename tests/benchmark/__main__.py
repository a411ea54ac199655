#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Measure bus time beside the kernel's ssd130x driver, and the speed of the conversion."""

import argparse
import subprocess

from lcd_bench import table
from lcd_bench.results import PEER, Results
from virtbench import cache, packages
from virtbench.errors import run_command

OUT = cache.CHECKOUT / "build/bench"


def main() -> int:
    argparse.ArgumentParser(description=__doc__).parse_args()
    # Pillow may be missing until now, so what needs it is imported late.
    packages.install(["python3-pil", "kbd", "fonts-dejavu-core"])
    from lcd_bench import chart

    OUT.mkdir(parents=True, exist_ok=True)
    fonts = cache.CHECKOUT / "fonts"
    cache.output([fonts / "make_psf.py", fonts / "stnlcd-4x6.txt", OUT / "font.psf"])
    search = f"PYTHONPATH={cache.CHECKOUT}/scripts:{cache.CHECKOUT}/guest"
    status = subprocess.call([cache.CHECKOUT / "scripts/vm", "--out", OUT, "--panel", PEER, "--",
                              "env", search, "/usr/bin/python3", "-m", "lcd_bench.measure",
                              OUT / "font.psf", OUT / "results.json"])
    if status:
        return status

    results = Results.load(OUT / "results.json")
    print("\n".join(table.lines(results)))
    chart.draw(results).save(OUT / "chart.png", optimize=True)
    print(f"\nWrote {(OUT / 'chart.png').relative_to(cache.CHECKOUT)}")
    return 0


if __name__ == "__main__":
    run_command("bench", main)
