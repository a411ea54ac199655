# SPDX-License-Identifier: GPL-2.0-only
"""Fixtures for every test."""

import contextlib
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

import pytest

pytest.register_assert_rewrite("support")

if TYPE_CHECKING:
    from support.display import Simulator
    from support.raw import RawChip


@pytest.fixture
def sim() -> Iterator["Simulator"]:
    """Makes panels, keeps the console off them, and fails the test on any model violation."""
    # Imported here because the tests that run on the host load this file too, outside any guest.
    from support import console
    from support.display import Simulator

    console.silence()
    panels = Simulator()
    yield panels
    panels.close()


@pytest.fixture
def console_sim(sim: "Simulator") -> Iterator["Simulator"]:
    """The same, but the console draws on the first panel."""
    from support import console

    with console.drawing():
        yield sim


@pytest.fixture
def raw() -> Iterator[Callable[[str], "RawChip"]]:
    """Makes chips without a driver, and fails the test on a violation that it did not expect."""
    from support.raw import RawChip

    with contextlib.ExitStack() as cleanup:
        yield lambda spec: RawChip(spec, cleanup)
