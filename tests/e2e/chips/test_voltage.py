# SPDX-License-Identifier: GPL-2.0-only
"""VLCD is what sysfs says, and never above the limit, not even between two commands."""

import errno
import itertools
import math

import pytest

from support.chips import (GENERATING, PCD8544, ST7565R, ST7567A, ST7567S, STE2000, STE2002S,
                           STE2004S, STE2004S_BASIC, UC1509C, UC1617S, UC1701)
from support.errors import refused

# The steps of the STE chips and the UC1509c are no further apart.
STEP_UV = 38_000
HIGHEST_OF_BASIC_SET_UV = 6_830_000 + 127 * 30_300

# PRS=1, VOP=0 on an STE chip. Between it and the range below, the choice is to overshoot or to
# pass through PRS=0, VOP=0, which stops the generator for the length of one command.
SECOND_RANGE_UV = (6_750_000, 6_830_000)

# From the UC1509c's table of VLCD: the lowest and highest voltage and PM, for each bias.
UC1509C_RANGES = {6: (6_027_000, 10_080_000, 193), 9: (9_083_000, 15_000_000, 192),
                  10: (10_079_000, 14_995_000, 144), 11: (11_070_000, 14_998_000, 105)}


@pytest.mark.parametrize("chip", GENERATING, ids=str)
def test_each_contrast_step_is_higher(sim, chip):
    display = sim.add(chip.spec("spi4"))
    assert display.number("vlcd_max_microvolt") == chip.rated_uv
    voltages = []
    for contrast in range(display.number("contrast_max") + 1):
        display.write("contrast", contrast)
        voltages.append(display.model("vlcd_uv"))

    assert all(0 < high - low <= chip.step_uv for low, high in itertools.pairwise(voltages))
    lowest = chip.lowest_uv or UC1509C_RANGES[display.model("bias")][0]
    highest = HIGHEST_OF_BASIC_SET_UV if chip.variant == "basic" else chip.rated_uv
    if chip is ST7567A:
        highest = 3_600_000 * display.model("bias") // 2
    assert lowest <= voltages[0] < lowest + chip.step_uv
    assert highest - chip.step_uv < voltages[-1] <= highest
    assert display.model("went_dark") == ("ste" in chip.groups)

    for contrast in range(1, len(voltages) - 1, 23):
        for error_uv in (-9_000, 9_000):
            display.write("vlcd_microvolt", voltages[contrast] + error_uv)
            assert (display.number("contrast"), display.voltage()) == (contrast, voltages[contrast])


@pytest.mark.parametrize("chip, limit_uv", [
    (STE2000, 6_800_000), (STE2000, 9_000_000), (STE2002S, 10_750_000), (STE2002S, 13_000_000),
    (STE2004S, 6_900_000), (STE2004S, 14_500_000), (STE2004S_BASIC, 6_900_000),
], ids=str)
def test_no_overshoot_across_range_boundaries(sim, chip, limit_uv):
    display = sim.add(chip.spec("spi4", f"vlcd-max={limit_uv}"))
    assert display.number("vlcd_max_microvolt") == limit_uv
    edges = [uv for uv in (4_500_000, 6_720_000, 6_790_000, 6_840_000, 10_670_000, 10_720_000)
             if uv < limit_uv]
    for start_uv, target_uv in itertools.permutations([*edges, limit_uv], 2):
        display.write("vlcd_microvolt", start_uv)
        before = display.model("vlcd_uv")
        display.panel.zero_stats()
        display.write("vlcd_microvolt", target_uv)
        state = display.panel.state()
        assert state["vlcd_uv"] == pytest.approx(target_uv, abs=STEP_UV)
        assert state["peak_vlcd_uv"] == max(before, state["vlcd_uv"]) <= limit_uv
        assert not state["went_dark"] or max(before, state["vlcd_uv"]) in SECOND_RANGE_UV


@pytest.mark.parametrize("chip", [ST7565R, UC1701], ids=str)
def test_no_overshoot_between_regulation_ratios(sim, chip):
    display = sim.add(chip.spec("spi4"))
    highest = display.number("contrast_max")
    for start, target in itertools.permutations([0, highest // 3, highest // 2, highest], 2):
        display.write("contrast", start)
        before = display.model("vlcd_uv")
        display.panel.zero_stats()
        display.write("contrast", target)
        assert display.model("peak_vlcd_uv") == max(before, display.voltage())
        assert not display.model("went_dark")


@pytest.mark.parametrize("spec, bias, registers", [
    (PCD8544.spec("spi4"), 7, "c0 14"),  # fbtft
    (ST7565R.spec("spi4"), 9, "27 81 05"),  # u8g2, ERC12864
    (ST7567A.spec("spi4"), 7, "22 81 39"),  # luma.lcd
    (ST7567S.spec("spi4"), 9, "23 81 32"),  # u8g2, ENH-DG128064I
    (UC1701.spec("spi4"), 9, "23 81 2c"),  # luma.lcd
    (UC1617S.spec("spi4"), 11, "eb 81 28"),  # u8g2, JLX128128
    ("uc1609:spi4", 9, "eb 2e 81 8f"),  # u8g2, SLG19264
    (UC1701.spec("spi4", "ratio=7", "contrast=9"), 9, "27 81 09"),  # fbtft
])
def test_voltage_registers_are_those_of_working_code(sim, spec, bias, registers):
    display = sim.add(spec)
    assert display.model("bias") == bias
    assert any(line.startswith("spi 0") and registers in line for line in display.panel.trace())


@pytest.mark.parametrize("limit_uv", [11_200_000, 15_000_000])
def test_uc1509c_bias_change_keeps_the_voltage_within_the_limit(sim, limit_uv):
    display = sim.add(UC1509C.spec("spi4", f"vlcd-max={limit_uv}"))
    for old, new in itertools.permutations(UC1509C_RANGES, 2):
        lowest, highest, highest_pm = UC1509C_RANGES[new]
        for end in ("lowest", "highest"):
            display.write("bias", old)
            display.write("contrast", display.number("contrast_max") if end == "highest" else 0)
            before = display.voltage()
            display.write("bias", new)
            nearest = max(lowest, min(before, highest, limit_uv))
            assert display.voltage() == pytest.approx(nearest, abs=STEP_UV), (old, new, end)
        if limit_uv == UC1509C.rated_uv:
            assert display.number("contrast_max") == highest_pm
    # The sheet's own highest setting for 1/9 is 15.0004 V.
    assert display.model("peak_vlcd_uv") < limit_uv + 1000
    assert display.model("went_dark") == 0


def test_uc1609_bias_change_does_not_overshoot(sim):
    """Every bias reaches 7.5 V, and the highest makes 11.2 V of the lowest one's PM for that."""
    display = sim.add("uc1609:spi4,vlcd=7500000")
    for bias in itertools.chain(*itertools.permutations((6, 7, 8, 9), 2)):
        display.write("bias", bias)
        assert display.voltage() == pytest.approx(7_500_000, abs=100_000)
    assert display.model("peak_vlcd_uv") < 7_600_000


def test_uc1509c_bias_that_needs_too_much_is_refused(sim):
    display = sim.add(UC1509C.spec("spi4", "vlcd-max=10000000"))
    display.show_and_check()
    before = display.model("bias"), display.voltage()
    for bias in (10, 11):
        with refused(errno.EINVAL, errno.ERANGE):
            display.write("bias", bias)
    assert (display.model("bias"), display.voltage()) == before
    assert display.model("peak_vlcd_uv") <= 10_000_000


def test_ste_bias_change_leaves_the_voltage_alone_and_says_what_vdd2_it_needs(sim):
    display = sim.add(STE2002S.spec("spi4"))
    before = display.voltage()
    for bias in reversed(STE2002S.biases):
        display.write("bias", bias)
        assert display.voltage() == before
        assert display.number("vdd2_min_microvolt") == math.ceil(2 * before / bias) + 200_000
        assert len(sim.log.lines("needs a VDD2 of")) == (bias <= 6)


@pytest.mark.parametrize("chip", [STE2002S, STE2004S], ids=str)
def test_known_vdd2_limits_the_voltage(sim, chip):
    """VDD2 must be 0.2 V above 2 x VLCD / bias, and the simulator's is 3.3 V."""
    display = sim.add(chip.spec("spi4", "supply", "bias=4", "vlcd=10000000"))
    assert sim.log.lines("vdd2-supply: with 3300000 microvolts and a bias of 1/4, VLCD is lower")
    assert 6_200_000 - STEP_UV < display.model("peak_vlcd_uv") <= 6_200_000
    for bias in (9, 5, 8, 4):
        limit_uv = min(1_550_000 * bias, chip.rated_uv)
        display.write("bias", bias)
        assert display.voltage() <= limit_uv
        display.write("vlcd_microvolt", limit_uv)
        for name, value in (("vlcd_microvolt", limit_uv + 1),
                            ("contrast", display.number("contrast") + 1)):
            with refused(errno.ERANGE, what=name):
                display.write(name, value)
        assert limit_uv - STEP_UV < display.voltage() <= limit_uv
    # Only the refused writes may say so.
    assert all("vlcd_microvolt: " in line for line in sim.log.lines("needs a VDD2 of"))
    display.show_and_check()


def test_known_vdd2_limits_the_bias_of_an_external_vlcd(sim):
    display = sim.add(STE2004S.spec("spi4", "supply", "external-vlcd=9300000"))
    display.write("bias", 6)
    with refused(errno.ERANGE):
        display.write("bias", 5)
    assert (display.model("bias"), display.number("vdd2_min_microvolt")) == (6, 3_300_000)


@pytest.mark.parametrize("spec, vg_uv, biases", [
    (ST7567S.spec("spi4"), 3_600_000, (9, 7)),
    (ST7567S.spec("spi4", "height=32"), 3_600_000, (6, 5)),
    (ST7567A.spec("spi4"), 3_600_000, (7, 4, 6, 5)),
    (ST7567A.spec("spi4", "high-power"), 3_799_999, (7, 4, 6, 5))])
def test_bias_limits_the_voltage_of_an_st7567(sim, spec, vg_uv, biases):
    """VG is 2 x VLCD / bias. The model also watches it between the commands of a change."""
    display = sim.add(spec)
    for bias in biases:
        limit_uv = min(vg_uv * bias // 2, display.number("vlcd_max_microvolt"))
        display.write("bias", bias)
        assert display.voltage() <= limit_uv
        display.write("contrast", display.number("contrast_max"))
        assert limit_uv - ST7567S.step_uv < display.voltage() <= limit_uv
        with refused(errno.ERANGE):
            display.write("vlcd_microvolt", limit_uv + 1)


def test_st7565r_may_multiply_a_low_vdd2_by_five(sim):
    assert sim.add(ST7565R.spec("spi4", "pump=5", "supply", "vdd2=2700000")).model("pump") == 5


@pytest.mark.parametrize("chip, tc, safe_uv, warning", [
    (PCD8544, -2429, 7_500_000, "rises to 8514888 at -25 C, above the rating of 8500000"),
    (STE2000, -2100, 8_760_000, "rises to 10026753 at -40 C, above the rating of 10000000"),
    (STE2004S, -2300, 13_376_400, "rises to 15010141 at -25 C, above the rating of 15000000"),
], ids=["pcd8544", "ste2000", "ste2004s"])
def test_voltage_that_the_cold_takes_past_the_rating_is_named(sim, chip, tc, safe_uv, warning):
    display = sim.add(chip.spec("spi4", f"tc={tc}", f"vlcd={safe_uv}"))
    assert not sim.log.lines("rises to")
    for _ in range(2):
        display.write("contrast", display.number("contrast") + 1)
    assert [warning in line for line in sim.log.lines("rises to")] == [True]


@pytest.mark.parametrize("chip", [STE2000, STE2002S, PCD8544, ST7567S], ids=str)
def test_default_voltage_yields_to_a_low_limit(sim, chip):
    display = sim.add(chip.spec("spi4", "vlcd-max=5000000"))
    assert 5_000_000 - chip.step_uv < display.voltage() <= 5_000_000
    assert display.number("contrast") == display.number("contrast_max")


def test_limit_above_the_rating_is_the_rating(sim):
    display = sim.add(STE2000.spec("spi4", "vlcd-max=20000000"))
    assert display.number("vlcd_max_microvolt") == STE2000.rated_uv


@pytest.mark.parametrize("chip", [STE2000, STE2004S, UC1509C, PCD8544, UC1701], ids=str)
def test_setting_after_an_unnoticed_brown_out_keeps_to_the_limit(sim, chip):
    """A UC1509c resets to 14 V, and a setting may be what turns its display on again."""
    limit_uv = 7_000_000
    display = sim.add(chip.spec("spi4", f"vlcd-max={limit_uv}"))
    changes = [("contrast", 45), ("invert", 1),
               ("temperature_coefficient", chip.coefficients_ppm[0])]
    if chip is UC1509C:
        changes += [("black_and_white", 1), ("use_factory_trim", 1), ("partial_rows", "8-23")]
    display.write("contrast", 0)
    display.write("temperature_coefficient", chip.coefficients_ppm[-1])
    for name, value in changes:
        display.panel.fault("reset")
        display.write(name, value)
        assert display.model("vlcd_uv") <= limit_uv, name
        display.write("refresh", 1)
