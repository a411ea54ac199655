# SPDX-License-Identifier: GPL-2.0-only
"""Odd requests are served or refused, and never cost more than a frame."""

import contextlib
import errno
import fcntl
import itertools
import mmap
import os
import random
import stat
import struct

import pytest
from PIL import ImageOps

from support import drm_abi, formats, kms, pictures
from support.chips import STE2004S, UC1509C
from support.errors import refused

NOBODY = 65534
UDMABUF_CREATE = 0x40187542

both_layouts = pytest.mark.parametrize("chip", [STE2004S, UC1509C], ids=str)


def full_frame_bits(display):
    """What it costs to change every byte of RAM."""
    display.show(pictures.plain(display.size, pictures.DARK))
    display.panel.zero_stats()
    display.show(pictures.plain(display.size, pictures.CLEAR))
    return display.panel.stats()["bits"]


@both_layouts
def test_thousands_of_clips_cost_one_frame_at_most(sim, chip):
    display = sim.add(chip.spec("i2c"))
    # Going back to whole-frame addressing takes a few commands.
    limit = full_frame_bits(display) + 20 * 9
    width, height = display.size
    rng = random.Random(0)
    floods = {
        "whole": [(0, 0, width, height)] * 4000,
        "dots": [(x, y, x + 1, y + 1) for x in range(width) for y in range(height)],
        "random": [pictures.random_box(display.size, rng) for _ in range(500)]
        + [(0, 0, width, height)],
    }
    for seed, (name, clips) in enumerate(floods.items()):
        picture = pictures.asymmetric(display.size, seed)
        display.panel.zero_stats()
        display.show(picture, clips)
        display.check(picture, f"with {name} clips")
        assert display.panel.stats()["bits"] <= limit


@both_layouts
def test_impossible_clips(sim, chip):
    display = sim.add(chip.spec("spi4", "rotation=90"))
    picture = display.show_and_check()
    width, height = display.size

    for clip in ((5, 5, 5, 5), (30, 5, 10, 20), (5, 30, 20, 10), (-1, 0, 9, 9),
                 (0, -2 ** 31, 9, 9), (0, 0, 2 ** 31 - 1, 2 ** 31 - 1)):
        with refused(errno.EINVAL):
            display.kms.commit(display.buffer, [clip])
    for clip in ((5, 5, 5, 5), (30, 5, 10, 20), (65535, 65535, 0, 0)):
        with refused(errno.EINVAL):
            display.buffer.dirty([clip])
    with display.kms.blob(bytes(15)) as torn, refused(errno.EINVAL):
        display.kms.commit(display.buffer, FB_DAMAGE_CLIPS=torn)
    display.check(picture)

    # The core lets clips beyond the buffer through.
    display.buffer.dirty([(width, height, 65535, 65535)])
    display.check(picture)
    corner = (width - 3, height - 3, width, height)
    picture = pictures.patched(picture, corner, seed=1)
    display.show(picture, [(*corner[:2], 60000, 60000)])
    display.check(picture)


@both_layouts
def test_odd_pitches_and_offsets(sim, chip):
    display = sim.add(chip.spec("spi4"))
    for seed, pixel_format in enumerate(display.kms.formats()):
        row = formats.row_bytes(display.size[0], pixel_format)
        for pitch, offset in ((row + 1, 0), (row, 3), (row + 4099, None)):
            buffer = display.kms.buffer(None, pixel_format, pitch, offset)
            picture = pictures.asymmetric(display.size, seed + pitch)
            buffer.draw(picture)
            display.kms.commit(buffer)
            display.check(formats.as_stored(picture, pixel_format),
                          f"in {pixel_format}, pitch {pitch}, offset {offset}")


@both_layouts
def test_corner_of_a_larger_buffer(sim, chip):
    display = sim.add(chip.spec("spi4", "rotation=180"))
    width, height = display.size
    for seed, pixel_format in enumerate(display.kms.formats()):
        buffer = display.kms.buffer((width + 43, height + 7), pixel_format, offset=None)
        canvas = pictures.asymmetric(buffer.size, seed)
        buffer.draw(canvas)
        display.kms.commit(buffer, source=(43, 7))
        display.check(formats.as_stored(canvas, pixel_format).crop((43, 7, *buffer.size)),
                      pixel_format)


def test_buffers_that_cannot_be_shown_are_refused(sim):
    display = sim.add(STE2004S.spec("spi4"))
    picture = display.show_and_check()
    card = display.kms
    width, height = display.size
    row = 4 * width

    for size, pitch, offset in (((width, height), row - 4, 0),
                                ((width, height), row, 2 * mmap.PAGESIZE),
                                ((width, height), 2 ** 31, 0),
                                ((width, height), row, 2 ** 32 - 4),
                                ((width, 2 * height), row, 0),
                                ((2 ** 20, 1), 2 ** 22, 0)):
        with refused(errno.EINVAL, errno.ERANGE):
            kms.Buffer(card, *card.allocate(row * height), size, "XRGB8888", pitch, offset)

    larger = card.buffer((2 * width, 2 * height))
    for changes in ({"SRC_X": (width + 1) << 16}, {"SRC_W": 2 * width << 16}, {"CRTC_H": 1},
                    {"rotation": drm_abi.ROTATE[90]},
                    {"rotation": drm_abi.ROTATE[0] | drm_abi.ROTATE[180]}):
        with refused(errno.EINVAL, errno.ERANGE, errno.ENOSPC):
            card.commit(larger, **changes)
    with refused(errno.ENOSPC):
        card.set_crtc(card.buffer((width - 1, height)))
    display.check(picture)


@pytest.mark.parametrize("spec", [
    STE2004S.spec("spi4"), STE2004S.spec("spi4", "rotation=270", "mirror-x"),
    UC1509C.spec("spi4", "width=90,height=50,x-offset=3,y-offset=5,rotation=90"),
    UC1509C.spec("spi4", "mirror-y")])
def test_plane_turns_and_lies_anywhere_on_black(sim, spec):
    display = sim.add(spec)
    width, height = display.size
    rng = random.Random(0)
    turns = itertools.product(drm_abi.ROTATE, (0, drm_abi.REFLECT_X), (0, drm_abi.REFLECT_Y))

    def check(canvas):
        plane = canvas.crop((3, 2, *canvas.size))
        plane = ImageOps.mirror(plane) if mirror else plane
        plane = ImageOps.flip(plane) if flip else plane
        screen = pictures.plain(display.size, pictures.DARK).convert("RGB")
        screen.paste(plane.rotate(degrees, expand=True), (x, y))
        display.check(screen, f"{size} at {x},{y} with rotation {rotation:#x}")

    for degrees, mirror, flip in turns:
        rotation = drm_abi.ROTATE[degrees] | mirror | flip
        size = (rng.randint(1, width + 20), rng.randint(1, height + 20))
        x, y = rng.randint(-9, width // 2), rng.randint(-9, height // 2)
        source = size[::-1] if degrees % 180 else size
        buffer = display.kms.buffer((source[0] + 3, source[1] + 2), offset=None)
        canvas = pictures.noise(buffer.size, seed=rotation)
        buffer.draw(canvas)
        display.kms.commit(buffer, source=(3, 2), SRC_W=source[0] << 16, SRC_H=source[1] << 16,
                           CRTC_X=x, CRTC_Y=y, CRTC_W=size[0], CRTC_H=size[1], rotation=rotation)
        check(canvas)

        box = pictures.random_box(buffer.size, rng)
        canvas = pictures.patched(canvas, box, seed=0)
        buffer.draw(canvas)
        buffer.dirty([box])
        check(canvas)


def test_turning_or_moving_the_plane_redraws_it_whatever_the_damage(sim):
    display = sim.add(STE2004S.spec("spi4"))
    turned = display.show_and_check().rotate(180)
    display.kms.commit(display.buffer, [(0, 0, 1, 1)], rotation=drm_abi.ROTATE[180])
    display.check(turned)
    display.kms.commit(display.buffer, [(0, 0, 1, 1)], CRTC_X=display.size[0])
    display.check(pictures.plain(display.size, pictures.DARK))
    display.kms.commit(display.buffer, [(0, 0, 1, 1)])
    display.check(turned)


def test_source_between_pixels_stays_inside_the_buffer(sim):
    display = sim.add(STE2004S.spec("spi4"))
    width, height = display.size
    buffer = display.kms.buffer((width + 1, height + 1), offset=None)
    canvas = pictures.asymmetric(buffer.size)
    buffer.draw(canvas)
    display.kms.commit(buffer, SRC_X=0x8000, SRC_Y=0x8000)
    display.check(canvas.crop((0, 0, width, height)))


def test_mode_of_another_size_is_refused(sim):
    display = sim.add(STE2004S.spec("spi4"))
    picture = display.show_and_check()
    card = display.kms
    buffer = card.buffer((256, 256))
    for width, height in ((256, 256), (101, 65), (102, 66)):
        card.mode.hdisplay = card.mode.hsync_start = card.mode.hsync_end = card.mode.htotal = width
        card.mode.vdisplay = card.mode.vsync_start = card.mode.vsync_end = card.mode.vtotal = height
        with refused(errno.EINVAL):
            card.set_crtc(buffer)
    display.check(picture)


def test_absurd_timings_are_refused_and_others_ignored(sim):
    display = sim.add(STE2004S.spec("spi4"))
    picture = display.show_and_check()
    card = display.kms
    for card.mode.clock_khz in (1, 2 ** 31 - 1):
        with refused(errno.EINVAL):
            card.set_crtc(display.buffer)
    card.mode.clock_khz = 30 * card.mode.vtotal
    card.set_crtc(display.buffer)
    display.check(picture)
    first, last = card.wait_for_blank(), card.wait_for_blank(3)
    assert (last.sequence - first.sequence) / (last.time_s - first.time_s) == pytest.approx(
        display.number("frame_rate"), abs=1)


@pytest.mark.parametrize("size, size_mm", [((), (27, 17)), (("width-mm=51",), (51, 33)),
                                           (("height-mm=26", "rotation=90"), (26, 41)),
                                           (("width=1,height=1",), (1, 1))])
def test_size_is_never_zero(sim, size, size_mm):
    """Qt divides by it."""
    assert sim.add(STE2004S.spec("spi4", *size)).kms.size_mm == size_mm


def test_trial_commit_sends_nothing(sim):
    display = sim.add(STE2004S.spec("i2c"))
    picture = display.show_and_check()
    display.panel.zero_stats()
    display.kms.commit(display.kms.buffer(), flags=drm_abi.ATOMIC_TEST_ONLY)
    assert display.panel.stats()["transfers"] == 0
    display.check(picture)


def test_buffer_from_another_panel_shows(sim):
    first = sim.add(UC1509C.spec("spi4", "width=102,height=65"))
    second = sim.add(STE2004S.spec("i2c"))
    picture = first.show_and_check()
    dma_buf = first.kms.export(first.buffer)
    imported = second.kms.import_buffer(dma_buf, mmap.mmap(dma_buf, len(first.buffer.memory)))
    os.close(dma_buf)
    second.kms.commit(imported)
    second.check(picture)

    first.close()
    picture = pictures.asymmetric(second.size, seed=1)
    imported.draw(picture)
    imported.dirty()
    second.check(picture, "after the exporter has gone")


def test_buffer_from_udmabuf_shows(sim):
    display = sim.add(UC1509C.spec("spi4"))
    length = 4 * display.size[0] * display.size[1]
    with contextlib.ExitStack() as files:
        memory = os.memfd_create("picture", os.MFD_ALLOW_SEALING)
        files.callback(os.close, memory)
        os.ftruncate(memory, length)
        fcntl.fcntl(memory, fcntl.F_ADD_SEALS, fcntl.F_SEAL_SHRINK)
        exporter = files.enter_context(open("/dev/udmabuf", "r+b", buffering=0))
        request = bytearray(struct.pack("IIQQ", memory, 0, 0, length))
        dma_buf = fcntl.ioctl(exporter, UDMABUF_CREATE, request)
        files.callback(os.close, dma_buf)
        buffer = display.kms.import_buffer(dma_buf, mmap.mmap(memory, length))
    for seed in range(2):
        picture = pictures.asymmetric(display.size, seed)
        buffer.draw(picture)
        display.kms.commit(buffer)
        display.check(picture)


@both_layouts
def test_only_root_changes_a_setting(sim, chip):
    display = sim.add(chip.spec("i2c"))
    for path in display.device.iterdir():
        if path.is_file():
            assert not path.stat().st_mode & stat.S_IWOTH, f"anyone may write {path.name}"

    before = display.model("vlcd_uv")
    os.seteuid(NOBODY)
    try:
        for name in ("contrast", "vlcd_microvolt", "bias", "temperature_coefficient"):
            with refused(errno.EACCES):
                display.write(name, display.read(name))
    finally:
        os.seteuid(0)
    assert display.model("vlcd_uv") == before
