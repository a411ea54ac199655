# SPDX-License-Identifier: GPL-2.0-only
"""The user's terminal, split by a tmux of our own into the glass and the shell.

Nothing of ours runs in the panes. We read and write their terminals from outside.
"""

import contextlib
import os
import select
import signal
import struct
import subprocess
import tempfile
import threading
import time
from typing import Callable, Iterator

from demo.play import cells, link
from vm import cache
from vm.errors import UserError

TICK_S = 0.03
LEAST_SHELL = (32, 5)
GLASS, SHELL = "%0", "%1"

# With no prefix, every key but one reaches the guest.
SETTINGS = ("set -g prefix None", "bind -n C-] detach-client", "set -s escape-time 20",
            "set -g mouse on", "unbind -n MouseDown3Pane",
            "set -g status-style bg=colour150,fg=black", "set -g status-format[0] #{@status}")
# An empty screen with no history, wrapping or cursor. Claiming the mouse keeps tmux from freezing
# the picture at a turn of the wheel.
CLEAR = b"\033[?1049h\033[?7l\033[?25l\033[?1000h\033[2J"


def layout(view: cells.View, window: cells.Size) -> tuple[str, str, int]:
    """Put the glass above the shell or beside it, wherever it shows better."""
    columns, rows = window
    most_columns, most_rows = (max(length - 1 - least, 1)
                               for length, least in zip(window, LEAST_SHELL))
    above, (_, height) = view.fit((columns, most_rows))
    beside, (width, _) = view.fit((most_columns, rows))
    # If that is a tie, the shell's share decides. It has little use for more than 100 columns.
    if (beside, min(columns - width, 100) * rows) > (above, min(columns, 100) * (rows - height)):
        return "even-horizontal", "-x", min(width + 2, most_columns)
    return "even-vertical", "-y", min(height + 2, most_rows)


class Window:
    """Open for as long as the stack. If the user leaves first, this process gets SIGHUP."""

    def __init__(self, stack: contextlib.ExitStack, title: str, view: bytes,
                 guest: link.Sender) -> None:
        self.title = title
        self.view = view
        self.guest = guest
        self.size = (0, 0)
        directory = stack.enter_context(tempfile.TemporaryDirectory(prefix="stnlcd-play-"))
        self.command = ["tmux", "-u", "-f", os.devnull, "-S", f"{directory}/tmux"]

        # The panes, and the server with them, end with this process even if that is killed.
        idle = ("sh", "-c", f"stty raw -echo; exec tail --pid={os.getpid()} -f /dev/null")
        report = ("-P", "-F", "#{pane_tty}")
        columns, rows = os.get_terminal_size()
        terminals = self.tmux(*(word for line in SETTINGS for word in (*line.split(), ";")),
                              "new-session", "-d", "-x", str(max(columns, 8)),
                              "-y", str(max(rows - 1, 8)), *report, *idle, ";",
                              "split-window", *report, *idle, ";",
                              "set", "-p", "-t", GLASS, "window-style", "bg=colour65", ";",
                              # A click on the glass must not take the keyboard from the shell.
                              "set-hook", "-g", "after-select-pane", f"select-pane -t {SHELL}")
        self.glass, self.shell = (os.open(name, os.O_RDWR | os.O_NOCTTY)
                                  for name in terminals.split())
        self.arrange(cells.View.unpack(view))
        stack.enter_context(self.attached())
        for job in (self.pass_keys, self.paint):
            threading.Thread(target=self.until_closed, args=(job,), daemon=True).start()

    def tmux(self, *arguments: str) -> str:
        return cache.output([*self.command, *arguments])

    @contextlib.contextmanager
    def attached(self) -> Iterator[None]:
        def wait() -> None:
            client.wait()
            os.kill(os.getpid(), signal.SIGHUP)

        # The user may be in a tmux already.
        client = subprocess.Popen([*self.command, "attach-session"], env=os.environ | {"TMUX": ""})
        try:
            threading.Thread(target=wait, daemon=True).start()
            yield
        finally:
            signal.signal(signal.SIGHUP, signal.SIG_IGN)
            subprocess.run([*self.command, "kill-session"], capture_output=True)
            client.wait()

    def arrange(self, view: cells.View) -> None:
        """Share out a window of a new size. Until then, a border that was dragged stays put."""
        columns, rows = map(int, self.tmux("display", "-p", "#{window_width} #{window_height}")
                            .split())
        if self.size != (columns, rows):
            self.size = (columns, rows)
            name, axis, length = layout(view, self.size)
            self.tmux("select-layout", name, ";", "resize-pane", "-t", GLASS, axis, str(length))

    def describe(self, view: cells.View, room: cells.Size) -> None:
        note = "" if view.text or view.fit(room)[0] == 2 else "enlarge for a true picture | "
        self.tmux("set", "-g", "@status", f" exit or Ctrl-] ends | {note}{self.title} ")

    def until_closed(self, job: Callable[[], None]) -> None:
        with contextlib.suppress(OSError, UserError):
            job()

    def pass_keys(self) -> None:
        sent = None
        while True:
            typed = select.select([self.shell], [], [], TICK_S if sent else 0)[0]
            if (size := os.get_terminal_size(self.shell)) != sent:
                self.guest.send(link.SIZE, struct.pack("4H", size.lines, size.columns, 0, 0))
                sent = size
            if typed:
                self.guest.send(link.TERMINAL, os.read(self.shell, 4096))

    def paint(self) -> None:
        """Draw the rows that have changed, of the latest view only."""
        painted, sizes, rows = b"", list[os.terminal_size](), set[str]()
        while True:
            now = [os.get_terminal_size(pane) for pane in (self.glass, self.shell)]
            if (self.view, now) != (painted, sizes):
                painted = self.view
                view, room = cells.View.unpack(painted), (now[0].columns, now[0].lines)
                if now != sizes:
                    self.arrange(view)
                    self.describe(view, room)
                    sizes, rows = now, set()
                    write(self.glass, CLEAR)
                before, rows = rows, set(cells.draw(view, room))
                write(self.glass, "".join(sorted(rows - before)).encode())
            time.sleep(TICK_S)


def write(terminal: int, data: bytes) -> None:
    while data:
        data = data[os.write(terminal, data):]
