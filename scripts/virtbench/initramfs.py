# SPDX-License-Identifier: GPL-2.0-only
"""The initramfs of one boot: busybox, the modules that reach the host, and what to run."""

import shutil
import subprocess
from pathlib import Path

from . import cache, kernels
from .archive import BOOKWORM, Archive


def busybox(architecture: kernels.Architecture) -> Path:
    def fill(path: Path) -> None:
        Archive(BOOKWORM, architecture.name).unpack(["busybox-static"], path)

    return cache.entry(f"busybox-{architecture.name}", fill) / "bin/busybox"


def boot_modules(module_directory: Path) -> list[Path]:
    """The files of kernels.BOOT_MODULES that are not built in, dependencies first."""
    chains = {}
    for line in (module_directory / "modules.dep").read_text().splitlines():
        chain = [module_directory / name for name in line.replace(":", "").split()]
        chains[kernels.module_name(chain[0])] = chain[::-1]
    return list(dict.fromkeys(file for name in kernels.BOOT_MODULES
                              for file in chains.get(name, [])))


def write(archive: Path, architecture: kernels.Architecture, module_directory: Path,
          settings: str) -> None:
    """Write the archive. The settings are shell text, which both init scripts read."""
    root = archive.with_suffix(".d")
    root.mkdir()
    here = Path(__file__).parent
    modules = boot_modules(module_directory)
    for file in (busybox(architecture), here / "init-run.sh", *modules):
        shutil.copy(file, root)
    shutil.copy(here / "init-mount.sh", root / "init")
    (root / "init").chmod(0o755)
    names = " ".join(file.name for file in modules)
    (root / "settings").write_text(f"boot_modules='{names}'\n{settings}",
                                   errors="surrogateescape")
    listing = "".join(f"{file.name}\n" for file in root.iterdir())
    with open(archive, "wb") as sink:
        subprocess.run(["cpio", "--create", "--format=newc", "--owner=0:0", "--quiet"],
                       input=listing.encode(), stdout=sink, cwd=root, check=True)
