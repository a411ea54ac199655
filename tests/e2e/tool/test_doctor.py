# SPDX-License-Identifier: GPL-2.0-only
"""`stnlcd doctor` with the real drivers, on a kernel that has no device tree."""

import contextlib
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest
from sim.chips import DESCRIBED

from stnlcd import Display, Error
from stnlcd.command.doctor import report
from stnlcd.command.doctor.chain import examine
from support import console
from support.findings import assert_found, findings
from support.glass import wait_until
from support.tool import CHECKOUT, copy_tool, output

KERNELS = ("stock",)

NOBODY = 65534


def lit(sim, spec):
    display = sim.add(spec)
    assert wait_until(lambda: display.model("lit"))
    return display


def notes():
    """But for the console, which the first panel always has."""
    return [text for text in findings(examine(), "note", "glass holder") if "console" not in text]


def test_sound_displays_pass_and_are_left_alone(sim):
    displays = [lit(sim, chip.spec(chip.buses[-1])) for chip in DESCRIBED.values()]
    displays.append(lit(sim, "ste2004s:spi4,cascade=right"))
    for display in displays:
        display.panel.zero_stats()
    head, block, _ = output("doctor").split("```")
    assert "\nNothing is broken. " in head and "BROKEN" not in head
    assert head.count("lit, as far as") == block.count(" errors 0, recoveries 0") == len(displays)
    assert f"kernel: {os.uname().release}" in block and "broken: nothing" in block
    assert "log: [" in block and f" for {displays[-1].device.name} on minor" in block
    assert [display.panel.stats()["bits"] for display in displays] == [0] * len(displays)


def test_module(sim):
    subprocess.run(["rmmod", "uc1509"], check=True)
    try:
        sim.add("uc1509c:6800", bound=False)
        assert_found(findings(examine()), "module: uc1509 is not loaded -> .*modprobe uc1509")
        assert_found(findings(examine(release="7.0")),
                     "module: .*7.0, has no module for uc1509c; there")
    finally:
        subprocess.run(["modprobe", "uc1509"], check=True)
    assert_found(findings(examine()))


@pytest.mark.parametrize("spec, pattern", [
    ("ste2004s:spi4,bias=12", "st,bias: 12 is not one of .* -> give one of the values"),
    ("uc1509c:8080,vlcd-max=9", "vlcd-max-microvolt: 9 .* -> give vlcd-max in microvolts"),
    ("ste2000:i2c,weak-ack", "no ste2000 answers on i2c -> .*ignore-nak"),
    ("lcd1602:i2c,speed=400000", "above the chip's .* -> add speed=100000.* fast-expander"),
    ("lcd1602:i2c,host=bitbang,speed=250000", "above the chip's .* -> .*delay-us = <5>"),
    ("wh4002a:i2c,weak-ack", "no wh4002a answers on i2c -> check the supply"),
    ("ste2004s:spi4,no-dc,prop-st:bus=spi4", "dc-gpios: missing.* -> correct what the message"),
])
def test_failed_probe_beside_a_sound_display(sim, spec, pattern):
    lit(sim, "wh4002a:6800")
    name = sim.add(spec, bound=False).device.name
    assert_found(findings(examine()), f"probe: {name}: the probe failed: .*{pattern}")


def test_on_a_bus_that_the_chip_lacks(sim):
    lit(sim, "pcd8544:spi4")
    sim.add("pcd8544:i2c,any-bus", bound=False)
    assert_found(findings(examine()), "the pcd8544 has no such bus -> .*stnlcd pins pcd8544")


def test_unbound_or_taken_by_another_driver(sim):
    display = lit(sim, "ste2000:spi4")
    display.unbind()
    assert_found(findings(examine()), f"echo {display.device.name} .*/sys/bus/spi/drivers_probe")
    subprocess.run(["modprobe", "spidev"], check=True)
    (display.device / "driver_override").write_text("spidev")
    (display.device / "subsystem/drivers_probe").write_text(display.device.name)
    assert_found(findings(examine()), "the driver spidev has taken it")


def draw(display):
    with contextlib.suppress(OSError):
        display.write("refresh", 1)


@pytest.mark.parametrize("spec", ["ste2004s:i2c", "wh4002a:i2c"])
@pytest.mark.parametrize("fault, repair, pattern", [
    ("nak 100000", "nak 0", "glass: .* is lost.* -> check the wires"),
    ("refuse 100000", "refuse 0", "glass: .* the host refuses .* -> use another bus")])
def test_failing_bus_until_it_is_mended(sim, spec, fault, repair, pattern):
    display = lit(sim, spec)
    display.panel.fault(fault)
    draw(display)
    try:
        assert_found(findings(examine()), pattern)
    finally:
        display.panel.fault(repair)
        draw(display)
    case = examine()
    assert_found(findings(case))
    assert any("and recoveries (1)" in text for text in findings(case, "note"))


def test_settings_that_hide_the_picture(sim):
    display = lit(sim, "ste2004s:spi4,vlcd-max=9000000,no-tree")
    assert_found(findings(examine()))
    assert any("at its highest" in text for text in notes())
    display.write("contrast", 0)
    display.write("all_pixels_on", 1)
    Path("/sys/class/graphics", display.panel.fb.name, "blank").write_text("4")
    assert_found(findings(examine()), "blanked -> run `stnlcd chart`", "all-on --end",
                 "contrast is at its lowest")
    assert not display.model("lit")


@pytest.mark.parametrize("spec, advice", [
    ("st7920:spi3", "PSB is on ground"), ("uc1609:i2c", "(?<!then) go on with 'Nothing is broken"),
    ("lcd1602:6800", "R/W is on ground"), ("aip31068:i2c", "Grove modules need 5 V"),
    ("lcd1602:i2c,backpack=adafruit,addr=0x20", "trimmer on its backpack")])
def test_sound_display_gets_its_own_advice(sim, spec, advice):
    lit(sim, spec)
    assert_found(findings(found := examine()))
    assert re.search(advice, " ".join(" ".join(report.verdict(found)).split()))


def test_advice_for_a_blank_glass_fits_the_display(sim):
    for spec in "lcd2004:i2c", "wh4002a:spi4":
        lit(sim, spec)
    st7032 = lit(sim, "st7032:spi4,vdd=5000000")
    said = " ".join(" ".join(report.verdict(examine())).split())
    assert re.search("trimmer on its backpack.* backpack=mjkdz.* VO pin.* tune -p", said), said
    page = (CHECKOUT / "Documentation/using/troubleshooting.rst").read_text()
    assert [f"\n{title}\n=" in page for title in re.findall("See '(.*?)'", said)] == [True] * 3
    assert "glass is blank'" not in said
    st7032.write("contrast", 0)
    assert_found(findings(examine()), "contrast is at its lowest -> .*stnlcd tune")


@pytest.mark.parametrize("spec, kind", [("lcd1602:i2c", "lcd"), ("ste2000:spi4", "fb")])
def test_plain_file_in_place_of_a_node(sim, spec, kind):
    display = lit(sim, spec)
    node = getattr(display.panel, kind)
    display.unbind()
    node.write_text("early")
    try:
        assert_found(findings(examine(), "note", "node"), f"{node} is a plain file")
        display.bind()
        [found] = findings(examine(), links="node")
        assert f"{node} is a plain file" in found
        with pytest.raises(Error, match="plain file"):
            getattr(Display(display.device), kind)()
        remove, start = re.findall("`(.*?)`", found.replace("sudo ", ""))[:2]
        subprocess.run(remove, shell=True, check=True)
        assert_found(findings(examine(), links="node"), f"{node} is missing -> .*/unbind")
        subprocess.run(start, shell=True, check=True)
        assert node.is_char_device()
        assert_found(findings(examine(), links="node"))
    finally:
        if node.is_file():
            node.unlink()


def test_notes(sim):
    lit(sim, "wh4002a:spi4,idle-ms=60000")
    lit(sim, "ste2004s:spi4,supply,vdd2=1800000")
    lit(sim, "st7032:i2c")
    found = "\n".join(notes())
    assert re.search("3.3 V is assumed.* -> .*vdd=5000000", found)
    assert "dark after 60000 ms" in found
    assert "VLCD is lowered from" in found and "choose a higher bias" in found


@contextlib.contextmanager
def holding(node, program):
    with open(node, "wb") as file, subprocess.Popen([program, "600"], stdout=file) as process:
        file.close()
        try:
            assert wait_until(lambda: Path(f"/proc/{process.pid}/comm").read_text().strip()
                              == Path(program).name)
            yield process.pid
        finally:
            process.kill()


def test_holders(sim, tmp_path):
    first, second, text = (lit(sim, spec).panel
                           for spec in ("ste2000:spi4", "ste2004s:spi4", "wh4002a:spi4"))
    assert_found(findings(examine(), "note", "holder"), f"the console is on {first.fb},")
    with (holding(second.fb, "sleep") as one, holding(second.card, "sleep") as two,
          holding(text.lcd, "sleep") as three,
          holding(first.card, shutil.copy("/bin/sleep", tmp_path / "labwc"))):
        case = examine()
    assert_found(findings(case), f"holder: a desktop holds the panel: labwc .* {first.card} open")
    assert_found(findings(case, "note", "holder"), "the console",
                 rf"sleep \(process {one}\) has {second.fb} open, and may overwrite",
                 rf"sleep \(process {two}\) has {second.card} open; .* shows nothing",
                 rf"sleep \(process {three}\) has {text.lcd} open")


def test_console_blanking_is_named(sim):
    lit(sim, "ste2000:spi4")
    console.write("\033[9;10]")
    try:
        assert_found(findings(examine(), "note", "holder"), "the console is on",
                     "off after 600 s .*consoleblank.* -> .*stnlcd console off")
    finally:
        console.write("\033[9;0]")


def test_ordinary_user(sim):
    def doctor():
        # -S leaves only the standard library.
        result = subprocess.run(["/usr/bin/python3", "-S", tool, "doctor"], capture_output=True,
                                text=True, cwd=folder, user=NOBODY, group=NOBODY, extra_groups=[])
        assert result.stderr == ""
        return result.returncode, " ".join(result.stdout.split())

    lit(sim, "ste2000:spi4")
    display = lit(sim, "ste2000:i2c")
    restriction = Path("/proc/sys/kernel/dmesg_restrict")
    assert restriction.read_text() == "1\n"
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o755)
        tool = copy_tool(folder)
        status, said = doctor()
        assert status == 0 and "Nothing is broken that can be seen without sudo" in said, said
        assert "join the group video" in said and "log: unreadable without sudo" in said

        display.panel.fault("nak 100000")
        draw(display)
        restriction.write_text("0")
        try:
            status, said = doctor()
        finally:
            restriction.write_text("1")
            display.panel.fault("nak 0")
            draw(display)
        assert status == 1, said
        assert f"the glass: {display.device.name}: the log says: the display does not" in said

        display.unbind()
        status, said = doctor()
        assert status == 1 and "the kernel's log cannot be read without sudo. Cure" in said, said
