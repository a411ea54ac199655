# SPDX-License-Identifier: GPL-2.0-only
"""Measure bus time beside the kernel's ssd130x driver, and the speed of the conversion."""

import argparse
import subprocess

from benchmark import table
from benchmark.results import PEER, Results
from vm import cache, packages
from vm.errors import run_command

OUT = cache.CHECKOUT / "build/bench"


def main() -> int:
    argparse.ArgumentParser(description=__doc__).parse_args()
    # Pillow may be missing until now, so what needs it is imported late.
    packages.install(["python3-pil", "kbd", "fonts-dejavu-core"])
    from benchmark import chart

    OUT.mkdir(parents=True, exist_ok=True)
    fonts = cache.CHECKOUT / "tools/fonts"
    cache.output([fonts / "make_psf.py", fonts / "stnlcd-4x6.txt", OUT / "font.psf"])
    status = subprocess.call([cache.CHECKOUT / "scripts/vm", "--out", OUT, "--panel", PEER, "--",
                              "/usr/bin/python3", "-m", "benchmark.measure",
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
