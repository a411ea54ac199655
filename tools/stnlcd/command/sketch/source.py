# SPDX-License-Identifier: GPL-2.0-only
"""Find the command bytes in pasted text: a program, a part of one, an array or a list."""

import codecs
import io
import re
import sys
from typing import NamedTuple

from ... import Error
from .. import streams
from . import Command, Glass, calls
from .preprocessor import preprocess
from .program import Program
from .syntax import Item, nest, statements
from .values import Element, Unknown, Value

LONGEST = 1 << 19


class SetUp(NamedTuple):
    commands: list[Command]
    # Functions whose bytes, if they send any, are not among them
    left_out: list[str]
    glass: Glass


def _only(found: dict[str, list[Element]]) -> str:
    """The name of the one function or array that has bytes, if there is one."""
    names = [name for name, sent in found.items() if sent]
    if len({str([one.value for one in found[name]]) for name in names}) > 1:
        raise Error(f"this text has several set-ups ({', '.join(names[:3])}"
                    f"{', ...' * (len(names) > 3)}); paste only that of your display")
    return names[0] if names else ""


def _run(program: Program, text: str) -> tuple[list[Element], list[str]]:
    """Try the functions that a sketch and a library start with, then what stands outside any."""
    block = statements(nest(text))
    program.collect(block)
    program.run(block)
    outside, left_outside = program.sent, program.left_out * bool(program.sent)

    for starts in ({"setup", "main"} & set(program.functions),
                   {*filter(calls.SETS_UP.search, program.functions)} - {"setup"}):
        sent, left_out = {}, {}
        for name in sorted(starts):
            program.sent, program.left_out = [], []
            program.follow(name, [])
            sent[name], left_out[name] = program.sent, program.left_out
        if name := _only({name: sent[name] for name in sorted(starts - program.called)}):
            return sent[name] + outside, left_out[name] + left_outside
    if outside:
        return outside, left_outside
    names = [name for name, value in program.globals.items() if isinstance(value, (Item, list))]
    arrays = {name: value for name in [*filter(calls.SETS_UP.search, names)] or names
              if isinstance(value := program.variable(name), list)}
    return arrays.get(_only(arrays), []), []


def _glass(program: Program, text: str) -> Glass:
    """Libraries have macros for the size. u8g2 has a table, with the names in comments."""
    def number(comment: str, macro: str) -> int | None:
        found: list[Value] = [*map(int, re.findall(rf"/\* {comment} = \*/\s*(\d{{1,3}})\b", text))]
        found += (program.value_if_readable(items) for name, items in [*program.macros.items()]
                  if re.fullmatch(f"(LCD|DISPLAY|SCREEN)?_?{macro}", name))
        return found[0] if len(found) == 1 and isinstance(found[0], int) else None

    width, height = number("pixel_width", "WIDTH"), number("pixel_height", "HEIGHT")
    return Glass((width, height) if width and height else None,
                 number("default_x_offset", "X_OFFSET"))


def read(pasted: str) -> SetUp:
    program = Program()
    text = preprocess(program, pasted)
    # Nothing but pairs of digits, as a logic analyser prints them, is hexadecimal.
    if all(re.fullmatch("[0-9a-f]{2}h?", word, re.I) for word in re.findall(r"[^\s,;]+", text)):
        text = re.sub("([0-9a-f]{2})h?", r"0x\1", text, flags=re.I)
    sent, left_out = _run(program, text)
    commands = []
    for element in sent:
        if not isinstance(code := element.value, int) or not 0 <= code <= 0xff:
            why = code.why if isinstance(code, Unknown) else f"{code:#x} is more than a byte"
            raise Error(f"line {element.line}: {why}")
        commands.append(Command(code, element.line))
    if not commands:
        raise Error("there are no set-up bytes in this text; paste the part that sends them, which "
                    "may be in the sketch's library")
    return SetUp(commands, list(dict.fromkeys(left_out)), _glass(program, pasted))


def load(name: str) -> str:
    """Only comments can be outside ASCII, so their encoding does not matter."""
    if name == "-" and sys.stdin.isatty():
        streams.warn("paste the set-up, and then press Enter and Ctrl-D")
    with open(streams.STDIN if name == "-" else name, "rb", closefd=name != "-") as file:
        data = file.read(LONGEST + 1)
    if len(data) > LONGEST:
        raise Error("this is too long for a sketch; paste only the part that sets the display up")
    is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return io.TextIOWrapper(io.BytesIO(data), "utf-16" if is_utf16 else "utf-8-sig",
                            errors="replace").read()
