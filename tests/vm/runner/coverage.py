# SPDX-License-Identifier: GPL-2.0-only
"""The lines of drivers/ that guests reach, from the debug kernel's gcov counters."""

import collections
import itertools
import json
import os
import uuid
from pathlib import Path

from vm import cache, machine

from .report import RESULTS

SAVE_COUNTERS = """to=$1; shift; "$@"; status=$?
/usr/bin/python3 -m vm.runner.save_counters "$to" && exit $status"""

Reached = dict[str, dict[int, bool]]


def measure(job: machine.Job) -> None:
    """Make a job use instrumented modules and leave their counters in its output directory."""
    assert job.out
    job.coverage = True
    job.command = ["sh", "-c", SAVE_COUNTERS, "sh", f"{job.out}/gcov-{uuid.uuid4().hex[:8]}",
                   *job.command]


def read(directories: list[Path]) -> Reached:
    reached: Reached = collections.defaultdict(dict)
    for directory in directories:
        counters = sorted(directory.glob("*.gcda"))
        for record in cache.output(["gcov", "--json-format", "--stdout", *counters]).splitlines():
            for file in json.loads(record)["files"]:
                name = os.path.normpath(file["file"]).rpartition("/src/")[2]
                if name.startswith("drivers/"):
                    for line in file["lines"]:
                        number = line["line_number"]
                        reached[name][number] = reached[name].get(number) or line["count"] > 0
    return reached


def missed_ranges(lines: dict[int, bool]) -> str:
    ranges = []
    for hit, run in itertools.groupby(sorted(lines), key=lines.__getitem__):
        if not hit:
            first, *rest = run
            ranges.append(f"{first}-{rest[-1]}" if rest else str(first))
    return " ".join(ranges)


def summary() -> str:
    directories = sorted(RESULTS.glob("*/gcov-*"))
    both = read(directories)
    columns = [read([path for path in directories if path.parent.name == "kunit"]),
               read([path for path in directories if path.parent.name != "kunit"]), both]

    def row(title: str, names: list[str]) -> str:
        total = sum(len(both[name]) for name in names)
        hits = (sum(sum(column[name].values()) for name in names) for column in columns)
        return f"{title:34}{total:6}" + "".join(f"{hit / max(total, 1):8.1%}" for hit in hits)

    return "\n".join([f"{'':34} lines   KUnit   guest    both  not reached",
                      *(f"{row(name, [name])}  {missed_ranges(both[name])}".rstrip()
                        for name in sorted(both)),
                      row("drivers/", list(both))])
