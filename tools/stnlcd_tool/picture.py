# SPDX-License-Identifier: GPL-2.0-only
"""Read any picture file as an upright, opaque, 8-bit gray image."""

import contextlib
import io
import os
import sys
from collections.abc import Iterator
from typing import Any, BinaryIO, cast

from PIL import Image, UnidentifiedImageError

from . import Size, ToolError

MAX_FILE_BYTES = 128 << 20
# What a board with 512 MiB can decode. JPEG decodes at an eighth of its size, so may be larger.
MAX_PIXELS = 25_000_000
MAX_JPEG_PIXELS = 120_000_000

WHITE = 255
MAX_16_BIT = 65535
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


def check_header(image: Image.Image) -> None:
    if image.format == "EPS":
        raise ToolError("PostScript is a program, not a picture; convert it to PNG first")
    limit = MAX_JPEG_PIXELS if image.format in ("JPEG", "MPO") else MAX_PIXELS
    if image.width * image.height > limit:
        raise ToolError(f"too large: {image.width}x{image.height} is over "
                        f"{limit // 1_000_000} million pixels")


def on_white(gray: Image.Image, alpha: Image.Image) -> Image.Image:
    """Make what is transparent clear glass."""
    return Image.composite(gray, Image.new("L", gray.size, WHITE), alpha)


def deep_to_gray(image: Image.Image) -> Image.Image:
    """Scale 16-bit, 32-bit and floating-point gray, which Pillow's own conversion clips."""
    transparent = image.info.get("transparency")
    if image.mode != "F":
        image = image.convert("I")
    nominal_white = 1 if image.mode == "F" else MAX_16_BIT
    darkest, lightest = cast(Any, image).getextrema()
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
    image = Image.open(seekable(file))
    check_header(image)
    # Twice the glass, whichever way up, leaves the resampling filter something to work on.
    image.draft("L", (2 * max(glass), 2 * max(glass)))
    scale_png_colour_key(image)
    image.load()
    gray = to_gray(image)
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
    except UnidentifiedImageError:
        reason = "not a picture in a known format"
    except (Image.DecompressionBombError, MemoryError):
        reason = "too large to decode"
    except Exception as error:
        # Pillow's decoders report damage with nearly every kind of exception.
        reason = getattr(error, "strerror", None) or f"damaged picture ({error})"
    raise ToolError(" ".join(f"{path}: {reason}".splitlines()))
