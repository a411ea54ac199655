# SPDX-License-Identifier: GPL-2.0-only
"""Whether a display that has a driver is lit."""

import time
from collections.abc import Iterator
from pathlib import Path

from ... import Display
from ...character import BACKPACKS
from .. import curve
from . import BROKEN, NOTE, OK, UNKNOWN, WITH_SUDO, Finding, kernel_log, probe, read

# The drivers try to reach a lost display at least once a second.
RETRY_S = 1.5
LOST = "the display does not answer ("
REFUSED = "the host refuses the transfer"
ZONE = "thermal-zone: "
CHECK_WIRES = "check the wires, and any supply that the log names; the driver keeps trying"

# A level, what was found, and its cure
Sign = tuple[str, str, str]


def counters(root: Path, display: Display) -> dict[str, int]:
    """Return the driver's counters, which only root can read."""
    folders = [f"dri/{node.name.removeprefix('card')}" if display.is_graphic else
               f"{(display.path / 'driver').resolve().name}-{node.name}"
               for node in display.nodes() if not node.name.startswith("fb")]
    return {name: int(value) for folder in folders for name, value in
            map(str.split, read(root / "sys/kernel/debug" / folder / "stats").splitlines())}


def bus_signs(root: Path, display: Display, log: kernel_log.Log) -> Iterator[Sign]:
    """No file has the state, and the log is silent on a recovery, so the counters decide."""
    at_probe, said = kernel_log.complaints(log, display.name)
    failures = [text for text in said if text.startswith((LOST, REFUSED))]
    last = failures[-1] if failures else ""
    before = counters(root, display)
    if before.get("errors"):
        time.sleep(RETRY_S)
        now = counters(root, display) or before
        if now["errors"] > before["errors"] and now["recoveries"] == before["recoveries"]:
            yield BROKEN, "the display is lost: every transfer fails", CHECK_WIRES
        elif last.startswith(REFUSED) and not now["recoveries"]:
            yield BROKEN, last, "use another bus: this one cannot carry what the chip needs"
        else:
            yield (NOTE, f"the bus has had errors ({now['errors']}) and recoveries "
                   f"({now['recoveries']})" + (f"; the log last said: {last}" if last else ""),
                   "shorten the wires, or lower the speed")
    elif last and not before:
        yield BROKEN, f"the log says: {last}", f"{WITH_SUDO}, which can tell if it has come back"
    elif log is None and not before:
        yield (UNKNOWN, "whether the bus fails is in the kernel's log, which cannot be read "
               "without sudo", WITH_SUDO)
    # The message of a probe that failed is of an earlier life.
    for text in dict.fromkeys(at_probe + said):
        if not text.startswith((LOST, REFUSED, "error -", "probe with driver", ZONE)):
            yield NOTE, f"the log says: {text}", probe.cure_for(text)


def supply_signs(display: Display, log: kernel_log.Log) -> Iterator[Sign]:
    """Only the log tells of a display without a tree, or a supply that gives no voltage."""
    said = f" {display.name}: sitronix,vdd-microvolt: not given"
    if display.lacks_supply() or (display.chip == "st7032"
                                  and not display.has("of_node/sitronix,vdd-microvolt")
                                  and any(said in message.text for message in log or [])):
        yield (NOTE, "its supply is not given, so 3.3 V is assumed. On 5 V that can take the chip "
               "past its rating",
               "on 3.3 V, none is needed. On 5 V, add vdd=5000000 to its line at once, and reboot")


def temperature_signs(display: Display, log: kernel_log.Log) -> Iterator[Sign]:
    """The log is silent when a sensor comes back, so the file decides."""
    if not display.has("temperature") or curve.measured_celsius(display) is not None:
        return
    text = "its temperature is unknown, so it has the voltage for room temperature"
    if not curve.has_zone(display):
        yield NOTE, text, (f"give thermal-zone, or have a program write millidegrees to "
                           f"{display.path}/temperature")
        return
    said = [line for lines in kernel_log.complaints(log, display.name) for line in lines
            if line.startswith(ZONE)]
    cause = said[-1].partition(";")[0] if said else f"{ZONE}it does not exist, or cannot be read"
    yield BROKEN, f"{text}; {cause}", probe.cure_for(cause)


def backlight_signs(root: Path, display: Display) -> Iterator[Sign]:
    if not (light := display.backlight(root / "sys/class/backlight")):
        return
    cure = f"run `stnlcd light on -p {display.name}`"
    if read(light / "brightness") == "0":
        yield BROKEN, "the backlight's brightness is 0", cure
    elif read(light / "bl_power") != "0":
        yield (BROKEN, "the backlight is off", f"write 0 to {light}/bl_power"
               if display.is_graphic else cure)


def picture_signs(display: Display) -> Iterator[Sign]:
    if display.is_graphic and display.read("all_pixels_on") == "1":
        yield BROKEN, "every pixel is driven", "run `stnlcd all-on --end`"
    if display.has("contrast"):
        contrast, most = display.read_int("contrast"), display.read_int("contrast_max")
        if contrast == 0 < most:
            yield BROKEN, "the contrast is at its lowest", "raise it with `stnlcd tune`"
        elif (contrast == most and display.is_graphic
              and not any(display.path.glob("of_node/*,vlcd-max-microvolt"))):
            # Without a tree, the highest may be the glass's own limit. On 5 V it is the usual
            # contrast of an ST7032.
            yield (BROKEN if display.has("of_node") else NOTE, "the contrast is at its highest",
                   "if the glass is dark, lower it at once with `stnlcd tune`, and set vlcd-max")


def signs(root: Path, display: Display, log: kernel_log.Log) -> Iterator[Sign]:
    yield from bus_signs(root, display, log)
    yield from supply_signs(display, log)
    yield from temperature_signs(display, log)
    if any(read(connector / "enabled") == "disabled" or read(connector / "dpms") == "Off"
           for connector in display.path.glob("drm/card*/card*")):
        yield BROKEN, "the panel is blanked", "run `stnlcd chart`, which lights it"
    else:
        yield from backlight_signs(root, display)
    yield from picture_signs(display)
    if not display.is_graphic and (idle_ms := display.read_int("idle_timeout_ms")):
        yield NOTE, f"it goes dark after {idle_ms} ms without text", "write to it"


def if_blank(display: Display) -> str:
    """Return what is left to try, where the driver sees no fault."""
    if display.is_graphic:
        first = ("check that PSB is on ground, turn its trimmer from end to end, and then "
                 if display.chip == "st7920s" else "")
        return f"{first}go on with 'Nothing is broken, but the glass is blank'"
    if display.has("contrast"):
        step = f"check that vdd= is its supply, and run `sudo stnlcd tune -p {display.name}`"
    elif display.chip == "aip31068":
        step = "write some text to it, and check its supply: older Grove modules need 5 V"
    elif display.chip in BACKPACKS and display.read("interface") == "i2c":
        step = ("write some text to it, and turn the trimmer on its backpack from end to end. If "
                "only blocks show, add backpack=mjkdz, backpack=lcdxio or backpack=adafruit to its "
                "overlay's line")
    else:
        step = "write some text to it, and turn the trimmer on its VO pin from end to end"
        if display.read("interface") == "6800":
            step += ". If only blocks show, check that R/W is on ground, and the order of D4 to D7"
    return f"{step}. See 'A character display shows no text'"


def check(root: Path, display: Display, log: kernel_log.Log) -> list[Finding]:
    found = list(signs(root, display, log))
    if all(level == NOTE for level, _, _ in found):
        found.insert(0, (OK, "lit, as far as the driver can tell", ""))
    return [Finding("glass", level, f"{display.name}: {text}", cure) for level, text, cure in found]
