# SPDX-License-Identifier: GPL-2.0-only
"""The cache outside the checkout, and the long steps that fill it."""

import contextlib
import fcntl
import hashlib
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path
from typing import Callable, Iterator, Optional, Sequence, Union

from .errors import UserError

CHECKOUT = Path(__file__).resolve().parents[2]
PYTHON_PATH = f"{CHECKOUT}/tests:{CHECKOUT}/tools"
PROGRESS_INTERVAL_S = 30
FAILURE_LINES = 40

Command = Sequence[Union[str, Path]]


def directory() -> Path:
    base = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
    return Path(base).resolve() / "stnlcd"


def digest(text: str) -> str:
    """A short name for the text, to key a cache entry with."""
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def cores() -> int:
    return len(os.sched_getaffinity(0))


def say(message: str) -> None:
    """Report progress. Standard output is kept for results."""
    print(message, file=sys.stderr, flush=True)


@contextlib.contextmanager
def locked(entry: Path) -> Iterator[None]:
    """Keep other processes and threads away from a cache entry."""
    try:
        entry.parent.mkdir(parents=True, exist_ok=True)
        lock = open(f"{entry}.lock", "w")
    except OSError as error:
        raise UserError(f"cannot write to {entry.parent}: {error.strerror}") from error
    with lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            if not (entry / ".complete").exists():
                say(f"Waiting for another process to finish {entry}")
            fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def entry(name: str, fill: Callable[[Path], None], resume: bool = False) -> Path:
    """Return a cache directory, calling fill() on it unless that has once succeeded.

    What an interrupted fill() left is removed first, unless it can resume.
    """
    path = directory() / name
    complete = path / ".complete"
    if not complete.exists():
        with locked(path):
            if not complete.exists():
                if not resume:
                    shutil.rmtree(path, ignore_errors=True)
                path.mkdir(exist_ok=True)
                fill(path)
                complete.touch()
    return path


def environment() -> dict[str, str]:
    """The environment for tools: with sbin, and without the variables of a calling make."""
    variables = {name: value for name, value in os.environ.items()
                 if name not in ("MAKEFLAGS", "MFLAGS", "MAKELEVEL", "MAKEOVERRIDES")}
    variables["PATH"] = os.environ.get("PATH", os.defpath) + ":/usr/sbin:/sbin"
    variables["LC_ALL"] = "C.UTF-8"
    return variables


def output(command: Command, cwd: Optional[Path] = None) -> str:
    """Run a quick tool and return what it prints."""
    try:
        result = subprocess.run(command, cwd=cwd, env=environment(), text=True,
                                stdin=subprocess.DEVNULL, capture_output=True)
    except FileNotFoundError as error:
        raise UserError(f"{command[0]} is not installed") from error
    if result.returncode:
        raise UserError(f"{command[0]} failed: {result.stderr.strip()}")
    return result.stdout


def step(title: str, command: Command, log: Path, cwd: Optional[Path] = None,
         announce: bool = True) -> str:
    """Run a slow tool, with signs of life, and return its output, which is kept in log."""
    if announce:
        say(title)
    started = time.monotonic()
    with open(log, "w") as sink:
        try:
            process = subprocess.Popen(command, cwd=cwd, env=environment(), stdout=sink,
                                       stdin=subprocess.DEVNULL, stderr=subprocess.STDOUT)
        except FileNotFoundError as error:
            raise UserError(f"{command[0]} is not installed") from error
    try:
        while process.poll() is None:
            try:
                process.wait(PROGRESS_INTERVAL_S)
            except subprocess.TimeoutExpired:
                latest = "".join(log.read_text(errors="replace").splitlines()[-1:])
                say(f"  {time.monotonic() - started:4.0f} s  {(latest.strip() or title)[:70]}")
    finally:
        process.terminate()
        process.wait()
    text = log.read_text(errors="replace")
    if process.returncode:
        tail = "\n".join(text.splitlines()[-FAILURE_LINES:])
        raise UserError(f"{title}: failed; {log} ends with\n{tail}")
    return text
