# SPDX-License-Identifier: GPL-2.0-only
"""The generic tests of IGT, the DRM subsystem's own suite. Each program's log is in $OUT."""

import os
from fnmatch import fnmatch
from pathlib import Path

import pytest

from support import igt

KERNELS = ()
TARGET = "clients"
MINUTES = 2

# IGT has no name for an SPI connector, and aborts on one.
PANEL = "ste2000:i2c"

# The subtests that each program runs; by default, all.
PROGRAMS = dict.fromkeys("""
    core_auth core_debugfs core_getclient core_getstats core_getversion core_hotunplug
    core_setmaster core_setmaster_vs_auth core_sysfs drm_read dumb_buffer fbdev kms_addfb_basic
    kms_atomic kms_flip_event_leak kms_force_connector_basic kms_getfb kms_invalid_mode
    kms_prop_blob kms_properties kms_rmfb kms_sequence kms_setmode kms_vblank""".split(), "")
# The rest of these need two connectors or a GPU, or repeat others under a storm of signals.
PROGRAMS["kms_flip"] = "*,!2x-*,!*-interruptible,!*hang*,!*fence*,!busy-flip"

# What is lacking, and the only subtests that may be skipped for it
SKIPS = {
    "no GPU": ("core_hotunplug@*", "kms_vblank@*-hang", "kms_addfb_basic@*-on-discrete",
               "kms_flip@bo-too-big"),
    "no tiled buffers": ("kms_addfb_basic@*tiled*", "kms_addfb_basic@*tiling",
                         "kms_addfb_basic@tile-pitch-mismatch",
                         "kms_addfb_basic@clobberred-modifier"),
    "no YUV formats": ("kms_getfb@*-nv12",),
    "no second plane": ("kms_atomic@plane-overlay-legacy", "kms_atomic@*-zpos"),
    "no second connector": ("kms_setmode@*clone-*",),
    "no VGA or HDMI connector": ("kms_force_connector_basic@*",),
    "no runtime power management": ("kms_vblank@*-rpm",),
    "no SW_SYNC in Debian's kernel": ("kms_atomic@*-fence",),
}

# Where there is no cursor plane IGT 2.5 takes the primary one, and trips over its own check.
CURSOR = "kms_atomic@plane-cursor-legacy"
CURSOR_CHECK = "Failed assertion: (primary->values[IGT_PLANE_CRTC_X] == 0"


@pytest.fixture(scope="module")
def subtests():
    return igt.run(PROGRAMS, PANEL, Path(os.environ["OUT"]))


def listed(name, patterns):
    return any(fnmatch(name, pattern) for pattern in patterns)


@pytest.mark.parametrize("program", PROGRAMS)
def test_passes_but_for_the_listed_skips(subtests, program):
    found = {name: subtest for name, subtest in subtests.items()
             if name.partition("@")[0] == program and name != CURSOR}
    assert found
    wrong = {name: subtest for name, subtest in found.items() if subtest.verdict != "SUCCESS"
             and not (subtest.verdict == "SKIP" and listed(name, sum(SKIPS.values(), ())))}
    assert not wrong, "\n".join(f"{name}: {subtest.verdict}\n{subtest.log[:1500]}"
                                for name, subtest in wrong.items())


@pytest.mark.parametrize("lack", SKIPS)
def test_skipped(subtests, lack):
    skipped = [name for name, subtest in subtests.items()
               if subtest.verdict == "SKIP" and listed(name, SKIPS[lack])]
    for pattern in SKIPS[lack]:
        assert any(fnmatch(name, pattern) for name in skipped), f"{pattern} can leave the list"
    pytest.skip(f"{len(skipped)} of IGT's {len(subtests)} subtests: {lack}")


def test_cursor(subtests):
    subtest = subtests[CURSOR]
    assert subtest.verdict == "SKIP" or CURSOR_CHECK in subtest.log, subtest.log
    pytest.skip(f"{CURSOR}: no cursor plane; IGT's own verdict is {subtest.verdict}")
