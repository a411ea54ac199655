# SPDX-License-Identifier: GPL-2.0-only
"""The demo, from a picture file to the PNG of the glass."""

import subprocess

import pytest
from PIL import Image

from demo import look
from vm import cache

KERNELS = ()
TARGET = "test"
PACKAGES = ("kbd",)
MINUTES = 1


def demo(directory, *arguments):
    return subprocess.run([cache.CHECKOUT / "scripts/demo", *arguments], cwd=directory,
                          capture_output=True, text=True)


def dark_dots(directory, size, view=0):
    """Which dots of one view in demo.png look dark."""
    sheet = Image.open(directory / "demo.png").convert("L")
    border = look.BEZEL + look.MARGIN
    left = border + view * (size[0] * look.DOT_PITCH + 2 * border + look.SPACING)
    return {(x, y) for x in range(size[0]) for y in range(size[1])
            if sheet.getpixel((left + x * look.DOT_PITCH + 1, border + y * look.DOT_PITCH + 1))
            < 64}


def test_picture(tmp_path):
    picture = Image.new("L", (102, 65), 255)
    picture.paste(0, (10, 5, 40, 25))
    picture.save(tmp_path / "my picture.png")
    result = demo(tmp_path, "--image", "my picture.png", "--panel", "ste2004s:i2c")
    assert result.returncode == 0, result.stderr
    assert dark_dots(tmp_path, picture.size) == {(x, y) for x in range(10, 40)
                                                 for y in range(5, 25)}


def test_chart_and_console(tmp_path):
    result = demo(tmp_path)
    assert result.returncode == 0, result.stderr
    assert "uc1509c" in result.stdout
    chart, console = (dark_dots(tmp_path, (128, 128), view) for view in (0, 1))
    assert {(x, y) for x in range(128) for y in (0, 127)} <= chart
    assert 0.02 < 1 - len(console) / 128**2 < 0.3


def test_text(tmp_path):
    result = demo(tmp_path, "--panel", "wh4002a:i2c")
    assert result.returncode == 0, result.stderr
    capital_h = {(x, y) for x in (0, 4) for y in range(7)} | {(x, 3) for x in range(5)}
    assert dark_dots(tmp_path, (5, 8)) == capital_h


@pytest.mark.parametrize("arguments, cause", [
    (["--image", "missing.jpg"], "missing.jpg: No such file"),
    (["--image", "words.jpg"], "words.jpg: text, not a picture"),
    (["--image", "."], "Is a directory"),
    (["--image", "demo.png"], "would be overwritten"),
    (["--image", "words.jpg", "--panel", "wh4002a:i2c"], "shows only text"),
    (["--panel", "st7565:spi4"], "unknown chip 'st7565'"),
    (["--output", "nowhere/demo.png"], "cannot write"),
])
def test_mistakes_get_one_line_and_change_nothing(tmp_path, arguments, cause):
    for name in ("words.jpg", "demo.png"):
        (tmp_path / name).write_text("words")
    result = demo(tmp_path, *arguments)
    [line] = result.stderr.splitlines()
    assert result.returncode == 1 and cause in line
    assert (tmp_path / "demo.png").read_text() == "words"
