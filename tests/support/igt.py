# SPDX-License-Identifier: GPL-2.0-only
"""IGT's tests, which only Debian sid packages: unpacked, and run through sid's own loader."""

import re
import shlex
from dataclasses import dataclass
from pathlib import Path

from vm import cache, kernels, machine
from vm.archive import Archive

# IGT allows a flip one frame. Counted in instructions, that is the same on a crowded host.
INSTRUCTION_NS = 8
FONTS = "<fontconfig><dir>{}/usr/share/fonts</dir><cachedir>/tmp/fonts</cachedir></fontconfig>"
VERDICT = re.compile(r"^(?:Subtest (\S+): )?(SUCCESS|SKIP|FAIL|CRASH|TIMEOUT)\b.*\n", re.M)

# The guest's time leaps while it waits for the host, so a program's files are read beforehand.
PRELUDE = r"""
mkdir /tmp/bin
cp "$OUT/rtcwake" /tmp/bin
PATH=/tmp/bin:$PATH
run() {
    { echo "$1"; load --list "$1" | sed -n 's/.* => \(.*\) (.*/\1/p'; } | while read -r file; do
        cat "$file" >/dev/null
    done
    load "$@" >/tmp/log 2>&1
    echo "${1##*/} $?"
    cp /tmp/log "$OUT/${1##*/}.log"
}
"""

# IGT suspends through this program. As in power.py, the panel and its host go to sleep, and the
# simulator then turns back, to spare the guest's files.
RTCWAKE = f"""#!{machine.BUSYBOX} sh
[ "$1" = -n ] && exit
echo 0 >/sys/power/pm_async
{{ echo freeze >/sys/power/state; }} 2>&1 | grep -q 'Operation canceled'
"""


@dataclass(frozen=True)
class Subtest:
    verdict: str
    log: str


def unpacked() -> Path:
    architecture = kernels.host().name
    return cache.entry(f"igt-{architecture}", lambda root: Archive(
        ("sid",), architecture).unpack_with_dependencies(["igt-gpu-tools-tests"], root))


def loader(root: Path) -> list[str]:
    libraries = root / "usr/lib" / kernels.host().triplet
    return [str(next(libraries.glob("ld-linux*"))), "--library-path", str(libraries)]


def parse(program: str, log: str, status: str) -> dict[str, Subtest]:
    found, start = {}, 0
    for match in VERDICT.finditer(log):
        if match[1] or not found:
            name = f"{program}@{match[1]}" if match[1] else program
            found[name] = Subtest(match[2], log[start:match.end()])
            start = match.end()
    # The other statuses are those of verdicts: all skipped, and some failed.
    if status not in ("0", "77", "98") or not found or "Starting subtest" in log[start:]:
        found[f"{program}@exit"] = Subtest(f"STATUS {status}", log[start:])
    return found


def run(programs: dict[str, str], panel: str, out: Path) -> dict[str, Subtest]:
    """Run each program's subtests that match its pattern, all in one boot."""
    root = unpacked()
    (out / "fonts.conf").write_text(FONTS.format(root))
    (out / "rtcwake").write_text(RTCWAKE)
    (out / "rtcwake").chmod(0o755)
    script = [f'load() {{ {shlex.join(loader(root))} "$@"; }}', PRELUDE]
    for program, pattern in programs.items():
        path = root / "usr/libexec/igt-gpu-tools" / program
        script.append(shlex.join(["run", str(path),
                                  *(["--run-subtest", pattern] if pattern else [])]))
    statuses = machine.output(machine.Job(
        kernels.get("stock"), [machine.BUSYBOX, "sh", "-c", "\n".join(script)],
        machine.parse_panels([panel], "stock"), out=out,
        environment={"FONTCONFIG_FILE": str(out / "fonts.conf"), "IGT_FORCE_DRIVER": "stnlcd"},
        quiet_limit_s=900, instruction_ns=INSTRUCTION_NS))
    found = {}
    for program, status in map(str.split, statuses.splitlines()):
        found |= parse(program, (out / f"{program}.log").read_text(errors="replace"), status)
    return found
