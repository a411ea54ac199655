# SPDX-License-Identifier: GPL-2.0-only
"""Only what a client reports is converted, and only what changed is sent."""

import random

import pytest

from benchmark import others
from support import pictures
from support.chips import CHIPS, STE2002S, STE2004S, UC1509C, VARIANTS, covering


@pytest.mark.parametrize("chip, bus", covering(CHIPS, ["i2c", "spi4"]), ids=str)
def test_identical_frame_costs_nothing(sim, chip, bus):
    display = sim.add(chip.spec(bus))
    picture = display.show_and_check()
    other = display.kms.buffer()
    other.draw(picture)

    display.panel.zero_stats()
    display.show(picture)
    display.show(picture, [(0, 0, *display.size)])
    display.show(picture, [(3, 5, 40, 41), (20, 30, 90, 65)])
    display.buffer.dirty()
    display.buffer.dirty([(1, 1, 9, 9)])
    display.kms.commit(other)
    display.kms.page_flip(display.buffer)
    display.kms.wait_for_flip()
    stats = display.panel.stats()
    assert (stats["bits"], stats["transfers"]) == (0, 0)
    display.check(picture)


@pytest.mark.parametrize("chip", VARIANTS, ids=str)
def test_one_pixel_costs_a_few_bytes_under_full_damage(sim, chip):
    display = sim.add(chip.spec("spi4"))
    picture = pictures.plain(display.size, pictures.CLEAR)
    display.show(picture)
    width, height = display.size
    for pixel in ((0, 0), (width - 1, height - 1), (width // 2, height // 2), (width - 1, 0)):
        picture.putpixel(pixel, pictures.DARK)
        display.panel.zero_stats()
        display.show(picture)
        display.check(picture, f"with {pixel} set")
        # One byte of RAM, an address of up to three, and a change of addressing mode.
        # The ST7920 takes a word and its address, each with a start byte and in nibbles.
        assert 0 < display.panel.stats()["bits"] <= 8 * (10 if chip.name == "st7920" else 8)


@pytest.mark.parametrize("pace", ["", ",byte-us=40,chip-oscillator-khz=1000"])
def test_st7920_gets_its_changed_words_in_one_slow_transfer(sim, pace):
    """The clock keeps the pace, and the model objects to a byte that comes early."""
    display = sim.add(f"st7920:spi3{pace}")
    assert others.our_clocks(display, others.ten_digits()) == (466 * 16 + 190 * 8) / 10
    assert display.panel.stats()["transfers"] == 1
    clear, dark = (pictures.plain(display.size, shade) for shade in (pictures.CLEAR, pictures.DARK))
    assert others.our_clocks(display, [clear, dark]) == 32 * (2 * 8 + (2 + 32) * 16)
    # One unchanged word costs less than an address, and two cost more.
    for x, clocks in (32, 2 * 8 + (2 + 6) * 16), (48, 2 * (2 * 8 + (2 + 2) * 16)):
        dots = clear.copy()
        for dot in (0, 0), (x, 0):
            dots.putpixel(dot, pictures.DARK)
        assert others.our_clocks(display, [clear, dots]) == clocks


@pytest.mark.parametrize("rotation", [0, 90])
@pytest.mark.parametrize("chip", [STE2002S, UC1509C], ids=str)
def test_pixels_far_from_the_damage_are_not_read(sim, chip, rotation):
    display = sim.add(chip.spec("spi4", f"rotation={rotation}"))
    picture = display.show_and_check()
    # A driver may round a clip out to whole bytes of RAM, so what it must not read starts
    # eight pixels away.
    margin, clip = (12, 12, 48, 48), (20, 20, 40, 40)
    changed = pictures.patched(picture, clip, seed=1)
    unreported = pictures.noise(display.size, seed=2)
    unreported.paste(changed.crop(margin), margin)
    display.show(unreported, [clip])
    display.check(changed)


@pytest.mark.parametrize("spec", [STE2004S.spec("spi4", "rotation=270", "mirror-x"),
                                  UC1509C.spec("i2c", "width=99", "x-offset=7", "mirror-x")])
def test_damage_is_clipped_to_the_panel(sim, spec):
    display = sim.add(spec)
    rng = random.Random(spec)
    width, height = display.size
    buffer = display.kms.buffer((width + 37, height + 29))
    canvas = pictures.asymmetric(buffer.size)
    buffer.draw(canvas)

    for source in ((37, 29), (0, 0), (5, 13)):
        visible = (*source, source[0] + width, source[1] + height)
        display.kms.commit(buffer, [(0, 0, 1, 1)], source)
        display.check(canvas.crop(visible), f"panned to {source}")
        for step in range(6):
            clips = [pictures.random_box(buffer.size, rng) for _ in range(rng.randint(1, 3))]
            for clip in clips:
                canvas = pictures.patched(canvas, clip, rng.getrandbits(32))
            buffer.draw(canvas)
            if step % 2:
                buffer.dirty(clips)
            else:
                display.kms.commit(buffer, clips, source)
            display.check(canvas.crop(visible), f"at {source} with damage {clips}")

    display.panel.zero_stats()
    outside = (0, 0, 5, 13)
    buffer.draw(pictures.patched(canvas, outside, seed=1))
    buffer.dirty([outside])
    assert display.panel.stats()["bits"] == 0


@pytest.mark.parametrize("spec", ["uc1509c:i2c", "uc1509c:8080"])
def test_frame_of_more_writes_than_the_queue_holds(sim, spec):
    display = sim.add(spec)
    picture = pictures.plain(display.size, pictures.CLEAR)
    display.show(picture)
    for y in range(128):
        for x in (0, 64):
            picture.paste(0, (x + y % 8 * 8, y, x + y % 8 * 8 + 1, y + 1))
    display.panel.zero_stats()
    display.show(picture)
    display.check(picture)
    assert display.panel.stats()["transfers"] > 256
