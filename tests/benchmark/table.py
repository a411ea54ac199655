# SPDX-License-Identifier: GPL-2.0-only
"""The results as text."""

import itertools
from collections.abc import Iterator

from .results import HEADLINE, PEER, WITH_SCROLL, Cost, Results

CLOCKS_HZ = {"100 kHz": 100_000, "400 kHz": 400_000, "8 MHz": 8_000_000}

# How many times fewer clock periods than ssd130x the headline panel aims to need.
TARGETS = {"same frame": float("inf"), "digit": 18, "ball": 17, "random": 1 / 1.02, "typing": 1.2,
           "log": 2, WITH_SCROLL: 5}


def ratio(more: float, less: float) -> float:
    return more / less if less else float("inf")


def figure(value: float, digits: int = 2) -> str:
    return "-" if value == float("inf") else f"{value:,.{digits}f}"


def row(results: Results, cost: Cost) -> str:
    rates = [figure(ratio(hz, cost.clocks), 1) if (hz > 1_000_000) != (":i2c" in cost.panel)
             else "" for hz in CLOCKS_HZ.values()]
    cells = [figure(cost.clocks, 0), figure(cost.transfers, 1), figure(cost.floor, 0),
             figure(ratio(cost.clocks, cost.floor)),
             figure(ratio(results.clocks(PEER, cost.workload), cost.clocks)), *rates]
    return f"  {cost.workload:<21}" + "".join(f"{cell:>10}" for cell in cells).rstrip()


def verdict(name: str, found: float, target: float) -> str:
    if target == float("inf"):
        return f"  {name:<56}{'nothing sent':>24}  {'met' if found == target else 'MISSED'}"
    figures = f"{found:.2f}x, target {target:.2f}x"
    return f"  {name:<56}{figures:>24}  {'met' if found >= target else 'MISSED'}"


def lines(results: Results) -> Iterator[str]:
    yield f"Linux {results.kernel}. Means for each frame, character or line. The floor is the"
    yield "changed bytes alone; the last three columns are steps a second at that bus clock."
    titles = ("clocks", "transfers", "floor", "/ floor", "ssd130x /", *CLOCKS_HZ)
    for panel, costs in itertools.groupby(results.costs, lambda cost: cost.panel):
        yield ""
        yield f"{panel:<23}" + "".join(f"{title:>10}" for title in titles)
        yield from (row(results, cost) for cost in costs)

    yield ""
    yield f"Fewer clock periods than ssd130x, on {HEADLINE}"
    for workload, target in TARGETS.items():
        yield verdict(workload, ratio(results.clocks(PEER, workload),
                                      results.clocks(HEADLINE, workload)), target)
    yield "Fewer than a full frame, on uc1509c:i2c"
    yield verdict(WITH_SCROLL, ratio(results.clocks("uc1509c:i2c", "random"),
                                     results.clocks("uc1509c:i2c", WITH_SCROLL)), 10)
