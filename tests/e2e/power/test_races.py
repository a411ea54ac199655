# SPDX-License-Identifier: GPL-2.0-only
"""A driver comes and goes while clients on another processor use it."""

import concurrent.futures
import contextlib
import itertools
import threading

from support.chips import STE2004S
from support.fbdev import Framebuffer

CPUS = 2
REBINDS = 50


def test_rebinds_under_an_mmap_writer_and_a_sysfs_writer(sim):
    display = sim.add(STE2004S.spec("spi4"))
    rebound = threading.Event()

    def keep_trying(action):
        successes = 0
        for step in itertools.count():
            if rebound.wait(0.02):
                return successes
            with contextlib.suppress(OSError):
                action(step)
                successes += 1

    def draw(step):
        with Framebuffer(display.panel.fb) as fb, fb.map() as memory:
            for offset in range(4):
                memory[offset::4096] = bytes([step % 256]) * len(memory[offset::4096])
                rebound.wait(0.02)

    def adjust(step):
        display.write(*(("contrast", step % 100) if step % 4 else ("refresh", 1)))

    with concurrent.futures.ThreadPoolExecutor() as pool:
        writers = [pool.submit(keep_trying, action) for action in (draw, adjust)]
        try:
            for _ in range(REBINDS):
                display.unbind()
                display.assert_powered_down()
                display.bind()
        finally:
            rebound.set()
    assert all(writer.result() for writer in writers)
    display.show_and_check()
