# SPDX-License-Identifier: GPL-2.0-only
"""Find the config line for a set-up: a known module's, or the chip's with parameters."""

import contextlib
import functools
import textwrap
from collections.abc import Callable

from ... import Error, Size, catalog
from ..pins.line import config_lines
from . import (Glass, Parameters, Stream, TooHigh, hd44780, paged, source, st7565, st7920, u8g2,
               uc1509, uc1609)

Decoder = Callable[[Stream, str, Glass], Parameters]
# By the kernel module of the chip. Any other character display is taken for an HD44780.
DECODERS: dict[str, Decoder] = {"st7565": st7565.decode, "pcd8544": paged.decode,
                                "ste200x": paged.decode, "uc1509": uc1509.decode,
                                "uc1609": uc1609.decode, "st7920s": st7920.decode}
# What sketches call the chips
ALIASES = {"st7565": "st7565r", "st7565p": "st7565r", "nt7534": "st7565r", "ks0713": "st7565r",
           "st7567": "st7567s", "uc1701x": "uc1701", "uc1617": "uc1617s", "uc1509": "uc1509c",
           "ste2002": "ste2002s", "ste2004": "ste2004s", "rw1063": "wh4002a", "hd44780": "lcd1602",
           "uc1609c": "uc1609"}


def overlay_for(name: str) -> catalog.Overlay:
    """A chip's own overlay. Without a bus, graphic chips get SPI and the others I2C."""
    chip, dash, bus = name.lower().partition("-")
    chip = ALIASES.get(chip, chip)
    if chip not in catalog.chips():
        raise Error(f"unknown chip {name!r}; choose from {', '.join(catalog.chips())}")
    usual = ["spi", "i2c"] if "graphic" in catalog.chips()[chip]["groups"] else ["i2c", "spi"]
    ends = [bus] if dash else usual
    for end in ends:
        if overlay := catalog.overlays().get(f"{chip}-{end}"):
            return overlay
    raise Error(f"the {chip} has no overlay that ends with -{ends[0]}")


def spelled(found: Parameters) -> list[str]:
    return [name if value is True else f"{name}={value}"
            for name, value in found.items() if value is not False]


def _size_if_same(module: catalog.Overlay, decode: Callable[[Glass], Parameters],
                  glass: Glass) -> Size | None:
    """Return the module's size, if on its glass the bytes come to its parameters."""
    # No set-up tells which backpack it goes through.
    if any(text.startswith("backpack=") for text in module.parameters):
        return None
    pairs = (text.partition("=") for text in
             [*module.parameters, *filter(None, module.module.get("sketch", "").split(","))])
    own = {name: int(value, 0) if value else True for name, _, value in pairs
           if name not in ("addr", "no-reset") and not name.endswith("-gpio")}
    usual = catalog.chips()[module.chip]["size"]
    size = own.get("width", usual[0]), own.get("height", usual[1])
    offset = own.get("x-offset", 0)
    for column in dict.fromkeys((offset, st7565.COLUMNS - size[0] - offset)):
        if glass.size in (None, size) and glass.column in (None, column):
            found: Parameters = {}
            with contextlib.suppress(Error):
                try:
                    found = decode(Glass(size if size != tuple(usual) else None, column))
                except TooHigh as error:
                    found = error.found
            # A module's line leaves out the bias that its duty has by default.
            if "bias" not in own and found.get("bias") in (6, 9):
                del found["bias"]
            if found and sorted(spelled(found)) == sorted(spelled(own)):
                return size
    return None


def answer(name: str, text: str, glass: Glass) -> str:
    """Return lines for config.txt. All but the best answer are comments."""
    name, *given = name.split(",")
    overlay = overlay_for(name)
    facts = catalog.chips()[overlay.chip]
    decoder = DECODERS.get(facts["module"], hd44780.decode)
    if decoder is hd44780.decode and "graphic" in facts["groups"]:
        raise Error(f"cannot read the commands of the {overlay.chip}")
    if "basic" in given and decoder is paged.decode:
        decoder = functools.partial(paged.decode, basic=True)
    try:
        if named := u8g2.answer(text, given):
            return named
        sent, left_out, hint = source.read(text)
    except RecursionError:
        raise Error("this is nested too deeply; paste only the display's set-up") from None
    if "graphic" not in facts["groups"]:
        hint = Glass()
    glass = Glass(glass.size or hint.size, hint.column if glass.column is None else glass.column)

    def decode(on: Glass) -> Parameters:
        return decoder(Stream(sent), overlay.chip, on)

    known = [(size, one) for one in catalog.overlays().values()
             if one.module and one.board == "rpi" and one.chip == overlay.chip
             and ("-" not in name or one.bus == overlay.bus)
             and (size := _size_if_same(one, decode, glass))]
    known.sort(key=lambda pair: (pair[0] != tuple(facts["size"]), pair[1].bus != overlay.bus))
    choices = [(f"{one.title} ({width}x{height}) has this set-up", config_lines(one.name, given))
               for (width, height), one in known]
    try:
        width, height = glass.size or facts["size"]
        choices.append((f"For {'other ' * bool(known)}{width}x{height} glass (see --size and "
                        "--column)", config_lines(overlay.name, spelled(decode(glass)) + given)))
    except TooHigh:
        if not known:
            raise
    note = f"Not followed, so check that they change no setting: {'(), '.join(left_out)}()"
    return "\n".join([
        *textwrap.wrap(note * bool(left_out), initial_indent="# ", subsequent_indent="# "),
        *(f"# {title}:\n" + "\n".join("#" * bool(rank) + line for line in lines)
          for rank, (title, lines) in enumerate(choices))])
