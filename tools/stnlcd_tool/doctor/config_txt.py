# SPDX-License-Identifier: GPL-2.0-only
"""Read a Raspberry Pi's config.txt as its firmware does: filters, includes and the line limit."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from . import read

LINE_LIMIT = 98
# The models that each filter lets through, by what follows "Raspberry Pi " in their names
MODELS = {
    "pi0": r"Zero", "pi0w": r"Zero (W|2)", "pi02": r"Zero 2",
    "pi1": r"Model|Compute Module( Rev|$)", "cm1": r"Compute Module( Rev|$)", "pi2": r"2 ",
    "pi3": r"(Compute Module )?3", "pi3+": r"3 Model . Plus",
    "cm3": r"Compute Module 3", "cm3+": r"Compute Module 3 Plus",
    "pi4": r"(Compute Module )?4", "pi400": r"400",
    "cm4": r"Compute Module 4\b", "cm4s": r"Compute Module 4S",
    "pi5": r"(Compute Module )?5", "pi500": r"500", "cm5": r"Compute Module 5",
}
SYNONYMS = {"device_tree_overlay": "dtoverlay", "device_tree_param": "dtparam",
            "device_tree_params": "dtparam", "dtparams": "dtparam"}


class Line(NamedTuple):
    place: str
    # As far as the firmware reads it, and the rest
    text: str
    lost: str
    # The filter that hides it from this board, if any
    hidden_by: str | None
    is_certain: bool

    @property
    def key(self) -> str:
        key = self.text.partition("=")[0]
        return SYNONYMS.get(key, key)

    @property
    def value(self) -> str:
        return self.text.partition("=")[2]


def lines(config: Path, board: str) -> Iterator[Line]:
    model = board.removeprefix("Raspberry Pi ")
    # For each kind of filter in force: its name, and whether it passes, if that can be told
    filters: dict[str, tuple[str, bool | None]] = {}

    def of_file(path: Path, parents: tuple[Path, ...]) -> Iterator[Line]:
        for number, whole in enumerate(read(path).split("\n"), 1):
            whole = re.sub(r"(?<=\S)\s+#.*", "", whole).rstrip()
            text = whole[:LINE_LIMIT].strip()
            hidden_by = next((name for name, passes in filters.values() if passes is False), None)
            if section := re.match(r"\[(.*)\]", text):
                name = section[1].lower()
                if name == "all":
                    filters.clear()
                elif name in MODELS:
                    filters["model"] = name, bool(re.match(MODELS[name], model)) if model else None
                else:
                    filters[name] = name, False if name == "none" else None
            elif include := re.match(r"include\s+(.+)", text):
                included = config.parent / include[1].lstrip("/")
                if not hidden_by and included not in parents:
                    yield from of_file(included, (*parents, included))
            elif text:
                yield Line(f"{path.name}:{number}", text, whole[LINE_LIMIT:], hidden_by,
                           all(passes for _, passes in filters.values()))

    return of_file(config, (config,))
