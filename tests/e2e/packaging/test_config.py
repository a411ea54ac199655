# SPDX-License-Identifier: GPL-2.0-only
"""What the installer does about i2c0 in a Raspberry Pi's config.txt."""

import subprocess

import pytest
from vm.cache import CHECKOUT

KERNELS = ()
TARGET = "test"

# @ marks where the board's parameter must be renamed, and i2c0 where it must stay.
CONFIGS = [
    "dtoverlay=uc1509c-i2c\ndtparam=@=on\n",
    "dtparam=i2c0=on\ndtoverlay=uc1509c-i2c,addr=0x3a\n# dtoverlay=other\n\ndtparam=@\n",
    " dtoverlay=ste2000-i2c:invert\r\n dtparam=audio=on,@,spi=on\r\ndtparam=@\r\n",
    "dtoverlay=uc1509c-i2c\ndtparam=@=off\ndtoverlay=other\ndtparam=i2c0=on\n",
    "dtoverlay=uc1509c-i2c\ndtoverlay=\ndtparam=i2c0=on\n",
    "dtoverlay=uc1509c-i2c\n#dtparam=i2c0=on\ndtparam=i2c0_baudrate=1000,i2c-path=i2c0",
    "dtoverlay=uc1509c-spi\ndtparam=i2c0=on\ndtoverlay=i2c0\ndtparam=i2c0\n",
]


def check(action, config, text):
    """What is said, and what the directory holds afterwards."""
    config.write_bytes(text.encode())
    said = subprocess.check_output([CHECKOUT / "scripts/packaging/check-config", action, config,
                                    "ste2000-i2c uc1509c-i2c "], stderr=subprocess.STDOUT)
    return said.decode(), {path.name: path.read_bytes().decode()
                           for path in config.parent.iterdir()}


@pytest.mark.parametrize("text", CONFIGS)
@pytest.mark.parametrize("action", ["warn", "migrate"])
def test_i2c0_after_a_display(tmp_path, action, text):
    old, new = text.replace("@", "i2c0"), text.replace("@", "i2c_vc")
    said, files = check(action, tmp_path / "config.txt", old)
    assert said.splitlines()[1:] == [f"line {number}: {line.replace('@', 'i2c0')}"
                                     for number, line in enumerate(text.splitlines(), 1)
                                     if "@" in line]
    assert ("i2c_vc" in said) == (old != new)
    assert files == ({"config.txt": new, "config.txt.stnlcd-backup": old}
                     if action == "migrate" and old != new else {"config.txt": old})


@pytest.mark.parametrize("action, name", [("warn", "i2c0"), ("migrate", "i2c_vc")])
def test_i2c0_on_the_overlays_own_line(tmp_path, action, name):
    said, files = check(action, tmp_path / "config.txt", "dtoverlay=uc1509c-i2c,i2c0\n")
    assert files["config.txt"] == f"dtoverlay=uc1509c-i2c,{name}\n"
    assert bool(said) == (action == "migrate")
