# SPDX-License-Identifier: GPL-2.0-only
"""Run a sketch's statements, and collect the command bytes that they send."""

import contextlib
import re
from collections.abc import Iterable
from typing import NamedTuple

from . import calls
from .syntax import Item, Statement, has_word, member, spelled, split, statements, words
from .values import (Element, Evaluator, TooLong, Unknown, Unreadable, Value, combine, first,
                     unknown)

# A longer loop only draws or waits.
MOST_ROUNDS = 300
HELPER_STEPS = 10_000
# What follows each control byte of an I2C message
CONTROL_BYTES = {0x00: "command", 0x40: "data", 0x80: "one command", 0xc0: "one data"}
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


class Program(Evaluator):
    def __init__(self) -> None:
        super().__init__()
        self.functions: dict[str, list[Function]] = {}
        # The default of each function's each argument, which often only a header gives
        self.defaults: dict[tuple[str, int], list[Item]] = {}
        self.running: list[str] = []
        self.called: set[str] = set()
        self.sent: list[Element] = []
        # The functions that may send commands, but could not be followed
        self.left_out: list[str] = []
        # What a bare transfer's next byte is. After the start of an I2C message, it is "control".
        self.expected = "command"
        self.dc_high = False
        # The statement that is leaving the loop or the function
        self.jump = ""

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
            if self.running or not self._listed(items, has_comma):
                self._effects(items)

    def _listed(self, items: list[Item], has_comma: bool) -> bool:
        """Outside functions, a number that stands alone is one of a list of bytes."""
        word = items[0].text
        if all(re.match(r"\d", item.text) for item in items):
            pieces = [[item] for item in items]
        elif "=" in words(items) or any(item.text == "(" and re.match(r"\w", before.text)
                                        for before, item in zip(items, items[1:])):
            return False
        elif re.match(r"[\d(]", word) or (word.isupper() and not calls.BESIDE.search(word) and (
                has_comma or isinstance(self.value_if_readable(items[:1]), int))):
            pieces = [items]
        else:
            return False
        for piece in pieces:
            self.send(self.value_if_readable(piece), piece[0].line)
        return True

    def _effects(self, items: list[Item]) -> None:
        """Of words that are no expression, at least the calls are made."""
        count = len(self.sent)
        try:
            if items[0].text in self.macros and not items[1:]:
                body = self.macros.pop(items[0].text)
                self.run(statements(body) if words(body)[1:] else [])
                self.macros[items[0].text] = body
            else:
                self.value(items)
        except Unreadable:
            del self.sent[count:]
            for name, bracket in zip(items, items[1:]):
                if bracket.text == "(" and re.match(r"[A-Za-z_]", name.text):
                    self.call(name, split(bracket.inside))

    def array(self, bracket: Item) -> list[Element]:
        """An element may be a macro that stands for several bytes, or for none."""
        before, self.sent, self.expected = self.sent, [], "command"
        for items in split(bracket.inside):
            count, name = len(self.sent), items[0].text
            value = self.value_if_readable(items)
            is_marker = calls.BESIDE.search(name) or name.endswith("_ADR")
            if len(self.sent) == count and (isinstance(value, int) or not is_marker):
                self.send(value, items[0].line)
        elements, self.sent, self.expected = self.sent, before, "command"
        return elements

    def send(self, value: Value, line: int) -> None:
        if isinstance(value, list):
            for element in value:
                self.send(element.value, element.line)
        elif self.expected == "control" and isinstance(value, int) and value in CONTROL_BYTES:
            self.expected = CONTROL_BYTES[value]
        else:
            if not self.expected.endswith("data"):
                self.sent.append(Element(self.doubt or value, line))
            self.expected = ("control" if self.expected.startswith("one") else
                             "data" if self.expected == "data" else "command")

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

    def _is_clear(self, since: int) -> bool:
        return all(isinstance(element.value, int) for element in self.sent[since:])

    def _try(self, name: str, arguments: list[Value]) -> Value:
        """A function that may only draw is left out, if it is long or its bytes are not clear."""
        count, doubt, most = len(self.sent), self.doubt, self.most_steps
        self.most_steps = min(most, self.steps + HELPER_STEPS)
        try:
            with contextlib.suppress(TooLong):
                result = self.follow(name, arguments)
                if self._is_clear(count):
                    return result
        finally:
            self.doubt, self.most_steps = doubt, most
        del self.sent[count:]
        self.left_out.append(name)
        return unknown(f"{name}()")

    def _built_in(self, name: str, arguments: list[list[Item]]) -> Value | None:
        if name == "sizeof":
            value = self.value_if_readable(arguments[0]) if arguments else 1
            return len(value) if isinstance(value, list) else 1
        if arguments and re.fullmatch(r"_BV|bit|BIT|pgm_read_byte\w*", name):
            value = first(self.value_if_readable(arguments[0]))
            return value if name.startswith("pgm") else combine(1, "<<", value)
        if calls.STARTS_MESSAGE.search(name):
            self.expected = "data" if any(map(calls.is_elsewhere, arguments[:1])) else "control"
        elif calls.ENDS_MESSAGE.search(name):
            self.expected = "command"
        elif name == "U8G_ESC_ADR":
            self.expected = "command" if words(sum(arguments, [])) == ["0"] else "data"
        elif name == "digitalWrite" and arguments[1:]:
            if calls.DC_PIN.fullmatch(spelled(arguments[0])):
                self.dc_high = self.value_if_readable(arguments[1]) == 1
        else:
            return None
        return unknown(f"{name}()")

    def call(self, name: Item, arguments: list[list[Item]]) -> Value:
        """Functions that send are known by their names, since they end in pins and registers."""
        if (result := self._built_in(name.text, arguments)) is not None:
            return result
        own = member(name.text)
        is_bus = calls.BUS_METHOD.match(name.text)
        defined = own in self.functions and own not in self.running and not is_bus
        matters = calls.SETTING.search(own) or calls.SETS_UP.search(own)
        is_command = calls.COMMAND.search(own)

        if calls.BARE_SPI.fullmatch(name.text):
            self._send_arguments([] if self.dc_high else arguments[-1:])
        elif calls.BESIDE.search(name.text):
            pass
        elif is_command and arguments and not matters:
            count, wanted = len(self.sent), calls.commands_among(own, arguments)
            # It may put several arguments together, and hand that to the function for data.
            if defined and wanted[1:]:
                self.follow(own, [self.value_if_readable(items) for items in arguments])
            if not self.sent[count:] or not self._is_clear(count):
                del self.sent[count:]
                self._send_arguments(wanted)
        elif calls.DATA.search(own) and not any(map(calls.COMMAND.search, self.running[-1:])):
            pass
        elif calls.SENDS.search(own) and arguments and not matters:
            if is_bus or not calls.OTHERS_METHOD.match(name.text):
                self._send_arguments(calls.commands_among(own, arguments))
        elif defined:
            self.called.add(own)
            follow = self.follow if matters else self._try
            return follow(own, [self.value_if_readable(items) for items in arguments])
        elif calls.SETTING.search(own):
            self.send(Unknown(f"cannot tell what {own}() sends; paste that function too, or write "
                              "its bytes in its place"), name.line)
        else:
            self.left_out.append(own)
        return unknown(f"{own}()")

    def _send_arguments(self, arguments: list[list[Item]]) -> None:
        """Beside an array, the other arguments are its length and the like."""
        elements = [Element(self.value_if_readable(items), items[0].line) for items in arguments]
        for element in [one for one in elements if isinstance(one.value, list)] or elements:
            self.send(element.value, element.line)
