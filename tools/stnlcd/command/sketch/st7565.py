# SPDX-License-Identifier: GPL-2.0-only
"""What the commands of the ST7565R, ST7567A, ST7567S and UC1701 come to."""

from dataclasses import dataclass, field

from ... import Error, catalog
from . import Command, Glass, Parameters, Stream, TooHigh

COLUMNS, ROWS = 132, 64
# For each duty that pads can select, the biases of 0xa2 and 0xa3
BIASES = {33: (6, 5), 49: (8, 6), 55: (8, 6), 65: (9, 7)}
# V0 at the highest volume, at ratio 0 and for each ratio more
FULL_SCALE_UV = {"uc1701": (6_332_000, 1_049_700)}
SITRONIX_FULL_SCALE_UV = (6_300_000, 1_050_000)
SEGMENT_UV, HIGH_POWER_SEGMENT_UV = 3_600_000, 3_799_999
# Drawing, on and off, and the like, which the driver does its own way
HARMLESS = {*range(0xb0, 0xc0), 0xa4, 0xa5, 0xac, 0xae, 0xaf, 0xe0, 0xe3, 0xee}
# The ST7567A's settings by command
DUTIES = {0xd4: 65, 0xd5: 49, 0xd6: 33, 0xd7: 55, 0xda: 9, 0xde: 17}
BIAS_CODES = {0x90: 9, 0x91: 7, 0x93: 5, 0x94: 8, 0x95: 6, 0x96: 4}
RATES, RATES_BELOW_33 = (75, 110, 150, 190, 220, 250, 300), (70, 105, 140, 175, 195, 230, 275)


@dataclass
class Registers:
    """As a reset leaves them."""
    start: int = 0
    column: int = 0
    # Each column that has been addressed in full
    columns: list[int] = field(default_factory=list)
    ratio: int = 4
    volume: int = 32
    bias_bit: int = 0
    rate: int = 0
    mx: bool = False
    my: bool = False
    extension: bool = False
    power: Command | None = None
    voltage: Command | None = None
    # Those that are parameters as they are
    own: Parameters = field(default_factory=dict)


def _st7567a(regs: Registers, command: Command, stream: Stream) -> bool:
    code = command.code
    if code in (0xfe, 0xff):
        regs.extension = code == 0xff
    elif regs.extension and code in (0x64, 0x6b):
        regs.own["high-power"] = code == 0x6b
    elif code in (0x84, 0x85):
        regs.own["n-line"] = code == 0x85 and stream.argument(command) % 32 + 1
    elif code in DUTIES:
        regs.own["duty"] = DUTIES[code]
    elif code in BIAS_CODES:
        regs.own["bias"] = BIAS_CODES[code]
    elif 0x98 <= code <= 0x9e:
        regs.rate = code - 0x98
    else:
        return regs.extension and code in (0x70, 0x72)
    return True


def _run(stream: Stream, chip: str) -> Registers:
    regs = Registers()
    last = 0xff
    for command in stream:
        code, before, last = command.code, last, command.code
        if code in HARMLESS or (chip == "st7567a" and _st7567a(regs, command, stream)):
            continue
        if code < 0x20:
            regs.column = (regs.column & 0xf0 | code if code < 0x10
                           else regs.column & 0x0f | code % 16 << 4)
            regs.columns[len(regs.columns) - (before < 0x20):] = [regs.column]
        elif code < 0x28:
            regs.ratio, regs.voltage = code % 8, command
        elif code < 0x30:
            regs.power = command
        elif 0x40 <= code < 0x80:
            regs.start = code % ROWS
        elif code == 0x81:
            regs.volume, regs.voltage = stream.argument(command) % 64, command
        elif code in (0xa0, 0xa1):
            regs.mx = code == 0xa1
        elif code in (0xa2, 0xa3):
            regs.bias_bit = code % 2
        elif code in (0xa6, 0xa7):
            regs.own["invert"] = code == 0xa7
        elif 0xc0 <= code < 0xd0:
            regs.my = code >= 0xc8
        elif code == 0xe2:
            regs.start, regs.column, regs.my, regs.ratio, regs.volume = 0, 0, False, 4, 32
        elif code == 0xf8:
            is_raised = stream.argument(command) % (4 if chip == "st7565r" else 2) > 0
            if is_raised and chip == "st7565r":
                raise command.refused("on 3.3 V, a booster above 4 times passes the chip's 13.5 V")
            regs.own["pump"] = is_raised and chip != "uc1701" and 5
        elif code == 0xfa and chip == "uc1701":
            regs.own["tc"] = stream.argument(command) < 0x80 and -500
        elif code == 0xad and chip == "st7565r":
            raise command.refused("the driver keeps the static indicator off")
        else:
            other = {0xfa: "uc1701", 0xff: "st7567a", 0x85: "st7567a"}.get(code)
            raise command.refused(f"it is no command of the {chip}"
                                  + f"; is the chip a {other}?" * bool(other))
    if not regs.power:
        raise Error(f"the bytes never start the voltage generator, as 0x2f does; is it a {chip}?")
    if regs.power.code != 0x2f:
        raise regs.power.refused("the driver needs all three power circuits on, as after 0x2f")
    return regs


def _rows(regs: Registers, height: int) -> tuple[Parameters, int]:
    """Where the picture's rows come out, and the duty that this needs."""
    first = -regs.start % ROWS
    wraps = first + min(height, ROWS) > ROWS
    needed = ROWS if wraps else min(first + height, ROWS)
    usual = next(duty for duty in BIASES if duty > needed)
    duty = regs.own.get("duty", usual)
    if wraps:
        offset, start = (ROWS - height, first) if regs.my else (0, regs.start)
    else:
        offset, start = duty - 1 - needed if regs.my else first, 0
    is_usual = duty == next(duty for duty in BIASES if duty > min(offset + height, ROWS))
    return {"y-offset": offset > 0 and offset, "start-line": start > 0 and start,
            "duty": not is_usual and duty}, duty


def decode(stream: Stream, chip: str, glass: Glass) -> Parameters:
    regs = _run(stream, chip)
    width, height = glass.size or (128, min(regs.own.get("duty", 65) - 1, ROWS))
    # Whatever a program goes on to draw lies to the right of the glass's edge.
    edge = min((column for column in regs.columns if column + width <= COLUMNS), default=0)
    column = edge if glass.column is None else glass.column
    if column + width > COLUMNS or height > min(regs.own.get("duty", 65), ROWS + 1):
        raise Error(f"the {chip} has no room for {width}x{height} pixels from column {column}")
    offset = COLUMNS - column - width if regs.mx else column
    rows, duty = _rows(regs, height)
    found: Parameters = {
        "width": (width != 128 or offset > 0) and width, "height": height != ROWS and height,
        "x-offset": offset > 0 and offset, **regs.own, **rows,
        # Without parameters, the picture is mirrored as on the common modules.
        "mirror-x": regs.mx != (chip != "st7565r"), "mirror-y": regs.my != (chip == "st7565r"),
        "bias": regs.own.get("bias", BIASES.get(duty, BIASES[33])[regs.bias_bit]),
        "ratio": regs.ratio, "contrast": regs.volume,
        "frame-rate": regs.rate > 0 and (RATES if duty >= 33 else RATES_BELOW_33)[regs.rate]}

    lowest, step = FULL_SCALE_UV.get(chip, SITRONIX_FULL_SCALE_UV)
    uv = (lowest + step * regs.ratio) * (99 + regs.volume) // 162
    limit = catalog.chips()[chip]["rated_uv"]
    if chip.startswith("st7567"):
        segment_uv = HIGH_POWER_SEGMENT_UV if found.get("high-power") else SEGMENT_UV
        limit = min(limit, segment_uv * found["bias"] // 2)
    if uv > limit and (command := regs.voltage or regs.power):
        raise TooHigh(command, uv, limit, found)
    return found
