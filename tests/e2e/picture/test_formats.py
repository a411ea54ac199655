# SPDX-License-Identifier: GPL-2.0-only
"""Pixel formats, shades and dithering."""

import pytest
from PIL import Image, ImageChops, ImageStat

from support import formats, pictures
from support.chips import STE2004S, UC1509C

KERNELS = ("debug", "stock-6.1")

both_layouts = pytest.mark.parametrize("chip", [STE2004S, UC1509C], ids=str)


def every_level(size):
    levels = bytes(range(256)) * (size[0] * size[1] // 256 + 1)
    return Image.frombytes("L", size, levels)


@both_layouts
def test_every_format(sim, chip):
    display = sim.add(chip.spec("spi4"))
    assert display.kms.formats() == list(formats.FOURCC)
    for seed, pixel_format in enumerate(formats.FOURCC):
        buffer = display.kms.buffer(pixel_format=pixel_format)
        for picture in (every_level(display.size), pictures.asymmetric(display.size, seed)):
            buffer.draw(picture)
            display.kms.commit(buffer)
            display.check(formats.as_stored(picture, pixel_format), pixel_format)


@both_layouts
def test_dithering_renders_each_level_as_its_mean(sim, chip):
    display = sim.add(chip.spec("spi4", "dither=ordered"))
    step = 255 // (display.mounting.shades - 1)
    means = []
    for level in range(0, 256, 15):
        display.show(pictures.plain(display.size, level))
        tile = display.panel.glass().crop((0, 0, 64, 64))
        darkest, clearest = tile.getextrema()
        assert level - step < darkest <= level <= clearest < level + step
        means.append(ImageStat.Stat(tile).mean[0])
        assert means[-1] == pytest.approx(level, abs=step / 16)
    assert means == sorted(means)


@both_layouts
def test_dithering_leaves_the_glass_s_own_shades_alone(sim, chip):
    display = sim.add(chip.spec("spi4", "dither=ordered", "rotation=90"))
    for seed, pixel_format in enumerate(("XRGB8888", "R8", "R1")):
        picture = pictures.nearest_shade(pictures.noise(display.size, seed, "L"),
                                         display.mounting.shades)
        buffer = display.kms.buffer(pixel_format=pixel_format)
        buffer.draw(picture)
        display.kms.commit(buffer)
        display.check(formats.as_stored(picture, pixel_format), pixel_format)


@both_layouts
def test_dithering_is_fixed_to_the_screen(sim, chip):
    display = sim.add(chip.spec("spi4", "dither=ordered", "width=99,x-offset=3", "mirror-x"))
    picture = pictures.asymmetric(display.size)
    display.show(picture)
    before = display.panel.glass()

    clip = (13, 11, 30, 22)
    picture = pictures.patched(picture, clip, seed=1)
    display.show(picture, [clip])
    after = display.panel.glass()
    changes = display.mounting.orient(ImageChops.difference(before, after))
    assert changes.crop(clip).getbbox()
    changes.paste(0, clip)
    assert changes.getbbox() is None

    # Neither the damage's corner nor the source's may move the pattern.
    larger = display.kms.buffer((display.size[0] + 5, display.size[1] + 3))
    larger.draw(picture.crop((-5, -3, *display.size)))
    display.kms.commit(larger, source=(5, 3))
    display.check_glass(after)


@both_layouts
def test_dither_setting_redraws_without_a_new_frame(sim, chip):
    display = sim.add(chip.spec("spi4"))
    assert display.read("dither") == "none"
    assert display.read("dither_available").split() == ["none", "ordered"]
    picture = pictures.plain(display.size, 110)
    display.show(picture)
    display.check(picture)

    display.write("dither", "ordered")
    assert display.read("dither") == "ordered"
    assert ImageStat.Stat(display.panel.glass()).mean[0] == pytest.approx(110, abs=16)
    assert len(display.panel.glass().getcolors()) == 2

    display.write("dither", "none")
    display.check(picture)
