# SPDX-License-Identifier: GPL-2.0-only
"""The runner's end inside pytest: reports each test as a line of JSON on standard output.

Guests that run the same suites share them out through $STNLCD_CLAIMS: a suite belongs to the
guest that makes the directory of its name there.
"""

import contextlib
import itertools
import json
import os
import sys
from pathlib import Path
from typing import Iterator

import pytest

from vm import kernel_log

from .suites import name_of

KERNEL_LINES_SHOWN = 30

# This runs before pytest captures the descriptors. Its own report joins standard error.
events = os.fdopen(os.dup(1), "w", buffering=1)
os.dup2(2, 1)


def send(kind: str, node: str, detail: str = "") -> None:
    file, _, test = node.partition("::")
    print(json.dumps([kind, name_of(Path(file)), test, detail]), file=events)


def claim(path: Path) -> bool:
    try:
        if "STNLCD_CLAIMS" in os.environ:
            Path(os.environ["STNLCD_CLAIMS"], name_of(path)).mkdir(parents=True)
    except FileExistsError:
        return False
    return True


class Reporter:
    def __init__(self) -> None:
        self.reports: list[pytest.TestReport] = []
        self.kmsg = None
        if "STNLCD_CLAIMS" in os.environ:
            self.kmsg = os.open("/dev/kmsg", os.O_RDONLY | os.O_NONBLOCK)
            os.lseek(self.kmsg, 0, os.SEEK_END)

    def kernel_messages(self) -> Iterator[str]:
        with contextlib.suppress(BlockingIOError):
            while self.kmsg is not None:
                with contextlib.suppress(BrokenPipeError):
                    record = os.read(self.kmsg, 8192).decode(errors="replace")
                    yield record.partition(";")[2].partition("\n")[0]

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        if not report.passed and claim(Path(report.nodeid)):
            send(report.outcome, report.nodeid, report.longreprtext)
            send("end", report.nodeid)

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        self.reports.append(report)

    def verdict(self) -> tuple[str, str]:
        """One outcome for a test's set-up, call and teardown, and for what the kernel said."""
        log = "\n".join(self.kernel_messages())
        failures = [report.longreprtext for report in self.reports if report.failed]
        if trouble := kernel_log.trouble(log):
            return "failed", "\n".join([*failures, "The kernel warned:", trouble])
        if failures:
            last = self.reports[-1]
            return "failed", "\n".join(filter(None, [
                *failures, last.capstdout, last.capstderr,
                log and f"The kernel's log:\n{kernel_log.tail(log, KERNEL_LINES_SHOWN)}"]))
        for report in self.reports:
            if report.skipped:
                reason = report.longrepr[2] if isinstance(report.longrepr, tuple) else "xfail"
                return "skipped", reason.removeprefix("Skipped: ")
        return "passed", ""

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        for path, group in itertools.groupby(session.items, key=lambda item: item.path):
            if not claim(path):
                continue
            items = list(group)
            for item, following in itertools.zip_longest(items, items[1:]):
                send("start", item.nodeid)
                self.reports.clear()
                item.config.hook.pytest_runtest_protocol(item=item, nextitem=following)
                outcome, detail = self.verdict()
                send(outcome, item.nodeid, detail)
                seconds = sum(report.duration for report in self.reports)
                print(f" {seconds:.2f} s {item.nodeid}", file=sys.stderr, flush=True)
            send("end", str(path))
        send("done", "")
        return True


def pytest_configure(config: pytest.Config) -> None:
    if not config.option.collectonly:
        config.pluginmanager.register(Reporter())
