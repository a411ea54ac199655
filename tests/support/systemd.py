# SPDX-License-Identifier: GPL-2.0-only
"""systemd, udev and logind in a guest of its own, with our rules and units installed."""

import contextlib
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

from .glass import wait_until
from .tool import CHECKOUT, TOOL

START_S = 240
UNITS = Path("/run/test-units")
RULES = Path("/run/udev/rules.d")

# systemd sees no other units, so that nothing of the host's starts.
SERVICES = {
    "udev.service": "Type=notify\nExecStart=/lib/systemd/systemd-udevd --children-max=2",
    "dbus.service": "Type=notify\nExecStart=/usr/bin/dbus-daemon --system --address=systemd: "
                    "--nofork --nopidfile --systemd-activation",
    "logind.service": "BusName=org.freedesktop.login1\nExecStart=/lib/systemd/systemd-logind",
    "polkit.service": "BusName=org.freedesktop.PolicyKit1\nExecStart=/usr/lib/polkit-1/polkitd",
    "user@.service": "ExecStart=/bin/sleep infinity",
    "user-runtime-dir@.service": "Type=oneshot\nRemainAfterExit=yes\n"
                                 "ExecStart=/usr/bin/install -d -m 700 -o %i /run/user/%i",
}
OTHER_UNITS = {
    "dbus.socket": "[Socket]\nListenStream=/run/dbus/system_bus_socket",
    "sysinit.target": "[Unit]",
    "basic.target": "[Unit]",
    "default.target": "[Unit]\nWants=udev.service dbus.socket logind.service polkit.service",
}
PAM = "auth required pam_permit.so\naccount required pam_permit.so\n" \
      "session required pam_systemd.so\n"


def _install() -> None:
    # The guest's root is an overlay, whose changes stay in its memory.
    subprocess.run(["mount", "-o", "remount,bind,rw", "/"], check=True)
    shutil.rmtree("/etc/stnlcd", ignore_errors=True)
    RULES.mkdir(parents=True)
    UNITS.mkdir()
    (UNITS / "bin").mkdir()
    (UNITS / "bin/stnlcd").symlink_to(TOOL)
    subprocess.run([CHECKOUT / "scripts/packaging/from-chips", UNITS / "bin"], check=True)
    shutil.copy(UNITS / "bin/60-stnlcd.rules", RULES)
    shutil.copy(CHECKOUT / "tools/udev/72-stnlcd-desktop.rules", RULES)
    for unit in CHECKOUT.glob("tools/udev/*.service.in"):
        (UNITS / unit.stem).write_text(unit.read_text().replace("@PREFIX@", str(UNITS)))
    for name, text in SERVICES.items():
        (UNITS / name).write_text(f"[Unit]\nAfter=dbus.socket\n[Service]\n{text}\n")
    for name, text in OTHER_UNITS.items():
        (UNITS / name).write_text(f"{text}\n")
    Path("/etc/pam.d/test-session").write_text(PAM)


class Systemd:
    def __init__(self) -> None:
        _install()
        environment = {"container": "test", "SYSTEMD_UNIT_PATH": str(UNITS),
                       "SYSTEMD_GENERATOR_PATH": "/nonexistent", "PATH": "/usr/sbin:/usr/bin"}
        self.process = subprocess.Popen(
            ["unshare", "--pid", "--kill-child", "--mount-proc", "/lib/systemd/systemd",
             "--default-standard-output=null"], env=environment)
        assert wait_until(Path("/run/dbus/system_bus_socket").exists, START_S)
        self.run("systemctl start default.target")

    def close(self) -> None:
        self.process.kill()
        self.process.wait()

    def command(self, words: str) -> list[str]:
        pid = self.process.pid
        return ["nsenter", f"--pid=/proc/{pid}/ns/pid_for_children", f"--mount=/proc/{pid}/ns/mnt",
                *words.split()]

    def run(self, words: str) -> str:
        return subprocess.check_output(self.command(words), text=True, timeout=START_S)

    def settle(self) -> None:
        self.run(f"udevadm settle --timeout={START_S}")

    def has_desktop(self) -> bool:
        return Path("/run/systemd/units/invocation:desktop.service").is_symlink()

    @contextlib.contextmanager
    def session(self, program: str, log: Path) -> Iterator[None]:
        """Run a program as an ordinary user who has logged in on the second console."""
        self.run("chvt 2")
        self.run("systemd-run --collect --unit=desktop --uid=nobody -p PAMName=test-session "
                 f"-p TTYPath=/dev/tty2 -p StandardInput=tty -p StandardOutput=append:{log} "
                 f"-E XDG_SEAT=seat0 -E XDG_VTNR=2 -E HOME=/run/user/65534 env {program}")
        try:
            yield
        finally:
            subprocess.run(self.command("systemctl stop desktop session-*.scope"))
            self.run("chvt 1")
