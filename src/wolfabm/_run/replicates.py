"""The unit of work: some replicates of one variant, turned into tables where they ran."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from .._core.outputs import Columns, Outcome
from .._core.setup import Setup
from .._errors import StepError
from .._io.writing import format_rows
from .record import replicate_stem
from .results.tables import body_text
from .workers.job import Job, simulate

#: A table's header and the text of its rows.
Part = tuple[str, str]
#: Adds to the yearly rows of a set-up, given the names of its other tables.
Amend = Callable[[Setup, pd.DataFrame, Collection[str]], None]


@dataclass
class Product:
    """Either `frames`, or for a folder `parts` and `files`."""

    frames: dict[str, pd.DataFrame] = field(default_factory=dict)
    parts: dict[str, Part] = field(default_factory=dict)
    files: dict[str, str] = field(default_factory=dict)


def perform(
    columns: Sequence[str], as_text: bool, job: Job, amend: Amend, wanted: range
) -> Product:
    """`columns` are the census columns of the whole run; a variant may lack some."""
    setup = job.setup
    # A vectorised model draws for a whole batch, so an extension starts where the batch does.
    skipped = wanted.start % setup.model.batch
    ran = simulate([setup] * (skipped + len(wanted)), wanted.start - skipped)
    outcomes = dict(zip(wanted, ran[skipped:], strict=True))
    pieces = _tables_by_name(setup, outcomes)
    tables = ((name, *_header_and_rows(setup.label, own)) for name, own in pieces.items())
    yearly = _yearly(setup, outcomes, columns)
    amend(setup, yearly, pieces)
    if not as_text:
        frames = {name: pd.DataFrame(rows, columns=header) for name, header, rows in tables}
        return Product(frames={"yearly": yearly} | frames)
    parts = {"yearly": (format_rows([list(yearly.columns)]), body_text(yearly))}
    parts |= {name: (format_rows([header]), format_rows(rows)) for name, header, rows in tables}
    return Product(parts=parts, files=_files(setup.label, outcomes))


def _yearly(setup: Setup, outcomes: Mapping[int, Outcome], names: Sequence[str]) -> pd.DataFrame:
    years = setup.settings.years + 1
    values = np.full((len(names), len(outcomes), years), np.nan)
    positions = {name: position for position, name in enumerate(names)}
    for row, outcome in enumerate(outcomes.values()):
        for name, column in outcome.yearly.items():
            if name not in positions or len(column) != years:
                raise StepError(
                    f"The {setup.model.name} model's column '{name}' must be among its columns() "
                    f"and have a value for each year from 0 to {years - 1}."
                )
            values[positions[name], row] = column
    frame = pd.DataFrame(values.reshape(len(names), -1).T, columns=list(names))
    frame.insert(0, "year", np.tile(np.arange(years), len(outcomes)))
    if (start := setup.settings.start_year) is not None:
        frame.insert(1, "calendar_year", frame["year"] + start)
    frame.insert(0, "replicate", np.repeat(list(outcomes), years))
    frame.insert(0, "variant", setup.label)
    return frame


def _tables_by_name(setup: Setup, outcomes: Mapping[int, Outcome]) -> dict[str, dict[int, Columns]]:
    tables: dict[str, dict[int, Columns]] = {}
    for replicate, outcome in outcomes.items():
        for name, table in (*outcome.tables.items(), *outcome.files.items()):
            if isinstance(table, str):
                _check_table(name.partition(".")[0], {})
            else:
                _check_table(name, table)
        own = dict(outcome.tables)
        if drawn := setup.drawn_values(replicate):
            own["draws"] = {key: [value] for key, value in drawn.items()}
        for name, table in own.items():
            tables.setdefault(name, {})[replicate] = table
    return tables


def _check_table(name: str, table: Any) -> None:
    if not re.fullmatch(r"\w[\w-]*", name) or name in _TAKEN_NAMES:
        raise StepError(f"A step wrote a table called '{name}'. Give it a plain name of its own.")
    if len({len(column) for column in table.values()}) > 1:
        raise StepError(f"A step wrote the table '{name}' with columns of different lengths.")


_TAKEN_NAMES = ("yearly", "summary", "draws", "comparison", "inputs", "plugins")


def _header_and_rows(label: str, pieces: Mapping[int, Columns]) -> tuple[list[str], list[tuple]]:
    names = list(dict.fromkeys(name for table in pieces.values() for name in table))
    rows = []
    for replicate, table in pieces.items():
        blank = [None] * len(next(iter(table.values()), ()))
        columns = [table.get(name, blank) for name in names]
        rows += [(label, replicate, *row) for row in zip(*columns, strict=True)]
    return ["variant", "replicate", *names], rows


def _files(label: str, outcomes: Mapping[int, Outcome]) -> dict[str, str]:
    stem = replicate_stem(label)
    files = {}
    for replicate, outcome in outcomes.items():
        for name, content in outcome.files.items():
            folder, _, suffix = name.partition(".")
            if not re.fullmatch(r"\w*", suffix):
                raise StepError(f"A step wrote a file called '{name}'. Give it a plain suffix.")
            if not isinstance(content, str):
                content = format_rows([list(content), *zip(*content.values(), strict=True)])
            files[f"{folder}/{stem}-{replicate}.{suffix or 'csv'}"] = content
    return files
