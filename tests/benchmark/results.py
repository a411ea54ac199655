# SPDX-License-Identifier: GPL-2.0-only
"""What the guest measures, as it hands it to the host."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

PEER = "ssd1306:i2c"
HEADLINE = "ste2000:i2c,height=64"
WITH_SCROLL = "log, hardware scroll"


@dataclass(frozen=True)
class Cost:
    """Means over the steps of one workload on one panel."""

    panel: str
    workload: str
    clocks: float
    transfers: float
    floor: float
    driver: str = ""


@dataclass(frozen=True)
class Results:
    kernel: str
    costs: list[Cost]
    # Of the drivers that others wrote for our chips
    peers: list[Cost]

    def clocks(self, panel: str, workload: str) -> float:
        if panel == PEER and workload == WITH_SCROLL:
            workload = "log"
        return next(cost.clocks for cost in self.costs
                    if (cost.panel, cost.workload) == (panel, workload))

    def save(self, path: Path) -> None:
        path.write_text(json.dumps(asdict(self)))

    @classmethod
    def load(cls, path: Path) -> "Results":
        found = json.loads(path.read_text())
        costs, peers = ([Cost(**cost) for cost in found.pop(key)] for key in ("costs", "peers"))
        return cls(costs=costs, peers=peers, **found)
