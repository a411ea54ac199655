# SPDX-License-Identifier: GPL-2.0-only
"""The overlays and their parameters agree with the bindings, the manual and the bench."""

import re
import subprocess
import textwrap

import pytest
import yaml
from virtbench import spec

from boards import CHECKOUT, board, schema, tree
from boards.board import BEAGLEBONE, OVERLAYS, RPI, SIGNALS

PACKAGES = ("dt-schema", "device-tree-compiler", "python3-libfdt", "python3-yaml")

CONFIG_LINE_LIMIT = 98
MANUAL = [CHECKOUT / "README.md", *(CHECKOUT / "Documentation").glob("*.rst")]
SECTIONS = {"ste": ("Graphic panels", "STE2000, STE2002S and STE2004S"),
            "uc1": ("Graphic panels", "UC1509c"), "wh4": ("WH4002A",)}
WITHOUT_PARAMETER = {"compatible", "cs-gpios", "rw-gpios", "rd-gpios", "vdd-supply", "vdd2-supply",
                     "vlcd-supply", "st,slave", "st,cascade-slave", "winstar,bus"}


def parameters(overlay):
    return list(board.load(overlay).at("__overrides__").props)


def documented(overlay):
    """The manual's example and property for each parameter of the overlay's family."""
    vendor = spec.CHIPS[board.chip_and_bus(overlay)[0]].compatible.partition(",")[0]
    rows = {}
    for section in ("Bus and pins", *SECTIONS[board.chip_and_bus(overlay)[0][:3]]):
        for example, name, _ in board.table("devicetree", section):
            example = example.strip("`")
            rows[example.partition("=")[0]] = example, name.strip("`").replace("V,", f"{vendor},")
    return rows | {f"d{bit}-gpio": (f"d{bit}-gpio=4", "data-gpios") for bit in range(8)}


def properties(root):
    """Those of the displays, keyed as the manual writes them."""
    return {(index, f"{node.name}/{name}".removeprefix(f"{display.name}/")): value
            for index, display in enumerate(board.displays(root))
            for node in display.walk() for name, value in node.props.items() if name != "phandle"}


def lines_of(root, signal):
    """What the tree says about a signal: [] or [(its controller, line, flags)]."""
    node, name = board.displays(root)[0], SIGNALS[signal][1]
    if name == "backlight":
        node, name = root.phandles()[node.cells(name)[0]], "gpios"
    lines = node.gpios(name)
    if name == "data-gpios":
        lines = ([None] * 8 + lines)[-8:][int(signal[1]):][:1]
    return [(root.phandles()[entry[0]], *entry[1:]) for entry in lines if entry]


def assert_valid(trees):
    for root in trees.values():
        # Two habits of the boards are in no schema: a list of overlays in /chosen, and a unit
        # address that only keeps names apart.
        root.children = [node for node in root.children if node.name != "chosen"]
        for node in root.children:
            node.name = node.name.replace("lcd-backlight@", "lcd-backlight-")
    found = schema.complaints({name: tree.to_blob(root) for name, root in trees.items()})
    assert not any(found.values()), "\n".join(name + found[name] for name in found if found[name])


def test_every_overlay_passes_the_schemas():
    assert_valid({overlay: board.merged(*board.with_backlight(overlay)) for overlay in OVERLAYS})


def test_every_parameter_passes_the_schemas():
    """Parameters that are the same on each bus are tried on one."""
    lines = {}
    for overlay in RPI.overlays:
        chip, bus = board.chip_and_bus(overlay)
        for name in parameters(overlay):
            example, prop = documented(overlay)[name]
            key = (chip, name) if "," in prop else (chip == "wh4002a", bus, name)
            lines[key] = f"{overlay},{example}"
    assert_valid({line: board.merged(line) for line in lines.values()})


@pytest.mark.parametrize("overlay", RPI.overlays)
def test_each_parameter_sets_its_property_and_no_other(overlay):
    also = {"spi3": "dc-gpios", "spi9": "dc-gpios", "wr-gpio": "enable-gpios"}
    if overlay.startswith("bt96040"):
        also["contrast"] = "st,vlcd-microvolt"
    for name in parameters(overlay):
        example, prop = documented(overlay)[name]
        start = f"{overlay},spi0-1" if name == "spi0-0" else overlay
        if "=" not in example and (0, prop) in properties(board.merged(start)) and "," in prop:
            start += f",{name}=off"
        before, root = properties(board.merged(start)), board.merged(f"{start},{example}")
        after = properties(root)
        changed = {key for key in before | after if before.get(key) != after.get(key)}
        value = example.partition("=")[2]
        if name == "speed" and overlay.endswith("i2c"):
            assert root.labelled(RPI.i2c).cells("clock-frequency") == [int(value)]
            continue
        assert {key[1] for key in changed} == {prop, also.get(name, prop)}, example
        for key in changed:
            if value and key[1] == prop and not name.endswith("-gpio"):
                number = spec.to_number(value)
                assert after[key] == (tree.pack(number) if number is not None
                                      else value.encode() + b"\0"), example


@pytest.mark.parametrize("overlay", ["uc1509c-parallel", "wh4002a-parallel", "ste2004s-spi"])
def test_pin_parameters_move_their_own_line(overlay):
    plain = board.merged(*board.with_backlight(overlay))
    signals = [signal for signal in SIGNALS if lines_of(plain, signal)]
    names = [SIGNALS[signal][0].replace("strobe", "enable") for signal in signals]
    root = board.merged(",".join([overlay, *(f"{name}-gpio={line}"
                                             for line, name in enumerate(names))]))
    for line, signal in enumerate(signals):
        assert lines_of(root, signal) == [(root.labelled("gpio"), line, signal == "RESET")]


def test_manual_lists_no_parameter_that_is_missing():
    for family in SECTIONS:
        overlays = [overlay for overlay in RPI.overlays if overlay.startswith(family)]
        offered = {name for overlay in overlays for name in parameters(overlay)}
        for section in SECTIONS[family]:
            rows = board.table("devicetree", section)
            assert {row[0].strip("`").partition("=")[0] for row in rows} <= offered


def test_every_setting_is_a_parameter():
    """A setting that an overlay cannot give is lost at each boot."""
    for overlay_prefix, file in (("ste", "display/st,ste2000"), ("ste", "display/stn-lcd-common"),
                                 ("ste", "display/stn-lcd-bus"),
                                 ("uc1", "display/ultrachip,uc1509c"),
                                 ("wh4", "auxdisplay/winstar,wh4002a")):
        known = yaml.safe_load((CHECKOUT / f"dt-bindings/{file}.yaml").read_text())["properties"]
        reached = {documented(overlay)[name][1].partition("/")[0]
                   for overlay in RPI.overlays if overlay.startswith(overlay_prefix)
                   for name in parameters(overlay)}
        assert {name for name in known if known[name]} - reached <= WITHOUT_PARAMETER, file


@pytest.mark.parametrize("overlay", RPI.overlays)
def test_names_are_the_benchs(overlay):
    for name in parameters(overlay):
        if name in spec.PARAMETERS and (prop := spec.PARAMETERS[name].prop):
            assert documented(overlay)[name][1].endswith(prop.removeprefix("V"))


@pytest.mark.parametrize("overlay", OVERLAYS)
def test_pins_and_polarities_are_the_manuals(overlay):
    chip, bus = board.chip_and_bus(overlay)
    data = [f"D{bit}" for bit in range(4 if chip == "wh4002a" else 0, 8)]
    wanted = ["LIGHT", *{"i2c": [], "spi4": ["D/C"], "6800": ["D/C", "STROBE", *data]}[bus],
              *([] if chip == "wh4002a" else ["RESET"])]
    root = board.merged(*board.with_backlight(overlay))
    for signal in SIGNALS:
        label, line = board.board_of(overlay).wiring()[signal]
        expected = [(root.labelled(label), line, signal == "RESET")] if signal in wanted else []
        assert lines_of(root, signal) == expected, signal


@pytest.mark.parametrize("lines, wanted", [
    *(([overlay], "dd" if "cascade" in overlay else "ds")
      for overlay in OVERLAYS if board.chip_and_bus(overlay)[1] == "spi4"),
    (["uc1509c-spi,spi0-1"], "sd"),
    (["uc1509c-spi,spi0-1,spi0-0"], "ds"),
    (["uc1509c-spi,spi0-1", "wh4002a-spi,dc-gpio=22"], "dd"),
], ids=str)
def test_each_chip_select_has_one_owner(lines, wanted):
    """wanted has a letter for each chip select: d for a display, s for spidev."""
    root = board.merged(*lines)
    assert root.labelled("spi0").enabled
    owners = sorted((node.cells("reg"), "d" if node in board.displays(root) else "s")
                    for node in root.labelled("spi0").children if node.enabled)
    assert owners == [([select], letter) for select, letter in enumerate(wanted)]


def test_two_displays_on_one_bus_keep_their_own_lights():
    root = board.merged("ste2004s-i2c,backlight-gpio=18", "wh4002a-i2c,addr=0x3d,backlight-gpio=17")
    assert [(node.name, root.phandles()[node.cells("backlight")[0]].cells("gpios")[1])
            for node in board.displays(root)] == [("display@3c", 18), ("display@3d", 17)]


@pytest.mark.parametrize("overlay", BEAGLEBONE.overlays)
def test_beaglebone_pads(overlay):
    """Each pin in use is muxed, and no other, whichever layout the board's pin controller has."""
    # From the AM335x's pin attributes: (bank, line) -> its pad register's offset.
    offsets = {**{(1, line): 4 * line for line in range(28)}, (1, 28): 0x78,
               (0, 2): 0x150, (0, 4): 0x158, (0, 5): 0x15c,
               (2, 2): 0x90, (2, 3): 0x94, (2, 4): 0x98, (2, 5): 0x9c}
    root = board.merged(*board.with_backlight(overlay))
    modes = {}
    for user in root.walk():
        for group in map(root.phandles().get, user.cells("pinctrl-0")):
            parent, = (node for node in root.walk() if group in node.children)
            assert parent in root.labelled("am33xx_pinmux").children, "boards differ in their cells"
            size = 1 + parent.cells("#pinctrl-cells")[0]
            cells = group.cells("pinctrl-single,pins")
            for start in range(0, len(cells), size):
                modes[cells[start]] = sum(cells[start + 1:start + size]) & 7

    used = {signal: 7 for signal in SIGNALS if lines_of(root, signal)}
    if "SPI" in overlay:
        used |= dict.fromkeys(("MOSI", "SCLK", "CS"), 0)
    wiring = BEAGLEBONE.wiring()
    assert modes == {offsets[int(wiring[signal][0][-1]), wiring[signal][1]]: mode
                     for signal, mode in used.items()}
    pins = {row[0]: row[2] for row in board.table("wiring", BEAGLEBONE.title)}
    assert ({node.name for node in root.labelled("ocp").children if not node.enabled}
            == {f"{pins[signal]}_pinmux" for signal in used})
    assert overlay in root.at("chosen/overlays").props


def test_beaglebone_settings_as_the_manual_gives_them(tmp_path):
    page = (CHECKOUT / "Documentation/devicetree.rst").read_text()
    source = textwrap.dedent(re.search(r"  /dts-v1/;.*?\n  };\n", page, re.S)[0])
    subprocess.run(["dtc", "-@", "-o", tmp_path / "my-lcd.dtbo"], input=source.encode(), check=True)
    root = board.merged("BB-STE2004S-SPI0", str(tmp_path / "my-lcd"))
    assert board.displays(root)[0].cells("st,contrast") == [120]
    assert_valid({"my-lcd": root})


def test_config_lines_in_the_manual_fit_and_apply():
    examples = [example for page in MANUAL if page.exists() for example in re.findall(
        r"dtoverlay=(?:ste|uc|wh)[\w,=-]+(?:\n *dtparam=\S+)*", page.read_text())]
    assert examples
    trees = {}
    for example in examples:
        assert max(map(len, example.split())) <= CONFIG_LINE_LIMIT, example
        line = ",".join(part.partition("=")[2] for part in example.split())
        trees[line] = board.merged(line)
    assert_valid(trees)
