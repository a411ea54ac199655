# SPDX-License-Identifier: GPL-2.0-only
"""The copy in a kernel source tree builds, and passes the kernel's own checks."""

import re
import shutil
import subprocess

import pytest

from sim.chips import DESCRIBED, MODULES
from vm import cache, debug_kernel

KERNELS = ()
TARGET = "foreign"
MINUTES = 9
PACKAGES = ("bc", "bison", "flex", "libelf-dev", "perl", "python3-sphinx", "python3-yaml")

SCRIPT = cache.CHECKOUT / "scripts/copy-to-tree"
DRIVERS = "drivers/gpu/drm/stnlcd"
JOBS = f"-j{cache.cores()}"


def run(tree, *command):
    result = subprocess.run(command, cwd=tree, env=cache.environment(), text=True,
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert result.returncode == 0, result.stdout[-4000:]
    return result.stdout


@pytest.fixture(scope="module")
def tree():
    """Hard links to the cached source. The objects beside them serve the next run too."""
    place = cache.directory() / "in-tree"
    with cache.locked(place):
        place.mkdir(exist_ok=True)
        shutil.rmtree(place / "linux", ignore_errors=True)
        run(place, "cp", "-al", debug_kernel.source_tree(), "linux")
        run(place, SCRIPT, "linux")
        yield place / "linux"


def test_a_second_copy_changes_nothing(tree):
    kconfig = (tree / "drivers/gpu/drm/Kconfig").read_text()
    run(tree, SCRIPT, ".")
    assert (tree / "drivers/gpu/drm/Kconfig").read_text() == kconfig
    assert kconfig.count("stnlcd") == 1
    assert "stnlcd" not in (debug_kernel.source_tree() / "drivers/gpu/drm/Kconfig").read_text()


def test_another_directory_is_refused(tmp_path):
    result = subprocess.run([SCRIPT, tmp_path], capture_output=True, text=True)
    assert result.returncode == 1
    assert "not a kernel source tree" in result.stderr
    assert not list(tmp_path.iterdir())


def test_built_in_and_run_by_kunit_py(tree):
    output = run(tree, "/usr/bin/python3", "-B", "tools/testing/kunit/kunit.py", "run",
                 f"--kunitconfig={DRIVERS}/tests", "--build_dir=../kunit",
                 f"--jobs={cache.cores()}")
    ran, passed = re.search(r"Ran (\d+) tests: passed: (\d+)", output).groups()
    assert ran == passed
    assert "stnlcd-plan" in output and "rw1063-slots" in output
    assert not re.search(rf"{DRIVERS}/.*warning", output)


def test_built_as_modules(tree):
    options = re.sub(r"(STNLCD.*|KUNIT|DRM)=y", r"\1=m",
                     (tree / DRIVERS / "tests/.kunitconfig").read_text())
    wanted = tree.parent / "modules.config"
    wanted.write_text(options + "CONFIG_64BIT=y\nCONFIG_MODULES=y\n")
    make = ("make", "-s", JOBS, "O=../modules")
    run(tree, *make, "allnoconfig", f"KCONFIG_ALLCONFIG={wanted}")
    run(tree, *make, "prepare")
    assert run(tree, *make, "W=1", f"{DRIVERS}/") == ""
    built = {path.stem for path in (tree.parent / "modules" / DRIVERS).rglob("*.mod")}
    assert built == {*MODULES, "stnlcd-kunit", "rw1063-kunit"}


def test_checkpatch_finds_each_compatible_and_vendor_documented(tree):
    """The linters see the other files, whose bytes are the same here."""
    names = [str(path.relative_to(tree)) for path in (tree / DRIVERS).rglob("*.c")
             if ".compatible" in path.read_text()]
    assert len(names) == len({chip.module for chip in DESCRIBED.values()})
    assert run(tree, "scripts/checkpatch.pl", "--strict", "--quiet", "--file", *names,
               f"{DRIVERS}/Kconfig", f"{DRIVERS}/Kbuild") == ""


def test_manual_and_kernel_doc(tree):
    shutil.rmtree(tree.parent / "manual", ignore_errors=True)
    output = run(tree, "make", "-s", "O=../manual", "SPHINXDIRS=gpu/stnlcd", "htmldocs")
    assert not re.search(r"(gpu|drm)/stnlcd/.*(warning|error)", output, re.IGNORECASE), output
    assert (tree.parent / "manual/Documentation/output/gpu/stnlcd/index.html").exists()
    sources = (tree / DRIVERS).rglob("*.[ch]")
    assert run(tree, "scripts/kernel-doc", "-none", "-Wall", *sources) == ""
