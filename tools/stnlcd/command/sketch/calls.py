# SPDX-License-Identifier: GPL-2.0-only
"""What the names in a sketch say about its functions and their arguments."""

import re

from .syntax import Item, spelled

# A function that sets the display up, and one that changes a setting. Neither may be left out.
SETS_UP = re.compile(r"init|begin|setup", re.I)
SETTING = re.compile(r"contrast|bright|bias|volume|vop|ratio(?!n)|power|invert|flip|mirror|"
                     r"function_?set", re.I)
# What the rest of the board does, and drawing
BESIDE = re.compile(
    r"^(range|mem(set|cpy)|random\w*|map|min|max|if|for|while)$|delay|dly|sleep|wait|millis|gpio|"
    r"(?-i:\bpin|_pin|Pin|PIN)|digital|analog|print|serial|uart|eeprom|rtc|settings|clock|order|"
    r"transaction|rgb|color|backlight|clear|cls|fill|draw|goto|xy|cursor|string|"
    r"(_d1|rst|_cs|_vcc|_end|(start|end)_transfer)$|"
    r"^_?(wire|spi|i2c|twi)\w*(\.|->|_)?(begin$|init|(?<!s)end$|stop|set)", re.I)
BUS_METHOD = re.compile(r"((this|self)(\.|->))?_?(wire|spi|i2c)\w*(\.|->)", re.I)
OTHERS_METHOD = re.compile(r"(?!this|self)\w+(\.|->)")
DATA = re.compile(r"dat(a|\b|_)|buf", re.I)
COMMAND = re.compile(r"cmd|command|instr|(\b|_|write)(comm?|ins|ca*)$", re.I)
SENDS = re.compile(r"wr(?!ap)|send|transfer|(\b|_)(spi(?!n)|i2c|out|put)|byte", re.I)
STARTS_MESSAGE = re.compile(r"beginTransmission$|(i2c|twi)_?start", re.I)
ENDS_MESSAGE = re.compile(r"endTransmission$|(i2c|twi)_?stop", re.I)
# These send to whatever the D/C pin selects.
BARE_SPI = re.compile(r"SPI\d?\.(transfer|write)|shiftOut")
DC_PIN = re.compile(r"(.*[^a-z]|lcd|pin)?(dc|cd|a0|rs)(_?pin)?", re.I)
# An argument that says what the byte beside it is
FOR_COMMAND = re.compile(r"0|(\w+_)?(c|cmd|comm?|command|instruction|low|false)", re.I)
FOR_DATA = re.compile(r"1|(\w+_)?(d|dat|data|high|true)", re.I)
ADDRESS = re.compile(r"(\w*?)_*addr(ess)?(_\w+)?", re.I)
# How the name of the display's address begins. UltraChip's have a second one, for data.
DISPLAY = re.compile(r"(\w*(lcd|disp|screen|st7|ste2|uc1|rw1|aip)\w*|_?(i2c|slave|dev\w*|chip)?)"
                     r"(?<!_d)(?<!data)", re.I)


def is_elsewhere(address: list[Item]) -> bool:
    """Whether an I2C address has the name of another device."""
    name = ADDRESS.fullmatch(spelled(address))
    return bool(name and not DISPLAY.fullmatch(name[1]))


def commands_among(function: str, arguments: list[list[Item]]) -> list[list[Item]]:
    """The arguments of a function that sends, without those that only say how."""
    if arguments[1:] and "i2c" in function.lower() and ADDRESS.fullmatch(spelled(arguments[0])):
        return [] if is_elsewhere(arguments[0]) else arguments[1:]
    if pointers := [items for items in arguments if items[0].text == "&"]:
        return pointers[-1:]
    if len(arguments) == 2:
        left, right = map(spelled, arguments)
        # After a command, a 0 or a 1 is its argument.
        if right.isdigit() and COMMAND.search(function):
            right = ""
        for says, byte in (left, arguments[1]), (right, arguments[0]):
            if FOR_COMMAND.fullmatch(says):
                return [byte]
            if FOR_DATA.fullmatch(says):
                return []
    return arguments
