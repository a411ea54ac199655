# SPDX-License-Identifier: GPL-2.0-only
"""A throwaway Debian system, in which installing for real leaves this machine alone."""

import os
import re
import shutil
import subprocess
from pathlib import Path

from vm import archive, cache
from vm.kernels import Kernel

from . import CHECKOUT

# What a board's image has, and what its kernel's headers would bring.
IMAGE_PACKAGES = ("git", "udev", "libelf1", "libdw1")

# $1 is the system and $2 the cache, which has the kernels' headers. The mounts end with the shell.
ENTER = """set -e
mount -t proc none "$1/proc"
for device in null zero urandom; do
    touch "$1/dev/$device"
    mount --bind "/dev/$device" "$1/dev/$device"
done
ln -sfn /proc/self/fd "$1/dev/fd"
mkdir -p "$1$2"
mount --bind -o ro "$2" "$1$2"
exec chroot "$1" env -i PATH=/usr/local/bin:/usr/sbin:/usr/bin HOME=/root sh -ec "$3"
"""


def _as_root(*command: str | Path) -> subprocess.CompletedProcess[str]:
    users = ["--map-auto", "--map-root-user"] if os.geteuid() else []
    return subprocess.run(["unshare", *users, "--mount", "--pid", "--kill-child", *command],
                          env=cache.environment(), stdin=subprocess.DEVNULL, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)


def _image() -> Path:
    """Debian 12 with no more than the manual tells its reader to install."""
    line = re.search(r"sudo apt install (dkms .*) linux-headers",
                     (CHECKOUT / "Documentation/using/install.rst").read_text())
    packages = ",".join([*IMAGE_PACKAGES, *line[1].split()])

    def fill(path: Path) -> None:
        cache.step("Making a Debian system to install into",
                   ["mmdebstrap", "--variant=apt", f"--include={packages}",
                    "--dpkgopt=force-unsafe-io", "--dpkgopt=path-exclude=/usr/share/locale/*",
                    "--dpkgopt=path-exclude=/usr/share/man/*", "bookworm", path / "image.tar",
                    archive.mirror(security=False)], path / "mmdebstrap.log")

    return cache.entry(f"system-{cache.digest(packages)}", fill) / "image.tar"


class System:
    def __init__(self, root: Path) -> None:
        self.root = root
        root.mkdir()
        _as_root("tar", "-xf", _image(), "-C", root, "--exclude=./dev/*").check_returncode()

    def remove(self) -> None:
        _as_root("rm", "-rf", "--one-file-system", self.root).check_returncode()

    def attempt(self, script: str) -> subprocess.CompletedProcess[str]:
        return _as_root("sh", "-c", ENTER, "sh", self.root, cache.directory(), script)

    def run(self, script: str) -> str:
        result = self.attempt(script)
        assert result.returncode == 0, f"{script}:\n{result.stdout}"
        return result.stdout

    def add_kernel(self, kernel: Kernel) -> None:
        """As its image and headers packages would, but without running their hooks."""
        modules = self.root / "usr/lib/modules" / kernel.release
        shutil.copytree(kernel.modules, modules)
        (modules / "build").symlink_to(kernel.headers)
        self.run(f"depmod {kernel.release}")

    def files(self) -> set[str]:
        return set(self.run("find /boot /home /usr /var/lib/dkms /tmp /var/lib/stnlcd* "
                            "2>/dev/null || true").splitlines())
