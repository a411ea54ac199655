# SPDX-License-Identifier: GPL-2.0-only
"""Comments, #define and #if."""

import re

from .program import Program
from .syntax import Item, nest, statements

COMMENT_OR_STRING = r"/\*.*?(?:\*/|\Z)|//[^\n]*|\"(?:\\.|[^\"\n])*\"|'(?:\\.|[^'\n])*'"
CONTINUED = r"^(?:.*\\\r?\n)+.*"


def _holds(program: Program, directive: str, rest: str) -> bool:
    if directive.endswith("def"):
        rest = f"{'!' * directive.endswith('ndef')}defined({rest})"
    rest = re.sub(r"\bdefined\b\s*(?:\(\s*(\w*)\s*\)|(\w+))",
                  lambda name: str(int((name[1] or name[2]) in program.macros)), rest)
    rest = re.sub(r"\b[A-Za-z_]\w*", lambda name: name[0] if name[0] in program.macros else "0",
                  rest)
    value = program.value_if_readable(nest(rest))
    return isinstance(value, int) and bool(value)


def preprocess(program: Program, text: str) -> str:
    """Take note of #define, and empty the lines that #if leaves out. Lines keep their numbers."""
    text = re.sub(COMMENT_OR_STRING, lambda found: " " + "\n" * found[0].count("\n"), text,
                  flags=re.S)
    text = re.sub(CONTINUED, lambda joined: re.sub(r"\\\r?\n", " ", joined[0])
                  + "\n" * joined[0].count("\n"), text, flags=re.M)
    program.macros["ARDUINO"] = nest("10800")
    # For each open #if: whether its lines count now, and whether a branch of it has counted
    levels: list[tuple[bool, bool]] = []
    lines = text.split("\n")
    for number, line in enumerate(lines):
        directive = re.match(r"\s*#\s*(\w*)\s*(.*)", line)
        word, rest = directive.groups() if directive else ("", "")
        if word in ("if", "ifdef", "ifndef", "elif", "else", "endif"):
            done = levels.pop()[1] if word[0] == "e" and levels else False
            if word != "endif":
                counts = not done and (word == "else" or _holds(program, word, rest))
                levels.append((counts, done or counts))
        kept = all(counts for counts, _ in levels)
        if word == "define" and kept and (items := nest(rest, number + 1)):
            if re.match(r"\w+\(", rest):
                body = nest(rest.partition(")")[2], number + 1)
                program.declare(items, statements(
                    body if ";" in rest or "{" in rest else [Item("return", 0, []), *body]))
            else:
                program.macros[items[0].text] = items[1:]
        lines[number] = "" if directive or not kept else line.partition("#")[0]
    return "\n".join(lines)
