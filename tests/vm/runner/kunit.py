# SPDX-License-Identifier: GPL-2.0-only
"""Running the KUnit modules on the debug kernel."""

import re
from typing import Iterator

from vm import kernels, machine, modules
from vm.errors import UserError

from . import coverage
from .report import FAILED, PASSED, RESULTS, SKIPPED, Result, Tally
from .schedule import Options, Task

LIMIT_S = 1200
# A module's suites run as it loads.
SCRIPT = 'modprobe -a "$@" && cat /sys/kernel/debug/kunit/*/results'
VERDICT = re.compile(r"(?P<indent> *)(?P<verdict>ok|not ok) \d+ (?P<name>.*?)"
                     r"(?P<skip> # SKIP ?(?P<reason>.*))?")


def parse(ktap: str) -> Iterator[Result]:
    """The innermost results. KTAP gives a group's verdict after its members', less indented."""
    groups: dict[int, str] = {}
    notes: list[str] = []
    last_depth = -1
    member_failed = False
    for line in ktap.splitlines():
        depth = (len(line) - len(line.lstrip())) // 4
        if line.lstrip().startswith("# Subtest: "):
            groups[depth] = line.split(": ", 1)[1]
            notes.clear()
        elif match := VERDICT.fullmatch(line):
            outcome = (FAILED if match["verdict"] != "ok" else
                       SKIPPED if match["skip"] else PASSED)
            is_group = depth < last_depth
            if not is_group or (outcome == FAILED and not member_failed):
                path = [groups.get(level, "") for level in range(1, depth + 1)]
                yield Result("kunit", ".".join([*path, match["name"]]), outcome,
                             match["reason"] or "\n".join(notes))
            member_failed = depth > 0 and (member_failed or outcome == FAILED)
            last_depth = depth
            notes.clear()
        else:
            notes.append(line.strip())


def task(options: Options) -> Task:
    def run(tally: Tally) -> None:
        kernel = kernels.debug()
        names = modules.build(kernel, options.coverage).module_names("kunit")
        job = machine.Job(kernel, ["sh", "-c", SCRIPT, "sh", *names], out=RESULTS / "kunit",
                          timeout_s=LIMIT_S)
        if options.coverage:
            coverage.measure(job)
        tally.begin("kunit")
        results = list(parse(machine.output(job)))
        if not results:
            raise UserError("the KUnit modules ran no test")
        for result in results:
            tally.add(result)
        tally.end("kunit")

    return Task("kunit", run, kernels.needed_packages("debug", kernels.host()))
