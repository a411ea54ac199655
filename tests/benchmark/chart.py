# SPDX-License-Identifier: GPL-2.0-only
"""The headline panel beside ssd130x, as bars."""

from PIL import Image, ImageDraw, ImageFont

from .results import HEADLINE, PEER, Results

WIDTH, LEFT, RIGHT, TOP = 820, 170, 70, 60
BAR, GROUP = 16, 46
SERIES = ((PEER, "ssd130x", "#b0b0b0"), (HEADLINE, "stnlcd, STE2000", "#1f6f3f"))


def draw(results: Results) -> Image.Image:
    workloads = [cost.workload for cost in results.costs if cost.panel == HEADLINE]
    longest = max(results.clocks(PEER, workload) for workload in workloads)
    image = Image.new("RGB", (WIDTH, TOP + GROUP * len(workloads)), "white")
    pen = ImageDraw.Draw(image)
    font = ImageFont.truetype("DejaVuSans.ttf", 14)

    pen.text((LEFT, 8), "I2C clock periods for each step, at 128x64", "black", font)
    for index, (panel, name, colour) in enumerate(SERIES):
        left = LEFT + index * 120
        pen.rectangle((left, 32, left + 12, 44), colour)
        pen.text((left + 18, 38), name, "black", font, "lm")
        for group, workload in enumerate(workloads):
            clocks = results.clocks(panel, workload)
            top = TOP + group * GROUP + index * BAR
            right = LEFT + round(clocks / longest * (WIDTH - LEFT - RIGHT))
            pen.rectangle((LEFT, top, right, top + BAR - 2), colour)
            pen.text((right + 6, top + BAR // 2 - 1), f"{clocks:,.0f}", "black", font, "lm")
    for group, workload in enumerate(workloads):
        pen.text((LEFT - 10, TOP + group * GROUP + BAR), workload, "black", font, "rm")
    return image
