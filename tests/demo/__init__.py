# SPDX-License-Identifier: GPL-2.0-only
"""The parts of scripts/demo: what the guest shows, and how the host draws the glass."""
