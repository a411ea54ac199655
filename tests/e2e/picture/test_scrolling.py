# SPDX-License-Identifier: GPL-2.0-only
"""Sequences of frames stay exact, whatever the planner and the hardware scroll make of them."""

import random

import pytest

from benchmark import others
from support import pictures
from support.chips import (CHIPS, ORIENTATIONS, SCROLLING, ST7565R, ST7567S, STE2000, STE2002S,
                           STE2004S, UC1509C, UC1701, covering)
from support.sweeps import check_sequence, scroll_glass


def cost_of_scroll(display, picture, down):
    display.panel.zero_stats()
    picture = scroll_glass(display, picture, down, seed=down)
    return picture, display.panel.stats()["bits"]


@pytest.mark.parametrize("chip, orientation", covering(CHIPS, ORIENTATIONS), ids=str)
def test_drawing_and_scrolling(sim, chip, orientation):
    rng = random.Random(f"{chip} {orientation}")
    display = sim.add(chip.spec(rng.choice(("i2c", "spi4")), chip.scrolling, orientation))
    picture, whole_bits = cost_of_scroll(display, display.show_and_check(), 200)
    picture, scroll_bits = cost_of_scroll(display, picture, rng.choice((-8, -3, 3, 8)))
    assert (display.model("scroll") != 0) == (scroll_bits < whole_bits / 2) == chip.scrolls
    check_sequence(display, 10, rng)


@pytest.mark.parametrize("chip, glass", [
    (STE2000, "height=33"),
    (STE2000, "height=64"),
    (STE2000, "width=160,height=32"),
    (STE2000, "mirror-top,mirror-bottom,lsb-top,chip-lsb-top"),
    (STE2002S, "icon-mode"),
    (STE2002S, "height=47,y-offset=2,mirror-y"),
    (STE2002S, "basic"),
    (STE2004S, "icon-mode,height=49"),
    (STE2004S, "width=61,x-offset=30,height=58,y-offset=5"),
    (UC1509C, "height=64"),
    (UC1509C, "width=93,x-offset=5,height=101,y-offset=9,rotation=270"),
    (ST7565R, "width=132,height=32"),
    (ST7565R, "start-line=32"),
    (ST7567S, "start-line=5,height=40,rotation=180"),
    (ST7567S, "width=96,height=65"),
    (ST7565R, "height=65,start-line=61"),
    (UC1701, "width=102,x-offset=30,height=45,y-offset=3"),
], ids=str)
def test_scrolling_on_other_glass(sim, chip, glass):
    display = sim.add(chip.spec("spi4", "hw-scroll", glass))
    picture = scroll_glass(display, display.show_and_check(), -4, seed=1)
    # At 160 columns the outer blocks may keep the driver from using the chip's scroll.
    at_rest = display.panel.spec.number("start-line")
    assert display.model("scroll") != at_rest or "width=160" in glass
    scroll_glass(display, picture, 7, seed=2)
    check_sequence(display, 12, random.Random(glass))


@pytest.mark.parametrize("chip", [STE2000, UC1509C, ST7567S], ids=str)
def test_scrolling_round_the_whole_ring(sim, chip):
    display = sim.add(chip.spec("spi4", "hw-scroll"))
    picture = display.show_and_check()
    for seed in range(chip.size[1] // 11 + 2):
        picture = scroll_glass(display, picture, -11, seed)


@pytest.mark.parametrize("spec", others.U8G2_CLOCKS)
def test_whole_frame_costs_no_more_than_with_u8g2_even_after_a_scroll(sim, spec):
    display = sim.add(spec)
    assert others.worst_frame(display) <= others.U8G2_CLOCKS[spec] * others.MOST
    check_sequence(display, 3, random.Random(0))


@pytest.mark.parametrize("chip", SCROLLING, ids=str)
def test_hardware_scroll_is_switched_in_sysfs(sim, chip):
    display = sim.add(chip.spec("i2c"))
    assert display.number("hardware_scroll") == chip.scrolls_by_default
    picture = display.show_and_check()

    display.write("hardware_scroll", 0)
    picture = scroll_glass(display, picture, -8, seed=1)
    assert display.model("scroll") == 0

    display.write("hardware_scroll", 1)
    picture = scroll_glass(display, picture, -8, seed=2)
    assert display.model("scroll") != 0

    display.write("hardware_scroll", 0)
    display.check(picture, "after switching off with an offset")
    offset = display.model("scroll")
    scroll_glass(display, picture, -8, seed=3)
    assert display.model("scroll") in (0, offset)


@pytest.mark.parametrize("chip", [STE2000, STE2004S, UC1509C], ids=str)
def test_scrolled_picture_survives_blanking(sim, chip):
    display = sim.add(chip.spec("spi4", "hw-scroll"))
    picture = scroll_glass(display, display.show_and_check(), -5, seed=1)
    display.kms.dpms(False)
    display.kms.dpms(True)
    display.check(picture)
    scroll_glass(display, picture, 9, seed=2)


@pytest.mark.parametrize("chip", [chip for chip in CHIPS if "i2c" in chip.buses], ids=str)
def test_frame_is_one_message_in_each_call_to_the_i2c_host(sim, chip):
    display = sim.add(chip.spec("i2c", "write-only"))
    picture = display.show_and_check()
    width, height = display.size
    for box in ((0, 0, 6, 3), (width - 6, 20, width, 23), (40, height - 3, 46, height)):
        picture = pictures.patched(picture, box, seed=1)
    for frame in (picture, pictures.asymmetric(display.size, seed=2)):
        display.panel.zero_stats()
        display.show(frame)
        display.check(frame)
        stats = display.panel.stats()
        assert stats["calls"] == stats["transfers"] > 1
