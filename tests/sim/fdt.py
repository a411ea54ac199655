# SPDX-License-Identifier: GPL-2.0-only
"""Write device-tree overlays. Starting dtc for each panel is too slow under emulation."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass, field

MAGIC = 0xD00DFEED
VERSION, OLDEST_COMPATIBLE_VERSION = 17, 16
BEGIN_NODE, END_NODE, PROPERTY, END = 1, 2, 3, 9
HEADER_SIZE = 40
NO_RESERVED_MEMORY = bytes(16)


@dataclass(frozen=True)
class Reference:
    """A phandle with its argument cells."""

    node: "Node"
    args: tuple[int, ...] = ()


# None is a boolean property.
Value = None | str | list[int] | list[Reference]


@dataclass(eq=False)
class Node:
    """A node with its properties and children."""

    name: str
    props: dict[str, Value] = field(default_factory=dict)
    children: list["Node"] = field(default_factory=list)

    def walk(self) -> Iterator["Node"]:
        """Yield this node and all below it."""
        yield self
        for child in self.children:
            yield from child.walk()


def _cells(*numbers: int) -> bytes:
    return b"".join(struct.pack(">I", number & 0xFFFFFFFF) for number in numbers)


def _padded(data: bytes) -> bytes:
    return data + bytes(-len(data) % 4)


def _encode(value: Value) -> bytes:
    if value is None:
        return b""
    if isinstance(value, str):
        return value.encode() + b"\0"
    return _cells(*(cell for cell in value if isinstance(cell, int)))


def _resolve(node: Node, phandles: dict[Node, int]) -> tuple[Node, Node]:
    """Return a copy of node with numbers for references, and where in it those numbers are."""
    copy, fixups = Node(node.name, dict(node.props)), Node(node.name)
    if node in phandles:
        copy.props["phandle"] = [phandles[node]]
    for name, value in node.props.items():
        cells: list[int] = []
        offsets: list[int] = []
        for reference in references(value):
            offsets.append(4 * len(cells))
            cells += [phandles[reference.node], *reference.args]
        if offsets:
            copy.props[name], fixups.props[name] = cells, offsets
    for child in node.children:
        child_copy, child_fixups = _resolve(child, phandles)
        copy.children.append(child_copy)
        if child_fixups.props or child_fixups.children:
            fixups.children.append(child_fixups)
    return copy, fixups


def references(value: Value) -> list[Reference]:
    """Return the references in a property's value."""
    if not isinstance(value, list):
        return []
    return [item for item in value if isinstance(item, Reference)]


def to_blob(root: Node) -> bytes:
    """Flatten a tree that holds no Reference."""
    strings = bytearray()

    def flatten(node: Node) -> bytes:
        out = _cells(BEGIN_NODE) + _padded(node.name.encode() + b"\0")
        for name, value in node.props.items():
            key, data = name.encode() + b"\0", _encode(value)
            if key not in strings:
                strings.extend(key)
            out += _cells(PROPERTY, len(data), strings.index(key)) + _padded(data)
        return out + b"".join(map(flatten, node.children)) + _cells(END_NODE)

    structure = flatten(root) + _cells(END)
    structure_at = HEADER_SIZE + len(NO_RESERVED_MEMORY)
    strings_at = structure_at + len(structure)
    header = _cells(MAGIC, strings_at + len(strings), structure_at, strings_at, HEADER_SIZE,
                    VERSION, OLDEST_COMPATIBLE_VERSION, 0, len(strings), len(structure))
    return header + NO_RESERVED_MEMORY + structure + bytes(strings)


def to_overlay(fragments: list[tuple[str, list[Node]]]) -> bytes:
    """Return an overlay that adds each list of nodes under its path."""
    root = Node("")
    for number, (path, nodes) in enumerate(fragments):
        root.children.append(
            Node(f"fragment@{number}", {"target-path": path}, [Node("__overlay__", {}, nodes)]))

    phandles: dict[Node, int] = {}
    for node in root.walk():
        for value in node.props.values():
            for reference in references(value):
                phandles.setdefault(reference.node, len(phandles) + 1)

    root, fixups = _resolve(root, phandles)
    root.children.append(Node("__local_fixups__", {}, fixups.children))
    return to_blob(root)
