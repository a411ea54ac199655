# SPDX-License-Identifier: GPL-2.0-only
"""From a line of config.txt to the glass, through an emulated Pi and its own host drivers."""

import json
import os
import re
from dataclasses import dataclass
from pathlib import Path

import pytest
from PIL import Image

from support.boards import board, debian, tree
from support import formats, glass, pictures, replay
from sim import spec
from vm import bcm2835, kernels, machine, raspi

KERNELS = ()
TARGET = "foreign"
PACKAGES = ("gcc-aarch64-linux-gnu", "qemu-system-arm", "device-tree-compiler", "python3-libfdt")

CE0, CE1 = 8, 7
# A spare line, which becomes an output when all is drawn. That marks the moment in the trace.
LOOK = 27
LONGEST_MESSAGE = 255
# What a chip that has just been reset answers, as far as one byte can say it.
STATUS = {"uc1509c": 0x70, "uc1617s": 0x70}
POWERED_DOWN = 0x80

TEXT = "An emulated Pi\n21 °C"
SCRIPT = f"""
host=/sys/bus/platform/devices
i2c=$host/3f804000.i2c/i2c-*
spi=$host/3f204000.spi/spi_master/*

frames() {{
    grep frames /sys/kernel/debug/dri/$(basename $1/drm/card* | tr -dc 0-9)/stats
}}

draw() {{
    before=$(frames $1) || return
    dd if=$2 of=/dev/$(ls $1/graphics) bs=1M status=none || return
    while [ "$(frames $1)" = "$before" ]; do
        usleep 20000
    done
}}

print() {{
    cat $2 >/dev/$(ls $1/misc)
}}

look() {{
    function={bcm2835.GPIO_FUNCTION + 4 * (LOOK // 10)}
    devmem $function 32 $(($(devmem $function) | {bcm2835.OUTPUT << 3 * (LOOK % 10)}))
}}
"""
# QEMU has no PWM, so this asks the kernel what it gave the Pi's own driver for that.
DIM = """
pulses() {
    echo "$1:" $(grep -oE '(enabled )?period.*' /sys/kernel/debug/pwm | head -n 2)
}

pulses lit
echo 25 | tee /sys/class/backlight/*/brightness >/dev/null
pulses dimmed
echo 1 >/sys/class/graphics/$(ls $spi/spi*.0/graphics)/blank
printf '\\033[L-' >/dev/$(ls $i2c/*-003e/misc)
while grep -q 'duty: [1-9]' /sys/kernel/debug/pwm; do
    usleep 20000
done
pulses dark
"""


@dataclass
class Display:
    """A line of config.txt, the same panel on the simulator, and the wiring that the line means."""

    line: str
    panel: str
    pins: dict[int, str]
    chip_select: int | None = None

    def __post_init__(self):
        self.spec = spec.parse(self.panel)
        self.name = f"{self.spec.chip}-{self.spec.bus}"
        chip = spec.CHIPS[self.spec.chip]
        first = self.spec.number("addr", chip.address)
        self.addresses = range(first, first + chip.address_count * (self.spec.bus == "i2c"))

    @property
    def device(self):
        if self.addresses:
            return f"$i2c/*-{self.addresses[0]:04x}"
        if self.chip_select:
            return f"$spi/spi*.{(CE0, CE1).index(self.chip_select)}"
        return "$host/*parallel*"

    def frames(self):
        """The second differs in a part, so that the driver has to seek."""
        first = pictures.asymmetric(self.spec.size, seed=len(self.line))
        return first, pictures.patched(first, (37, 11, 70, 45), seed=1)


# SPI0 has two chip selects, and QEMU has no other SPI host. The first alias loads a module for all
# its displays, so each module has a boot in which only SPI asks for it.
BOOTS = (
    (Display("ste2000-i2c", "ste2000:i2c", {25: "reset"}),
     Display("ste2002s-i2c,addr=0x3d,reset-gpio=5", "ste2002s:i2c,addr=0x3d", {5: "reset"}),
     Display("ste2004s-i2c,addr=0x3e,no-reset", "ste2004s:i2c,addr=0x3e", {}),
     Display("wh4002a-i2c,addr=0x3f", "wh4002a:i2c,addr=0x3f", {}),
     Display("uc1509c-i2c,reset-gpio=6", "uc1509c:i2c", {6: "reset"}),
     Display("uc1509c-spi,reset-gpio=12", "uc1509c:spi4", {24: "dc", 12: "reset"}, CE0),
     Display("ste2002s-spi,spi0-1,dc-gpio=23,reset-gpio=22", "ste2002s:spi4,speed=4000000",
             {23: "dc", 22: "reset"}, CE1)),
    (Display("ste2000-spi", "ste2000:spi4,speed=4000000", {24: "dc", 25: "reset"}, CE0),
     Display("wh4002a-spi,spi0-1,dc-gpio=23", "wh4002a:spi4,speed=1000000", {23: "dc"}, CE1)),
    (Display("ste2004s-spi", "ste2004s:spi4,speed=4000000", {24: "dc", 25: "reset"}, CE0),
     Display("uc1509c-spi,spi0-1,spi9,reset-gpio=22", "uc1509c:spi9,words9", {22: "reset"}, CE1),
     Display("wh4002a-parallel,dc-gpio=17", "wh4002a:6800,data-lines=4,no-cs,no-rw",
             {17: "dc", 23: "strobe", 16: "d4", 26: "d5", 20: "d6", 21: "d7"})),
    (Display("pcd8544-spi,backlight-pwm", "pcd8544:spi4,speed=4000000",
             {24: "dc", 25: "reset"}, CE0),
     Display("st7565r-spi,spi0-1,dc-gpio=23,reset-gpio=22", "st7565r:spi4,speed=4000000",
             {23: "dc", 22: "reset"}, CE1),
     Display("uc1617s-i2c,reset-gpio=6", "uc1617s:i2c", {6: "reset"}),
     Display("lcd2004-i2c", "lcd2004:i2c", {}),
     Display("st7032-i2c,backlight-pwm=19,backlight-active-low", "st7032:i2c", {})),
    (Display("st7567s-i2c", "st7567s:i2c", {25: "reset"}),
     Display("st7032-spi", "st7032:spi4,speed=1000000", {24: "dc"}, CE0),
     Display("slg19264-spi,spi0-1,dc-gpio=5,reset-gpio=22", "uc1609:spi4,speed=4000000",
             {5: "dc", 22: "reset"}, CE1),
     Display("grove1602-i2c", "aip31068:i2c", {}),
     Display("adafruit2004-i2c", "lcd2004:i2c,addr=0x20,backpack=adafruit", {}),
     Display("lcd1602-parallel,dc-gpio=17", "lcd1602:6800,data-lines=4,no-cs,no-rw",
             {17: "dc", 23: "strobe", 16: "d4", 26: "d5", 20: "d6", 21: "d7"})),
    (Display("12864b-spi", "st7920:spi3,speed=192771", {25: "reset"}, CE0),
     Display("slg19264-i2c,reset-gpio=6", "uc1609:i2c", {6: "reset"})),
)
DISPLAYS = [display for displays in BOOTS for display in displays]


def merged_tree(displays):
    root = board.merged("stnlcd-mainline", *(display.line for display in displays),
                        base=debian.as_packaged(debian.PI3))
    # QEMU's SPI host has no DMA.
    for name in ("dmas", "dma-names"):
        del root.labelled("spi").props[name]
    return tree.to_blob(root)


def boot(displays, log):
    script, files = SCRIPT, {"text": TEXT.encode()}
    for display in displays:
        if not display.spec.graphic:
            script += f"print {display.device} /text\n"
            continue
        for number, frame in enumerate(display.frames()):
            files[f"{display.name}-{number}"] = formats.encode(frame, "XRGB8888")
            script += f"draw {display.device} /{display.name}-{number}\n"
    is_dimmable = any("backlight-pwm" in display.line for display in displays)
    files["script"] = f"{script}look\n{DIM * is_dimmable}".encode()
    statuses = {address: STATUS.get(display.spec.chip, POWERED_DOWN)
                for display in displays for address in display.addresses}
    return raspi.run(debian.kernel(), merged_tree(displays), statuses, files, log)


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    return Path(os.environ.get("OUT") or tmp_path_factory.mktemp("pi"))


@pytest.fixture(scope="module")
def traces(out):
    return [boot(displays, out / f"pi-{number}.log") for number, displays in enumerate(BOOTS)]


@pytest.fixture(scope="module")
def seen(traces, out):
    for displays, events in zip(BOOTS, traces):
        for display in displays:
            wires = replay.Wires(display.pins | {LOOK: "look"}, display.addresses,
                                 display.chip_select, spec.CHIPS[display.spec.chip].spi_cs_high)
            replay.write_steps(out / f"{display.name}.steps", display.panel, events, wires)
    machine.output(machine.Job(kernels.get("stock"), ["python3", "-m", "support.replay", str(out)],
                               out=out, timeout_s=900))
    return {file.stem: json.loads(file.read_text()) for file in out.glob("*.seen")}


def test_each_i2c_call_is_one_short_message(traces):
    messages = [event for events in traces for event in events
                if isinstance(event, bcm2835.I2cMessage)]
    assert [message for message in messages if not message.stop] == []
    assert max(len(message.written) for message in messages) <= LONGEST_MESSAGE
    assert {message.address for message in messages} == {
        address for display in DISPLAYS for address in display.addresses}


def test_the_kernels_pwm_backlight_follows_the_displays(traces, out):
    """A graphic panel has the first channel, and a character display the second, inverted."""
    log = (out / "pi-3.log").read_text()
    for moment, duty in ("lit", "1000000"), ("dimmed", "250000"), ("dark", "0"):
        pulses = re.findall(r"enabled period: 1000000 ns duty: (\d+) ns polarity: (\w+)",
                            re.search(f" {moment}: .*", log)[0])
        assert pulses == [(duty, "normal"), (duty, "inverse")], moment


def test_the_wired_lines_move_and_no_others(traces):
    """A chip with a power-on reset would hide a reset pulse that went to the wrong line."""
    for displays, events in zip(BOOTS, traces):
        levels = {(event.line, event.high) for event in events if isinstance(event, bcm2835.Level)}
        moved = {line for line, high in levels if (line, not high) in levels}
        assert moved - {CE0, CE1} == {line for display in displays for line in display.pins}


@pytest.mark.parametrize("display", DISPLAYS, ids=lambda display: display.name)
def test_glass_shows_what_was_drawn(seen, display):
    chip = seen[display.name]
    if display.spec.graphic:
        mounting = glass.Mounting(shades=spec.CHIPS[display.spec.chip].shades)
        glass.assert_glass(lambda: Image.frombytes("L", display.spec.size, bytes(chip["shown"])),
                           mounting.expected(display.frames()[-1]))
    else:
        width, height = display.spec.size
        rows = TEXT.split("\n") + [""] * (height - 2)
        assert chip["shown"] == "".join(f"{row:{width}}\n" for row in rows)
    assert chip["violations"] == []
    assert not chip["lit"], "the halt left the glass driven"
