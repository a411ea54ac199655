# SPDX-License-Identifier: GPL-2.0-only
"""A config line for the released overlays gives the same tree with today's.

boards/released.tar.xz holds what `make overlays` built at commit 4e85033. test_lighting.py
lights displays with some of those files.
"""

import itertools

import pytest

from support.boards import board
from support.boards.board import BEAGLEBONE, RPI

TARGET = "test"
KERNELS = ()
PACKAGES = ("device-tree-compiler", "python3-libfdt")

RELEASED = board.released()
# These took any value for "on".
DEAF = ("no-reset", "spi3", "spi9", "spi0-1")
# Those that affect one another, so that their order counts
ENTANGLED = {
    "ste2004s-spi": ("spi0-0", "spi0-1", "spi3", "spi9", "dc-gpio=22", "no-reset", "reset-gpio=27",
                     "backlight-gpio=18", "backlight-gpio=17"),
    "ste2004s-cascade-spi": ("spi3", "spi9", "dc-gpio=22", "speed=100000"),
    "uc1509c-parallel": ("enable-gpio=17", "enable-gpio=23", "wr-gpio=4", "wr-gpio=23"),
}


def overlays(of):
    return [name for name in board.released_overlays() if board.board_of(name) is of]


def differences(*lines):
    """What today's overlays do otherwise: each property's path, and its new value."""
    then, now = board.merged(*lines, directory=RELEASED), board.merged(*lines)
    # A parallel display is named after its strobe, unless that is the usual one.
    for node in board.displays(now):
        for _, line, _ in node.gpios("enable-gpios") + node.gpios("wr-gpios"):
            if line != 23 and node.name == f"parallel-display@{line:x}":
                node.name = "parallel-lcd"
    then, now = then.contents(), now.contents()
    return {path: now.get(path) for path in then | now if then.get(path) != now.get(path)}


@pytest.mark.parametrize("overlay", overlays(RPI))
def test_each_parameter(overlay):
    names = board.parameters(overlay, RELEASED)
    # As a switch, dither failed the probe.
    words = [["dither=none"], ["dither=ordered"]] if "dither" in names else []
    names = [name for name in names if name != "dither"]
    for parameters in ([], *([f"{name}=17"] for name in names), names, *words,
                       [f"{name}=0" for name in names if name not in DEAF]):
        line = ",".join([overlay, *parameters])
        assert differences(line) == {}, line


@pytest.mark.parametrize("overlay", ENTANGLED)
def test_parameters_in_each_order(overlay):
    for pair in itertools.permutations(ENTANGLED[overlay], 2):
        assert differences(",".join([overlay, *pair])) == {}, pair


def test_two_displays():
    assert differences("ste2004s-spi,backlight-gpio=18",
                       "ste2002s-spi,spi0-1,dc-gpio=22,reset-gpio=27,backlight-gpio=17") == {}


@pytest.mark.parametrize("overlay", overlays(BEAGLEBONE))
def test_beaglebone(overlay):
    assert differences(*board.with_backlight(overlay)) == (
        {"/serial/status": b"disabled\0"} if "SPI" in overlay else {})
