# SPDX-License-Identifier: GPL-2.0-only
"""The linters. Each returns its complaints, and passes only if it has none."""

import contextlib
import fnmatch
import functools
import hashlib
import itertools
import os
import re
import subprocess
from pathlib import Path
from typing import Callable, Iterator, Sequence

from vm import cache, debug_kernel, kernels, modules, packages
from vm.errors import Unavailable

from . import layers
from .report import FAILED, PASSED, RESULTS, Result, Tally
from .schedule import Task
from .suites import QUICK_KERNEL

# What the kernel's conf.py says of its theme, and of converters that this manual does not need.
SPHINX_SET_UP = re.compile(r"Using \w+ theme|WARNING: (dot\(1\) not found|Neither inkscape)")


def project_files() -> Iterator[str]:
    """What .gitignore lets through. This needs no repository, so an unpacked archive works."""
    ignored = [".git", *(line.strip("/") for line in
                         (cache.CHECKOUT / ".gitignore").read_text().splitlines())]

    def wanted(names: list[str]) -> list[str]:
        return sorted(name for name in names
                      if not any(fnmatch.fnmatch(name, pattern) for pattern in ignored))

    for directory, subdirectories, names in os.walk(cache.CHECKOUT):
        subdirectories[:] = wanted(subdirectories)
        for name in wanted(names):
            yield str(Path(directory, name).relative_to(cache.CHECKOUT))


def files(suffixes: tuple[str, ...], interpreter: str = "") -> list[str]:
    """The project's files that have one of the suffixes or name the interpreter."""
    def is_script(name: str) -> bool:
        with open(cache.CHECKOUT / name, "rb") as file:
            return bool(re.match(rf"#!.*\b{interpreter}\b".encode(), file.readline(100)))

    return [name for name in project_files() if not (cache.CHECKOUT / name).is_symlink()
            and (name.endswith(suffixes) or (interpreter and is_script(name)))]


def complaints(command: cache.Command, **variables: str) -> str:
    result = subprocess.run(command, cwd=cache.CHECKOUT, env=cache.environment() | variables,
                            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                            stderr=subprocess.STDOUT, text=True, errors="replace")
    silent_failure = f"{command[0]} exited with {result.returncode}" if result.returncode else ""
    return result.stdout.strip() or silent_failure


def checkpatch() -> str:
    """It is slow, so the cache remembers each content that has passed."""
    command = [str(debug_kernel.source_tree() / "scripts/checkpatch.pl"), "--strict", "--no-tree",
               "--quiet", "--terse", "--no-summary", "--show-types", "--file"]
    passed = cache.directory() / "checkpatch"
    passed.mkdir(exist_ok=True)
    stamps = {}
    for name in files((".c", ".h", ".dts", ".dtsi", ".rst", ".yaml", ".sh", ".py", ".mk",
                       "Kconfig", "Kbuild", "Makefile"), "(python3|sh|bash)"):
        key = repr((command, name)).encode() + (cache.CHECKOUT / name).read_bytes()
        stamps[name] = passed / hashlib.sha256(key).hexdigest()[:20]
    found = []
    # Most of its time goes to starting, so it gets a folder's files at once.
    unchecked = (name for name, stamp in stamps.items() if not stamp.exists())
    for folder, (*names,) in itertools.groupby(unchecked, lambda name: name.rpartition("/")[0]):
        # A build file at the top names others of its kind, which checkpatch takes for its own name.
        ignore = [] if folder else ["--ignore=EMBEDDED_FILENAME"]
        if text := complaints([*command, *ignore, *names]):
            found.append(text)
        else:
            for name in names:
                stamps[name].touch()
    return "\n".join(found)


def kernel_doc() -> str:
    return complaints([debug_kernel.source_tree() / "scripts/kernel-doc", "-none", "-Wall",
                       *files((".c", ".h"))])


def warnings(names: Sequence[str] = (QUICK_KERNEL,)) -> str:
    """A kernel that Debian has withdrawn is counted as a skip where it would boot."""
    found = []
    for name in names:
        with contextlib.suppress(Unavailable):
            found += modules.tree_for(kernels.get(name)).warnings()
    return "\n".join(found)


def sparse() -> str:
    return "\n".join(modules.build(kernels.get(QUICK_KERNEL)).sparse())


def layering() -> str:
    tree = modules.build(kernels.get(QUICK_KERNEL))
    with cache.locked(tree.path):
        return "\n".join(line for graph in (layers.includes, layers.calls)
                         for line in layers.complaints(graph(tree.sources)))


def exports() -> str:
    tree = modules.build(kernels.get(QUICK_KERNEL))
    with cache.locked(tree.path):
        unused = layers.unused_exports(tree) - layers.kunit_exports(tree.sources)
    return "\n".join(f"{symbol} is exported, but no other module of the drivers uses it"
                     for symbol in sorted(unused))


def flake8() -> str:
    return complaints(["/usr/bin/python3", "-m", "flake8", "--jobs=1", *files((".py",), "python3")])


def mypy() -> str:
    """The entry points are checked apart, since some have the names of the packages they run."""
    sources = [name for name in files((".py",), "python3")
               if not name.startswith(("tests/e2e/", "tests/support/"))]
    command = {name for name in sources if name.endswith("/stnlcd")}
    scripts = {name for name in sources if name.startswith("scripts/")} - command
    return "".join(
        complaints(["/usr/bin/python3", "-m", "mypy", "--no-error-summary", "--cache-dir",
                    cache.CHECKOUT / "build/mypy", *sorted(names)])
        for names in (command, scripts, {*sources} - command - scripts))


def shellcheck() -> str:
    return complaints(["shellcheck", "--format=gcc", *files((".sh",), "(sh|bash)")])


def sphinx() -> str:
    """Build the manual with the kernel's own configuration and extensions."""
    source = debug_kernel.source_tree()
    found = complaints(["/usr/bin/python3", "-B", "-m", "sphinx", "-q", "-b", "html",
                        "-c", source / "Documentation", f"-Dkerneldoc_srctree={cache.CHECKOUT}",
                        f"-Dkerneldoc_bin={source}/scripts/kernel-doc",
                        "Documentation", RESULTS / "html"], srctree=str(source))
    return "\n".join(line for line in found.splitlines() if not SPHINX_SET_UP.match(line))


BUILDING = kernels.host_packages(QUICK_KERNEL)

LINTERS: dict[str, tuple[Callable[[], str], tuple[str, ...]]] = {
    "flake8": (flake8, ("flake8",)),
    "shellcheck": (shellcheck, ("shellcheck",)),
    "mypy": (mypy, ("mypy", "python3-typeshed", *packages.TEST)),
    "kernel-doc": (kernel_doc, (*packages.VM, "perl")),
    "checkpatch": (checkpatch, (*packages.VM, "perl")),
    "sphinx": (sphinx, (*packages.VM, "perl", "python3-sphinx", "python3-yaml")),
    "warnings": (warnings, BUILDING),
    "all-warnings": (functools.partial(warnings, kernels.NAMES),
                     kernels.host_packages(*kernels.NAMES)),
    "layers": (layering, BUILDING),
    "exports": (exports, BUILDING),
    "sparse": (sparse, (*BUILDING, "sparse")),
}


def run(name: str, tally: Tally) -> None:
    tally.begin(name)
    found = LINTERS[name][0]()
    tally.add(Result(name, "", FAILED if found else PASSED, found))
    tally.end(name)


def task(name: str) -> Task:
    return Task(name, functools.partial(run, name), LINTERS[name][1])
