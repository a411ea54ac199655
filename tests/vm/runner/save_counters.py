# SPDX-License-Identifier: GPL-2.0-only
"""Runs in a guest: copies the gcov counters of drivers/ to the directory that is named."""

import os
import sys
from pathlib import Path


def save(target: Path) -> None:
    target.mkdir()
    for counters in Path("/sys/kernel/debug/gcov").glob("**/src/drivers/**/*.gcda"):
        copy = target / f"{counters.parent.name}-{counters.name}"
        copy.write_bytes(counters.read_bytes())
        copy.with_suffix(".gcno").symlink_to(os.readlink(counters.with_suffix(".gcno")))


if __name__ == "__main__":
    save(Path(sys.argv[1]))
