# SPDX-License-Identifier: GPL-2.0-only
"""What the datasheets say about each graphic chip, and seeded glasses for them."""

import random
from dataclasses import dataclass

from .pictures import Size


@dataclass(frozen=True)
class Chip:
    """A controller with one of its instruction sets."""

    name: str
    buses: tuple[str, ...]
    matrix: Size
    rated_uv: int
    biases: tuple[int, ...]
    coefficients_ppm: tuple[int, ...]
    spi_max_hz: int
    basic: bool = False

    def __str__(self) -> str:
        return f"{self.name}-basic" if self.basic else self.name

    @property
    def vendor(self) -> str:
        return "ultrachip" if self.name == "uc1509c" else "st"

    def spec(self, bus: str = "i2c", *parameters: str) -> str:
        straps = ["basic"] if self.basic else []
        return ",".join([f"{self.name}:{bus}", *straps, *filter(None, parameters)])


_THREE_BUSES = ("i2c", "spi4", "6800")
_SIX_BUSES = ("i2c", "spi4", "spi3", "spi9", "8080", "6800")
_STE_BIASES = tuple(range(4, 12))
_BASIC_PPM = (0, -700, -1050, -2100)
_EXTENDED_PPM = (0, -350, -700, -1050, -1400, -1750, -2100, -2300)

STE2000 = Chip("ste2000", _THREE_BUSES, (128, 65), 9_000_000, _STE_BIASES,
               (0, -760, -1050, -2100), 4_000_000)
STE2002S = Chip("ste2002s", _THREE_BUSES, (128, 81), 13_000_000, _STE_BIASES, _EXTENDED_PPM,
                6_670_000)
STE2004S = Chip("ste2004s", _SIX_BUSES, (102, 65), 14_500_000, _STE_BIASES, _EXTENDED_PPM,
                8_000_000)
UC1509C = Chip("uc1509c", ("i2c", "spi4", "spi9", "8080", "6800"), (128, 128), 15_000_000,
               (6, 9, 10, 11), (0, -500, -1000, -1500), 15_400_000)
STE2002S_BASIC = Chip("ste2002s", _THREE_BUSES, (128, 65), 13_000_000, _STE_BIASES, _BASIC_PPM,
                      6_670_000, basic=True)
STE2004S_BASIC = Chip("ste2004s", _SIX_BUSES, (102, 65), 14_500_000, _STE_BIASES, _BASIC_PPM,
                      8_000_000, basic=True)

CHIPS = (STE2000, STE2002S, STE2004S, UC1509C)
VARIANTS = (*CHIPS, STE2002S_BASIC, STE2004S_BASIC)

# The eight ways that a picture can lie on a glass. Each rotation and each mirror occurs.
ORIENTATIONS = ("", "rotation=90", "rotation=180", "rotation=270", "mirror-x", "mirror-y",
                "rotation=90,mirror-x", "rotation=90,mirror-y")


def random_orientation(rng: random.Random) -> str:
    mirrors = [mirror for mirror in ("mirror-x", "mirror-y") if rng.random() < 0.5]
    return ",".join([f"rotation={rng.choice((0, 90, 180, 270))}", *mirrors])


def _random_span(limit: int, rng: random.Random) -> tuple[int, int]:
    """A length and an offset that fit, with a liking for the edges, where mistakes are."""
    length = rng.choice((rng.randint(1, limit), rng.randint(limit - 9, limit)))
    room = limit - length
    return length, rng.choice((0, room, rng.randint(0, room), rng.randint(0, room)))


def random_window(matrix: Size, rng: random.Random) -> str:
    width, left = _random_span(matrix[0], rng)
    height, top = _random_span(matrix[1], rng)
    return f"width={width},height={height},x-offset={left},y-offset={top}"
