# SPDX-License-Identifier: GPL-2.0-only
"""Apply device-tree overlays inside the guest."""

from pathlib import Path

from .fdt import Node, to_overlay
from .panel import ROOT

LIVE_TREE = Path("/sys/firmware/devicetree/base")


def _apply(blob: bytes) -> int:
    with (ROOT / "overlay").open("r+b", buffering=0) as file:
        file.write(blob)
        return int(file.read(16))


def _prepare_tree() -> None:
    """Add, for good, what a board's overlays expect of the tree.

    The kernel cannot resolve a label that an overlay puts directly under the
    root, so simulated hosts go under /board.
    """
    wanted = [Node("board", {"compatible": "stnlcd,sim-board"}), Node("__symbols__"),
              Node("chosen")]
    missing = [node for node in wanted if not (LIVE_TREE / node.name).exists()]
    if missing:
        _apply(to_overlay([("/", missing)]))


class Overlay:
    """A .dtbo in the live tree. Its devices have been probed once the constructor returns."""

    def __init__(self, dtbo: bytes | Path) -> None:
        _prepare_tree()
        self.id = _apply(dtbo.read_bytes() if isinstance(dtbo, Path) else dtbo)

    def __enter__(self) -> "Overlay":
        return self

    def __exit__(self, *exception: object) -> None:
        self.remove()

    def remove(self) -> None:
        """Take the overlay out. Any later one that touches its nodes must go first."""
        (ROOT / "overlay-remove").write_text(str(self.id), encoding="ascii")
