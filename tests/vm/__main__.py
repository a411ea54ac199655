# SPDX-License-Identifier: GPL-2.0-only
"""Run a command in a virtual machine that has simulated panels."""

import argparse
import os
import shutil
import signal
import sys
from pathlib import Path
from typing import Optional

from vm import kernels, machine, packages
from vm.errors import UserError, run_command

# As env and timeout have them, to stand apart from the command's own.
VM_FAILED = 125
COMMAND_NOT_FOUND = 127

USAGE = """%(prog)s [--kernel NAME] [--append ARGS] [--out DIR] [--timeout SECONDS] [--cpus N]
          [--panel CHIP:BUS[,PARAMETER[=VALUE]]...]... -- COMMAND [ARGUMENT]..."""
EPILOG = f"""COMMAND runs as root and sees this machine's files, read-only. The exit status is
COMMAND's, or {VM_FAILED} if the kernel warned or the guest failed."""


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(usage=USAGE, description=__doc__, epilog=EPILOG)
    parser.add_argument("--kernel", default="stock", metavar="NAME",
                        help=f"{', '.join(kernels.NAMES)} (default: stock)")
    parser.add_argument("--append", action="append", default=[], metavar="ARGS",
                        help="add to the kernel's command line")
    parser.add_argument("--out", type=Path, metavar="DIR",
                        help="a directory that the guest can write, as $OUT; gets kernel.log")
    parser.add_argument("--panel", action="append", default=[], metavar="CHIP:BUS",
                        help="a panel to create, such as uc1509c:spi4,rotation=90")
    parser.add_argument("--timeout", type=float, metavar="SECONDS",
                        help="fail if COMMAND runs for longer")
    parser.add_argument("--cpus", type=int, choices=range(1, 5), default=1, metavar="N",
                        help="the guest's processors, 1 to 4 (default: 1)")
    parser.add_argument("--instruction-ns", type=int, choices=(1, 2, 4, 8), default=0, metavar="N",
                        help="count the guest's time in instructions of 1, 2, 4 or 8 ns, so "
                        "that the host's load does not show")
    parser.add_argument("--print-kdir", action="store_true",
                        help="print the kernel's headers directory, for KDIR=, and boot nothing")
    parser.add_argument("command", nargs="*", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if not arguments.command and not arguments.print_kdir:
        raise UserError("no COMMAND after --; see --help")
    if arguments.kernel not in kernels.NAMES:
        raise UserError(f"unknown kernel '{arguments.kernel}'; "
                        f"choose from {', '.join(kernels.NAMES)}")
    if arguments.timeout is not None and not arguments.timeout > 0:
        raise UserError("--timeout must be above 0")
    return arguments


def make_out(directory: Path) -> Path:
    try:
        directory.mkdir(parents=True, exist_ok=True)
        (directory / "kernel.log").write_text("")
    except OSError as error:
        raise UserError(f"cannot write to {directory}: {error.strerror}") from error
    return directory.resolve()


def readable_stdin() -> Optional[int]:
    """Standard input, unless reading it would stop us as a background job."""
    try:
        return None if os.isatty(0) and os.tcgetpgrp(0) != os.getpgrp() else 0
    except OSError:
        return None


def copy_to(descriptor: int) -> machine.Sink:
    def write(data: bytes) -> None:
        try:
            while data:
                data = data[os.write(descriptor, data):]
        except BrokenPipeError:
            sys.exit(128 + signal.SIGPIPE)

    return write


def main() -> int:
    arguments = parse_arguments()
    program = "".join(arguments.command[:1])
    if arguments.command and "/" not in program \
            and not shutil.which(program, path=machine.search_path()):
        print(f"vm: {program}: command not found", file=sys.stderr)
        return COMMAND_NOT_FOUND
    panels = machine.parse_panels(arguments.panel, arguments.kernel)
    out = make_out(arguments.out) if arguments.out else None
    packages.require(kernels.needed_packages(arguments.kernel, kernels.host()))
    kernel = kernels.get(arguments.kernel)
    if arguments.print_kdir:
        print(kernel.headers)
        return 0
    environment = {name: value for name, value in os.environ.items()
                   if name.startswith("STNLCD_") and name != "STNLCD_KERNEL"}
    if arguments.out and arguments.out.is_absolute():
        environment["OUT"] = str(arguments.out)
    job = machine.Job(kernel, arguments.command, panels, " ".join(arguments.append),
                      out, environment, readable_stdin(), arguments.timeout, cpus=arguments.cpus,
                      instruction_ns=arguments.instruction_ns)
    outcome = machine.run(job, copy_to(1), copy_to(2))
    if outcome.problem or outcome.status is None:
        raise UserError(outcome.problem)
    return outcome.status


if __name__ == "__main__":
    run_command("vm", main, VM_FAILED)
