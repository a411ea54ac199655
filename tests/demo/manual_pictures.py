# SPDX-License-Identifier: GPL-2.0-only
"""Remake the manual's pictures of the chart, its symptoms and the console, from their tests."""

import subprocess

from demo import look
from vm.runner.report import RESULTS
from vm.cache import CHECKOUT
from vm.errors import run_command

SUITES = ("tool/symptoms", "tool/console")
# A palette keeps the files small.
COLOURS = 96


def main() -> int:
    if status := subprocess.run([CHECKOUT / "scripts/run-tests", *SUITES]).returncode:
        return status
    for glass in sorted(RESULTS.glob("*/manual/*.pgm")):
        picture = look.draw([glass], in_cells=False)
        path = CHECKOUT / f"Documentation/images/glass-{glass.stem}.png"
        picture.quantize(COLOURS).save(path, optimize=True)
        print(path.relative_to(CHECKOUT))
    return 0


if __name__ == "__main__":
    run_command("manual-pictures", main)
