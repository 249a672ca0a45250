"""The reference of the commands and of the Python API, as Markdown, from the program itself."""

import inspect
import re
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

import typer.main

from wolfabm._cli.main import app

PINNED = Path(__file__).parents[2] / "tests" / "project" / "public_api.txt"
MODULES = ("wolfabm", "wolfabm.recapture", "wolfabm.matrix", "wolfabm.plugins.salamander")


def command_reference() -> str:
    return "\n".join(_commands("wolfabm", typer.main.get_command(app)))


def _commands(name: str, command: Any) -> Iterator[str]:
    if inner := getattr(command, "commands", None):
        for word in sorted(inner):
            yield from _commands(f"{name} {word}", inner[word])
        return
    yield f"## {name}\n\n{_plain(inspect.cleandoc(command.help))}\n"
    yield "| argument | meaning |\n|---|---|"
    for each in command.params:
        if not getattr(each, "hidden", False):
            yield f"| `{_usage(each)}` | {_plain(_meaning(each))} |"
    yield ""


def _usage(parameter: Any) -> str:
    if parameter.param_type_name == "argument":
        return str(parameter.metavar or parameter.name.upper())
    value = "" if parameter.is_flag else parameter.metavar or "VALUE"
    return f"{parameter.opts[0]} {value}".strip().replace("|", r"\|")


def _meaning(parameter: Any) -> str:
    parts = [text := parameter.help or ""]
    if parameter.default is not None and parameter.default is not False and parameter.show_default:
        parts.append(f"Default: {parameter.default}.")
    if parameter.multiple and "Repeat" not in text:
        parts.append("Repeatable.")
    return " ".join(parts)


def _plain(text: str) -> str:
    return re.sub(r"[*<|]", r"\\\g<0>", text)


def api_reference() -> str:
    pinned = set(PINNED.read_text(encoding="utf-8").splitlines())
    parts = []
    for module in map(import_module, MODULES):
        entries = [f".. currentmodule:: {module.__name__}\n"]
        classes = [name for name in module.__all__ if inspect.isclass(getattr(module, name))]
        entries += [f".. autofunction:: {n}\n" for n in module.__all__ if n not in classes]
        entries += [_class_entry(module, name, pinned) for name in classes]
        parts += [f"## {module.__name__}\n", "```{eval-rst}", *entries, "```\n"]
    return "\n".join(parts)


def _class_entry(module: ModuleType, name: str, pinned: set[str]) -> str:
    """With the members that are promised."""
    kind = getattr(module, name)
    ours = [base for base in kind.__mro__ if base.__module__.startswith("wolfabm")]
    members = {
        member
        for base in ours
        for member, value in vars(base).items()
        if f"{module.__name__}.{name}.{member}" in pinned
        and (inspect.isroutine(value) or inspect.isdatadescriptor(value))
        and getattr(kind, member).__doc__
    }
    listed = f"   :members: {', '.join(sorted(members))}\n" if members else ""
    return f".. autoclass:: {name}\n{listed}"
