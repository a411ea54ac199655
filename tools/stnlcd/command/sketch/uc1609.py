# SPDX-License-Identifier: GPL-2.0-only
"""What the commands of the UC1609 come to."""

from ... import Error, catalog
from . import Command, Glass, Parameters, Stream, TooHigh
from .uc1509 import offsets

COLUMNS, ROWS = 192, 64
# Commands whose two lowest bits choose a parameter's value. The overlay's own is left out.
CHOICES = {0x24: ("tc", (False, -500, -1000, -1500)), 0xa0: ("frame-rate", (76, False, 132, 168)),
           0xe8: ("bias", (6, 7, 8, 9))}
# The voltage at contrast 0 and that of a step, for the only bias that can pass the rating
LOWEST_UV, STEP_UV = 7_217_000, 18_378
# Drawing, on and off, and the like, which the driver does its own way
HARMLESS = {*range(0x20), *range(0x2c, 0x30), 0x40, 0x84, *range(0x88, 0x8c), 0xa4, 0xa5, 0xae,
            0xaf, *range(0xb0, 0xb9), 0xe2, 0xe3}


def decode(stream: Stream, chip: str, glass: Glass) -> Parameters:
    found: Parameters = {"bias": 9}
    rows, mapping = ROWS, 0
    voltage: Command | None = None
    for command in stream:
        code = command.code
        if code & 0xfc in CHOICES:
            name, values = CHOICES[code & 0xfc]
            found[name] = values[code % 4]
        elif code == 0x81:
            found["contrast"], voltage = stream.argument(command), command
        elif code in (0xa6, 0xa7):
            found["invert"] = code == 0xa7
        elif code in (0xc0, 0xc2, 0xc4, 0xc6):
            mapping = code
        elif code == 0xf1:
            rows = stream.argument(command) % ROWS + 1
        elif code in (0xf2, 0xf3):
            stream.argument(command)
        elif code not in HARMLESS:
            raise command.refused(f"the {chip}'s overlays have nothing for it")
    if not voltage:
        raise Error(f"the bytes set no voltage, as 0x81 does; is it a {chip}?")

    width, height = glass.size or (COLUMNS, rows)
    x, y = offsets((width, height), glass.column or 0, (COLUMNS, rows), mapping)
    found = {"width": width != COLUMNS and width, "height": height != ROWS and height,
             "x-offset": x > 0 and x, "y-offset": y > 0 and y, "mirror-x": bool(mapping & 2),
             "mirror-y": not mapping & 4, **found}
    uv, limit = LOWEST_UV + STEP_UV * found["contrast"], catalog.chips()[chip]["rated_uv"]
    if found["bias"] == 9 and uv > limit:
        raise TooHigh(voltage, uv, limit, found)
    return found
