# SPDX-License-Identifier: GPL-2.0-only
"""The virtual bench: guest kernels, booting them, and the simulated panels inside."""
