# SPDX-License-Identifier: GPL-2.0-only
"""Building for the newest kernel that Debian packages.

Its headers come with tools for a newer C library and want a newer compiler. All of that is
unpacked in the cache, and bubblewrap shows it to the build as /usr, which needs no root.
"""

from pathlib import Path

from . import cache, kernels, modules, releases
from .archive import TRIXIE_BACKPORTS, Archive

TOOLS = ("make", "binutils", "bash", "dash", "coreutils", "diffutils", "findutils", "grep", "sed",
         "mawk", "perl", "python3", "kmod", "libc-bin")


def tree() -> modules.Tree:
    architecture = kernels.host()

    def fill(root: Path) -> None:
        archive = Archive(TRIXIE_BACKPORTS, architecture.name)
        release = releases.newest(archive, archive, "", architecture.flavour)
        archive.unpack_with_dependencies([f"linux-headers-{release}", *TOOLS], root)
        # The packages' own scripts would make these links.
        (root / "usr/bin/awk").symlink_to("mawk")
        (root / "usr/src" / f"linux-headers-{release}/vmlinux").unlink(missing_ok=True)
        (root / "release").write_text(release)

    root = cache.entry(f"newest-{architecture.name}", fill)
    release = (root / "release").read_text()
    headers = Path(f"usr/src/linux-headers-{release}")
    sandbox = ["bwrap", "--die-with-parent", "--unshare-pid",
               "--ro-bind", f"{root}/usr", "/usr", "--dev", "/dev", "--proc", "/proc",
               "--tmpfs", "/tmp", "--bind", str(cache.directory()), str(cache.directory()),
               "--setenv", "PATH", "/usr/bin:/usr/sbin", "--unsetenv", "TMPDIR"]
    for name in ("bin", "sbin", "lib", "lib64"):
        sandbox += ["--symlink", f"usr/{name}", f"/{name}"]
    make = modules.make_command("/" / headers, architecture, drivers_only=True)
    return modules.Tree(release, [*sandbox, *make], root / headers)
