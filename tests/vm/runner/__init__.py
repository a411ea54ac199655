# SPDX-License-Identifier: GPL-2.0-only
"""The test runner: finds the suites, spreads them over the cores and counts the results."""
