# SPDX-License-Identifier: GPL-2.0-only
"""The Raspberry Pi trees of Debian's arm64 kernel."""

from vm import kernels

from . import tree
from .tree import Node

PI3, PI4 = "bcm2837-rpi-3-b", "bcm2711-rpi-4-b"
# Debian's tree of the Pi 5 has no header.
PIS = (PI3, "bcm2837-rpi-3-b-plus", "bcm2837-rpi-zero-2-w", PI4, "bcm2711-rpi-400")


def kernel() -> kernels.Kernel:
    return kernels.stock("stock", kernels.ARM64)


def as_packaged(name: str) -> Node:
    return tree.parse((kernel().trees / f"{name}.dtb").read_bytes())
