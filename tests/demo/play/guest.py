# SPDX-License-Identifier: GPL-2.0-only
"""Runs in the guest: a shell on a terminal of its own, and a watch on the glass of panel 0."""

import contextlib
import fcntl
import os
import subprocess
import sys
import termios
import threading
import time
import zlib
from pathlib import Path

from demo.play import link
from sim.panel import Panel

LOOK_INTERVAL_S = 0.05
LINKS = Path("/dev/stnlcd")


def prepare(panel: Panel) -> None:
    """Make the links that udev makes on a board, and keep the console's cursor out of pictures."""
    LINKS.mkdir()
    for name in ("fb", "card", "lcd"):
        with contextlib.suppress(FileNotFoundError):
            (LINKS / name).symlink_to(getattr(panel, name))
    Path("/dev/tty1").write_text("\033[?25l")


def watch(panel: Panel, graphic: bool, host: link.Sender) -> None:
    sent = b""
    with contextlib.suppress(OSError):  # The user may remove the panel.
        while True:
            text = "" if graphic else panel.text()
            view = text.encode() + b"\0" + (panel.path / "glass").read_bytes()
            if view != sent:
                host.send(link.VIEW, zlib.compress(view, 1))
                sent = view
            time.sleep(LOOK_INTERVAL_S)


def take_input(terminal: int, sized: threading.Event) -> None:
    receiver = link.Receiver()
    while data := os.read(0, 65536):
        for kind, body in receiver.messages(data):
            if kind == link.SIZE:
                fcntl.ioctl(terminal, termios.TIOCSWINSZ, body)
                sized.set()
            else:
                os.write(terminal, body)


def pass_output(terminal: int, host: link.Sender) -> None:
    while data := os.read(terminal, 65536):
        host.send(link.TERMINAL, data)


def main(kind: str, driver: str) -> str | None:
    panel = Panel.existing(0)
    if driver == "driver":
        if not panel.bound:
            from demo import scenes

            return scenes.refusal(panel)
        prepare(panel)
    host = link.Sender(open(1, "wb", closefd=False))
    ours, theirs = os.openpty()
    sized = threading.Event()
    threading.Thread(target=watch, args=(panel, kind == "graphic", host), daemon=True).start()
    threading.Thread(target=take_input, args=(ours, sized), daemon=True).start()
    threading.Thread(target=pass_output, args=(ours, host), daemon=True).start()
    sized.wait()
    hint = "stnlcd chart" if kind == "graphic" else "echo Hello >/dev/lcd0"
    if driver == "driver":
        os.write(theirs, f"Try: {hint}\n".encode())
    subprocess.run(["setsid", "--ctty", "bash", "--norc"], stdin=theirs, stdout=theirs,
                   stderr=theirs, env=os.environ | {"PS1": r"guest:\W# "})
    # Held for good, so that Python does not end in the middle of a message.
    host.lock.acquire()
    return None


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
