# SPDX-License-Identifier: GPL-2.0-only
"""The VM: guest kernels, the modules for them, and booting them in QEMU."""
