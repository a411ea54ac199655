# SPDX-License-Identifier: GPL-2.0-only
"""The test runner must never take a failure, or silence, for a pass."""

import shutil
import subprocess

import pytest

from vm.runner import coverage, kunit, layers, plan
from vm import cache, kernel_log

KERNELS = ()
TARGET = "test"
MINUTES = 1

KTAP = """\
KTAP version 1
1..1
    KTAP version 1
    # Subtest: pixels
    1..4
    ok 1 plain
        KTAP version 1
        # Subtest: sizes
        ok 1 small
    # sizes: EXPECTATION FAILED at pixels.c:10
        not ok 2 large
    not ok 2 sizes
    ok 3 odd # SKIP no such format
    not ok 4 last
not ok 1 pixels
KTAP version 1
1..1
    # Subtest: exit
    ok 1 fine
not ok 1 exit
KTAP version 1
1..1
not ok 1 init
"""


def test_ktap_counts_each_case_once_and_loses_no_failure():
    results = list(kunit.parse(KTAP))
    assert [(result.name, result.outcome) for result in results] == [
        ("pixels.plain", "passed"), ("pixels.sizes.small", "passed"),
        ("pixels.sizes.large", "failed"), ("pixels.odd", "skipped"), ("pixels.last", "failed"),
        ("exit.fine", "passed"), ("exit", "failed"), ("init", "failed")]
    assert "pixels.c:10" in results[2].detail
    assert results[3].detail == "no such format"


def test_missed_lines_join_across_those_without_code():
    assert coverage.missed_ranges({1: False, 2: True, 4: False, 9: False, 10: True}) == "1 4-9"


@pytest.mark.parametrize("graph, complaint", [
    ({"drivers/chips/a.c": {"drivers/bus/b.c"}, "drivers/bus/b.c": {"drivers/bus/c.c"}}, ""),
    ({"drivers/bus/a.c": {"drivers/core/b.c"}}, "not below"),
    ({"drivers/text/a.c": {"drivers/graphic/b.h"}}, "not below"),
    ({"tests/sim/models/a.c": {"drivers/chips/b.h"}}, "not below"),
    ({"kunit/a.c": {"kunit/b.c"}, "kunit/b.c": {"kunit/a.c"}}, "a circle"),
])
def test_layers(graph, complaint):
    assert [complaint in line for line in layers.complaints(graph)] == [True] * bool(complaint)


@pytest.mark.parametrize("cause, modules, again", [
    ("int3", "", True), ("int3", " stnlcd(O)", False), ("invalid opcode", "", False)])
def test_only_the_emulators_own_crash_earns_another_boot(cause, modules, again):
    log = f"[ 1.0] Oops: {cause}: 0000 [#1] SMP\n[ 1.0] Modules linked in:{modules}\n[ 1.0] ---"
    assert bool(kernel_log.STALE_BREAKPOINT.search(log)) == again


@pytest.fixture
def run(tmp_path):
    """Run a copy of the runner on a project whose one suite has the given text."""
    for part in ("dt-bindings/chips", "scripts", "tests/vm", "tests/sim"):
        shutil.copytree(cache.CHECKOUT / part, tmp_path / part)
    suite = tmp_path / "tests/e2e/host/test_sample.py"
    suite.parent.mkdir(parents=True)

    def run_suite(text, *arguments):
        suite.write_text(f"import os, pytest\nKERNELS = ()\n{text}\n")
        return subprocess.run([tmp_path / "scripts/run-tests", *(arguments or ["sample"])],
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)

    return run_suite


@pytest.mark.parametrize("text, status, shown, last_line", [
    ("def test_a(): pass", 0, "host/sample", "1 passed, 0 failed"),
    ("def test_a(): pass\ndef test_b(): pytest.skip('no moon')", 0, "test_b: no moon",
     "1 passed, 0 failed, 1 skipped"),
    ("def test_a(): assert 1 == 2\ndef test_b(): pass", 1, "sample test_a: assert 1 == 2",
     "1 passed, 1 failed"),
    ("@pytest.fixture\ndef late(): yield; 1 / 0\ndef test_a(late): pass", 1, "ZeroDivisionError",
     "0 passed, 1 failed"),
    ("import no_such_module", 1, "no_such_module", "0 passed, 1 failed"),
    ("def test_a(): pass\ndef test_b(): os._exit(0)", 1, "FAILED host/sample test_b",
     "1 passed, 1 failed"),
    ("", 1, "No test ran", "0 passed, 0 failed"),
], ids=["pass", "skip", "failure", "teardown", "import", "exit", "empty"])
def test_outcome(run, text, status, shown, last_line):
    result = run(text)
    assert (result.returncode, result.stdout.splitlines()[-1]) == (status, last_line)
    assert shown in result.stdout


@pytest.mark.parametrize("word, names", [
    ("text/faults", {"text/faults"}),
    ("tests/e2e/text/test_faults.py", {"text/faults"}),
    ("buses/*", {"buses/framing", "buses/hosts"}),
    ("hosts", {"buses/hosts"}),
    ("packaging", {f"packaging/{name}" for name in (
        "config", "foreign", "image", "install", "newcomer", "python", "tree", "variables",
        "version")}),
    # As released.
    ("text_faults", {"text/faults"}),
    ("host/tree", {"packaging/tree"}),
    ("guest/test_first_light.py", {"picture/every_kernel"}),
])
def test_words_choose_suites(word, names):
    assert plan.choose([word], "test") == names


def test_second_run_waits_and_spares_the_results_of_the_first(run, tmp_path):
    assert run("def test_a(): pass").returncode == 0
    evidence = tmp_path / "build/test/evidence"
    evidence.touch()
    with cache.locked(evidence.parent):
        second = subprocess.Popen([tmp_path / "scripts/run-tests", "sample"], text=True,
                                  stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        first_line, spared = second.stdout.readline(), evidence.exists()
    assert second.communicate()[0].endswith("1 passed, 0 failed\n")
    assert first_line.startswith("Waiting for another process") and spared


@pytest.mark.parametrize("text, suite, cause", [
    ("", "smaple", "no suite 'smaple'"),
    ("TARGET = 'lnog'", "sample", "TARGET must be one of"),
    ("KERNELS = ('stock')", "sample", "KERNELS must be a literal tuple"),
    ("KERNELS = ('6.6',)", "sample", "KERNELS must name"),
    ("TARGET = 'test'; KERNELS = ('debug',)", "sample", "must include stock"),
])
def test_mistakes_get_one_line(run, text, suite, cause):
    result = run(text, suite)
    [line] = result.stdout.splitlines()
    assert result.returncode == 1 and cause in line
