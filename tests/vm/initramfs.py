# SPDX-License-Identifier: GPL-2.0-only
"""The initramfs of one boot: busybox, the modules that reach the host, and what to run."""

import shutil
import subprocess
from pathlib import Path

from . import cache, kernels
from .archive import Archive, kernel_suites

HERE = Path(__file__).parent


def busybox(architecture: kernels.Architecture) -> Path:
    def fill(path: Path) -> None:
        Archive(kernel_suites(), architecture.name).unpack(["busybox-static"], path)

    [program] = cache.entry(f"busybox-{architecture.name}", fill).glob("**/bin/busybox")
    return program


def boot_modules(module_directory: Path) -> list[Path]:
    """The files of kernels.BOOT_MODULES that are not built in, dependencies first."""
    chains = {}
    for line in (module_directory / "modules.dep").read_text().splitlines():
        chain = [module_directory / name for name in line.replace(":", "").split()]
        chains[kernels.module_name(chain[0])] = chain[::-1]
    return list(dict.fromkeys(file for name in kernels.BOOT_MODULES
                              for file in chains.get(name, [])))


def pack(root: Path, architecture: kernels.Architecture, init: str, archive: Path) -> None:
    """Archive a directory, together with busybox and one of the init scripts."""
    shutil.copy(busybox(architecture), root)
    shutil.copy(HERE / init, root / "init")
    (root / "init").chmod(0o755)
    listing = "".join(f"{file.relative_to(root)}\n" for file in sorted(root.rglob("*")))
    with open(archive, "wb") as sink:
        subprocess.run(["cpio", "--create", "--format=newc", "--owner=0:0", "--quiet"],
                       input=listing.encode(), stdout=sink, cwd=root, check=True)


def write(archive: Path, architecture: kernels.Architecture, module_directory: Path,
          settings: str) -> None:
    """Write the archive. The settings are shell text, which both init scripts read."""
    root = archive.with_suffix(".d")
    root.mkdir()
    modules = boot_modules(module_directory)
    for file in (HERE / "init-run.sh", *modules):
        shutil.copy(file, root)
    names = " ".join(file.name for file in modules)
    (root / "settings").write_text(f"boot_modules='{names}'\n{settings}",
                                   errors="surrogateescape")
    pack(root, architecture, "init-mount.sh", archive)
