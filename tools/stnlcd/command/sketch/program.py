# SPDX-License-Identifier: GPL-2.0-only
"""Collect the command bytes that a sketch's calls send."""

import contextlib
import re

from . import calls
from .interpreter import Interpreter
from .syntax import Item, member, spelled, split, words
from .values import Element, TooLong, Unknown, Value, combine, first, unknown

HELPER_STEPS = 10_000
# What follows each control byte of an I2C message
CONTROL_BYTES = {0x00: "command", 0x40: "data", 0x80: "one command", 0xc0: "one data"}


class Program(Interpreter):
    def __init__(self) -> None:
        super().__init__()
        self.called: set[str] = set()
        # The functions that may send commands, but could not be followed
        self.left_out: list[str] = []
        # What a bare transfer's next byte is. After the start of an I2C message, it is "control".
        self.expected = "command"
        self.dc_high = False

    def listed(self, items: list[Item], has_comma: bool) -> bool:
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

    def array(self, bracket: Item) -> list[Element]:
        """An element may be a macro that stands for several bytes, or for none."""
        before = self.sent, self.expected, self.doubt
        self.sent, self.expected, self.doubt = [], "command", None
        try:
            for items in split(bracket.inside):
                count, name = len(self.sent), items[0].text
                value = self.value_if_readable(items)
                is_marker = calls.BESIDE.search(name) or name.endswith("_ADR")
                if len(self.sent) == count and (isinstance(value, int) or not is_marker):
                    self.send(value, items[0].line)
            return self.sent
        finally:
            self.sent, self.expected, self.doubt = before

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

    def _is_clear(self, since: int) -> bool:
        return all(isinstance(element.value, int) for element in self.sent[since:])

    def _try(self, name: str, arguments: list[Value]) -> Value:
        """A function that may only draw is left out, if it is long or its bytes are not clear."""
        count, doubt, most = len(self.sent), self.doubt, self.most_steps
        others = len(self.left_out)
        self.most_steps = min(most, self.steps + HELPER_STEPS)
        try:
            with contextlib.suppress(TooLong):
                result = self.follow(name, arguments)
                if self._is_clear(count):
                    return result
        finally:
            self.doubt, self.most_steps = doubt, most
        del self.sent[count:]
        self.expected = "command"
        self.left_out[others:] = [name]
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
                # Those arguments may be sent in turn, as here, or be put together.
                if wanted[1:] and len(wanted) == len(self.sent) - count and not own.isupper():
                    self.left_out.append(own)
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
            self.send(Unknown(f"cannot tell what {own}() sends; paste that function too, write "
                              "its bytes in its place, or take it out"), name.line)
        else:
            self.left_out.append(own)
        return unknown(f"{own}()")

    def _send_arguments(self, arguments: list[list[Item]]) -> None:
        """Beside an array, the other arguments are its length and the like."""
        elements = [Element(self.value_if_readable(items), items[0].line) for items in arguments]
        for element in [one for one in elements if isinstance(one.value, list)] or elements:
            self.send(element.value, element.line)
