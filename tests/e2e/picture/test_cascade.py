# SPDX-License-Identifier: GPL-2.0-only
"""Two STE2004S drive one glass. The model reports a power-up or power-down in the wrong order."""

import random

import pytest

from support import pictures
from support.chips import STE2004S
from support.faults import recovery_from
from support.sweeps import check_refresh_cures, check_sequence

SIZES = {"right": (204, 65), "below": (102, 130)}


@pytest.mark.parametrize("bus, side", zip(STE2004S.buses, ["right", "below"] * 3))
def test_two_chips_are_one_device(sim, bus, side):
    display = sim.add(STE2004S.spec(bus, f"cascade={side}"))
    assert display.size == SIZES[side]
    picture = display.show_and_check()
    display.kms.dpms(False)
    assert (display.model("power_down"), display.model("slave_power_down")) == (1, 1)
    display.kms.dpms(True)
    display.check(picture)


@pytest.mark.parametrize("glass", [
    "cascade=right,rotation=90,hw-scroll",
    "cascade=right,width=150,x-offset=31,height=40,y-offset=3,mirror-x",
    "cascade=right,basic,rotation=180",
    "cascade=below,rotation=270,hw-scroll",
    "cascade=below,width=90,x-offset=5,height=101,y-offset=20,mirror-y",
])
def test_drawing_and_scrolling_across_the_seam(sim, glass):
    check_sequence(sim.add(STE2004S.spec("spi4", glass)), 8, random.Random(glass))


def test_settings_apply_to_both(sim):
    display = sim.add(STE2004S.spec("i2c", "cascade=right", "n-line=5", "pump=4"))
    picture = display.show_and_check()
    for name, value in (("bias", 7), ("temperature_coefficient", -1400), ("frame_rate", 80),
                        ("invert", 1), ("contrast", 0), ("vlcd_microvolt", 6_830_000)):
        display.write(name, value)
        display.check(picture, f"after {name}={value}")
    wanted = {"bias": 7, "tc_ppm": -1400, "frame_rate": 80, "n_line": 5, "pump": 4,
              "vlcd_uv": 6_830_000, "generator": 1}
    state = display.panel.state()
    for prefix in ("", "slave_"):
        assert {key: state[prefix + key] for key in wanted} == wanted


@pytest.mark.parametrize("wiring", ["supply", "no-reset"])
def test_both_recover(sim, wiring):
    display = sim.add(STE2004S.spec("i2c", "cascade=below", wiring))
    check_refresh_cures(display, range(2))
    for index in range(3):
        picture = pictures.asymmetric(display.size, seed=index + 1)
        with recovery_from(display, f"nak 1 after {index}"):
            display.show(picture)
        display.check(picture)
    display.close_kms()
    display.unbind()
    assert (display.model("lit"), display.model("slave_lit")) == (0, 0)
    display.bind()
    display.show_and_check()
