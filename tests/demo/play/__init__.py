# SPDX-License-Identifier: GPL-2.0-only
"""The parts of scripts/play: a shell in the guest, with the glass drawn live beside it."""
