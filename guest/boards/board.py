# SPDX-License-Identifier: GPL-2.0-only
"""The shipped overlays, applied as each board's boot loader applies them."""

import functools
import os
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

from virtbench import cache

from . import CHECKOUT, firmware, tree
from .tree import Node

# For each signal of the wiring tables that is a GPIO line: its name on the bench, and its property.
SIGNALS = {"D/C": ("dc", "dc-gpios"), "RESET": ("reset", "reset-gpios"),
           "STROBE": ("strobe", "enable-gpios"), "LIGHT": ("backlight", "backlight"),
           **{f"D{bit}": (f"d{bit}", "data-gpios") for bit in range(8)}}

# The chip in each module that has an overlay of its own
MODULES = {"bt96040": "ste2004s"}


@functools.cache
def blobs() -> Path:
    """The compiled overlays and boards. A guest cannot write here, and uses what the host made."""
    directory = CHECKOUT / "build/boards"
    if os.access(CHECKOUT, os.W_OK):
        with cache.locked(directory):
            cache.output(["make", f"OVERLAY_DIR={directory}", "overlays",
                          *(directory / f"{board.name}.dtb" for board in BOARDS)], cwd=CHECKOUT)
    return directory


def table(page: str, section: str) -> list[list[str]]:
    """The rows of the first table in a section of the manual, without its heading row."""
    text = (CHECKOUT / f"Documentation/{page}.rst").read_text()
    text = re.split(rf"\n{section}\n[=-]+\n", text)[1]
    rule, body = re.search(r"^(=+ [= ]+)\n.*?\n\1\n(.*?)\n\1$", text, re.M | re.S).groups()
    starts = [column.start() for column in re.finditer("=+", rule)]
    return [[line[start:end].strip() for start, end in zip(starts, [*starts[1:], None])]
            for line in body.splitlines()]


@dataclass(frozen=True)
class Board:
    name: str
    title: str
    i2c: str

    @property
    def overlays(self) -> list[str]:
        """Those that add a display."""
        return sorted(path.stem for path in (CHECKOUT / "overlays" / self.name).glob("*.dts")
                      if "BACKLIGHT" not in path.stem)

    @property
    def base(self) -> Path:
        return blobs() / f"{self.name}.dtb"

    def wiring(self) -> dict[str, tuple[str, int]]:
        """The label of the GPIO controller and the line that the manual gives for each signal."""
        lines = {row[0]: row[1].rpartition("_") for row in table("wiring", self.title)}
        return {signal: (f"gpio{bank}", int(line)) for signal, (bank, _, line) in lines.items()}


RPI = Board("rpi", "Raspberry Pi", "i2c_arm")
BEAGLEBONE = Board("beaglebone", "BeagleBone", "i2c2")
BOARDS = (RPI, BEAGLEBONE)
OVERLAYS = [name for board in BOARDS for name in board.overlays]


def board_of(overlay: str) -> Board:
    return BEAGLEBONE if overlay.startswith("BB-") else RPI


def chip_and_bus(overlay: str) -> tuple[str, str]:
    """As the bench calls them, for an overlay without parameters."""
    chip, *_, bus = overlay.removeprefix("BB-").lower().split("-")
    return MODULES.get(chip, chip), {"i2c": "i2c", "spi": "spi4", "par": "6800"}[bus[:3]]


def load(overlay: str, directory: Path | None = None) -> Node:
    return tree.parse(((directory or blobs()) / f"{overlay}.dtbo").read_bytes())


def merged(*lines: str, directory: Path | None = None) -> Node:
    """A board's tree after some overlays, each given as in config.txt: NAME[,PARAMETER]..."""
    board = board_of(lines[0])
    if board is BEAGLEBONE:
        # This is libfdt's code, which U-Boot runs too.
        files = [(directory or blobs()) / f"{line}.dtbo" for line in lines]
        return tree.parse(subprocess.check_output(["fdtoverlay", "-i", board.base, "-o-", *files]))
    root = tree.parse(board.base.read_bytes())
    for line in lines:
        name, *parameters = line.split(",")
        firmware.apply(root, load(name, directory), parameters)
    return root


def with_backlight(overlay: str) -> list[str]:
    """The lines that the manual gives for a display and its backlight."""
    if board_of(overlay) is BEAGLEBONE:
        return [overlay, "BB-STNLCD-BACKLIGHT"]
    return [f"{overlay},backlight-gpio={RPI.wiring()['LIGHT'][1]}"]


def displays(root: Node) -> list[Node]:
    """The nodes of our chips, a cascade's master before its slave."""
    nodes = [node for node in root.walk()
             if node.props.get("compatible", b"").startswith((b"st,", b"ultrachip,", b"winstar,"))]
    return sorted(nodes, key=lambda node: ("st,cascade-slave" in node.props, node.name))
