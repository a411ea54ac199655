# SPDX-License-Identifier: GPL-2.0-only
"""The debug kernel's allocator: making it fail, and asking it for leaks."""

import contextlib
import os
import time
from collections.abc import Callable, Iterator
from pathlib import Path

FAILSLAB = Path("/sys/kernel/debug/failslab")
FAIL_USERCOPY = Path("/sys/kernel/debug/fail_usercopy")
KMEMLEAK = Path("/sys/kernel/debug/kmemleak")
KMEMLEAK_MIN_AGE_S = 5
DEEPEST_STACK = 32
LAST_ADDRESS = 2 ** 64 - 1


def _code_of(module: str) -> tuple[int, int]:
    """The addresses of a module's code, which has pages to itself."""
    owner = f"[{module.replace('-', '_')}]"
    with open("/proc/kallsyms") as symbols:
        addresses = [int(line[:16], 16) for line in symbols
                     if line.endswith(f"{owner}\n") and line[17] in "tT"]
    return min(addresses), max(addresses) | 0xFFF


def _configure(injector: Path, **values: int) -> None:
    for name, value in values.items():
        (injector / name.replace("_", "-")).write_text(str(value))


@contextlib.contextmanager
def allocations_of(module: str, depth: int = DEEPEST_STACK) -> Iterator[None]:
    """Make fail_nth() count only what is allocated within `depth` calls of a module's code."""
    start, end = _code_of(module)
    bench_start, bench_end = _code_of("stnlcd-sim")
    _configure(FAILSLAB, verbose=0, ignore_gfp_wait=0, stacktrace_depth=depth, require_start=start,
               require_end=end, reject_start=bench_start, reject_end=bench_end)
    # Copies from user space would count too, but no stack has an address this low.
    _configure(FAIL_USERCOPY, require_end=1)
    try:
        yield
    finally:
        _configure(FAILSLAB, ignore_gfp_wait=1, require_start=0, require_end=LAST_ADDRESS,
                   reject_start=0, reject_end=0)
        _configure(FAIL_USERCOPY, require_end=LAST_ADDRESS)


def fail_nth(nth: int, action: Callable[[], object]) -> bool:
    """Fail an action's nth allocation, counted from 1. Return whether it made that many."""
    control = os.open("/proc/thread-self/fail-nth", os.O_RDWR | os.O_CLOEXEC)
    try:
        os.write(control, str(nth).encode())
        action()
        return int(os.pread(control, 16, 0)) == 0
    finally:
        os.write(control, b"0")
        os.close(control)


def assert_no_leak() -> None:
    """Fail if the kernel has lost any memory since it started."""
    # An object is reported once it has a certain age and is unchanged since an earlier scan.
    old_enough = time.monotonic() + KMEMLEAK_MIN_AGE_S
    KMEMLEAK.write_text("scan")
    time.sleep(max(0, old_enough - time.monotonic()))
    KMEMLEAK.write_text("scan")
    report = KMEMLEAK.read_text()
    assert not report, f"kmemleak found:\n{report[:6000]}"
