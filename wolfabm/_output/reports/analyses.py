"""Gathers the analyses that apply to a run, and draws any study's report again."""

from collections.abc import Callable, Iterable, Sequence
from copy import copy
from os import PathLike
from pathlib import Path

from ..._core.catalogue import Catalogue, Plugin
from ..._core.outputs import Analysis
from ..._core.setup import describe_failure
from ..._errors import InputError, StepError, notice
from ..._files.writing import check_writable, write_text
from ..._scenario.scenario import reference_variant
from ..folder import Folder
from ..page.report import draw_report, report_html
from ..record import REPORT
from ..results.loading import load
from ..results.results import Results
from ..results.stored import StudyResults
from ..results.tables import table_text
from .run_report import run_report


def report(
    results: StudyResults | str | PathLike[str],
    out: str | PathLike[str] | None = None,
    *,
    reference: str | None = None,
    plugins: Iterable[Plugin] = (),
    overwrite: bool = False,
) -> Path:
    """Draws the report of any study. No code is ever run from a result folder.

    Args:
        results: Results, or the folder that holds them.
        out: The page to write. Without it, the folder's own report and analyses are replaced.
        reference: For a run, another variant to compare with.
        plugins: For a run, the plugins whose sections the report should have.
        overwrite: Replaces the file `out`.

    Returns:
        The path of the page.
    """
    results = copy(results) if isinstance(results, StudyResults) else load(results)
    if out is None and results.folder is None:
        raise InputError("These results are in no folder. Name the report's file with out=.")
    path = Path(out) if out is not None else Path(str(results.folder), results._record.page)
    overwrite |= out is None
    check_writable(path, overwrite=overwrite)
    if not isinstance(results, Results):
        if reference is not None:
            raise InputError(f"--reference is for a run, and this is a {results.study} study.")
        write_text(path, _stored_page(results), overwrite=overwrite)
        return path
    if reference is not None:
        results.reference = reference_variant(reference, results.variants)
    if out is None:
        store_analyses(results, Catalogue(plugins), report=True)
    else:
        write_text(
            path, _page(results, analyses_of(results, Catalogue(plugins))), overwrite=overwrite
        )
    return path


def store_analyses(
    results: Results,
    catalogue: Catalogue,
    *,
    report: bool,
    folder: Folder | None = None,
    jobs: int | None = 1,
) -> list[Analysis]:
    """Writes their tables, and the report if wanted, into the results' folder."""
    assert results.folder is not None
    analyses = analyses_of(results, catalogue)
    tables = {f"{found.name}.csv": found.table for found in analyses if found.table is not None}
    for name in tables:
        if Path(name).name != name or Path(name).stem in (*results._record.tables, "summary"):
            raise StepError(f"An analysis would write {name}. Give it a plain name of its own.")
    if folder is not None:
        findings = [text for found in analyses for text in found.findings]
        results._record = results._record.model_copy(update={"findings": findings})
        folder.claim(tables, findings=findings, cautions=results._record.cautions)
    for name, table in tables.items():
        write_text(results.folder / name, table_text(table), overwrite=True)
    if report:
        write_text(results.folder / REPORT, _page(results, analyses, jobs), overwrite=True)
    return analyses


def _stored_page(results: StudyResults) -> str:
    drawn = draw_report(results._report) if results._report else results._record.report
    if drawn is not None:
        return report_html(drawn)
    page = Path(str(results.folder), results._record.page)
    notice(f"{results.folder} is from wolfabm 1.0, so its page stays as it was drawn then.")
    return page.read_text(encoding="utf-8")


def _page(results: Results, analyses: Sequence[Analysis], jobs: int | None = 1) -> str:
    return report_html(draw_report(run_report(results, analyses), jobs))


def analyses_of(results: Results, catalogue: Catalogue) -> list[Analysis]:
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
