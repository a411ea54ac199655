# SPDX-License-Identifier: GPL-2.0-only
"""The recipes of Documentation/using/console.rst."""

import os
import runpy
import subprocess
from pathlib import Path

import pytest
from PIL import Image

from stnlcd_tool import chart, cli, displays, fbdev
from support import console, pictures
from support.tool import CHECKOUT, keep_for_manual

KERNELS = ("stock",)
PACKAGES = ("kbd", "fbset")

DARK_ON_CLEAR = "\033]P0ffffff\033]P7000000\033[2J"
SESSION = ("$ uptime -p", "up 3 days, 4 hours", "$ hostname -I", "192.168.1.40", "$ weather",
           "┌──────────────────┐", "│ 21.5°C ↑  48% RH │", "└──────────────────┘", "$ ls",
           "notes.txt photo.jpg", "$ df -h /", "Size Used Avail Use%", " 29G 4.1G   24G  15%")


@pytest.fixture
def terminal(console_sim):
    """The simulator, with the console in the manual's colours, and as it was afterwards."""
    console.write(DARK_ON_CLEAR + console.CLEAR_AND_HIDE_CURSOR)
    yield console_sim
    console.write("\033]R\033c")


def typeset(lines, glyphs, size):
    """The lines, drawn from a font's sheet."""
    page = pictures.plain(size, pictures.CLEAR)
    for row, line in enumerate(lines):
        for column, character in enumerate(line):
            rows = glyphs[character]
            dots = bytes(0 if dot == "#" else 255 for dot in "".join(rows))
            glyph = Image.frombytes("L", (len(rows[0]), len(rows)), dots)
            page.paste(glyph, (column * glyph.width, row * glyph.height))
    return page


@pytest.mark.parametrize("spec, font, columns, rows", [
    ("ste2004s:i2c", "5x8", 20, 8),
    ("ste2004s:i2c", "4x6", 25, 10),
    ("uc1509c:spi4", "4x6", 32, 21),
])
def test_small_font(terminal, tmp_path, spec, font, columns, rows):
    make_psf = runpy.run_path(str(CHECKOUT / "tools/fonts/make_psf.py"))
    sheet = CHECKOUT / f"tools/fonts/stnlcd-{font}.txt"
    glyphs = make_psf["read_sheet"](sheet.read_text("utf-8"))
    (tmp_path / "font.psf").write_bytes(make_psf["encode"](glyphs))

    display = terminal.add(spec)
    subprocess.run(["setfont", "-C", console.TTY, tmp_path / "font.psf"], check=True)
    with open(console.TTY) as tty:
        assert os.get_terminal_size(tty.fileno()) == (columns, rows)
    lines = [*SESSION, *SESSION[:rows]]
    console.write(DARK_ON_CLEAR + "\n".join(lines))
    display.wait_for(typeset(lines[-rows:], glyphs, display.panel.glass().size))
    if display.chip == "ste2004s":
        keep_for_manual(display, f"console-{font}")


def test_console_moves_to_the_second_panel(console_sim):
    console_sim.add("ste2000:spi4")
    display = console_sim.add("ste2004s:spi4")
    subprocess.run(["con2fbmap", "1", display.panel.fb.name.removeprefix("fb")], check=True)
    console.write(console.CLEAR_AND_HIDE_CURSOR + "Moved")
    display.wait_for(console.render(["Moved"], (102, 65)))


def test_detached_console_leaves_the_picture_alone(console_sim):
    display = console_sim.add("ste2004s:spi4")
    [bind] = [name.with_name("bind") for name in Path("/sys/class/vtconsole").glob("*/name")
              if "frame buffer" in name.read_text()]
    bind.write_text("0")
    try:
        cli.draw_chart(displays.Display(display.device))
        console.write("\033cOverwritten\n" * 3)
        with fbdev.Framebuffer(displays.Display(display.device)) as fb:
            fb.commit()
        display.check(chart.draw((102, 65), 2))
    finally:
        bind.write_text("1")
