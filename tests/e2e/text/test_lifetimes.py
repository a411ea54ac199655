# SPDX-License-Identifier: GPL-2.0-only
"""The character display's power, idle time, suspend and unbinding."""

import contextlib
import errno
import subprocess
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from support.errors import refused
from support.glass import wait_until
from support.power import suspend_and_resume
from support.text import BELL, DISPLAYS, LCD, Lcd, define

KERNELS = ("debug",)


def levels(lcd):
    return lcd.display.levels("lit", "backlight", "vdd")


@pytest.mark.parametrize("bus", ["i2c", "lcd1602:i2c", "st7032:spi4"])
def test_supply_and_backlight_follow_the_display(sim, bus):
    lcd = Lcd(sim, f"{bus},supply,backlight")
    assert levels(lcd) == (1, 1, 1)
    lcd.print(f"{LCD}-")
    assert levels(lcd) == (1, 0, 1)
    lcd.print(f"{LCD}+{LCD}d")
    assert levels(lcd) == (0, 1, 1)
    lcd.print(f"{LCD}D{LCD}*")
    lcd.display.unbind()
    assert levels(lcd) == (0, 0, 0)


def test_probe_waits_for_a_late_supply(sim):
    display = sim.add("wh4002a:i2c,late-supply", bound=False)
    assert display.panel.stats()["transfers"] == 0
    display.panel.fault("supply")
    assert wait_until(lambda: display.model("lit"))


def test_blank_when_idle(sim):
    lcd = Lcd(sim, "spi4,supply,backlight,idle-ms=50")
    lcd.print("kept")
    assert wait_until(lambda: levels(lcd) == (0, 0, 1))
    lcd.display.write("refresh", 1)
    assert levels(lcd) == (0, 0, 1)

    # Whether the next blanking has come already or not, it shows that the write lit the glass.
    lcd.panel.zero_stats()
    lcd.print("!")
    assert wait_until(lambda: lcd.display.model("went_dark") == 1)

    lcd.display.write("idle_timeout_ms", 0)
    assert (lcd.rows(), levels(lcd)) == (["kept!", ""], (1, 1, 1))


def test_idle_time_counts_from_the_last_write(sim):
    lcd = Lcd(sim, "spi4,idle-ms=1000")
    time.sleep(0.5)
    written = time.monotonic()
    lcd.print("late")
    assert wait_until(lambda: not lcd.display.model("lit"))
    assert time.monotonic() - written > 0.95


def test_suspend_with_the_supply_cut(sim):
    lcds = [Lcd(sim, f"{bus},supply,backlight") for bus in DISPLAYS]
    lost = Lcd(sim, "i2c,refresh-ms=100")
    lost.print("back")
    lost.panel.fault("unplug")
    views = []
    for lcd in lcds:
        lcd.print(f"{define(0, BELL)}  \0 é\n  asleep{LCD}L{LCD}B")
        views.append(lcd.view())
        lcd.panel.zero_stats()

    with lcds[0].open() as device:
        device.write(b"\xc2")
        suspend_and_resume()
        for lcd, view in zip(lcds, views):
            assert (lcd.view(), levels(lcd), lcd.display.model("went_dark")) == (view, (1, 1, 1), 1)
        device.write(b"\xb0")
    assert lcds[0].rows()[1] == " asleep°"
    lost.panel.fault("plug")
    lost.wait_for("back", "")


@pytest.mark.parametrize("bus", ["i2c", "spi4", "6800", "lcd1602:i2c", "st7032:i2c"])
def test_unbind_and_removal_while_open(sim, bus):
    lcd = Lcd(sim, f"{bus},supply,backlight,idle-ms=60000,refresh-ms=100")
    node = lcd.panel.lcd
    with lcd.open() as stale:
        stale.write(f"old{LCD}*".encode() + b"\xdf")
        lcd.display.unbind()
        assert not node.exists()
        lcd.panel.zero_stats()
        with refused(errno.ENODEV):
            stale.write(f"{LCD}I{LCD}*".encode())
        assert (lcd.panel.stats()["transfers"], levels(lcd)) == (0, (0, 0, 0))

        lcd.display.bind()
        lcd.print("new")
        with refused(errno.ENODEV):
            stale.write(b"stale\xdf")
        assert (lcd.panel.lcd, lcd.rows()) == (node, ["new", ""])
        lcd.display.close()


def test_fifty_rebinds_under_writers(sim):
    lcd = Lcd(sim, "i2c,supply,backlight,idle-ms=1")
    node, done = lcd.panel.lcd, threading.Event()

    def keep_writing(path, data):
        successes = 0
        while not done.wait(0.002):
            # "r+b" creates no file while the node is gone.
            with contextlib.suppress(OSError), open(path, "r+b", buffering=0) as file:
                successes += bool(file.write(data))
        return successes

    with ThreadPoolExecutor() as pool:
        writers = [pool.submit(keep_writing, node, f"é{LCD}*\n".encode() + b"\xdf"),
                   pool.submit(keep_writing, lcd.display.device / "idle_timeout_ms", b"2")]
        try:
            for _ in range(50):
                lcd.display.unbind()
                lcd.display.bind()
                wait_until(lambda: lcd.counters()["frames"] > 1)
        finally:
            done.set()
    assert all(writer.result() for writer in writers)

    lcd.display.write("idle_timeout_ms", 0)
    lcd.print("\fsound")
    assert lcd.rows() == ["sound", ""]


@pytest.mark.parametrize("bus, module", [("spi4", "rw1063"), ("lcd1602:i2c", "lcd1602"),
                                         ("st7032:spi4", "st7032")])
def test_unload(sim, bus, module):
    lcd = Lcd(sim, f"{bus},supply,backlight,refresh-ms=100")
    with lcd.open():
        assert subprocess.run(["rmmod", module], capture_output=True).returncode
    subprocess.run(["rmmod", module], check=True)
    assert levels(lcd) == (0, 0, 0)
    subprocess.run(["modprobe", module], check=True)
    lcd.print("again")
    assert lcd.rows() == ["again", ""]
