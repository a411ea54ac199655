# SPDX-License-Identifier: GPL-2.0-only
"""Check the displays' lines in config.txt against the installed overlays."""

import difflib
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from . import BROKEN, OK, Finding, config_txt, tree
from .config_txt import LINE_LIMIT, Line
from .overlays import Boot, Overlay, Shelf, Wanted

CONFIGS = ("boot/firmware/config.txt", "boot/config.txt")
WORDS = {"": 1, "y": 1, "yes": 1, "on": 1, "true": 1, "down": 1, "up": 2,
         "n": 0, "no": 0, "off": 0, "false": 0}
NO_LIMIT = ", which leaves the glass without its voltage limit"


class Scope(NamedTuple):
    """A dtoverlay line, with the dtparam lines that continue it."""
    name: str
    lines: list[Line]

    def parameters(self) -> Iterator[tuple[Line, str]]:
        for line in self.lines:
            text = re.sub("^[^,:]*.?", "", line.value) if line.key == "dtoverlay" else line.value
            yield from ((line, part) for part in text.split(",") if part)


def scopes_of(lines: list[Line]) -> list[Scope]:
    scopes = [Scope("", [])]
    for line in lines:
        if line.key == "dtoverlay":
            scopes.append(Scope(re.split("[,:]", line.value)[0], [line]))
        elif line.key == "dtparam":
            scopes[-1].lines.append(line)
    return scopes


def number(value: str) -> int | None:
    """Return what the firmware makes of a value: one of its words, or a number as C writes it."""
    if re.fullmatch(r"[-+]?0[0-7]+", value):
        return int(value, 8)
    if re.fullmatch(r"[-+]?(0|0[xX][0-9a-fA-F]+|[1-9][0-9]*)", value):
        return int(value, 0)
    return WORDS.get(value)


def dropped(line: Line, text: str, why: str, cure: str, meant: str = "") -> Finding:
    harm = NO_LIMIT if (meant or text).partition("=")[0] == "vlcd-max" else ""
    return Finding("config", BROKEN, f"{line.place}: {text} is dropped at boot{harm}: {why}",
                   f"{cure}, and reboot")


def check_display(scope: Scope, wanted: Wanted, of_board: set[str]) -> Iterator[Finding]:
    overlay = wanted.overlay
    for line in scope.lines:
        if line.lost:
            harm = NO_LIMIT if "vlcd-max" in line.text.rpartition(",")[2] + line.lost else ""
            yield Finding("config", BROKEN, f"{line.place}: the firmware reads {LINE_LIMIT} "
                          f"characters and loses '{line.lost}'{harm}",
                          "move parameters to a dtparam= line right below, and reboot")
    for line, text in scope.parameters():
        name, _, value = text.partition("=")
        if name in overlay.overrides:
            is_number, cell = overlay.parameter(name)
            if (parsed := number(value)) is None and is_number:
                unit = ", in microvolts (9 V is 9000000)" if name.startswith("vlcd") else ""
                yield dropped(line, text, f"'{value}' is no number",
                              f"give a whole number{unit}" if cell else "give a number, on or off")
            elif cell and parsed is not None and line.is_certain:
                wanted.cells[cell] = text, parsed
            elif cell:
                wanted.cells.pop(cell, None)
        elif name not in of_board:
            near = "".join(difflib.get_close_matches(name.lower(), overlay.overrides, 1))
            yield dropped(line, text, f"{overlay.name} has no parameter '{name}'",
                          f"write {near}, if you mean that" if near else "take it out", near)


def check_strays(lines: list[Line], others: list[Scope], folder: Path,
                 only_ours: set[str]) -> Iterator[tuple[Line, Finding]]:
    """Find a display's parameters where its overlay does not see them."""
    cure = "put it on a dtparam= line right below the display's dtoverlay line"
    for line in lines:
        if line.key in only_ours:
            yield line, dropped(line, line.text, "dtparam= is missing", cure)
    for scope in others:
        overlay = Overlay(folder / f"{scope.name}.dtbo")
        # The firmware may know an overlay that has no file by another name.
        if scope.name and not overlay.nodes:
            continue
        for line, text in scope.parameters():
            if line.key == "dtparam" and text.partition("=")[0] in only_ours - {*overlay.overrides}:
                yield line, dropped(line, text, f"it goes to {scope.name or 'the board'}", cure)


def no_line(config: Path, lines: list[Line], shelf: Shelf) -> Finding:
    for line in lines:
        for name in sorted(shelf.names & {*re.findall(r"[\w-]+", line.text)}):
            if line.hidden_by:
                return Finding("config", BROKEN, f"{line.place}: {name} is under "
                               f"[{line.hidden_by}], which this board skips",
                               "put a line [all] above it, and reboot")
            if line.key != "dtoverlay":
                return Finding("config", BROKEN, f"{line.place}: the firmware takes this for no "
                               "overlay", f"begin the line with dtoverlay={name}, and reboot")
    return Finding("config", BROKEN, f"{config} names no display's overlay that is installed",
                   "add dtoverlay=CHIP-i2c, CHIP-spi or CHIP-parallel, and reboot")


def check(root: Path, config: Path, shipped: Path) -> Boot:
    every_line = list(config_txt.lines(config, tree.board(root)))
    lines = [line for line in every_line if not line.hidden_by]
    settings = {line.key: line.value for line in lines if line.is_certain}
    folder = config.parent / settings.get("overlay_prefix", "overlays/").lstrip("/")
    prefixed = config.parent / settings.get("os_prefix", "").lstrip("/") / folder.name
    shelf = Shelf(shipped, prefixed if (prefixed / "README").exists() else folder)
    of_board = {path.name for path in (root / tree.RUNNING).glob("__overrides__/*")}

    boot = Boot([], [], [])
    others = []
    for scope in scopes_of(lines):
        if not shelf.is_meant(scope.name):
            others.append(scope)
            continue
        boot.lines.extend(line.text + line.lost for line in scope.lines)
        overlay = Overlay(shelf.installed / f"{scope.name}.dtbo")
        if not overlay.nodes:
            boot.findings.append(shelf.unusable(scope.lines[0].place, scope.name))
        elif overlay.compatible:
            boot.wanted.append(Wanted(overlay, {}, scope.lines[0].is_certain))
            boot.findings.append(Finding("config", OK,
                                         f"{scope.lines[0].place} names {scope.name}"))
            boot.findings.extend(check_display(scope, boot.wanted[-1], of_board))

    only_ours = {name for wanted in boot.wanted for name in wanted.overlay.overrides} - of_board
    for line, finding in check_strays(lines, others, shelf.installed, only_ours):
        boot.findings.append(finding)
        boot.lines.append(f"stray: {line.text}")
    if not boot.findings:
        boot = Boot([no_line(config, every_line, shelf)], [], boot.lines, is_silent=True)
    # They may take the display's pins. Their parameters are not ours to publish.
    if names := [scope.name for scope in others if scope.name]:
        boot.lines.append(f"other overlays: {' '.join(names)}")
    return boot
