# SPDX-License-Identifier: GPL-2.0-only
"""The values of C's expressions, where the text may not show them all."""

import abc
import contextlib
import operator
import re
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ... import Error
from .syntax import Item, member, spelled, split, words

NUMBERS = (("0x([0-9a-f]{1,8})u?l?", 16), ("0?b([01]{1,32})", 2), ("0([0-7]{1,9})u?l?", 8),
           ("([0-9]{1,9})u?l?", 10), ("([0-9][0-9a-f]{1,2})h", 16))
# From those that bind least to those that bind most
LEVELS: tuple[dict[str, Callable[[int, int], int]], ...] = (
    {"||": lambda a, b: bool(a or b)}, {"&&": lambda a, b: bool(a and b)}, {"|": operator.or_},
    {"^": operator.xor}, {"&": operator.and_}, {"==": operator.eq, "!=": operator.ne},
    {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge},
    {"<<": lambda a, b: a << b % 32, ">>": lambda a, b: a >> b % 32},
    {"+": operator.add, "-": operator.sub},
    {"*": operator.mul, "/": lambda a, b: b and a // b, "%": lambda a, b: b and a % b})
OPERATORS = {sign: (level, function) for level, signs in enumerate(LEVELS, 1)
             for sign, function in signs.items()}
# Each of these is a binary operator with a constant on its left.
PREFIXES = {"!": (0, "=="), "~": (-1, "^"), "-": (0, "-"), "+": (0, "+")}
ASSIGNMENTS = ("=", *(f"{sign}=" for sign in ("|", "&", "^", "+", "-", "*", "/", "<<", ">>")))
MOST_STEPS = 300_000


@dataclass(frozen=True)
class Unknown:
    why: str


@dataclass(frozen=True)
class Element:
    """A value in an array, or one that is sent."""
    value: "Value"
    line: int


Value = int | Unknown | list[Element]


class TooLong(Error):
    def __init__(self) -> None:
        super().__init__("this runs for too long; paste only the part that sets the display up")


class Unreadable(Exception):
    """The words are no expression."""


def unknown(name: str) -> Unknown:
    return Unknown(f"{name} has no value; paste the line that gives it one, or write a number in "
                   "its place")


def first(value: Value) -> Value:
    """What a pointer points at."""
    if not isinstance(value, list):
        return value
    return value[0].value if value else Unknown("it reads past the end of an array")


def combine(left: Value, sign: str, right: Value) -> Value:
    if isinstance(left, list) and sign == "+" and isinstance(right, int):
        return left[right:]
    # To any other operator, a pointer is only something that is not zero.
    left, right = (1 if isinstance(value, list) else value for value in (left, right))
    if isinstance(left, int) and isinstance(right, int):
        return (OPERATORS[sign][1](left, right) + (1 << 31)) % (1 << 32) - (1 << 31)
    known, other = (left, right) if isinstance(left, int) else (right, left)
    if isinstance(known, int) and sign == ("||" if known else "&&"):
        return int(bool(known))
    return other


class Evaluator(abc.ABC):
    def __init__(self) -> None:
        self.macros: dict[str, list[Item]] = {}
        # An array stays as its bracket until it is used, since most are fonts and pictures.
        self.globals: dict[str, Value | Item] = {"LOW": 0, "HIGH": 1, "false": 0, "true": 1}
        self.locals = self.globals
        # Set within a branch whose condition has no value
        self.doubt: Unknown | None = None
        self.steps, self.most_steps = 0, MOST_STEPS

    @abc.abstractmethod
    def call(self, name: Item, arguments: list[list[Item]]) -> Value:
        """Do what a function does."""

    @abc.abstractmethod
    def array(self, bracket: Item) -> list[Element]:
        """The values in it."""

    def step(self, count: int = 1) -> None:
        self.steps += count
        if self.steps > self.most_steps:
            raise TooLong

    def scope(self, name: str) -> dict[str, Value | Item]:
        return self.locals if name in self.locals else self.globals

    @contextlib.contextmanager
    def expanding(self, macro: str) -> Iterator[list[Item]]:
        """Within its body, a macro does not stand for itself again."""
        body = self.macros.pop(macro)
        try:
            yield body
        finally:
            self.macros[macro] = body

    def variable(self, word: str) -> Value:
        scope, name = self.scope(word), member(word)
        if name in self.macros:
            with self.expanding(name) as body:
                return self.value(body)
        if name in scope:
            if isinstance(found := scope[name], Item):
                scope[name] = unknown(name)
                found = scope[name] = self.array(found)
            return found
        for pattern, base in NUMBERS:
            if digits := re.fullmatch(pattern, word, re.I):
                return int(digits[1], base)
        return unknown(name)

    def assign(self, left: list[Item], sign: str, right: Value | Item) -> None:
        """Declare a variable, if there is a type before it, or change it."""
        names = [word for word in words(left) if re.match(r"(?!PROGMEM$|__)[A-Za-z_]", word)]
        if not names or (len(names) == 1 and len(left) > 1 and not isinstance(right, Item)):
            return
        scope, name = self.locals if names[1:] else self.scope(names[0]), member(names[-1])
        if sign != "=" and not isinstance(right, Item):
            # Libraries count on their members starting as zero.
            right = combine(self.variable(names[-1]) if name in scope else 0, sign[:-1], right)
        scope[name] = right if names[1:] or scope.get(name) == right else self.doubt or right

    def branch(self, test: Value, *ways: Callable[[], object]) -> None:
        """Take the first way or the second. Without a value for the test, take both in doubt."""
        before = self.doubt
        if isinstance(test, Unknown):
            self.doubt = before or test
        for way in ways if isinstance(test, Unknown) else ways[:1] if test else ways[1:]:
            way()
        self.doubt = before

    def value(self, items: list[Item]) -> Value:
        items = [item for item in items if item.text != "\n"]
        self.step(len(signs := words(items)))
        if at := next((at for at, sign in enumerate(signs[:-1]) if sign in ASSIGNMENTS), 0):
            last = items[-1]
            if at + 2 == len(items) and (last.text in "{[" or split(last.inside)[1:]):
                self.assign(items[:at], "=", last)
                return 1
            self.assign(items[:at], signs[at], right := self.value(items[at + 1:]))
            return right
        if "?" in signs and ":" in signs[signs.index("?"):]:
            at = signs.index("?")
            colon, results = signs.index(":", at), []
            self.branch(test := self.value(items[:at]),
                        lambda: results.append(self.value(items[at + 1:colon])),
                        lambda: results.append(self.value(items[colon + 1:])))
            return test if results[1:] else results[0]
        result = self._binary(rest := deque(items), 0)
        if rest:
            raise Unreadable
        return result

    def value_if_readable(self, items: list[Item]) -> Value:
        try:
            return self.value(items)
        except Unreadable:
            return Unknown(f"cannot read {spelled(items)[:40]!r} as a number")

    def _binary(self, rest: deque[Item], above: int) -> Value:
        left = self._unary(rest)
        while rest and (level := OPERATORS.get(rest[0].text, (0,))[0]) > above:
            left = combine(left, rest.popleft().text, self._binary(rest, level))
        return left

    def _unary(self, rest: deque[Item]) -> Value:
        if not rest:
            raise Unreadable
        item = rest.popleft()
        if item.text in PREFIXES:
            return combine(*PREFIXES[item.text], self._unary(rest))
        if item.text in ("*", "&"):
            return first(self._unary(rest)) if item.text == "*" else self._unary(rest)
        if item.text in ("++", "--") and rest:
            self.assign([rest[0]], f"{item.text[0]}=", 1)
            return self._unary(rest)
        if item.text == "(":
            result = self.value(item.inside)
        elif not re.match(r"\w", item.text):
            raise Unreadable
        elif rest and rest[0].text == "(":
            result = self.call(item, split(rest.popleft().inside))
        else:
            result = self.variable(item.text)
        while rest and rest[0].text == "[":
            result = first(combine(result, "+", self.value(rest.popleft().inside)))
        if rest and rest[0].text in ("++", "--"):
            self.assign([item], f"{rest.popleft().text[0]}=", 1)
        return result
