# SPDX-License-Identifier: GPL-2.0-only
"""The parts of scripts/demo: what the guest shows, and how the host draws the glass."""

FONT_PACKAGES = ("kbd", "fonts-spleen")
FONT = "/usr/share/consolefonts/spleen-5x8.psfu.gz"
