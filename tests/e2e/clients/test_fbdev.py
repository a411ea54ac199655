# SPDX-License-Identifier: GPL-2.0-only
"""Whatever pieces a frame comes in, the glass ends up equal to the fb device's buffer."""

import errno
import os
import random
from pathlib import Path

import pytest

from support import pictures
from support.fbdev import Framebuffer

TARGET = "test"
KERNELS = ("debug", "stock", "stock-6.1")

# Room for two screens
APPEND = "drm_kms_helper.drm_fbdev_overalloc=200"


def piece(rng, pitch, first_row, rows):
    """A range of bytes that begins in these rows, often at the edge of one."""
    row = first_row + rng.choice([0, rows - 1, rng.randrange(rows)])
    start = row * pitch + rng.choice([0, 0, pitch - 4, rng.randrange(pitch)])
    end_of_row = (row + 1) * pitch
    return start, rng.choice([end_of_row, end_of_row, start + 1, rng.randint(start + 1, end_of_row),
                              end_of_row + rng.randrange(20 * pitch)])


@pytest.mark.parametrize("spec", ["ste2000:spi4", "uc1509c:spi4,depth=16",
                                  "ste2004s:spi4,depth=16,rotation=90"])
def test_any_pieces_by_write_or_mmap(sim, spec):
    display = sim.add(spec)
    width, height = display.mounting.orient(display.panel.glass()).size
    rng = random.Random(spec)
    with Framebuffer(display.panel.fb) as fb, fb.map() as memory:
        assert fb.size == (width, 2 * height)
        assert (fb.format == "RGB565") == ("depth=16" in spec)
        top = 0
        for step in range(48):
            # Most pieces are meant for the screen, and the others show after the next pan.
            start, end = piece(rng, fb.pitch, *rng.choice([(top, height)] * 3 + [(0, 2 * height)]))
            data = rng.randbytes(min(end, len(memory)) - start)
            if step % 3:
                assert os.pwrite(fb.fd, data, start) == len(data)
            else:
                memory[start:start + len(data)] = data
            if step % 8 == 7:
                top = rng.choice([0, height, rng.randrange(height)])
                fb.pan(top)
            display.wait_for(fb.read().crop((0, top, width, top + height)),
                             f"step {step}: bytes {start} to {end}, panned to row {top}")


def test_two_mapped_panels_keep_their_pixels(sim):
    first, second = sim.add("ste2000:spi4"), sim.add("ste2000:spi4")
    with (Framebuffer(first.panel.fb) as one, one.map() as one_memory,
          Framebuffer(second.panel.fb) as other, other.map() as other_memory):
        for seed in range(3):
            picture = pictures.asymmetric((128, 65), seed)
            pixels = one.encode(picture)
            one_memory[:len(pixels)] = other_memory[:len(pixels)] = pixels
            first.wait_for(picture)
            second.wait_for(picture)


def test_write_past_the_end_keeps_what_fits(sim):
    display = sim.add("ste2000:spi4")
    with Framebuffer(display.panel.fb) as fb:
        size = fb.pitch * fb.size[1]
        assert os.write(fb.fd, b"\xff" * (size + 1)) == size
        with pytest.raises(OSError) as raised:
            os.write(fb.fd, b"\xff")
    assert raised.value.errno == errno.ENOSPC
    display.wait_for(pictures.plain((128, 65), pictures.CLEAR))


def test_what_cannot_be_done_is_named(sim):
    assert "fbdev-depth: 24 is not one of" in sim.refusal("ste2000:spi4,depth=24")
    sysfs = Path("/sys/class/graphics", sim.add("ste2000:spi4").panel.fb.name)
    with pytest.raises(OSError):
        (sysfs / "rotate").write_text("2")
    (sysfs / "bits_per_pixel").write_text("16")
    said = sim.log.text()
    assert "cannot turn; set rotation" in said and "32 bits a pixel, not 16; set depth" in said
