# SPDX-License-Identifier: GPL-2.0-only
"""Read any picture file as an upright, opaque, 8-bit gray image."""

import contextlib
import io
import os
import re
import sys
from collections.abc import Iterator
from typing import Any, BinaryIO, cast

from PIL import Image, UnidentifiedImageError

from . import Size, ToolError, foreign, x11

MAX_FILE_BYTES = 128 << 20
# What a board with 512 MiB can decode. Scans take a byte a pixel, and JPEG decodes at an eighth
# of its size, so those may be larger.
MAX_PIXELS = 25_000_000
MAX_BYTE_PIXELS = 80_000_000
MAX_JPEG_PIXELS = 120_000_000
# Enough of a file to tell its kind, even after a licence in a comment
HEAD_BYTES = 8192

WHITE = 255
# No glass shows more than a trace of what is lighter.
LIGHTEST_INK = 170
MAX_16_BIT = 65535
# White for the depths that cameras and scanners store, unscaled, in 16 bits
SENSOR_WHITES = (255, 1023, 4095, 16383, MAX_16_BIT)
EXIF_ORIENTATION = 0x0112
UPRIGHT_TURNS = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}


@contextlib.contextmanager
def silenced_stderr() -> Iterator[None]:
    """Drop what decoders say about a damaged file. Some are C libraries, hence the dup2()."""
    saved = os.dup(2)
    with open(os.devnull, "wb") as null:
        os.dup2(null.fileno(), 2)
    try:
        yield
    finally:
        sys.stderr.flush()
        os.dup2(saved, 2)
        os.close(saved)


def seekable(file: BinaryIO) -> BinaryIO:
    """Return the file, or a pipe's contents, if its length is within reason."""
    if not file.seekable():
        file = io.BytesIO(file.read(MAX_FILE_BYTES + 1))
    if file.seek(0, os.SEEK_END) > MAX_FILE_BYTES:
        raise ToolError(f"too large: over {MAX_FILE_BYTES >> 20} MiB")
    file.seek(0)
    return file


def open_image(file: BinaryIO, side: int) -> Image.Image:
    """Tell a file's kind by its contents. A drawing is made this many pixels long."""
    head = file.read(HEAD_BYTES)
    file.seek(0)
    if head.startswith(b"%PDF"):
        file = io.BytesIO(foreign.draw_pdf(file.read(), side))
    elif foreign.is_svg(head):
        file = io.BytesIO(foreign.draw_svg(file.read(), side))
    elif x11.is_xpm(head):
        return x11.read_xpm(file.read().decode("latin-1"))
    elif x11.is_xbm(head):
        return x11.read_xbm(file.read().decode("latin-1"))
    try:
        image = Image.open(file)
    except UnidentifiedImageError:
        raise ToolError(foreign.reason(head)) from None
    if image.format == "EPS":
        raise ToolError(foreign.reason(b"%!"))
    return image


def is_opaque_bytes(image: Image.Image) -> bool:
    return (image.mode in ("1", "L", "P") and "transparency" not in image.info
            and not (image.palette and image.palette.mode == "RGBA"))


def check_size(image: Image.Image) -> None:
    limit = (MAX_JPEG_PIXELS if image.format in ("JPEG", "MPO") else
             MAX_BYTE_PIXELS if is_opaque_bytes(image) else MAX_PIXELS)
    if image.width * image.height > limit:
        raise ToolError(f"too large: {image.width}x{image.height} is over "
                        f"{limit // 1_000_000} million pixels; scale it down first")


def on_white(gray: Image.Image, alpha: Image.Image) -> Image.Image:
    """Make what is transparent clear glass. Art for a dark ground would vanish, so darken it."""
    ground = Image.new("L", gray.size, WHITE)
    flat = Image.composite(gray, ground, alpha)
    faintest, firmest = cast(Any, alpha).getextrema()
    if faintest >= firmest / 2 or cast(Any, flat).getextrema()[0] <= LIGHTEST_INK:
        return flat
    solid = alpha.point([WHITE * (opacity > firmest / 2) for opacity in range(256)])
    darkest = next(level for level, count in enumerate(gray.histogram(solid)) if count)
    if darkest <= LIGHTEST_INK:
        return flat
    return Image.composite(gray.point([max(level - darkest, 0) for level in range(256)]), ground,
                           alpha)


def sensor_white(lightest: int) -> int:
    return next((white for white in SENSOR_WHITES if lightest <= white), lightest)


def has_deep_colour(image: Image.Image) -> bool:
    """Tell, before it is loaded, whether Pillow will keep only each sample's high byte."""
    return (image.mode == "RGB" and "transparency" not in image.info
            and any(re.search(";16[BLN]", str(tile[3])) for tile in cast(Any, image).tile))


def scale_high_bytes(image: Image.Image) -> Image.Image:
    lightest = max(high for _, high in cast(Any, image).getextrema())
    white = max(sensor_white(lightest << 8) >> 8, 1)
    return image.point([min(level * WHITE // white, WHITE) for level in range(256)] * 3)


def deep_to_gray(image: Image.Image) -> Image.Image:
    """Scale 16-bit, 32-bit and floating-point gray, which Pillow's own conversion clips."""
    transparent = image.info.get("transparency")
    if image.mode != "F":
        image = image.convert("I")
    darkest, lightest = cast(Any, image).getextrema()
    nominal_white = 1 if image.mode == "F" else sensor_white(lightest)
    black = min(darkest, 0)
    scale = WHITE / (max(lightest, nominal_white) - black)
    gray = image.point(lambda value: value * scale + (0.5 - black * scale)).convert("L")
    if transparent is None:
        return gray
    opacity = [WHITE] * (MAX_16_BIT + 1)
    opacity[transparent] = 0
    return on_white(gray, image.point(opacity, "L"))


def scale_png_colour_key(image: Image.Image) -> None:
    """Pillow brings a PNG's samples to 8 bits, but may leave its transparent colour as it is."""
    key = image.info.get("transparency")
    if image.format != "PNG" or key is None:
        return
    stored_mode = cast(Any, image).tile[0][3]
    if stored_mode == "RGB;16B":
        image.info["transparency"] = tuple(sample >> 8 for sample in key)
    elif stored_mode in ("L;2", "L;4"):
        stored_white = 3 if stored_mode == "L;2" else 15
        if key <= stored_white:
            image.info["transparency"] = key * WHITE // stored_white


def to_gray(image: Image.Image) -> Image.Image:
    if image.mode == "F" or image.mode.startswith("I"):
        return deep_to_gray(image)
    if image.mode == "LAB":
        return image.getchannel("L")
    if is_opaque_bytes(image):
        return image.convert("L")
    if image.mode in ("P", "PA", "LA") or "transparency" in image.info:
        image = image.convert("RGBA")
    if image.mode == "RGBA":
        return on_white(image.convert("L"), image.getchannel("A"))
    return image.convert("L")


def upright_turn(image: Image.Image) -> Image.Transpose | None:
    try:
        return UPRIGHT_TURNS.get(image.getexif().get(EXIF_ORIENTATION, 1))
    except Exception:
        return None  # Damaged metadata is no reason to refuse sound pixels.


def decode(file: BinaryIO, glass: Size) -> Image.Image:
    image = open_image(seekable(file), 4 * max(glass))
    check_size(image)
    # Twice the glass, whichever way up, leaves the resampling filter something to work on.
    image.draft("L", (2 * max(glass), 2 * max(glass)))
    scale_png_colour_key(image)
    is_cut = has_deep_colour(image)
    image.load()
    gray = to_gray(scale_high_bytes(image) if is_cut else image)
    # Pillow turns a TIFF as it loads it.
    turn = None if image.format == "TIFF" else upright_turn(image)
    return gray if turn is None else gray.transpose(turn)


def load(path: str, glass: Size) -> Image.Image:
    """Read a file, or standard input for "-", in enough detail for glass of this size."""
    try:
        with silenced_stderr(), (sys.stdin.buffer if path == "-" else open(path, "rb")) as file:
            return decode(file, glass)
    except ToolError as error:
        reason = str(error)
    except (Image.DecompressionBombError, MemoryError):
        reason = "too large to decode; scale it down first"
    except Exception as error:
        # Pillow's decoders report damage with nearly every kind of exception.
        reason = getattr(error, "strerror", None) or f"damaged picture ({error})"
    raise ToolError(" ".join(f"{path}: {reason}".splitlines()))
