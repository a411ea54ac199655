# SPDX-License-Identifier: GPL-2.0-only
"""The kernel's ssd130x driver for the stock kernel, which Debian builds without it."""

import shutil
import tempfile
from pathlib import Path

from . import cache, debug_kernel, modules
from .kernels import Kernel

GLUE = cache.CHECKOUT / "tests/sim/peer/ssd130x-peer.c"
MODULE = "ssd130x-i2c"


def _build(kernel: Kernel) -> Path:
    def fill(path: Path) -> None:
        source = debug_kernel.source_tree() / "drivers/gpu/drm/solomon"
        shutil.copy(GLUE, path)
        (path / "Kbuild").write_text(
            f"obj-m := {MODULE}.o\n{MODULE}-y := {GLUE.stem}.o\nccflags-y := -I{source}\n")
        make = modules.make_command(kernel.headers, kernel.architecture)
        cache.step("Building the kernel's ssd130x driver", [*make, f"M={path}", "modules"],
                   path / "build.log")

    name = f"ssd130x-{kernel.release}-{cache.digest(GLUE.read_text())}"
    return cache.entry(name, fill) / f"{MODULE}.ko"


def install(kernel: Kernel, directory: Path) -> None:
    """Add the driver to one guest's module directory, unless the kernel has its own."""
    if any(f"/{MODULE}.ko" in (directory / name).read_text()
           for name in ("modules.builtin", "modules.dep")):
        return
    shutil.copy(_build(kernel), directory / "extra")
    with tempfile.TemporaryDirectory() as root:
        link = Path(root, "lib/modules", kernel.release)
        link.parent.mkdir(parents=True)
        link.symlink_to(directory)
        cache.output(["depmod", "--basedir", root, kernel.release])
