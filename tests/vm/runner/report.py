# SPDX-License-Identifier: GPL-2.0-only
"""Counting results and showing them."""

import collections
import textwrap
import threading
import time
from dataclasses import dataclass

from vm import cache

RESULTS = cache.CHECKOUT / "build/test"
PASSED, FAILED, SKIPPED = "passed", "failed", "skipped"
# One broken function can fail hundreds of tests in the same way.
DETAILED_FAILURES_PER_SUITE = 5


@dataclass(frozen=True)
class Result:
    suite: str
    name: str
    outcome: str
    detail: str = ""

    def __str__(self) -> str:
        return f"{self.suite} {self.name}".strip()

    def cause(self) -> str:
        """One line of the detail: the first that pytest marks as an error, or else the first."""
        lines = self.detail.strip().splitlines() or [""]
        return next((line[1:].strip() for line in lines if line.startswith("E ")), lines[0])[:200]


class Tally:
    """The results so far. Any thread may add to it."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._results: list[Result] = []
        self._running: dict[str, tuple[float, str]] = {}
        self._started = time.monotonic()

    def say(self, text: str) -> None:
        minutes, seconds = divmod(int(time.monotonic() - self._started), 60)
        with self._lock:
            print(f"{minutes:3}:{seconds:02}  {text}", flush=True)

    def _count(self, suite: str | None = None) -> collections.Counter[str]:
        return collections.Counter(result.outcome for result in self._results
                                   if suite in (None, result.suite))

    def begin(self, suite: str, test: str = "") -> None:
        """Note what is running, for show_progress()."""
        with self._lock:
            started, _ = self._running.get(suite, (time.monotonic(), ""))
            self._running[suite] = (started, test)

    def add(self, result: Result) -> None:
        with self._lock:
            self._results.append(result)
            if result.outcome != FAILED:
                return
            text = f"FAILED {result}\n{textwrap.indent(result.detail.rstrip(), '    ')}"
            with open(RESULTS / "failures.log", "a", errors="replace") as log:
                print(text, file=log)
            if self._count(result.suite)[FAILED] <= DETAILED_FAILURES_PER_SUITE:
                self.say(text)

    def end(self, suite: str) -> None:
        with self._lock:
            started, _ = self._running.pop(suite, (time.monotonic(), ""))
            if count := self._count(suite):
                self.say(f"{'FAIL' if count[FAILED] else 'ok':4}  {suite:36}"
                         f"{time.monotonic() - started:4.0f} s  "
                         + ", ".join(f"{number} {outcome}" for outcome, number in count.items()))

    def show_progress(self) -> None:
        with self._lock:
            for suite, (_, test) in self._running.items():
                self.say(f"...   {suite} {test}"[:90])

    def finish(self) -> int:
        """Print the summary and return the exit status."""
        for result in self._results:
            if result.outcome == SKIPPED:
                print(f"SKIPPED {result}: {result.detail}")
        for result in self._results:
            if result.outcome == FAILED:
                print(f"FAILED {result}: {result.cause()}")
        count = self._count()
        if count[FAILED]:
            print(f"Details, kernel logs and pictures are in {RESULTS}")
        elif not count[PASSED]:
            print("No test ran")
        print(f"{count[PASSED]} passed, {count[FAILED]} failed"
              + (f", {count[SKIPPED]} skipped" if count[SKIPPED] else ""), flush=True)
        return 0 if count[PASSED] and not count[FAILED] else 1
