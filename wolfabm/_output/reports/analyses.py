"""Gathers the analyses that apply to a run, and writes them with the report."""

from collections.abc import Callable, Iterable, Sequence
from copy import copy
from os import PathLike
from pathlib import Path

import pandas as pd

from ..._core.catalogue import Catalogue, Plugin
from ..._core.outputs import Analysis
from ..._core.setup import describe_failure
from ..._errors import InputError, StepError, notice
from ..._files.writing import check_writable, write_text
from ..._scenario.scenario import reference_variant
from ..results.folder import load
from ..results.results import Results
from ..results.store import REPORT
from ..results.tables import table_text


def report(
    results: Results | str | PathLike[str],
    out: str | PathLike[str] | None = None,
    *,
    reference: str | None = None,
    plugins: Iterable[Plugin] = (),
    overwrite: bool = False,
) -> Path:
    """Draws the report of results, or of a result folder, and returns its path.

    Without `out` it replaces the folder's own report and analyses. `plugins` are needed only for
    the sections that they add: no code is ever run from a result folder.
    """
    results = copy(results) if isinstance(results, Results) else load(results)
    if reference is not None:
        results.reference = reference_variant(reference, results.variants)
    catalogue = Catalogue(plugins)
    if out is not None:
        check_writable(out, overwrite=overwrite)
        write_text(out, _page(results, _analyses(results, catalogue)), overwrite=overwrite)
        return Path(out)
    if results.folder is None:
        raise InputError("These results are in no folder. Name the report's file with out=.")
    store_analyses(results, catalogue, report=True)
    return results.folder / REPORT


def store_analyses(
    results: Results,
    catalogue: Catalogue,
    *,
    report: bool,
    claim: Callable[[Iterable[str]], None] = lambda names: None,
) -> list[Analysis]:
    """Writes their tables, and the report if wanted, into the results' folder."""
    assert results.folder is not None
    analyses = _analyses(results, catalogue)
    tables = {f"{found.name}.csv": found.table for found in analyses if found.table is not None}
    for name in tables:
        if Path(name).name != name or Path(name).stem in (*results._record.tables, "summary"):
            raise StepError(f"An analysis would write {name}. Give it a plain name of its own.")
    claim(tables)
    for name, table in tables.items():
        write_text(results.folder / name, table_text(table), overwrite=True)
    if report:
        write_text(results.folder / REPORT, _page(results, analyses), overwrite=True)
    return analyses


def analysis_tables(results: Results, catalogue: Catalogue) -> dict[str, pd.DataFrame]:
    return {a.name: a.table for a in _analyses(results, catalogue) if a.table is not None}


def _page(results: Results, analyses: Sequence[Analysis]) -> str:
    from .page import report_page  # matplotlib is slow to import

    return report_page(results, analyses)


def _analyses(results: Results, catalogue: Catalogue) -> list[Analysis]:
    analyses: list[Analysis] = []
    for owner, analyse in _analysts(results, catalogue).items():
        try:
            analyses += analyse(results)
        except InputError:
            raise
        except Exception as error:
            raise StepError(
                f"The results are complete, but the analysis of '{owner}' failed: "
                f"{describe_failure(error)}"
            ) from error
    return analyses


def _analysts(
    results: Results, catalogue: Catalogue
) -> dict[str, Callable[[Results], Sequence[Analysis]]]:
    record = results._record
    analysts: dict[str, Callable[[Results], Sequence[Analysis]]] = {}
    try:
        model = catalogue.model(record.model)
        analysts[record.model] = model.analyse
        shelf = catalogue.steps(model)
        analysts |= {rule: shelf.get(rule).analyse for rule in record.rules if rule in shelf}
    except InputError as error:
        notice(f"The report may lack some sections: {error}")
    if len(results.variants) > 1:
        from .comparison import analyse_comparison  # SciPy is slow to import

        analysts["variants"] = analyse_comparison
    return analysts
