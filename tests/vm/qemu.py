# SPDX-License-Identifier: GPL-2.0-only
"""QEMU's command line and process.

The processor is always emulated. Inside a virtual machine /dev/kvm may open and yet run no guest,
and the simulator's timing is that of an emulated processor.
"""

import contextlib
import os
import re
import subprocess
from pathlib import Path
from typing import Iterator, Optional, Sequence

from . import kernels
from .errors import UserError
from .kernels import Kernel

# A Pi may have less than that in all.
MEMORY_MIB = min(1536, os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 2**21)
GUEST_HZ = 250
OUTPUT_PORTS = ("control", "stdout", "stderr")

KERNEL_ARGUMENTS = ("loglevel=7", "panic=-1", "printk.time=1", "printk.devkmsg=on", "nokaslr",
                    "mitigations=off", "audit=0", "cryptomgr.notests", "init_on_alloc=0",
                    "consoleblank=0", "fbcon=nodefer", "noreplace-smp", "lsm=capability",
                    "regulator_ignore_unused")


def escaped(path: Path) -> str:
    return str(path).replace(",", ",,")


def emulated_clock_arguments(instruction_ns: int) -> list[str]:
    """Spare an emulated PC its timer calibration, which goes wrong when the host is busy.

    Its time stamp counter is the host's, which counts at half the host's BogoMIPS. Where
    instructions make the time, it counts nanoseconds.
    """
    arguments = ["no_timer_check", "tsc=reliable"]
    match = re.search(r"^bogomips\s*: ([\d.]+)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    if khz := 1_000_000 if instruction_ns else match and round(float(match[1]) * 500):
        arguments += [f"tsc_early_khz={khz}", f"lpj={khz * 1000 // GUEST_HZ}"]
    return arguments


def command(kernel: Kernel, append: str, cpus: int, scratch: Path, out: Optional[Path],
            stdin_socket: int, instruction_ns: int = 0) -> list[str]:
    """Boot scratch/initramfs. The kernel's log and each output port become files there."""
    architecture = kernel.architecture
    arguments = [f"console={architecture.serial}", *KERNEL_ARGUMENTS]
    if architecture == kernels.AMD64:
        # Under KASAN, ACPI's interrupt routing takes many seconds a device. Virtio uses MSI.
        arguments += ["pci=noacpi", *emulated_clock_arguments(instruction_ns)]
    if instruction_ns:
        # An idle guest skips to its next timer, so a wait for the host's files can last hours.
        arguments += ["sysctl.kernel.hung_task_timeout_secs=0", "nowatchdog"]
    share = "security_model=none,multidevs=remap"
    line = [
        architecture.qemu, "-machine", architecture.machine,
        "-accel", "tcg", "-cpu", architecture.emulated_cpu,
        "-smp", str(cpus), "-m", str(MEMORY_MIB),
        "-nodefaults", "-no-user-config", "-display", "none", "-no-reboot",
        "-kernel", str(kernel.image), "-initrd", str(scratch / "initramfs"),
        "-append", " ".join([*arguments, append]),
        "-chardev", f"file,id=log,path={escaped(scratch / 'kernel.log')}",
        "-serial", "chardev:log",
        "-virtfs", f"local,path=/,mount_tag=host,readonly=on,{share}",
        # Without ioeventfd a write has reached its file before the guest goes on.
        "-device", "virtio-serial-pci,max_ports=5,ioeventfd=off",
        "-chardev", f"socket,id=stdin,fd={stdin_socket}",
        "-device", "virtserialport,chardev=stdin,name=stdin",
    ]
    if instruction_ns:
        line += ["-icount", f"shift={instruction_ns.bit_length() - 1},sleep=off"]
    for port in OUTPUT_PORTS:
        line += ["-chardev", f"file,id={port},path={escaped(scratch / port)}",
                 "-device", f"virtserialport,chardev={port},name={port}"]
    if out:
        line += ["-virtfs", f"local,path={escaped(out)},mount_tag=out,{share}"]
    return line


@contextlib.contextmanager
def running(line: Sequence[str], log: Path,
            pass_fds: Sequence[int] = ()) -> Iterator["subprocess.Popen[bytes]"]:
    """Have QEMU run for as long as the context lasts, with its own messages in log."""
    with open(log, "w") as errors:
        try:
            # setpriv takes QEMU down with us, even if we are killed outright.
            process = subprocess.Popen(["setpriv", "--pdeathsig", "KILL", *line],
                                       stdin=subprocess.DEVNULL, stdout=errors, stderr=errors,
                                       pass_fds=pass_fds)
        except OSError as error:
            raise UserError(f"cannot start QEMU: {error}") from error
    try:
        yield process
    finally:
        process.kill()
        process.wait()
