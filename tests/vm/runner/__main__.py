# SPDX-License-Identifier: GPL-2.0-only
"""Run the linters and the tests, installing the packages that they need."""

import argparse
import shutil

from vm.runner import coverage, plan, report, schedule
from vm import cache, kernels, packages
from vm.errors import run_command


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE",
                        help="run only these, whatever their target; 'list' names them")
    parser.add_argument("--target", choices=(*plan.TARGETS, "all"), default="test",
                        help="the suites of `make test-TARGET` (default: those of `make test`)")
    parser.add_argument("--kernel", choices=kernels.NAMES,
                        help="boot this kernel instead of those that each suite names")
    parser.add_argument("-k", "--match", default="", metavar="WORDS",
                        help="of pytest suites, only the tests that match, as with pytest -k")
    parser.add_argument("--live", action="store_true", help="show what the tests print")
    parser.add_argument("--coverage", action="store_true",
                        help="run what can on the debug kernel, and report the lines reached")
    return parser.parse_args()


def main() -> int:
    arguments = parse_arguments()
    if arguments.suites == ["list"]:
        print(plan.listing())
        return 0
    options = schedule.Options(arguments.kernel, arguments.match, arguments.live,
                               arguments.coverage)
    tasks = plan.tasks(arguments.suites, arguments.target, options)
    packages.install(name for task in tasks for name in task.packages)
    with cache.locked(report.RESULTS):
        shutil.rmtree(report.RESULTS, ignore_errors=True)
        report.RESULTS.mkdir()
        tally = report.Tally()
        schedule.run(tasks, tally, cache.cores())
        if options.coverage:
            print(coverage.summary())
        return tally.finish()


if __name__ == "__main__":
    run_command("run-tests", main)
