# SPDX-License-Identifier: GPL-2.0-only
"""Calls that the kernel must refuse."""

import contextlib
import errno
from collections.abc import Iterator


@contextlib.contextmanager
def refused(*codes: int, what: object = "the call") -> Iterator[None]:
    """Fail unless the body raises OSError with one of the codes."""
    __tracebackhide__ = True
    names = " or ".join(errno.errorcode[code] for code in codes)
    try:
        yield
    except OSError as error:
        assert error.errno in codes, f"{what} failed with {error}, not {names}"
    else:
        raise AssertionError(f"{what} succeeded, instead of failing with {names}")
