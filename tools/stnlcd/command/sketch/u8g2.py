# SPDX-License-Identifier: GPL-2.0-only
"""A sketch that uses u8g2 has no set-up bytes, but its constructor names the module."""

import re

from ... import Error, catalog
from ..pins.line import config_lines
from .preprocessor import preprocess
from .program import Program
from .syntax import nest

CONSTRUCTOR = re.compile(r"\bU8(?:G2|X8)_(\w{1,40}?)(?:_[12F])?_(?:2ND_|[34]W_)*"
                         r"(?:[SH]W_(SPI|I2C)|6800|8080)\s+\w+\s*\(\s*(?:U8G2_(\w+))?")
DEFAULT_ADDRESS = 0x78
# By the chip's kernel module: the bits that setContrast() drops, and the value that is our zero
CONTRAST_SCALES = {"st7565": (2, 0), "pcd8544": (1, 1), "uc1509": (0, 0), "uc1609": (0, 0)}


def _argument(program: Program, text: str, method: str) -> int | None:
    """That of the first call, if it is a constant."""
    call = re.search(rf"\.{method}\s*\(([^;]*)\)", text)
    value = call and program.value_if_readable(nest(call[1]))
    return value if isinstance(value, int) else None


def answer(text: str, given: list[str]) -> str | None:
    """Return lines for config.txt, if the text has a constructor."""
    program = Program()
    text = preprocess(program, text)
    if not (constructor := CONSTRUCTOR.search(text)):
        return None
    name, ending = constructor[1].lower(), (constructor[2] or "parallel").lower()
    modules = [one for one in catalog.overlays().values()
               if one.board == "rpi" and one.module.get("u8g2") == name]
    if not modules:
        raise Error(f"u8g2's {constructor[1]} has a controller that these drivers do not serve")
    module = min(modules, key=lambda one: one.bus != catalog.BUSES[ending])
    overlay = module.name if module.bus == catalog.BUSES[ending] else f"{module.chip}-{ending}"
    if overlay not in catalog.overlays():
        raise Error(f"the {module.chip} has no overlay that ends with -{ending}; wire it for "
                    f"{module.name}")

    added, notes = {}, []
    address = _argument(program, text, "setI2CAddress")
    if ending == "i2c" and (address or overlay != module.name):
        added["addr"] = f"{(address or DEFAULT_ADDRESS) >> 1:#04x}"
    contrast = _argument(program, text, "setContrast")
    scale = CONTRAST_SCALES.get(catalog.chips()[module.chip]["module"])
    # A module whose overlay has a safer ratio than u8g2's also has another scale.
    if scale and contrast is not None and "ratio" not in module.module.get("sketch", ""):
        added["contrast"] = str(max((contrast % 256 >> scale[0]) - scale[1], 0))
    elif scale and "setContrast" in text:
        notes.append("# The sketch also sets the contrast. Find yours with stnlcd tune.")
    if constructor[3] not in (None, "R0") or _argument(program, text, "setFlipMode"):
        notes.append("# The sketch also turns or mirrors the picture. Add rotation or mirror-x.")
    own = [one for one in module.parameters
           if overlay != module.name and one.partition("=")[0] not in ("addr", *added)]
    parameters = [*own, *(f"{key}={value}" for key, value in added.items()), *given]
    return "\n".join([f"# The sketch names {module.title}:", *config_lines(overlay, parameters),
                      *notes])
