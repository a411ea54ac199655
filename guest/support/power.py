# SPDX-License-Identifier: GPL-2.0-only
"""System sleep on the debug kernel."""

from pathlib import Path


def suspend_and_resume() -> None:
    """Suspend all devices, and turn back where the processor would stop."""
    Path("/sys/module/suspend/parameters/pm_test_delay").write_text("0")
    Path("/sys/power/pm_test").write_text("devices")
    Path("/sys/power/state").write_text("freeze")
