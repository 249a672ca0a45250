"""Hands a command's options to the function that does its work."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from .options import default_folder, parse_changes

if TYPE_CHECKING:
    from .._scenario.scenario import Scenario

Result = TypeVar("Result")

#: The options that stand for keys at the top of a scenario file.
TOP_LEVEL = ("years", "replicates", "seed", "population", "sheet", "encoding", "ignore")


def forward(
    function: Callable[..., Result],
    given: Mapping[str, Any],
    also: Iterable[str] = (),
    /,
    **own: Any,
) -> Result:
    """Calls `function` with `own`, and with each option that has the name of an argument.

    `given` is the command's `locals()`, with any `shared` options. Its `changes` become
    `settings`. `also` names the options that the function takes as `**keywords`.
    """
    from .._files.columns import parse_column_options

    named = _with_shared(given)
    for repeatable in named.keys() & {"without", "plugins", "variants"}:
        named[repeatable] = named[repeatable] or ()
    if "changes" in named:
        # The columns of a starting population are settings of the scenario.
        columns = named.pop("columns") if "population" in named else None
        named["settings"] = parse_changes(named["changes"], columns)
    if "columns" in named:
        named["columns"] = parse_column_options(named["columns"] or [])
    taken = (*inspect.signature(function).parameters, *also)
    return function(**{name: named[name] for name in taken if name in named} | own)


def scenario_from(given: Mapping[str, Any], **own: Any) -> "Scenario":
    """The scenario that a command names, changed by its options."""
    from .._scenario.scenario import load_scenario

    return forward(load_scenario, given, TOP_LEVEL, **own)


def carry_out(
    work: Callable[..., Result], given: Mapping[str, Any], name: str, **own: Any
) -> tuple[Result, Path]:
    """Does a study in the folder --out, or else in results/NAME. Gives that folder too."""
    told = _with_shared(given)
    folder = told["out"] or default_folder(name, reuse=told["overwrite"] or told["resume"])
    return forward(work, given, out=folder, progress=True, **own), folder


def print_findings(found: Any, folder: Path, table: str) -> None:
    print("\n\n".join(found.findings))
    print(f"\nTable:  {folder / table}\nReport: {folder / 'report.html'}")


def _with_shared(given: Mapping[str, Any]) -> dict[str, Any]:
    return {**given, **given.get("shared", {})}
