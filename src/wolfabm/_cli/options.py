"""The options that several commands share."""

import re
import tomllib
from collections.abc import Callable, Mapping
from inspect import Signature, signature
from itertools import count
from pathlib import Path
from typing import Annotated, Any, NamedTuple

from typer import Argument, Option

from .._errors import InputError

RESULTS = Path("results")


def argument(metavar: str, text: str) -> Any:
    return Argument(metavar=metavar, help=text)


def option(metavar: str, text: str, *names: str) -> Any:
    return Option(*names, metavar=metavar, help=text)


ScenarioName = Annotated[str, argument("SCENARIO", "A shipped scenario's name, or a .toml file.")]
Years = Annotated[int | None, option("N", "Years to simulate.")]
Replicates = Annotated[int | None, option("N", "Runs of each variant.")]
Seed = Annotated[int | None, option("N", "Fixes every random draw.")]
Jobs = Annotated[int | None, option("N", "Worker processes; by default every core.")]
Scheduler = Annotated[str | None, option("ADDRESS", "Run on this Dask cluster.")]
Resume = Annotated[bool, Option("--resume", help="Continue the work in the folder.")]
Overwrite = Annotated[bool, Option("--overwrite", help="Replace the results in the folder.")]
Changes = Annotated[
    list[str] | None, option("KEY=VALUE", "Change a parameter, as in mortality.pup=0.5.", "--set")
]
Without = Annotated[list[str] | None, option("STEP", "Leave a step out.")]
PopulationFile = Annotated[Path | None, option("FILE", "Start from your own table of wolves.")]
ColumnNames = Annotated[
    list[str] | None,
    option("OURS=THEIRS", "Name a column of that table: mother=Mutter.", "--column"),
]
Sheet = Annotated[str | None, option("NAME", "The sheet of a workbook to read.")]
Encoding = Annotated[str | None, option("NAME", "The encoding of a text file, such as shift-jis.")]
Ignore = Annotated[list[str] | None, option("COLUMN", "Leave this column of the table out.")]
Plugins = Annotated[list[Path] | None, option("FILE.py", "Load your own steps.", "--plugin")]
Variants = Annotated[list[str] | None, option("LABEL", "Take only this variant.", "--variant")]
Reference = Annotated[str | None, option("LABEL", "The variant that the others are compared with.")]
HelpfulJobs = Annotated[int | None, option("N", "Worker processes. Default: all that help.")]
States = Annotated[
    str,
    option(
        "posterior|viterbi",
        "An unclassed animal is shared between the states or, as published, "
        "given its likelier one.",
    ),
]
AsJson = Annotated[bool, Option("--json", help="Print the result as JSON.")]


class ScenarioOptions(NamedTuple):
    seed: Seed = None
    changes: Changes = None
    without: Without = None
    population: PopulationFile = None
    columns: ColumnNames = None
    sheet: Sheet = None
    encoding: Encoding = None
    ignore: Ignore = None
    plugins: Plugins = None
    variants: Variants = None


class WorkOptions(NamedTuple):
    jobs: Jobs = None
    scheduler: Scheduler = None
    resume: Resume = False
    overwrite: Overwrite = False


def also_taking(*groups: type) -> Callable[[Any], Any]:
    """Gives a command the options of these groups, after its own. It gets them as `**shared`."""

    def extend(command: Any) -> Any:
        *own, _ = signature(command).parameters.values()
        shared = [each for group in groups for each in signature(group).parameters.values()]
        command.__signature__ = Signature([*own, *shared])
        return command

    return extend


def parse_columns(columns: list[str] | None) -> dict[str, str]:
    """The values of --column, as {our name: theirs}."""
    from .._io.columns import parse_column_options

    return parse_column_options(columns or [])


def scenario_arguments(
    changes: list[str] | None,
    columns: list[str] | None,
    without: list[str] | None,
    plugins: list[Path] | None,
    variants: list[str] | None,
    **others: Any,
) -> dict[str, Any]:
    """`ScenarioOptions` as the Python functions take them. Other options pass unchanged."""
    return {
        # The columns of a starting population are settings of the scenario.
        "settings": parse_changes(changes, columns),
        "without": without or (),
        "plugins": plugins or (),
        "variants": variants or (),
        **others,
    }


def parse_changes(changes: list[str] | None, columns: list[str] | None = None) -> dict[str, Any]:
    """The values of --set and --column, by dotted key."""
    named = parse_columns(columns)
    settings: dict[str, Any] = {f"columns.{ours}": theirs for ours, theirs in named.items()}
    for change in changes or []:
        key, equals, text = (part.strip() for part in change.partition("="))
        if not (key and equals and text):
            raise InputError(f"--set {change}: write KEY=VALUE, such as --set mortality.pup=0.5.")
        settings[key] = _value(change, text)
    return settings


def study_folder(out: Path | None, name: str, shared: Mapping[str, Any]) -> Path:
    """--out, or else results/NAME. `shared` holds the `WorkOptions`."""
    return out or default_folder(name, reuse=shared["overwrite"] or shared["resume"])


def default_folder(name: str, *, reuse: bool = False) -> Path:
    """results/NAME, numbered past those that exist. `reuse` takes the last of those instead."""

    def numbered(number: int) -> Path:
        return RESULTS / (name if number == 1 else f"{name}-{number}")

    free = next(number for number in count(1) if not numbered(number).exists())
    return numbered(max(free - 1, 1) if reuse else free)


def _value(change: str, text: str) -> Any:
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        # The shell strips quotes, so a bare word is taken as text.
        if text[0] not in "[{\"'" and not re.fullmatch(r"-?\d+,\d+", text):
            return text
        raise InputError(
            f"--set {change}: the value is not valid TOML. Write 0.5, true, [1, 2] or, for a "
            """list of names, '["a", "b"]'."""
        ) from None
