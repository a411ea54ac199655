# SPDX-License-Identifier: GPL-2.0-only
"""Read XBM and XPM, the formats that are C source.

Pillow's readers give XBM as a negative, and know neither comments before the header, nor
colours by name, nor the wider pixels that an XPM with many colours has.
"""

import contextlib
import re
from pathlib import Path

from PIL import Image, ImageColor

from . import ToolError

COLOUR_NAMES = Path("/usr/share/X11/rgb.txt")
# The kinds of screen for which an XPM can name a colour, best first, and the key of its symbol
VISUALS = ("c", "g", "g4", "m")
KEYS = (*VISUALS, "s")


def is_xpm(head: bytes) -> bool:
    return b"\0" not in head and bool(re.search(rb"(?m)^/\*\s*XPM\s*\*/", head))


def is_xbm(head: bytes) -> bool:
    return b"\0" not in head and bool(re.search(rb"(?m)^\s*#define\s+\S*width\s+\d", head))


def read_xbm(source: str) -> Image.Image:
    """A set bit is ink. Rows fill whole elements of the array, lowest bit first."""
    source = re.sub(r"/\*.*?\*/|//[^\n]*", " ", source, flags=re.DOTALL)
    sides = [re.search(rf"#define\s+\S*{side}\s+(\d+)", source) for side in ("width", "height")]
    before, _, after = source.partition("{")
    width, height = (int(side[1]) if side else 0 for side in sides)
    element_bytes = 2 if re.search(r"\bshort\b", before) else 1
    data = b"".join(int(number, 0).to_bytes(element_bytes, "little")
                    for number in re.findall(r"\w+", after.partition("}")[0]))
    pitch = -(-width // (8 * element_bytes)) * element_bytes
    if not 0 < pitch * height <= len(data):
        raise ValueError(f"{len(data)} bytes are no bitmap of {width}x{height}")
    return Image.frombytes("1", (width, height), data, "raw", "1;IR", pitch)


def colour_names() -> dict[str, str]:
    """The web's names and X11's grays, or all of X11's names where they are installed."""
    names = {f"{gray}{percent}": f"rgb({percent}%,{percent}%,{percent}%)"
             for gray in ("gray", "grey") for percent in range(101)}
    with contextlib.suppress(OSError):
        for *rgb, name in re.findall(r"(?m)^\s*(\d+)\s+(\d+)\s+(\d+)\s+(\w+)$",
                                     COLOUR_NAMES.read_text()):
            names[name.lower()] = f"rgb({','.join(rgb)})"
    return names


def xpm_pixel(definition: str, names: dict[str, str]) -> bytes:
    """Return the gray and the opacity for text such as "s sky m white c light blue"."""
    colours: dict[str, str] = {}
    key = ""
    for word in definition.split():
        if word in KEYS and colours.get(key) != "":
            key, colours[word] = word, ""
        else:
            colours[key] = colours.get(key, "") + word.lower()
    colour = next((colours[visual] for visual in VISUALS if visual in colours), "")
    if colour in ("none", "transparent"):
        return bytes(2)
    if colour.startswith("#") and len(colour) in (10, 13):
        colour = "#" + "".join(colour[at:at + 2] for at in range(1, len(colour), len(colour) // 3))
    try:
        return Image.new("RGB", (1, 1), ImageColor.getrgb(names.get(colour, colour))).convert(
            "LA").tobytes()
    except ValueError:
        cure = "" if COLOUR_NAMES.exists() else "; for X11's names: sudo apt install x11-common"
        raise ToolError(f"no colour is called '{colour}'{cure}") from None


def read_xpm(source: str) -> Image.Image:
    header, *lines = [text for text in re.findall(r'/\*.*?\*/|"([^"\n]*)"', source, re.DOTALL)
                      if text]
    width, height, count, step = (int(number) for number in header.split()[:4])
    rows = lines[count:count + height]
    if not rows or len(rows) < height or any(len(row) < width * step for row in rows):
        raise ValueError(f"its rows do not fill {width}x{height}")
    names = colour_names()
    palette = {line[:step]: xpm_pixel(line[step:], names) for line in lines[:count]}
    data = b"".join(b"".join(palette[row[at:at + step]] for at in range(0, width * step, step))
                    for row in rows)
    return Image.frombytes("LA", (width, height), data)
