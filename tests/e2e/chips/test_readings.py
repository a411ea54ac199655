# SPDX-License-Identifier: GPL-2.0-only
"""Where a datasheet reads in two ways, a driver avoids the question or has a property for it."""

import random

import pytest

from support import pictures
from support.glass import same
from support.sweeps import check_sequence, scroll_glass


def exercise(display):
    check_sequence(display, 6, random.Random(display.spec))
    picture = scroll_glass(display, display.show_and_check(), -3, seed=1)
    if (display.device / "partial_rows").exists():
        display.write("partial_rows", "8-23")
    display.write("refresh", 1)
    display.check(picture, "after a refresh")
    assert display.counters()["recoveries"] == 0


@pytest.mark.parametrize("spec", [
    "ste2000:spi4,chip-last-row-bottom,hw-scroll",
    "ste2002s:spi4,chip-last-row-bottom,hw-scroll,rotation=180",
    "ste2004s:spi4,chip-bands-in-ram,hw-scroll,mirror-y",
    "ste2004s:i2c,chip-long-words,chip-reads-id",
    "ste2004s:i2c,chip-wake-ms=100,supply",
    "uc1509c:spi4,chip-mx-whole-bytes,chip-window-keeps-ca,mirror-x",
    "uc1509c:i2c,chip-mtp-read-ms=150,chip-status-ones,chip-window-keeps-ca",
])
def test_other_reading_makes_no_difference(sim, spec):
    exercise(sim.add(spec))


@pytest.mark.parametrize("spec, cure", [
    ("ste2002s:i2c,chip-lsb-top", "lsb-top"),
    ("ste2000:spi4,width=160,height=32,chip-swap-sides", "swap-sides"),
    ("ste2004s:spi4,chip-scroll-reversed,hw-scroll", "hw-scroll=2"),
    ("ste2004s:i2c,chip-forgets-pointer,chip-scroll-reversed,hw-scroll,max-write=32", "cautious"),
    ("ste2000:i2c,chip-forgets-pointer,speed=10000,width=160,height=32", "cautious"),
    ("uc1509c:i2c,chip-forgets-pointer,smbus", "cautious"),
])
def test_property_cures_the_other_reading(sim, spec, cure):
    with sim.add(spec) as display:
        picture = pictures.asymmetric(display.size)
        display.show(picture)
        picture = pictures.scrolled(picture, 0, -3, seed=1)
        display.show(picture)
        assert not same(display.panel.glass(), display.mounting.expected(picture))
        assert all("unwritten RAM" in line for line in display.panel.violations())
        display.panel.clear_violations()
    exercise(sim.add(f"{spec},{cure}"))


@pytest.mark.parametrize("spec, wire", [
    ("ste2000:spi4", ["0 20 41 89", "1 80"]),
    ("ste2004s:spi4", ["0 21 02 20 41 89", "1 80"]),
    ("uc1509c:spi4", ["0 89 02 68 70", "1 0c"]),
])
def test_cautious_leaves_nothing_out(sim, spec, wire):
    display = sim.add(f"{spec},cautious")
    picture = pictures.plain(display.size, pictures.CLEAR)
    display.show(picture)
    picture.paste(pictures.DARK, (9, 8, 10, 9))
    display.panel.clear_trace()
    display.show(picture)
    assert display.panel.trace() == [f"spi {line}" for line in wire]

    display.write("temperature_coefficient", min(display.choices("temperature_coefficient")))
    wanted = display.model("tc_ppm")
    display.panel.fault("reset")
    display.write("contrast", 41)
    assert display.model("tc_ppm") == wanted


@pytest.mark.parametrize("mode", [0, 2])
def test_wrong_direction_of_scroll_is_put_right_through_sysfs(sim, mode):
    display = sim.add("ste2000:spi4,chip-scroll-reversed,hw-scroll")
    picture = pictures.scrolled(display.show_and_check(), 0, -5, seed=1)
    display.show(picture)
    display.write("hardware_scroll", mode)
    display.check(picture)
    scroll_glass(display, picture, 7, seed=2)


def test_status_is_read_after_the_id_was(sim):
    display = sim.add("ste2004s:i2c,chip-reads-id")
    picture = display.show_and_check()
    display.panel.fault("reset")
    display.write("refresh", 1)
    display.check(picture)
    assert display.counters()["recoveries"] == 1
