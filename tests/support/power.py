# SPDX-License-Identifier: GPL-2.0-only
"""System sleep."""

import errno
from pathlib import Path

from .errors import refused


def suspend_and_resume() -> None:
    """Suspend the panels and their hosts. The simulator turns back, to spare the guest's files."""
    Path("/sys/power/pm_async").write_text("0")
    with refused(errno.ECANCELED, what="the suspend"), open("/sys/power/state", "wb", 0) as state:
        state.write(b"freeze")
