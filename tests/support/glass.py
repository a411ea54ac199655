# SPDX-License-Identifier: GPL-2.0-only
"""What a glass should show, and how what it shows differs."""

import os
import re
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from PIL import Image, ImageChops

from .pictures import CLEAR, luma, nearest_shade, plain

# Only a failing test waits this long, so it allows for a crowded host.
PATIENCE_S = 15.0

# A glass that is mounted turned counter-clockwise must draw the picture turned clockwise.
_TURNS = {
    90: Image.Transpose.ROTATE_270,
    180: Image.Transpose.ROTATE_180,
    270: Image.Transpose.ROTATE_90,
}


@dataclass(frozen=True)
class Mounting:
    """How a picture lands on a glass."""

    shades: int = 2
    rotation: int = 0
    mirror_x: bool = False
    mirror_y: bool = False
    invert: bool = False
    bands: tuple[range, ...] = ()  # the rows of a partial display

    def orient(self, picture: Image.Image) -> Image.Image:
        if self.rotation:
            picture = picture.transpose(_TURNS[self.rotation])
        if self.mirror_x:
            picture = picture.transpose(Image.Transpose.FLIP_LEFT_RIGHT)
        if self.mirror_y:
            picture = picture.transpose(Image.Transpose.FLIP_TOP_BOTTOM)
        return picture

    def expected(self, picture: Image.Image) -> Image.Image:
        """The glass, in its own frame, when it shows a picture without dithering."""
        glass = self.orient(nearest_shade(luma(picture), self.shades))
        if self.invert:
            glass = ImageChops.invert(glass)
        if not self.bands:
            return glass
        partial = plain(glass.size, CLEAR)
        for band in self.bands:
            partial.paste(glass.crop((0, band.start, glass.width, band.stop)), (0, band.start))
        return partial


def parse_bands(text: str) -> tuple[range, ...]:
    """The rows of a list such as 8-15,40-55."""
    return tuple(range(int(first), int(last) + 1)
                 for first, last in re.findall(r"(\d+)-(\d+)", text))


def same(first: Image.Image, second: Image.Image) -> bool:
    return bool(first.size == second.size and first.tobytes() == second.tobytes())


def wait_until(condition: Callable[[], object], timeout_s: float = PATIENCE_S) -> bool:
    """Whether the condition came true in time."""
    deadline = time.monotonic() + timeout_s
    pause_s = 0.01
    while not condition():
        if time.monotonic() >= deadline:
            return False
        time.sleep(pause_s)
        pause_s = min(pause_s * 1.5, 0.2)
    return True


def _likeness(seen: Image.Image, wanted: Image.Image) -> str:
    """The usual mistake that would turn one glass into the other."""
    darkest, clearest = seen.getextrema()
    if darkest == clearest:
        return f"; the whole glass is {darkest}"
    guesses = {"inverted": ImageChops.invert(wanted)}
    for method in Image.Transpose:
        guesses[method.name.lower()] = wanted.transpose(method)
    for step in range(-16, 17):
        guesses[f"moved {step} right"] = ImageChops.offset(wanted, step, 0)
        guesses[f"moved {step} down"] = ImageChops.offset(wanted, 0, step)
    for name, guess in guesses.items():
        if same(seen, guess):
            return f"; it is the picture, {name}"
    return ""


def _save(seen: Image.Image, wanted: Image.Image, wrong: Image.Image) -> str:
    """Leave the two glasses and their difference side by side in $OUT."""
    if "OUT" not in os.environ:
        return ""
    test = os.environ.get("PYTEST_CURRENT_TEST", "glass").split("::")[-1]
    path = Path(os.environ["OUT"]) / (re.sub(r"[^\w=,-]+", "_", test)[:150] + ".png")
    sheet = Image.new("L", (3 * seen.width + 8, seen.height), 128)
    for index, part in enumerate((seen, wanted, wrong)):
        sheet.paste(part, (index * (seen.width + 4), 0))
    sheet.save(path)
    return f"; seen, wanted and difference are in {path}"


def describe_difference(seen: Image.Image, wanted: Image.Image) -> str:
    if seen.size != wanted.size:
        return f"the glass measures {seen.size}, not {wanted.size}"
    wrong = ImageChops.difference(seen, wanted).point([0] + [255] * 255)
    index = wrong.tobytes().index(255)
    first = (index % seen.width, index // seen.width)
    return (f"{wrong.histogram()[255]} of {seen.width}x{seen.height} pixels are wrong, within "
            f"{wrong.getbbox()}; {first} is {seen.getpixel(first)}, not {wanted.getpixel(first)}"
            + _likeness(seen, wanted) + _save(seen, wanted, wrong))


def assert_glass(read: Callable[[], Image.Image], wanted: Image.Image, timeout_s: float = 0,
                 context: str = "") -> None:
    """Fail unless the glass equals `wanted`, at once or within the timeout."""
    __tracebackhide__ = True
    if wait_until(lambda: same(read(), wanted), timeout_s):
        return
    seen = read()
    found = "it came right too late" if same(seen, wanted) else describe_difference(seen, wanted)
    raise AssertionError(f"{context}: {found}" if context else found)
