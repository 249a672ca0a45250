"""Reads a file as the commands would, and says how."""

import warnings
from collections.abc import Iterable, Mapping
from copy import deepcopy
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from .._core.catalogue import Plugin
from .._core.whole_numbers import taking_whole_floats
from .._errors import InputError, Notice, suggest
from .._forecast.counts.columns import YEAR
from .._io.account import Account
from .._io.source import InputFile, Source
from .._scenario.inputs import input_accounts
from .._scenario.layers import shipped_scenarios
from .._scenario.scenario import load_scenario
from .kinds import Request, kinds

SCENARIO = "scenario"


@taking_whole_floats
def check(
    file: Source,
    *,
    kind: str | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    ignore: Iterable[str] | None = None,
    plugins: Iterable[Plugin] | Plugin = (),
    **options: Any,
) -> list[dict[str, Any]]:
    """Says how an input file would be read. It runs nothing and writes nothing.

    Args:
        file: A table, a workbook, a MARK file, a pandas data frame or a scenario.
        kind: What to read it as: "population", "pedigree", "counts", "quotas", "posterior",
            "rainfall", "genotypes", "frequencies", "q", "samples", "histories",
            "table" or "scenario". By default its columns
            decide, and a table that they do not place is refused.
        columns: The file's own names for columns, as {our name: theirs}.
        sheet: The sheet of a workbook.
        encoding: The encoding of a text file.
        ignore: The columns of the table to leave out on purpose.
        plugins: Files with the steps that a scenario uses.
        **options: Those of `wolfabm.recapture.read_histories`, for samples and histories, or
            those by which `wolfabm.assign` reads genotypes.

    Returns:
        An account of the file, and after that of a scenario one of each of its inputs. Each is a
        dictionary with `file`, `kind`, `format`, `sheet`, `encoding`, `rows`, `columns`,
        `columns_left_out`, `rows_left_out`, `assumed` and `facts`. A file that would be refused
        raises `InputError`.
    """
    options = {name: value for name, value in options.items() if value is not None}
    if kind is not None and kind not in (known := [*kinds(), SCENARIO]):
        raise InputError(f"there is no kind '{kind}'. {suggest(kind, known)}")
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always", Notice)
        if kind == SCENARIO or (kind is None and _is_scenario(file)):
            _refuse_options(SCENARIO, options)
            given = {
                "columns": dict(columns or {}) or None,
                "sheet": sheet,
                "encoding": encoding,
                "ignore": ignore,
            }
            first, inputs = _check_scenario(file, plugins, given)
        else:
            file = InputFile.read(file, sheet=sheet, encoding=encoding, ignore=ignore)
            first, inputs = _check_file(Request(file, columns or {}, options), kind), []
    # Notices that no reader has put in its account, such as those about a scenario's steps.
    told = [sentence for account in inputs for sentence in account["assumed"]]
    for each in raised:
        if not issubclass(each.category, Notice):
            warnings.warn_explicit(each.message, each.category, each.filename, each.lineno)
        elif not str(each.message).endswith(tuple(told)):
            first.assume(str(each.message), quietly=True)
    return [first.as_dict(), *inputs]


def _is_scenario(file: Source) -> bool:
    if not isinstance(file, str | PathLike):
        return False
    path = Path(file)
    is_shipped = fspath(file) in shipped_scenarios() and not path.is_file()
    return is_shipped or path.suffix.lower() == ".toml" or (path / "scenario.toml").is_file()


def _check_scenario(
    file: Source, plugins: Iterable[Plugin] | Plugin, given: Mapping[str, Any]
) -> tuple[Account, list[dict[str, Any]]]:
    if not isinstance(file, str | PathLike):
        raise InputError("Give a scenario by its name or its path.")
    scenario = load_scenario(file, plugins=plugins, **given)
    facts = {"Model": scenario.model.name, "Variants": len(scenario.setups)}
    return Account(Path(file).name, SCENARIO, facts=facts), input_accounts(scenario.setups.values())


def _check_file(request: Request, kind: str | None) -> Account:
    known = kinds()
    name = kind or next((name for name, each in known.items() if each.fits(request)), None)
    if name is None and request.count(YEAR):
        name = "counts"  # whose reader asks which column holds the wolves
    if name is None:
        raise InputError(
            f"{request.file}: its columns do not tell what it holds. Say so with --kind, which "
            f"can be {', '.join(known)}. A table of draws is --kind table."
        )
    if not known[name].takes_options:
        _refuse_options(name, request.options)
    try:
        return deepcopy(known[name].read(request))
    except InputError as error:
        if kind:
            raise
        raise InputError(f"{error} (It was read with --kind {name}.)") from None


def _refuse_options(kind: str, options: Mapping[str, Any]) -> None:
    for name in options:
        raise InputError(
            f"--{name.replace('_', '-')} does not apply to --kind {kind}. Leave it out."
        )
