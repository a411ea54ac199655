# SPDX-License-Identifier: GPL-2.0-only
"""The simulator as Python sees it: describe panels, create them and watch them."""
