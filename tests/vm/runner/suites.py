# SPDX-License-Identifier: GPL-2.0-only
"""The pytest modules, and what each declares at its top level."""

import ast
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from vm import cache, kernels
from vm.errors import UserError

TARGETS = ("test", "long", "clients", "install", "foreign")
DEFAULTS = {"TARGET": "long", "KERNELS": ("debug",), "PACKAGES": (), "PANELS": (), "APPEND": "",
            "CPUS": 1, "MINUTES": 0}
# All that `make test` boots, as it need not be built
QUICK_KERNEL = "stock"


def name_of(path: Path) -> str:
    """A suite is known by its subject and its own name, as in text/unicode."""
    return f"{path.parent.name}/{path.stem.removeprefix('test_')}"


@dataclass(frozen=True)
class Suite:
    path: Path
    target: str
    kernels: tuple[str, ...]
    packages: tuple[str, ...]
    panels: tuple[str, ...]
    append: str
    cpus: int
    minutes: int

    @property
    def on_host(self) -> bool:
        return not self.kernels

    @property
    def name(self) -> str:
        return name_of(self.path)


def read(path: Path) -> Suite:
    """Read the declarations without importing the module, whose packages may be missing."""
    try:
        statements = ast.parse(path.read_text()).body
    except SyntaxError as error:
        raise UserError(f"{path}:{error.lineno}: {error.msg}") from error
    values: dict[str, Any] = dict(DEFAULTS)
    for statement in statements:
        match statement:
            case ast.Assign(targets=[ast.Name(id=name)]) if name in DEFAULTS:
                kind = type(DEFAULTS[name])
                try:
                    values[name] = ast.literal_eval(statement.value)
                except ValueError:
                    values[name] = None
                if not isinstance(values[name], kind):
                    raise UserError(f"{path}: {name} must be a literal {kind.__name__}")
    if values["TARGET"] not in TARGETS:
        raise UserError(f"{path}: TARGET must be one of {', '.join(TARGETS)}")
    if set(values["KERNELS"]) - set(kernels.NAMES):
        raise UserError(f"{path}: KERNELS must name some of {', '.join(kernels.NAMES)}")
    if values["TARGET"] == "test" and values["KERNELS"] and QUICK_KERNEL not in values["KERNELS"]:
        raise UserError(f"{path}: KERNELS must include {QUICK_KERNEL} for make test")
    return Suite(path, **{name.lower(): value for name, value in values.items()})


def find() -> list[Suite]:
    return [read(path) for path in sorted(cache.CHECKOUT.glob("tests/e2e/*/test_*.py"))]
