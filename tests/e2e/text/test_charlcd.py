# SPDX-License-Identifier: GPL-2.0-only
"""The kernel's hd44780 driver and ours get the same streams, and must leave the same screen.

The streams avoid only the differences that Documentation/using/character-display.rst lists.
"""

import random
import re
import subprocess

import pytest

from support.boards import CHECKOUT
from support.glass import wait_until
from support.text import BELL, LCD, SLOTS, Lcd, define, goto

KERNELS = ("debug",)
PACKAGES = ("udev",)

WRITES = 60
# What is a character in both drivers: any byte in raw mode, and else what cannot be UTF-8.
RAW_CODES = bytes(code for code in range(256) if code not in b"\b\n\f\r\x1b")
TEXT_CODES = bytes(code for code in RAW_CODES if code not in b"\\~" and not 0xC2 <= code <= 0xF4)


def pair(sim, ours, theirs):
    # charlcd waits a single jiffy after Clear, so its chip is made never busy.
    lcds = Lcd(sim, ours), Lcd(sim, f"{theirs},chip-oscillator-khz=0", chip="hd44780")
    for lcd in lcds:
        lcd.print("".join(define(number, BELL) for number in range(SLOTS)) + f"{LCD}-")
    # charlcd flashes the backlight as it starts.
    assert wait_until(lambda: not lcds[1].display.model("backlight"))
    return lcds


def random_piece(rng, width, height, codes):
    """Some text, or one control character or sequence."""
    column, row = rng.choice((0, width - 1, width, rng.randrange(width + 3))), rng.randrange(height)
    commands = rng.choices((
        ["\n", "\r ", "\t"],  # the space keeps a CRLF from forming
        ["\b" * rng.randint(1, 3), f"{LCD}l", f"{LCD}r" * rng.randint(1, 3), f"{LCD}k"],
        [goto(column, row), f"{LCD}y{row}x{column};", f"{LCD}x{column};", f"{LCD}y{row};",
         f"{LCD}x7y0x0{column};", f"{LCD}x;", f"{LCD}xy1;", f"{LCD}y1z;", "\033[H"],
        [f"{LCD}{letter}" for letter in "DDDDdCcBb+-FfN"[:14 if height > 1 else 13]],
        [f"{LCD}{letter}" * rng.randint(1, 25) for letter in "LR"],
        [define(rng.randrange(SLOTS + 1), rng.randbytes(rng.choice((1, 7, 8, 8, 9))))],
        ["\f", "\033[2J", f"{LCD}I\033[H"],
        []), weights=(8, 12, 12, 12, 3, 4, 1, 30))[0]
    if commands:
        return rng.choice(commands).encode()
    return bytes(rng.choices(codes, k=rng.choice((1, 3, 8, rng.randint(1, width + 5)))))


def view(lcd):
    state = lcd.panel.state()
    seen = lcd.view() | {key: state[key] for key in ("backlight", "ddram0", "ddram1")}
    for number in range(SLOTS):
        seen[f"glyph{number}"] = [int(row, 16) & 0x1F for row in state[f"glyph{number}"].split(":")]
    del seen["interface_bits"]
    return seen


def compare(lcds, data):
    __tracebackhide__ = True
    for lcd in lcds:
        lcd.print(data)
    ours, theirs = map(view, lcds)
    differences = {key: (ours[key], theirs.get(key)) for key in ours
                   if ours[key] != theirs.get(key)}
    assert not differences, f"after {data!r}: {differences}"
    return ours


@pytest.mark.parametrize("ours, theirs, width, height, raw", [
    ("i2c,backlight", "6800,backlight", 40, 2, False),
    ("spi4", "6800,data-lines=4", 40, 2, True),
    ("6800,data-lines=4", "6800", 20, 4, False),
    ("6800", "6800,prop-internal-buffer-width=16", 16, 2, True),
    ("i2c,speed=400000", "6800", 40, 1, False),
    ("lcd2004:i2c", "6800", 20, 4, False),
])
def test_same_screen_from_seeded_streams(sim, ours, theirs, width, height, raw):
    glass = f"width={width},height={height}"
    lcds = pair(sim, f"{ours},{glass}", f"{theirs},{glass}")
    lcds[0].display.write("raw", int(raw))
    rng = random.Random(ours)
    contents = set()
    for _ in range(WRITES):
        data = b"".join(random_piece(rng, width, height, RAW_CODES if raw else TEXT_CODES)
                        for _ in range(rng.randint(1, 8)))
        # Blank lines at the end of a write spare its text.
        data += b" " * data.endswith(b"\n")
        seen = compare(lcds, data.replace(b"\r ", b"\r") + b" " if raw else data)
        contents.add((seen["ddram0"], seen["ddram1"]))
    assert len(contents) > WRITES / 3, "the streams must keep changing the text"


def test_one_line_and_the_tall_font(sim):
    lcds = pair(sim, "i2c", "6800")
    for text in ("first\nsecond\033[H", f"{LCD}n", f"F{LCD}F", f"{LCD}f{LCD}C", f"{LCD}N!"):
        for lcd in lcds:
            lcd.print(text)
        assert lcds[0].view() == lcds[1].view(), repr(text)


def test_backlight_flash(sim):
    lcds = pair(sim, "i2c,backlight", "6800,backlight")
    for lcd in lcds:
        lcd.print(f"{LCD}*{LCD}-")
        assert lcd.display.model("backlight")
    assert wait_until(lambda: not any(lcd.display.model("backlight") for lcd in lcds))


def test_programs_for_charlcd_find_their_name(sim, tmp_path):
    """udev runs with our rules alone, on a /dev of its own."""
    subprocess.run([CHECKOUT / "scripts/packaging/from-chips", tmp_path], check=True)
    script = """for d in /dev /run /etc/udev /lib/udev; do mount -t tmpfs none $d; done
                mkdir /etc/udev/rules.d; cp "$0"/*.rules /etc/udev/rules.d
                udevadm test "$1" 2>&1"""

    def has_the_name(lcd):
        said = subprocess.check_output(["unshare", "--mount", "sh", "-ec", script, tmp_path,
                                        f"/sys/class/misc/{lcd.panel.lcd.name}"], text=True)
        return "/dev/lcd" in re.search(r"^DEVLINKS=(.*)", said, re.M)[1].split()

    first, second = Lcd(sim), Lcd(sim)
    assert (has_the_name(first), has_the_name(second)) == (True, False)
    Lcd(sim, "6800,chip-oscillator-khz=0", chip="hd44780")
    assert not has_the_name(first)


def test_cost_of_rewriting_a_screen(sim):
    lcds = pair(sim, "6800", "6800")
    for digit, costs in (("7", [82, 85]), ("8", [2, 85]), ("8", [0, 85])):
        screen = f"\f{'x' * 39}{digit}{goto(0, 1)}{'x' * 40}"
        assert [lcd.cost(screen) for lcd in lcds] == costs
        assert lcds[0].rows() == lcds[1].rows()
