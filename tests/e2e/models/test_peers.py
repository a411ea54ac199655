# SPDX-License-Identifier: GPL-2.0-only
"""luma.lcd and the kernel's fbtft judge the graphic models, and then our drivers beside them."""

import pytest

from benchmark import scenes
from benchmark.whole_frames import LEAST_GAIN
from support import pictures
from support.glass import Mounting
from support.peers import PEERS, Peer

TARGET = "test"
KERNELS = ("stock",)
PACKAGES = ("python3-luma.lcd",)
# Only to have fbtft built.
PANELS = ("pcd8544:spi4,speed=4000000,fbtft",)


def cost(panel, show, frames):
    """Clock periods from the first frame to the second."""
    show(next(frames))
    panel.zero_stats()
    show(next(frames))
    return panel.stats()["bits"]


@pytest.mark.parametrize("peer", PEERS, ids=str)
def test_a_peer_shows_its_picture_and_ours_the_same_for_less(sim, peer):
    def run(panel, show):
        size = panel.spec.size
        show(Mounting().expected(pictures.asymmetric(size)))
        return panel.glass().tobytes(), {name: cost(panel, show, frames(size))
                                         for name, frames in scenes.PICTURES.items()}

    def show_ours(picture):
        display.show(picture)
        display.check(picture)

    with peer.running() as (panel, show):
        their_glass, theirs = run(panel, show)
    display = sim.add(peer.spec)
    our_glass, ours = run(display.panel, show_ours)

    assert our_glass == their_glass
    for scene, clocks in ours.items():
        assert clocks * LEAST_GAIN.get(scene, 1) <= theirs[scene], scene


def test_lumas_own_clock_is_twice_the_pcd8544s_rating():
    peer = Peer("luma.pcd8544", "pcd8544:spi4", "rating of 4000000 Hz", spi_hz=8_000_000)
    with peer.running() as (panel, show):
        show(pictures.border(panel.spec.size))
