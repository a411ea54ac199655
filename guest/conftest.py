# SPDX-License-Identifier: GPL-2.0-only
"""Fixtures for every guest test."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import pytest

pytest.register_assert_rewrite("support")

if TYPE_CHECKING:
    from support.display import Bench


@pytest.fixture
def bench() -> Iterator["Bench"]:
    """Makes panels, keeps the console off them, and fails the test on any model violation."""
    # Imported here because the tests under host/ load this file too, outside any guest.
    from support import console
    from support.display import Bench

    console.silence()
    panels = Bench()
    yield panels
    panels.close()


@pytest.fixture
def console_bench(bench: "Bench") -> Iterator["Bench"]:
    """The same, but the console draws on the first panel."""
    from support import console

    with console.drawing():
        yield bench
