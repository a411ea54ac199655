# SPDX-License-Identifier: GPL-2.0-only
"""From the command line to a list of tasks."""

import fnmatch
from dataclasses import replace
from typing import Sequence

from vm import cache
from vm.errors import UserError

from . import kunit, lint, pytests, suites
from .schedule import Options, Task
from .suites import QUICK_KERNEL, TARGETS

__all__ = ["TARGETS", "listing", "tasks"]

SUITES_WORTH_A_BOOT = 4

# Words that released commands use, and that are no part of a suite's name.
RELEASED_NAMES = {
    "first_light": "picture/every_kernel", "long_glass": "picture/glass_sweeps",
    "fault_sweeps": "faults/sweeps", "long_faults": "faults/every_panel",
    "long_allocations": "faults/allocations", "resource_faults": "faults/resources",
    "careless_clients": "clients/careless",
}


def targets_by_name() -> dict[str, str]:
    return ({name: "test" for name in (*lint.LINTERS, "kunit")} | {"all-warnings": "long"}
            | {suite.name: suite.target for suite in suites.find()})


def listing() -> str:
    return "\n".join(f"{name:28}make test{'' if target == 'test' else '-' + target}"
                     for name, target in targets_by_name().items())


def matches(name: str, word: str) -> bool:
    pattern = word.removeprefix("tests/e2e/").removeprefix("guest/").removeprefix("host/")
    pattern = pattern.removesuffix(".py").rstrip("/").replace("test_", "", 1)
    return any(fnmatch.fnmatch(form, RELEASED_NAMES.get(pattern, pattern))
               for form in (name, name.replace("/", "_"), *name.split("/")))


def choose(words: Sequence[str], target: str) -> set[str]:
    """A word is a suite's name or file, either half of a name, a shell pattern, or a group."""
    known = targets_by_name()
    chosen = {name for name in known if target in ("all", known[name])}
    if not words:
        return chosen
    groups = {"lint": chosen & set(lint.LINTERS),
              "host": chosen & {suite.name for suite in suites.find() if suite.on_host}}
    groups["guest"] = chosen - groups["lint"] - groups["host"] - {"kunit"}
    chosen = set()
    for word in words:
        found = groups.get(word) or {name for name in known if matches(name, word)}
        if not found:
            raise UserError(f"there is no suite '{word}'; make test SUITE=list names them")
        chosen.update(found)
    return chosen


def tasks(words: Sequence[str], target: str, options: Options) -> list[Task]:
    chosen = choose(words, target)
    if options.coverage and not words:
        chosen |= choose(words, "long")
    modules = [suite for suite in suites.find() if suite.name in chosen]
    # A suite that is asked for by name gets the kernels that it names.
    if target == "test" and set(words) <= {"lint", "host", "guest", "kunit"}:
        options = replace(options, kernel=options.kernel or QUICK_KERNEL)
    if options.coverage:
        chosen &= {"kunit"}
        modules = [suite for suite in modules if "debug" in suite.kernels and not suite.on_host]
        options = Options("debug", options.match, options.live, coverage=True)
    if options.match:
        chosen.clear()

    boots = pytests.boots(modules, options)
    longest_first = sorted(boots, key=lambda boot: len(boot.suites), reverse=True)
    on_host = [suite for suite in sorted(modules, key=lambda suite: -suite.minutes)
               if suite.on_host]
    # The long tasks start first. A core that comes free at the end joins the longest one.
    return [
        *(boot.task() for boot in longest_first[:1]),
        *(lint.task(name) for name in lint.LINTERS if name in chosen),
        *(kunit.tasks(options) if "kunit" in chosen else []),
        *(pytests.host_task(suite, options) for suite in on_host if suite.minutes),
        *(boot.task() for boot in longest_first[1:]),
        *(pytests.host_task(suite, options) for suite in on_host if not suite.minutes),
        *(boot.task() for boot in longest_first[:1]
          for _ in range(min(cache.cores() - 1, len(boot.suites) // SUITES_WORTH_A_BOOT))),
    ]
