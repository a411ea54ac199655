# SPDX-License-Identifier: GPL-2.0-only
"""The newest kernel's own st7920 driver judges that chip's model, and then our driver's speed."""

import os

import pytest
from PIL import ImageChops

from benchmark import others
from support import pictures
from support.glass import wait_until
from sim.panel import Panel

KERNELS = ("newest",)
# These stay to the end. Once that driver has let go of a lit display, no DRM device can be removed.
PANELS = ("st7920:spi3,speed=190000,mainline", "st7920:spi3,speed=600000,mainline")
# No console, for which it would send whole frames all the time.
APPEND = "fbcon=map:9"

# The manual says who is right.
KNOWN = ("on the stack", "unwritten RAM", "changed together with RE")


@pytest.mark.parametrize("index, objections", [(0, set()), (1, {"byte while busy"})])
def test_it_shows_its_pictures_and_does_not_wait_between_bytes(index, objections):
    panel = Panel.existing(index)
    (panel.device / "graphics" / panel.fb.name / "blank").write_text("0")
    for picture in pictures.asymmetric((128, 64)), pictures.border((128, 64)):
        wanted = picture.convert("1", dither=0).convert("L")
        with panel.fb.open("r+b", buffering=0) as fb:
            # To this driver, white is a bit that is set, and so a dark pixel.
            fb.write(ImageChops.invert(wanted).convert("RGBX").tobytes())
            os.fsync(fb.fileno())
        assert wait_until(lambda: panel.glass().tobytes() == wanted.tobytes())
    assert {line.partition(":")[0] for line in panel.violations()
            if not any(words in line for words in KNOWN)} == objections


def test_ours_takes_a_tenth_of_its_time_for_a_digit(sim):
    theirs = others.their_clocks(Panel.existing(0), others.ten_digits()[:2])
    ours = others.our_clocks(sim.add("st7920:spi3"), others.ten_digits()[:2])
    assert 0 < ours <= theirs / 10
