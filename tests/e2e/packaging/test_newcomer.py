# SPDX-License-Identifier: GPL-2.0-only
"""The README's commands on a bare Debian, which has make and git and nothing else.

`make test-fresh` tries every command on every system; otherwise it is the demo on one.
"""

import os
import re
import time

import pytest

from sim.chips import MODULES
from vm import archive, kernels, releases

from support.boards.system import AS_USER, CLONE, System

KERNELS = ()
TARGET = "install"
MINUTES = 3
PACKAGES = ("mmdebstrap", "uidmap", "git")

EVERYTHING = os.environ.get("STNLCD_FRESH") == "all"
# The release, who types, and whether apt knows the security suite
SYSTEMS = ["trixie-user", "trixie-root-security", "bookworm-user-security", "bookworm-root"]


@pytest.fixture(params=SYSTEMS if EVERYTHING else SYSTEMS[:1])
def newcomer(request, tmp_path):
    """A system, its release, and a function that types a command in the clone."""
    release, who, *security = request.param.split("-")
    system = System(tmp_path / "system", release, ["make", "git"] + ["sudo"] * (who == "user"))

    def type_in(command):
        started = time.monotonic()
        printed = system.run(f"cd {CLONE}; {AS_USER if who == 'user' else ''} {command}")
        print(f"\n{request.param}: {command} took {time.monotonic() - started:.0f} s:",
              printed.splitlines()[-1])
        return printed

    try:
        system.clone()
        system.run("! command -v python3; mkdir -p /etc/sudoers.d; "
                   "echo 'pi ALL=NOPASSWD: ALL' >/etc/sudoers.d/pi")
        if security and (uri := archive.mirror(security=True)):
            system.run(f"echo deb {uri} {release}-security main >>/etc/apt/sources.list")
        yield system, release, type_in
    finally:
        system.remove()


def test_demo_and_tests(newcomer, request):
    system, _, type_in = newcomer
    assert "uc1509c on spi4" in type_in("make demo")
    assert (system.root / CLONE[1:] / "demo.png").read_bytes().startswith(b"\x89PNG")

    # On one system they run again, to show their time with a full cache.
    for _ in range(EVERYTHING * (2 if request.node.callspec.id == SYSTEMS[0] else 1)):
        assert re.fullmatch(r"[1-9]\d* passed, 0 failed", type_in("make test").splitlines()[-1])


if EVERYTHING:
    def test_install(newcomer):
        """All that shows of the board's kernel is its directory of modules."""
        system, release, type_in = newcomer
        packaged = archive.Archive([release], kernels.host().name)
        kernel = releases.newest(packaged, packaged, "", kernels.host().flavour)
        system.run(f"mkdir -p /lib/modules/{kernel} /boot/firmware; : >/boot/firmware/config.txt")
        type_in("sh -c '$(command -v sudo) make install'")
        assert system.run(f"modinfo -k {kernel} -F vermagic {' '.join(MODULES)}").count(
            kernel) == len(MODULES)
        assert "installed" in system.run("dkms status stnlcd")
        assert "usage" in type_in("stnlcd --help")
        assert (system.root / "boot/firmware/overlays/ste2004s-spi.dtbo").exists()
