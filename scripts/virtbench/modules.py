# SPDX-License-Identifier: GPL-2.0-only
"""Building the modules in the cache, so that a checkout stays clean and serves many kernels."""

import os
import shutil
from pathlib import Path
from typing import Sequence

from . import cache, kernels
from .errors import BenchError
from .kernels import Kernel

SOURCE_DIRECTORIES = ("drivers", "sim", "kunit", "bench")
SOURCE_PATTERNS = ("Kbuild", "Makefile", "*.[chS]", "*.mk", "*.sh", "*.dts*")


def source_files() -> list[str]:
    files = {cache.CHECKOUT / "Kbuild"}
    for name in SOURCE_DIRECTORIES:
        for pattern in SOURCE_PATTERNS:
            files.update((cache.CHECKOUT / name).rglob(pattern))
    return sorted(str(file.relative_to(cache.CHECKOUT)) for file in files
                  if file.is_file() and not file.name.endswith(".mod.c"))


def forget_vanished_checkouts() -> None:
    for origin in cache.directory().glob("modules/*/origin"):
        checkout = origin.read_text()
        if checkout and not Path(checkout).exists():
            shutil.rmtree(origin.parent, ignore_errors=True)


class Tree:
    """A copy of this checkout's module sources, in which Kbuild works for one kernel."""

    def __init__(self, name: str) -> None:
        self.path = cache.directory() / "modules" / cache.digest(str(cache.CHECKOUT)) / name
        self.sources = self.path / "src"
        self.complete = self.path / ".complete"

    def refresh(self, recipe: str) -> bool:
        """Copy what differs, and tell whether a build is due. Call with the lock held.

        Contents are compared, not times, so a file restored from an old copy counts as changed.
        """
        if not self.path.exists():
            forget_vanished_checkouts()
            self.path.mkdir()
            (self.path.parent / "origin").write_text(str(cache.CHECKOUT))
        names = source_files()
        manifest = self.path / "manifest"
        before = manifest.read_text().splitlines() if manifest.exists() else []
        if before != [recipe, *names]:
            self.complete.unlink(missing_ok=True)
            for name in set(before[1:]) - set(names):
                (self.sources / name).unlink(missing_ok=True)
            manifest.write_text("\n".join([recipe, *names]))
        for name in names:
            content = (cache.CHECKOUT / name).read_bytes()
            copy = self.sources / name
            if not copy.exists() or copy.read_bytes() != content:
                self.complete.unlink(missing_ok=True)
                copy.parent.mkdir(parents=True, exist_ok=True)
                copy.write_bytes(content)
        return not self.complete.exists()

    def compile(self, title: str, make: Sequence[str]) -> list[str]:
        """Run Kbuild and return its complaints, with paths as they are in the checkout."""
        try:
            log = cache.step(title, [*make, f"-j{cache.cores()}", "--keep-going", "--silent",
                                     f"M={self.sources}", "modules"], self.path / "build.log")
        except BenchError as error:
            raise BenchError(str(error).replace(f"{self.sources}/", "")) from error
        return log.replace(f"{self.sources}/", "").splitlines()

    def built_modules(self) -> list[Path]:
        order = (self.sources / "modules.order").read_text().split()
        return [(self.sources / name).with_suffix(".ko") for name in order]


def make_command(headers: Path, architecture: kernels.Architecture) -> list[str]:
    # Debugging information would only slow the build and the guest's loading.
    command = ["make", "-C", str(headers), "STNLCD_DEV=1", "CONFIG_DEBUG_INFO=",
               "CONFIG_DEBUG_INFO_BTF_MODULES="]
    if architecture != kernels.host():
        command.append(f"CROSS_COMPILE={architecture.triplet}-")
    return command


def check(name: str, make: Sequence[str]) -> None:
    """Build with W=1, and raise BenchError at any warning."""
    tree = Tree(f"{name}-strict")
    make = [*make, "W=1", "KCFLAGS=-Werror"]
    with cache.locked(tree.path):
        if tree.refresh(" ".join(make)):
            try:
                if complaints := tree.compile(f"Building for {name} with W=1", make):
                    raise BenchError("\n".join(complaints))
            except BenchError as error:
                # What only warned was built all the same, and would pass the next time.
                for made in tree.sources.rglob("*.o"):
                    if str(made.relative_to(tree.sources)).removesuffix("o") in str(error):
                        made.unlink()
                raise
            tree.complete.touch()


def index(kernel: Kernel, ours: Sequence[Path], root: Path) -> None:
    """Lay out lib/modules under root, with the kernel's modules and ours, for modprobe."""
    shutil.rmtree(root, ignore_errors=True)
    target = root / "lib/modules" / kernel.release
    shutil.copytree(kernel.modules / "kernel", target / "kernel", copy_function=os.link)
    for name in ("modules.builtin", "modules.builtin.modinfo", "modules.order"):
        shutil.copy(kernel.modules / name, target)
    (target / "extra").mkdir()
    for module in ours:
        shutil.copy(module, target / "extra")
    cache.output(["depmod", "--basedir", root, kernel.release])


def build(kernel: Kernel, coverage: bool = False) -> Tree:
    """Build what is stale."""
    name = f"{kernel.name}-{kernel.architecture.name}" + ("-gcov" if coverage else "")
    tree = Tree(name)
    make = make_command(kernel.headers, kernel.architecture)
    if coverage:
        make += ["GCOV_PROFILE=y"]
    with cache.locked(tree.path):
        if tree.refresh(f"{' '.join(make)} {kernel.image.stat().st_mtime_ns}"):
            for complaint in tree.compile(f"Building the modules for {kernel.release}", make):
                cache.say(complaint)
            index(kernel, tree.built_modules(), tree.path / "installed")
            tree.complete.touch()
    return tree


def install(kernel: Kernel, target: Path, coverage: bool = False) -> list[str]:
    """Give one guest a module directory that a later build cannot change under it.

    Return the names of the drivers and the simulator, which the guest loads as it boots.
    """
    tree = build(kernel, coverage)
    with cache.locked(tree.path):
        shutil.copytree(tree.path / "installed/lib/modules" / kernel.release, target,
                        copy_function=os.link)
        names = [file.stem for file in tree.built_modules()
                 if file.relative_to(tree.sources).parts[0] in ("drivers", "sim")]
    (target / "build").symlink_to(kernel.headers)
    return names
