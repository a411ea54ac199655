# SPDX-License-Identifier: GPL-2.0-only
"""The Debian packages that the project needs. A test file names its own in PACKAGES."""

import subprocess
from typing import Iterable

from . import cache
from .errors import UserError

# The compiler and QEMU depend on the guest's architecture; kernels.py adds them. Kbuild's tools
# need the libraries of elfutils, whose own packages have other names in each release.
VM = ("make", "kmod", "cpio", "zstd", "xz-utils", "elfutils", "debian-archive-keyring")
KERNEL_BUILD = ("bc", "bison", "flex", "libc6-dev", "libelf-dev", "perl", "device-tree-compiler")
TEST = ("python3-pil", "python3-pytest")


def require(names: Iterable[str], *options: str) -> None:
    """Name what is missing, and install nothing."""
    result = subprocess.run([cache.CHECKOUT / "scripts/require", *options, *sorted(set(names))],
                            env=cache.environment(), stdout=subprocess.PIPE, text=True)
    if result.returncode:
        raise UserError(result.stdout.strip())


def install(names: Iterable[str]) -> None:
    """Install what is missing if this is Debian and root is within reach; else name it."""
    require(names, "--install")
