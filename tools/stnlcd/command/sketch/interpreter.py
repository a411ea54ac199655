# SPDX-License-Identifier: GPL-2.0-only
"""Run C's statements and functions."""

import abc
import re
from collections.abc import Iterable
from typing import NamedTuple

from .syntax import Item, Statement, has_word, member, spelled, split, statements, words
from .values import Element, Evaluator, Unknown, Unreadable, Value, combine, unknown

# A longer loop only draws or waits.
MOST_ROUNDS = 300
JUMPS = ("return", "break", "continue")
# A type before the name, or before the first argument
DECLARATION = re.compile(r"(?!return |else )[A-Za-z_][\w:]* "
                         r"(([*&] |[A-Za-z_][\w:]* )+\(|\((void\)|[A-Za-z_]\w* [a-z_]))")


class Function(NamedTuple):
    parameters: list[list[Item]]
    body: list[Statement]


def _parameter(items: list[Item]) -> str:
    names = [word for word in words(split(items, "=")[0]) if re.match(r"\w", word)]
    return names[-1] if names else ""


def _parameters(bracket: Item) -> list[list[Item]]:
    return [items for items in split(bracket.inside) if words(items) not in (["void"], ["="])]


class Interpreter(Evaluator):
    def __init__(self) -> None:
        super().__init__()
        self.functions: dict[str, list[Function]] = {}
        # The default of each function's each argument, which often only a header gives
        self.defaults: dict[tuple[str, int], list[Item]] = {}
        self.running: list[str] = []
        # The statement that is leaving the loop or the function
        self.jump = ""
        self.sent: list[Element] = []

    @abc.abstractmethod
    def listed(self, items: list[Item], has_comma: bool) -> bool:
        """Take words that stand outside any function, unless they are to be run."""

    def declare(self, head: list[Item], body: list[Statement] | None = None) -> None:
        at = words(head).index("(", 1)
        name, parameters = member(head[at - 1].text), _parameters(head[at])
        for index, items in enumerate(parameters):
            for default in split(items, "=")[1:]:
                self.defaults[name, index] = default
        if body is not None:
            self.functions.setdefault(name, []).append(Function(parameters, body))

    def collect(self, block: Iterable[Statement]) -> None:
        """Take note of the functions, which may be called before they are defined."""
        for kind, head, body, _ in block:
            if kind == "function":
                self.declare(head, body)
            elif kind == "{":
                self.collect(body)
            elif not kind and DECLARATION.match(spelled(head)):
                self.declare(head)

    def run(self, block: Iterable[Statement]) -> None:
        for statement in block:
            if self.jump:
                return
            self.step()
            kind, head, body, otherwise = statement
            if kind == "if":
                self.branch(self.value_if_readable(head), lambda: self.run(body),
                            lambda: self.run(otherwise))
            elif kind == "switch":
                self.branch(Unknown("cannot follow a switch; write the bytes of its case in its "
                                    "place"), lambda: self.run(body))
            elif kind in ("for", "while", "do"):
                self._loop(statement)
            elif kind == "enum":
                value: Value = -1
                for items in split(head):
                    value = (self.value_if_readable(items[2:]) if items[2:]
                             else combine(value, "+", 1))
                    self.globals[items[0].text] = value
            elif kind == "{":
                self.run(body)
            elif not kind and head and not DECLARATION.match(spelled(head)):
                self._plain(head)

    def _loop(self, loop: Statement) -> None:
        parts = split(loop.head, ";")
        start, test, advance = parts if len(parts) == 3 else [[], loop.head, []]
        self._plain(start)
        # An endless loop is the program's work, which comes after its set-up.
        if spelled(test) in ("", "1", "true") and not has_word(loop.body, "break"):
            return
        for count in range(MOST_ROUNDS):
            holds = 1 if not test or (loop.kind == "do" and not count) else (
                self.value_if_readable(test))
            self.branch(holds, lambda: self.run(loop.body))
            jump, self.jump = self.jump, self.jump * (self.jump == "return")
            if not holds or isinstance(holds, Unknown) or jump in ("return", "break"):
                return
            self._plain(advance)

    def _plain(self, head: list[Item]) -> None:
        if head and head[0].text in JUMPS:
            if head[1:] and self.running:
                result = self.value_if_readable(head[1:])
                self.locals.setdefault("return", self.doubt or result)
            # What a program leaves for a reason that the text does not show is taken for an error.
            self.jump = head[0].text if self.running and not self.doubt else ""
            return
        has_comma = "," in words(head)
        for items in split(head):
            if self.running or not self.listed(items, has_comma):
                self._effects(items)

    def _effects(self, items: list[Item]) -> None:
        """Of words that are no expression, at least the calls are made."""
        count = len(self.sent)
        try:
            if items[0].text in self.macros and not items[1:]:
                with self.expanding(items[0].text) as body:
                    self.run(statements(body) if words(body)[1:] else [])
            else:
                self.value(items)
        except Unreadable:
            del self.sent[count:]
            for name, bracket in zip(items, items[1:]):
                if bracket.text == "(" and re.match(r"[A-Za-z_]", name.text):
                    self.call(name, split(bracket.inside))

    def follow(self, name: str, arguments: list[Value]) -> Value:
        fitting = [one for one in self.functions[name] if len(one.parameters) >= len(arguments)]
        function = min(fitting or self.functions[name], key=lambda one: len(one.parameters))
        scope: dict[str, Value | Item] = {}
        for index, parameter in enumerate(map(_parameter, function.parameters)):
            default = self.defaults.get((name, index))
            scope[parameter] = (arguments[index] if index < len(arguments) else
                                self.value_if_readable(default) if default else unknown(parameter))
        before, self.locals = self.locals, scope
        self.running.append(name)
        try:
            self.run(function.body)
        finally:
            self.running.pop()
            self.locals, self.jump = before, ""
        result = scope.get("return", unknown(f"{name}()"))
        return unknown(f"{name}()") if isinstance(result, Item) else result
