# SPDX-License-Identifier: GPL-2.0-only
"""QEMU's Raspberry Pi 3, which runs one script and leaves a trace of its I2C, SPI and GPIO.

Unlike the other guests it has no virtio, so all that it needs is in its initramfs.
"""

import subprocess
import tempfile
import time
from collections.abc import Mapping
from pathlib import Path

from . import bcm2835, cache, initramfs, kernel_log, kernels, machine, modules, qemu
from .archive import BOOKWORM_BACKPORTS, Archive, host_release
from .errors import UserError

# On a real board the console is usually elsewhere. The script may write to registers.
KERNEL_ARGUMENTS = ("console=ttyAMA0", "maxcpus=1", "fbcon=map:9", "iomem=relaxed")
EEPROM_SIZE = 512


def emulator() -> Path:
    """The Pi has I2C and SPI since QEMU 9. Debian 12's own package brings the libraries."""
    if host_release() != BOOKWORM_BACKPORTS[0]:
        return Path(kernels.ARM64.qemu)
    architecture = kernels.host().name

    def fill(path: Path) -> None:
        package = f"{kernels.ARM64.qemu_package}/{BOOKWORM_BACKPORTS[-1]}"
        Archive(BOOKWORM_BACKPORTS, architecture).unpack([package], path)

    return cache.entry(f"qemu-{architecture}", fill) / "usr/bin" / kernels.ARM64.qemu


def _write_initramfs(kernel: kernels.Kernel, files: Mapping[str, bytes], archive: Path) -> None:
    root = archive.with_suffix(".d")
    installed = root / "lib/modules" / kernel.release
    modules.install(kernel, installed)
    for name, content in files.items():
        (root / name).write_bytes(content)
    initramfs.pack(root, kernel.architecture, "init-pi.sh", archive)


def _responder(address: int, status: int, scratch: Path) -> list[str]:
    """A write-protected EEPROM acknowledges everything, and answers any read with its content.

    With addresses of two bytes, a message of one would make QEMU read outside that content.
    """
    name = f"status-{address:x}"
    (scratch / name).write_bytes(bytes([status]) * EEPROM_SIZE)
    return ["-drive", f"if=none,id={name},format=raw,file={qemu.escaped(scratch / name)}",
            "-device", f"at24c-eeprom,bus=i2c-bus.1,address={address},drive={name},"
                       f"rom-size={EEPROM_SIZE},address-size=1,writable=off"]


def _wait_for_halt(process: "subprocess.Popen[bytes]", log: Path) -> str:
    """QEMU runs on after a halt. Return what came instead of one, if anything."""
    text, heard_at = "", time.monotonic()
    while not kernel_log.STOPPED.search(text) and not kernel_log.FATAL.search(text):
        if process.poll() is not None:
            return "QEMU stopped"
        if time.monotonic() - heard_at > machine.SILENCE_LIMIT_S:
            return f"the Pi gave no sign of life for {machine.SILENCE_LIMIT_S} s"
        time.sleep(machine.POLL_INTERVAL_S)
        if (latest := log.read_text(errors="replace")) != text:
            text, heard_at = latest, time.monotonic()
    return ""


def run(kernel: kernels.Kernel, tree: bytes, statuses: Mapping[int, int],
        files: Mapping[str, bytes], log: Path) -> list[bcm2835.Event]:
    """Boot, run the file "script" with the others beside it, and halt.

    Each address in statuses answers on the header's I2C bus, and reads as that byte. What the
    script prints goes to the kernel's log.
    """
    with tempfile.TemporaryDirectory(prefix="boot-", dir=cache.directory()) as name:
        scratch = Path(name)
        _write_initramfs(kernel, files, scratch / "initramfs")
        (scratch / "tree").write_bytes(tree)
        log.write_text("")
        command = [
            str(emulator()), "-machine", "raspi3b", "-accel", "tcg",
            # Processors that wait for the kernel would spin.
            "-global", "bcm2837.enabled-cpus=1",
            "-nodefaults", "-no-user-config", "-display", "none", "-no-reboot",
            "-kernel", str(kernel.image), "-initrd", str(scratch / "initramfs"),
            "-dtb", str(scratch / "tree"),
            "-append", " ".join([*qemu.KERNEL_ARGUMENTS, *KERNEL_ARGUMENTS]),
            "-chardev", f"file,id=log,path={qemu.escaped(log)}", "-serial", "chardev:log",
            "-D", str(scratch / "trace"), "-msg", "timestamp=on",
            "-d", ",".join(f"trace:{event}" for event in bcm2835.TRACE_EVENTS),
        ]
        for address, status in statuses.items():
            command += _responder(address, status, scratch)
        with qemu.running(command, scratch / "qemu.log") as process:
            problem = _wait_for_halt(process, log)

        text = log.read_text(errors="replace")
        if report := kernel_log.trouble(text):
            raise UserError(f"the kernel warned or oopsed:\n{report}")
        if problem:
            raise UserError(f"{problem}; the kernel's log ends with\n{kernel_log.tail(text)}\n"
                            + (scratch / "qemu.log").read_text())
        with open(scratch / "trace") as trace:
            return bcm2835.decode(trace)
