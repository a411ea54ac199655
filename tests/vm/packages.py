# SPDX-License-Identifier: GPL-2.0-only
"""The Debian packages that the project needs. A test file names its own in PACKAGES."""

import os
import platform
import shutil
import subprocess
from typing import Iterable

from . import cache
from .errors import UserError

# The compiler and QEMU depend on the guest's architecture; kernels.py adds them.
VM = ("make", "kmod", "cpio", "zstd", "xz-utils", "libelf1", "libdw1",
      "debian-archive-keyring")
KERNEL_BUILD = ("bc", "bison", "flex", "libc6-dev", "libelf-dev", "perl", "device-tree-compiler")
TEST = ("python3-pil", "python3-pytest")


def missing(names: Iterable[str]) -> list[str]:
    wanted = sorted(set(names))
    if not shutil.which("dpkg-query"):
        raise UserError("this needs Debian's apt and dpkg, and these packages: "
                        + " ".join(wanted))
    listing = subprocess.run(["dpkg-query", "--show", "--showformat",
                              "${Package} ${db:Status-Status}\n", *wanted],
                             capture_output=True, text=True).stdout.splitlines()
    return [name for name in wanted if f"{name} installed" not in listing]


def is_debian() -> bool:
    try:
        return platform.freedesktop_os_release()["ID"] in ("debian", "raspbian")
    except OSError:
        return False


def require(names: Iterable[str]) -> None:
    """Name what is missing, and install nothing."""
    if absent := missing(names):
        raise UserError(f"packages are missing; as root, run: apt-get install {' '.join(absent)}")


def install(names: Iterable[str]) -> None:
    """Install what is missing if this is Debian and root is within reach; else name it."""
    absent = missing(names)
    sudo = ["sudo"] if os.geteuid() else []
    if absent and is_debian() and all(map(shutil.which, sudo)):
        cache.say(f"Installing {' '.join(absent)}")
        apt = [*sudo, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "--quiet",
               "-oDPkg::Lock::Timeout=300", "-oDPkg::Use-Pty=0"]
        # One dead third-party source fails the update, and may not matter to the install.
        subprocess.run([*apt, "update"], stdout=2, env=cache.environment())
        subprocess.run([*apt, "install", "--yes", "--no-install-recommends", *absent],
                       stdout=2, env=cache.environment())
    require(absent)
