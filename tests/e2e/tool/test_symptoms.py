# SPDX-License-Identifier: GPL-2.0-only
"""Each symptom on the manual's troubleshooting page shows in the chart, and its cure works."""

import pytest

from stnlcd import GraphicDisplay
from stnlcd.command import chart, cli
from support import pictures
from support.fbdev import Framebuffer
from support.glass import same
from support.tool import keep_for_manual

KERNELS = ("stock",)

STE = "ste2004s:spi4"
WINDOW = "prop-panel-timing/"
# The module; what describes it wrongly; what describes it rightly.
SYMPTOMS = {
    "mirror-x": (STE, "mirror-x", ""),
    "mirror-y": (STE, "mirror-y", ""),
    "upside-down": (STE, "rotation=180", ""),
    "negative": (STE, "invert", ""),
    "bit-order": (f"{STE},chip-lsb-top", "", "lsb-top"),
    "x-offset": (f"{STE},width=90,x-offset=12", f"{WINDOW}hback-porch=0", ""),
    "y-offset": (f"{STE},height=57,y-offset=8", f"{WINDOW}vback-porch=0", ""),
    "too-large": (f"{STE},width=84,height=56", f"{WINDOW}hactive=102,{WINDOW}vactive=65", ""),
    "halves": ("st7565r:spi4,start-line=32", "drop-sitronix:start-line", ""),
    "duty": (f"{STE},height=48,duty=65", "drop-st:duty", ""),
    "row-order": ("ste2000:spi4,mirror-bottom", "drop-st:mirror-bottom-rows", ""),
    "sides": ("ste2000:spi4,width=160,height=32,chip-swap-sides", "", "swap-sides"),
}


def add(sim, *parts):
    return sim.add(",".join(filter(None, parts)))


def draw_chart(display):
    """In this process, which is quicker. Returns whether the glass shows the chart, upright."""
    cli.draw_chart(GraphicDisplay(display.device))
    glass = display.panel.glass()
    return same(glass, chart.draw(glass.size, display.mounting.shades))


@pytest.mark.parametrize("name, spec", [("right", STE), ("chart", "uc1509c:spi4")])
def test_sound_panel(sim, name, spec):
    display = sim.add(spec)
    assert draw_chart(display)
    keep_for_manual(display, name)


@pytest.mark.parametrize("name", SYMPTOMS)
def test_symptom_and_cure(sim, name):
    module, mistake, cure = SYMPTOMS[name]
    with add(sim, module, mistake) as display:
        assert not draw_chart(display)
        keep_for_manual(display, name)
        # A driver that is told of the wrong glass may well leave a part of the real one unwritten.
        assert all("unwritten RAM" in line for line in display.panel.violations())
        display.panel.clear_violations()
    assert draw_chart(add(sim, module, cure))


def test_blanked_panel_is_lit_by_the_chart(sim):
    display = sim.add(STE)
    with Framebuffer(display.panel.fb) as fb:
        fb.blank(True)
        fb.sync()
    assert not display.model("lit")
    keep_for_manual(display, "blank")
    assert draw_chart(display)


def test_refresh_cures_an_upset(sim):
    display = sim.add(STE)
    assert draw_chart(display)
    right = display.panel.glass()
    # Most upsets switch the display off, or a part of it. Take the first that fills it with noise.
    for seed in range(200):
        display.panel.fault(f"scramble {seed}")
        if display.panel.glass().tobytes().count(b"\0\xff") > right.width * right.height / 6:
            break
    assert not same(display.panel.glass(), right)
    keep_for_manual(display, "noise")
    display.write("refresh", 1)
    display.check_glass(right)


def test_scroll_direction(sim):
    def shows_a_scrolled_page(display):
        page = chart.draw(display.size, 2)
        display.show(page)
        moved = pictures.plain(page.size, pictures.CLEAR)
        moved.paste(page, (0, -8))
        display.show(moved)
        assert display.counters()["scrolls"] == 1
        return same(display.panel.glass(), moved)

    module = f"{STE},chip-scroll-reversed"
    with add(sim, module, "hw-scroll=1") as display:
        assert not shows_a_scrolled_page(display)
        keep_for_manual(display, "scroll")
    assert shows_a_scrolled_page(add(sim, module, "hw-scroll=2"))
