# SPDX-License-Identifier: GPL-2.0-only
"""The Raspberry Pi trees of Debian's arm64 kernel, and what the vendor's trees add to them."""

from virtbench import kernels

from . import tree
from .tree import Node, pack

PI3, PI4 = "bcm2837-rpi-3-b", "bcm2711-rpi-4-b"
# Debian's tree of the Pi 5 has no header.
PIS = (PI3, "bcm2837-rpi-3-b-plus", "bcm2837-rpi-zero-2-w", PI4, "bcm2711-rpi-400")

# The vendor's name for a node, and Debian's.
LABELS = {"i2c_arm": "i2c1", "i2c_vc": "i2c0", "spi0": "spi"}
SPI0_PINS = (9, 10, 11)
SPI0_CHIP_SELECTS = (8, 7)
ALT0 = 4
ACTIVE_LOW = 1


def kernel() -> kernels.Kernel:
    return kernels.stock("stock", kernels.ARM64)


def as_packaged(name: str) -> Node:
    return tree.parse((kernel().trees / f"{name}.dtb").read_bytes())


def _add(root: Node, parent: str, label: str, node: Node) -> None:
    symbols = root.at("__symbols__")
    node.props["phandle"] = pack(max(root.phandles()) + 1)
    root.labelled(parent).children.append(node)
    symbols.props[label] = f"{symbols.strings(parent)[0]}/{node.name}\0".encode()


def like_the_vendors(name: str) -> Node:
    """With the labels that overlays expect, spidev on SPI0, and both buses of the header off."""
    root = as_packaged(name)
    symbols = root.at("__symbols__").props
    symbols.update({label: symbols[known] for label, known in LABELS.items()})
    root.labelled("i2c_arm").props["status"] = b"disabled\0"

    _add(root, "gpio", "spi0_pins",
         Node("spi0_pins", {"brcm,pins": pack(*SPI0_PINS), "brcm,function": pack(ALT0)}))
    gpio, = root.labelled("gpio").cells("phandle")
    root.labelled("spi0").props.update({
        "pinctrl-names": b"default\0",
        "pinctrl-0": root.labelled("spi0_pins").props["phandle"],
        "cs-gpios": b"".join(pack(gpio, line, ACTIVE_LOW) for line in SPI0_CHIP_SELECTS)})
    for select in range(len(SPI0_CHIP_SELECTS)):
        _add(root, "spi0", f"spidev{select}", Node(f"spidev@{select}", {
            "compatible": b"spidev\0", "reg": pack(select),
            "spi-max-frequency": pack(125_000_000)}))
    return root
