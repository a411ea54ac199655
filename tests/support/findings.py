# SPDX-License-Identifier: GPL-2.0-only
"""What `stnlcd doctor` has found, in a form that a test can compare."""

import re
from typing import Any


def findings(case: Any, level: str = "BROKEN", links: str = "") -> list[str]:
    return [f"{found.link}: {found.text} -> {found.cure}" for found in case.findings
            if found.level == level and (not links or found.link in links.split())]


def assert_found(found: list[str], *patterns: str) -> None:
    """Fail unless there is one finding for each pattern, and no other."""
    __tracebackhide__ = True
    assert len(found) == len(patterns), found
    for text, pattern in zip(found, patterns):
        assert re.search(pattern, text), f"{text!r} lacks {pattern!r}"
