# SPDX-License-Identifier: GPL-2.0-only
"""The two clients that every user tries first: the console and modetest."""

import subprocess

import pytest
from PIL import Image

from support import console
from support.chips import CHIPS, STE2004S, UC1509C
from support.glass import assert_glass, PATIENCE_S

PACKAGES = ("libdrm-tests",)

SMPTE_BARS = ((192, 192, 192), (192, 192, 0), (0, 192, 192), (0, 192, 0), (192, 0, 192),
              (192, 0, 0), (0, 0, 192))


@pytest.mark.parametrize("spec", [chip.spec("i2c") for chip in CHIPS]
                         + [STE2004S.spec("spi4", "rotation=90", "hw-scroll")])
def test_console_text_and_scrolling(console_sim, spec):
    display = console_sim.add(spec)
    assert display.panel.fb.name == "fb0"
    size = display.mounting.orient(display.panel.glass()).size
    console.write(console.CLEAR_AND_HIDE_CURSOR + "Hello,\nglass!")
    display.wait_for(console.render(["Hello,", "glass!"], size))

    lines = [f"log {number * 37}" for number in range(console.rows() + 3)]
    for line in lines:
        console.write("\n" + line)
    display.wait_for(console.render(lines[-console.rows():], size), "after scrolling")


@pytest.mark.parametrize("chip", [STE2004S, UC1509C], ids=str)
def test_modetest_shows_its_bars(sim, chip):
    display = sim.add(chip.spec("spi4"))
    width, height = display.size
    command = ["modetest", "-M", "stnlcd", "-s", f"{display.kms.connector}:{width}x{height}"]
    display.close_kms()

    # The bars fill the top two thirds.
    bars = Image.new("RGB", (width, height * 6 // 9))
    for x in range(width):
        bars.paste(SMPTE_BARS[x * 7 // width], (x, 0, x + 1, bars.height))
    with subprocess.Popen(command, stdin=subprocess.PIPE) as modetest:
        assert_glass(lambda: display.panel.glass().crop((0, 0, *bars.size)),
                     display.mounting.expected(bars), 2 * PATIENCE_S)
    assert modetest.returncode == 0
