# SPDX-License-Identifier: GPL-2.0-only
"""Check the displays' lines in a BeagleBone's uEnv.txt."""

import re
from pathlib import Path

from . import BROKEN, NOTE, OK, Finding, read
from .overlays import LABEL, Boot, Overlay, Shelf, Wanted

CONFIG = "boot/uEnv.txt"
SWITCH = "enable_uboot_overlays"
# In the order in which U-Boot applies them
SLOTS = (*(f"uboot_overlay_addr{number}" for number in range(8)), "dtb_overlay")


def check(root: Path, config: Path, shipped: Path) -> Boot:
    shelf = Shelf(shipped, root / "lib/firmware")
    lines = re.findall(r"^[ \t]*(\w+)=(.*?)\r?$", read(config), re.MULTILINE)
    settings = dict(lines)
    of_kernel = {path.stem for path in root.glob("boot/dtbs/*/overlays/*.dtbo")}
    boot = Boot([], [], [f"{key}={Path(value).name}" for key, value in lines
                         if key == SWITCH or key in SLOTS])

    def broken(text: str, cure: str) -> None:
        boot.findings.append(Finding("config", BROKEN, f"{config.name}: {text}",
                                     f"{cure}, and reboot"))

    for key, value in lines:
        if Path(value).stem in shelf.names and value not in map(settings.get, SLOTS):
            broken(f"{key}={value} is " + ("replaced by a later line" if key in SLOTS else
                                           "no setting of U-Boot's"),
                   "give each overlay its own of uboot_overlay_addr0 to 7")
    for slot in filter(settings.get, SLOTS):
        value = settings[slot]
        name = Path(value.partition(",")[0].strip()).name.removesuffix(".dtbo")
        overlay = Overlay(root / value.lstrip("/") if "/" in value else shelf.installed / value)
        if not overlay.nodes:
            if name in shelf.names and Path(value).name != f"{name}.dtbo":
                broken(f"'{value}' is no file", f"write {name}.dtbo with nothing after it")
            elif shelf.is_meant(name):
                boot.findings.append(shelf.unusable(f"{config.name}: {slot}", name))
            elif boot.wanted and name not in of_kernel:
                boot.findings.append(Finding("config", NOTE, f"{config.name}: {value} is missing "
                                             "or damaged, so any setting in it is lost"))
        elif overlay.compatible:
            boot.wanted.append(Wanted(overlay, {}))
            boot.findings.append(Finding("config", OK, f"{config.name}: {slot} names {name}"))
        elif not boot.findings and any(label.startswith(LABEL) for label in overlay.labels_needed):
            broken(f"{name} comes before any display", "give it a higher number than the display's")

    if not boot.findings:
        broken("no line names a display's overlay that is installed",
               "add uboot_overlay_addr4=BB-CHIP-I2C2.dtbo or BB-CHIP-SPI0.dtbo")
        return boot._replace(is_silent=True)
    if settings.get(SWITCH) != "1":
        broken("overlays are switched off", f"add {SWITCH}=1")
    return boot
