# SPDX-License-Identifier: GPL-2.0-only
"""What programs write to a terminal: ncurses makes the codes, and pyte judges terminal mode."""

import random
import re
import subprocess

import pyte
import pytest

from support.text import LCD, Lcd

TARGET = "test"
KERNELS = ("debug", "stock")
PACKAGES = ("ncurses-bin", "python3-pyte")

TERMS = ("xterm-256color", "linux", "screen", "tmux-256color", "vt100", "vt220", "rxvt-unicode",
         "xterm")
# Capabilities are in braces. Each step starts from the one before.
STEPS = {
    "old one\nold two{clear}new": ["new", ""],
    "{cup 1 3}here{cuu1}up{home}{cuf 3}+": ["new+   up", "   here"],
    "{sc}{cup 1 5}{el}{rc}{bold}B{sgr0}{cub 3}{el1}": ["   +B  up", "   he"],
    "{civis}{cr}Loading 100{cr}{el}{smso}Done{rmso}{cnorm}": ["Done", "   he"],
    "{cup 0 2}{ed}": ["Do", ""],
    "{rs1}{is2}{rs2}{oc}{cup 1 0}end{cup 0 0}{el}": ["", "end"],
}


def capabilities(term):
    """What tput makes of each; nothing, if the terminal lacks it. One run is quicker than many."""
    names = re.findall(r"{(.*?)}", "".join(STEPS))
    said = subprocess.run(["tput", "-T", term, "-S"], stdout=subprocess.PIPE,
                          input="\ncub 77\n".join(names).encode() + b"\n").stdout
    return dict(zip(names, said.decode().split("\033[77D"), strict=True))


@pytest.mark.parametrize("term", TERMS)
def test_clear_tput_and_progress_lines(sim, term):
    lcd, codes = Lcd(sim, "spi4"), capabilities(term)
    for terminal in (0, 1):
        lcd.display.write("terminal", terminal)
        for step, rows in STEPS.items():
            lcd.print(step.format_map(codes))
            assert (lcd.rows(), lcd.display.model("cursor")) == (rows, 0), step

    with lcd.open() as device:
        subprocess.run(["clear", "-T", term], stdout=device, check=True)
    assert lcd.rows() == ["", ""]


def test_a_hidden_cursor_comes_back_as_it_was(sim):
    lcd = Lcd(sim)
    for text, shown in ((f"{LCD}B", (0, 1)), ("\033[?25l", (0, 0)), ("\033[?12;25h", (0, 1)),
                        (f"\033[?25l{LCD}C", (1, 1))):
        lcd.print(text)
        assert lcd.display.levels("cursor", "blink") == shown, repr(text)


@pytest.mark.parametrize("glass", ["height=1", "height=2", "width=20,height=4"])
def test_blank_lines_at_the_end_leave_the_text(sim, glass):
    lcd = Lcd(sim, f"spi4,{glass}")
    lines = [f"line {row}" for row in range(len(lcd.rows()))]
    for terminal in (0, 1):
        lcd.display.write("terminal", terminal)
        for end in ("\n", "\r\n"):
            for blanks in (1, 2, 3, 9):
                lcd.print("\f" + end.join(lines) + end * blanks + "\033[m\033[?25h")
                assert lcd.rows() == lines, (terminal, end, blanks)


def test_a_blank_line_still_erases_older_text(sim):
    lcd = Lcd(sim)
    for text, rows in (("one\ntwo\n", ["one", "two"]), ("new\n\n\n", ["new", ""]),
                       ("\033[H\n", ["", ""]), ("\fone\ntwo\n  \r\n\t\n", ["one", "two"])):
        lcd.print(text)
        assert lcd.rows() == rows


def test_tail_follows_a_log(sim, tmp_path):
    lcd = Lcd(sim, "i2c,width=16,terminal")
    log = tmp_path / "log"
    log.write_text("".join(f"line {number}\n" for number in range(30)))
    with lcd.open() as device, subprocess.Popen(["tail", "-f", log], stdout=device) as tail:
        try:
            lcd.wait_for("line 28", "line 29")
            for line, *rows in (("up\t3\a", "line 29", "up      3"),
                                ("exactly sixteen.", "up      3", "exactly sixteen."),
                                ("a line that has to wrap", "a line that has", "to wrap")):
                with log.open("a") as file:
                    print(line, file=file)
                lcd.wait_for(*rows)
        finally:
            tail.terminate()

    # Lines that are drawn again and again stay where they are.
    for percent in (0, 50, 100):
        lcd.print(f"\033[2Aone {percent}\033[K\ntwo {percent}\033[K\n")
        assert lcd.rows() == [f"one {percent}", f"two {percent}"]

    lcd.display.write("terminal", "off")
    lcd.print("first\ta line that is cut")
    assert lcd.rows() == ["first a line tha", "two 100"]


def random_command(rng, width, height):
    """From a known column, since terminals differ on a cursor that is past a full row."""
    count = rng.choice(("", 0, 1, 2, 3, width + 1))
    return f"\033[{rng.randint(1, width)}G" + rng.choice((
        "\t", "\b", f"\033[{rng.randint(1, height + 1)};{rng.randint(1, width + 1)}H",
        f"\033[{rng.choice(('', 0, 1))}J", f"\033[{rng.choice(('', 0, 1, 2))}K", "\033[1;31m",
        f"\033[{count}{rng.choice('ABCDEFXP@')}", f"\033[{count}{rng.choice('ABCDEFXP@')}",
        f"\033[{rng.randint(1, 3)}{rng.choice('LMd')}\r", "\033M", "\033D"))


@pytest.mark.parametrize("width, height", [(20, 4), (16, 2), (40, 1)])
def test_terminal_mode_agrees_with_an_emulator(sim, width, height):
    lcd = Lcd(sim, f"spi4,width={width},height={height},terminal")
    rng = random.Random(width)
    screen = pyte.Screen(width, height)
    for _ in range(80):
        # It ends in text, as only then has the display caught up with scrolling.
        start = rng.choice(("\n", "\n\n", "\r", *(random_command(rng, width, height)
                                                  for _ in range(7))))
        text = start + "".join(rng.choices("abcXYZ123", k=rng.choice((1, 4, width, width + 3))))
        lcd.print(text)
        pyte.Stream(screen).feed(text.replace("\n", "\r\n"))
        assert lcd.rows() == [row.rstrip() for row in screen.display], repr(text)
