# SPDX-License-Identifier: GPL-2.0-only
"""The kernel's log."""

import os


class KernelLog:
    """The messages that the kernel has logged since this was made, or last cleared."""

    def __init__(self) -> None:
        self._fd = os.open("/dev/kmsg", os.O_RDONLY | os.O_NONBLOCK | os.O_CLOEXEC)
        self._lines: list[str] = []
        self.clear()

    def close(self) -> None:
        os.close(self._fd)

    def clear(self) -> None:
        os.lseek(self._fd, 0, os.SEEK_END)
        self._lines.clear()

    def lines(self, containing: str = "") -> list[str]:
        while True:
            try:
                record = os.read(self._fd, 8192).decode(errors="replace")
            except BlockingIOError:
                return [line for line in self._lines if containing in line]
            except BrokenPipeError:
                # The ring has overtaken this reader, which goes on from its oldest record.
                continue
            self._lines.append(record.split(";", 1)[1].split("\n", 1)[0])

    def text(self) -> str:
        return "\n".join(self.lines())
