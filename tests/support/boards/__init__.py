# SPDX-License-Identifier: GPL-2.0-only
"""Stand-ins for a Raspberry Pi and a BeagleBone, on which the overlays and packages are tested."""

from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[3]
