"""The options that several commands share."""

import re
import tomllib
from itertools import count
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from .._errors import InputError

RESULTS = Path("results")

ScenarioName = Annotated[
    str, Argument(metavar="SCENARIO", help="A shipped scenario's name, or a .toml file.")
]
Years = Annotated[int | None, Option(metavar="N", help="Years to simulate.")]
Replicates = Annotated[int | None, Option(metavar="N", help="Runs of each variant.")]
Seed = Annotated[int | None, Option(metavar="N", help="Fixes every random draw.")]
Jobs = Annotated[int | None, Option(metavar="N", help="Worker processes; by default every core.")]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask cluster.")]
Resume = Annotated[bool, Option("--resume", help="Continue the work in the folder.")]
Overwrite = Annotated[bool, Option("--overwrite", help="Replace the results in the folder.")]
Changes = Annotated[
    list[str] | None,
    Option("--set", metavar="KEY=VALUE", help="Change a parameter, as in mortality.pup=0.5."),
]
Without = Annotated[list[str] | None, Option(metavar="STEP", help="Leave a step out.")]
PopulationFile = Annotated[
    Path | None, Option(metavar="FILE", help="Start from your own table of wolves.")
]
ColumnNames = Annotated[
    list[str] | None,
    Option("--column", metavar="OURS=THEIRS", help="Name a column of that table: mother=Mutter."),
]
Sheet = Annotated[str | None, Option(metavar="NAME", help="The sheet of a workbook to read.")]
Encoding = Annotated[
    str | None, Option(metavar="NAME", help="The encoding of a text file, such as shift-jis.")
]
Plugins = Annotated[
    list[Path] | None, Option("--plugin", metavar="FILE.py", help="Load your own steps.")
]
Variants = Annotated[
    list[str] | None, Option("--variant", metavar="LABEL", help="Take only this variant.")
]
Reference = Annotated[
    str | None, Option(metavar="LABEL", help="The variant that the others are compared with.")
]
HelpfulJobs = Annotated[
    int | None, Option(metavar="N", help="Worker processes. Default: all that help.")
]
States = Annotated[
    str, Option(metavar="viterbi|posterior", help="How unclassed animals are counted.")
]
AsJson = Annotated[bool, Option("--json", help="Print the result as JSON.")]


def option(metavar: str, text: str, *names: str) -> Any:
    return Option(*names, metavar=metavar, help=text)


def parse_changes(changes: list[str] | None, columns: list[str] | None = None) -> dict[str, Any]:
    """The values of --set and --column, by dotted key."""
    from .._files.columns import parse_column_options

    named = parse_column_options(columns or [])
    settings: dict[str, Any] = {f"columns.{ours}": theirs for ours, theirs in named.items()}
    for change in changes or []:
        key, equals, text = (part.strip() for part in change.partition("="))
        if not (key and equals and text):
            raise InputError(f"--set {change}: write KEY=VALUE, such as --set mortality.pup=0.5.")
        settings[key] = _value(change, text)
    return settings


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
