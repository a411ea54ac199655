# SPDX-License-Identifier: GPL-2.0-only
"""Running pytest suites, on the host and in guests."""

import itertools
import json
import os
import subprocess
import sys
import threading
from pathlib import Path
from typing import Sequence

from vm import cache, kernel_log, kernels, machine, packages
from vm.errors import UserError

from . import coverage
from .report import FAILED, RESULTS, Result, Tally
from .schedule import Options, Task
from .suites import QUICK_KERNEL, Suite

# The longest that a test may take in a guest without printing.
TEST_LIMIT_S = 900
UNUSED_PLUGINS = ("doctest", "faulthandler", "junitxml", "nose", "pastebin", "stepwise",
                  "unittest", "legacypath", "freeze_support", "setuponly", "setupplan")


def command(suites: Sequence[Suite], options: Options) -> list[str]:
    return ["/usr/bin/python3", "-m", "pytest", "-p", "vm.runner.plugin", "-qq", "--no-summary",
            "--tb=short", f"--rootdir={cache.CHECKOUT}",
            *(f"-pno:{name}" for name in UNUSED_PLUGINS),
            *(["-k", options.match] if options.match else []),
            *(["--capture=no"] if options.live else []),
            *(str(suite.path) for suite in suites)]


def environment() -> dict[str, str]:
    return {"PYTHONPATH": cache.PYTHON_PATH, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
            **{name: value for name, value in os.environ.items() if name.startswith("STNLCD_")}}


class Listener:
    """Takes what plugin.py prints to the tally, and the rest to a log."""

    def __init__(self, tally: Tally, labels: dict[str, str], log: Path, live: bool) -> None:
        self.tally = tally
        self.labels = labels
        self.log = log
        self.live = live
        self.unfinished = b""
        self.running: tuple[str, str] | None = None
        self.done = False
        self.blamed_kernel = False
        log.touch()

    def stdout(self, data: bytes) -> None:
        *lines, self.unfinished = (self.unfinished + data).split(b"\n")
        for line in lines:
            kind, file, test, detail = json.loads(line)
            suite = self.labels.get(file, file)
            self.running = (suite, test) if kind == "start" else None
            if kind == "start":
                self.tally.begin(suite, test)
            elif kind == "end":
                self.tally.end(suite)
            elif kind == "done":
                self.done = True
            else:
                self.blamed_kernel |= kind == FAILED and "The kernel warned" in detail
                self.tally.add(Result(suite, test, kind, detail))

    def stderr(self, data: bytes) -> None:
        with open(self.log, "ab") as log:
            log.write(data)
        if self.live:
            sys.stdout.buffer.write(data)
            sys.stdout.buffer.flush()

    def close(self, problem: str = "") -> None:
        """Fail the test that never ended, or raise UserError if no test is to blame."""
        if self.done and (not problem or self.blamed_kernel):
            return
        problem = problem or ("pytest stopped early:\n"
                              + kernel_log.tail(self.log.read_text(errors="replace")))
        if not self.running:
            raise UserError(problem)
        self.tally.add(Result(*self.running, FAILED,
                              f"{problem}\nThe rest of this suite did not run."))
        self.tally.end(self.running[0])


def host_task(suite: Suite, options: Options) -> Task:
    def run(tally: Tally) -> None:
        out = RESULTS / suite.name.replace("/", "-")
        out.mkdir()
        listener = Listener(tally, {}, out / "pytest.log", False)
        variables = cache.environment() | environment() | {"OUT": str(out),
                                                           "PATH": machine.search_path()}
        with open(listener.log, "ab") as log, subprocess.Popen(
                ["setpriv", "--pdeathsig", "TERM", *command([suite], options)],
                cwd=cache.CHECKOUT, env=variables, stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE, stderr=None if options.live else log) as process:
            for line in process.stdout or ():
                listener.stdout(line)
        listener.close()

    may_boot = (QUICK_KERNEL,) if suite.target == "test" else kernels.NAMES
    return Task(suite.name, run, (*packages.TEST, *suite.packages,
                                  *kernels.host_packages(*may_boot)))


class Boot:
    """Suites that can share a guest. Several guests may work through them at once."""

    def __init__(self, name: str, kernel: str, suites: Sequence[Suite], options: Options) -> None:
        self.name = name
        self.kernel = kernel
        # No long suite is left for last. Below a minute, length stands in for running time.
        self.suites = sorted(suites, key=lambda suite: (-suite.minutes, -suite.path.stat().st_size))
        self.options = options
        self.out = RESULTS / name
        self.claims = self.out / "claims"
        self.guests = itertools.count(1)
        self.lock = threading.Lock()

    def task(self) -> Task:
        return Task(self.name, self.run,
                    (*packages.TEST, *kernels.host_packages(self.kernel),
                     *(name for suite in self.suites for name in suite.packages)))

    def unclaimed(self) -> list[Suite]:
        return [suite for suite in self.suites if not (self.claims / suite.name).exists()]

    def prepare(self) -> None:
        """Have the host write the byte code, which a guest would be slow to make."""
        with self.lock:
            if not self.claims.exists():
                self.claims.mkdir(parents=True)
                variables = cache.environment() | environment()
                variables.pop("PYTHONDONTWRITEBYTECODE", None)
                subprocess.run([*command(self.suites, self.options), "--collect-only"],
                               cwd=cache.CHECKOUT, env=variables, capture_output=True)

    def run(self, tally: Tally) -> None:
        """Boot, and after a crash boot again for the suites that are left."""
        self.prepare()
        while suites := self.unclaimed():
            number = next(self.guests)
            labels = {suite.name: f"{suite.name} ({self.kernel})" for suite in suites}
            listener = Listener(tally, labels, self.out / f"pytest-{number}.log",
                                self.options.live)
            job = machine.Job(
                kernels.get(self.kernel), command(suites, self.options),
                machine.parse_panels(suites[0].panels, self.kernel), suites[0].append, self.out,
                environment() | {"STNLCD_CLAIMS": str(self.claims)}, quiet_limit_s=TEST_LIMIT_S,
                log=self.out / f"kernel-{number}.log", cpus=suites[0].cpus)
            if self.options.coverage:
                coverage.measure(job)
            listener.close(machine.run(job, listener.stdout, listener.stderr).problem)
            if listener.done:
                break


def boots(suites: Sequence[Suite], options: Options) -> list[Boot]:
    groups: dict[tuple[str, str], list[Suite]] = {}
    for suite in suites:
        if not suite.on_host:
            for kernel in [options.kernel] if options.kernel else suite.kernels:
                name = kernel if suite.cpus == 1 else f"{kernel}-{suite.cpus}-cpus"
                if suite.panels or suite.append:
                    name = f"{kernel}-{suite.name.replace('/', '-')}"
                groups.setdefault((name, kernel), []).append(suite)
    return [Boot(name, kernel, members, options) for (name, kernel), members in groups.items()]
