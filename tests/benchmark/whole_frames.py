# SPDX-License-Identifier: GPL-2.0-only
"""Our drivers beside luma.lcd and fbtft, which send a whole frame for every change."""

import itertools
from collections.abc import Iterator

from .results import Cost, Results

# How many times fewer clock periods ours must need; in other workloads, 1.
LEAST_GAIN = {"digit": 10, "random": 1 / 1.02}


def _pairs(results: Results) -> Iterator[tuple[Cost, float]]:
    return ((cost, results.clocks(cost.panel, cost.workload)) for cost in results.peers)


def misses(results: Results) -> list[Cost]:
    return [theirs for theirs, ours in _pairs(results)
            if ours * LEAST_GAIN.get(theirs.workload, 1) > theirs.clocks]


def lines(results: Results) -> Iterator[str]:
    yield "Beside luma.lcd and fbtft: clock periods for each step, on the same model and glass"
    missed = misses(results)
    for title, pairs in itertools.groupby(
            _pairs(results), lambda pair: f"{pair[0].driver} on {pair[0].panel}"):
        yield ""
        yield f"{title:<50}{'theirs':>8}{'ours':>8}{'fewer':>9}"
        for theirs, ours in pairs:
            gain = f"{theirs.clocks / ours:.2f}x" if ours else "all"
            yield (f"  {theirs.workload:<48}{theirs.clocks:>8,.0f}{ours:>8,.0f}{gain:>9}  "
                   + ("MISSED" if theirs in missed else "met"))
