# SPDX-License-Identifier: GPL-2.0-only
"""What the simulator leaves in the kernel's log when the machine stops."""

import re
import subprocess

from vm import cache

KERNELS = ()


def test_final_state_and_late_transfers_are_logged(tmp_path):
    # Panel 0 has a proper driver, nobody turns panel 1 off, and panel 2's driver sends too late.
    script = """
import os
from support import wire
from sim.panel import Panel
wire.i2c_transfer(wire.open_i2c(Panel("ssd1306:i2c,no-driver").index), (0x3C, b"\\x00\\xaf"))
Panel("ste2000:spi4,prop-compatible=careless").clear_violations()
os.system("/run/vm/busybox reboot -f")
"""
    subprocess.run([cache.CHECKOUT / "scripts/vm", "--kernel", "debug", "--out", tmp_path,
                    "--panel", "wh4002a:i2c", "--", "python3", "-c", script],
                   cwd=cache.CHECKOUT / "tests", check=True)
    log = (tmp_path / "kernel.log").read_text()
    assert re.findall(r"panel \d at shutdown: (.*)", log) == [
        "lit 0 violations 0", "lit 1 violations 0", "lit 0 violations 1"]
    assert "panel 2 last violation: transfer after the host's shutdown" in log
    assert "panel 1 final state: lit 1 contrast 127" in log
