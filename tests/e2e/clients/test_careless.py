# SPDX-License-Identifier: GPL-2.0-only
"""Odd requests are served or refused, and never cost more than a frame."""

import contextlib
import errno
import fcntl
import mmap
import os
import random
import stat
import struct

import pytest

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
    for changes in ({"SRC_X": (width + 1) << 16}, {"SRC_W": 2 * width << 16},
                    {"CRTC_W": width - 1, "SRC_W": (width - 1) << 16},
                    {"CRTC_X": 1}, {"CRTC_Y": -1}):
        with refused(errno.EINVAL, errno.ERANGE, errno.ENOSPC):
            card.commit(larger, **changes)
    display.check(picture)


def test_plane_that_overhangs_the_glass_is_cut_off(sim):
    display = sim.add(UC1509C.spec("spi4", "rotation=90"))
    display.show_and_check()
    width, height = display.size
    buffer = display.kms.buffer((width + 20, height + 10), offset=None)
    canvas = pictures.asymmetric(buffer.size, seed=1)
    buffer.draw(canvas)
    display.kms.commit(buffer, CRTC_X=-9, CRTC_Y=-3, CRTC_W=width + 20, CRTC_H=height + 10,
                       SRC_W=(width + 20) << 16, SRC_H=(height + 10) << 16)
    display.check(canvas.crop((9, 3, width + 9, height + 3)))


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
