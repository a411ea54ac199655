# SPDX-License-Identifier: GPL-2.0-only
"""The words, brackets and statements of C, as far as a paste has them."""

import re
from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

from ... import Error

# Casts, and the labels of a class
IGNORED = (r"\((?:const |unsigned )*(?:byte|char|int|u?int\d+_t|u8|uchar) ?\*?\)|"
           r"\b(?:public|private|protected) ?:")
# An object stays with its member, as in "lcd.begin".
TOKEN = r"\w+(?:(?:\.|->|::)[A-Za-z_]\w*)*|<<=?|>>=?|&&|\|\||\+\+|--|[-+*/%&|^=!<>]=|\S|\n"
CLOSERS = {"(": ")", "[": "]", "{": "}"}
DEEPEST, LONGEST_WORD = 30, 200
# A statement goes on over a line's end before or after these.
JOINERS = ("=", "|", "+", "&&", "||", "?")


class Item(NamedTuple):
    """A word or a sign, or an opening bracket with all that it encloses."""
    text: str
    line: int
    inside: list["Item"]

    def __str__(self) -> str:
        return self.text + spelled(self.inside) + CLOSERS.get(self.text, "")


class Statement(NamedTuple):
    # A keyword, "function", "{" for any other block, or "" for a plain statement
    kind: str
    head: list[Item]
    body: list["Statement"]
    otherwise: list["Statement"] = []


def spelled(items: Iterable[Item]) -> str:
    return " ".join(str(item) for item in items if item.text != "\n")


def words(items: Iterable[Item]) -> list[str]:
    return [item.text for item in items]


def has_word(block: list[Statement], word: str) -> bool:
    return any(word in words(one.head) or has_word(one.body + one.otherwise, word) for one in block)


def member(name: str) -> str:
    """The name without its object or class."""
    return re.split(r"\.|->|::", name)[-1]


def nest(text: str, line: int = 1) -> list[Item]:
    """A paste may begin or end anywhere, so brackets need not match."""
    levels: list[list[Item]] = [[]]
    for token in re.findall(TOKEN, re.sub(IGNORED, "", text)):
        if len(token) > LONGEST_WORD:
            raise Error(f"line {line}: this is no program")
        if token in CLOSERS.values():
            levels = levels[:-1] or levels
            continue
        levels[-1].append(Item(token, line, []))
        line += token == "\n"
        if token in CLOSERS:
            levels.append(levels[-1][-1].inside)
        if len(levels) > DEEPEST:
            raise Error(f"line {line}: too many brackets are open")
    return levels[0]


def split(items: list[Item], separator: str = ",") -> list[list[Item]]:
    pieces: list[list[Item]] = [[]]
    for item in items:
        if item.text == separator:
            pieces.append([])
        elif item.text != "\n":
            pieces[-1].append(item)
    return [piece for piece in pieces if piece or separator == ";"]


def _next_word(rest: deque[Item]) -> str:
    while rest and rest[0].text == "\n":
        rest.popleft()
    return rest[0].text if rest else ""


def _statement(rest: deque[Item]) -> Statement:
    word = _next_word(rest)
    if word in ("{", "["):
        return Statement("{", [], statements(rest.popleft().inside))
    if word == "do":
        rest.popleft()
        body = [_statement(rest)]
        return Statement(word, _statement(rest).head, body)
    if word in ("if", "for", "while", "switch") and len(rest) > 1 and rest[1].text == "(":
        rest.popleft()
        head, body = rest.popleft().inside, [_statement(rest)]
        if word == "if" and _next_word(rest) == "else":
            rest.popleft()
            return Statement(word, head, body, [_statement(rest)])
        return Statement(word, head, body)

    head = []
    while rest and (item := rest.popleft()).text != ";":
        if item.text == "{" and "=" not in words(head):
            if "enum" in words(head):
                return Statement("enum", item.inside, [])
            return Statement("function" if "(" in words(head[1:]) else "{", head,
                             statements(item.inside))
        if item.text != "\n":
            head.append(item)
        elif _next_word(rest) not in (*JOINERS, "{") and head[-1].text not in JOINERS:
            break
    return Statement("", head, [])


def statements(items: list[Item]) -> list[Statement]:
    """A line's end also ends a statement, as in a list of bytes or in Python."""
    rest, found = deque(items), []
    while _next_word(rest):
        found.append(_statement(rest))
    return found
