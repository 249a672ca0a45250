"""Gathers the analyses that apply to a run, and draws any study's report again."""

from collections.abc import Callable, Iterable, Sequence
from copy import copy
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..._core.catalogue import Catalogue, Plugin
from ..._core.failures import describe_failure
from ..._core.outputs import Analysis
from ..._errors import InputError, StepError, notice
from ..._files.writing import check_writable, write_bytes, write_text
from ..._scenario.scenario import reference_variant
from ..folder import Folder
from ..page.report import draw_report, report_html
from ..record import BRIEF, REPORT
from ..results.loading import load
from ..results.results import Results
from ..results.stored import StudyResults
from ..results.tables import table_text
from .run_report import run_report

if TYPE_CHECKING:
    from .decision.answer import Answer

_MARK_OF_A_BRIEF = b'<meta name="generator" content="wolfabm brief">'
_brief_html = partial(report_html, template=BRIEF)


def report(
    results: StudyResults | str | PathLike[str],
    out: str | PathLike[str] | None = None,
    *,
    reference: str | None = None,
    plugins: Iterable[Plugin] = (),
    overwrite: bool = False,
    brief: bool = False,
) -> Path:
    """Draws the report of any study. No code is ever run from a result folder.

    Args:
        results: Results, or the folder that holds them.
        out: The page to write. Without it, the folder's own pages and analyses are replaced.
        reference: For a run, another variant to compare with.
        plugins: For a run, the plugins whose sections the report should have.
        overwrite: Replaces the file `out`.
        brief: For a run or a search, writes the one-page brief to `out` in place of the report.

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
        drawn = results._record.brief
        if brief and drawn is None:
            raise InputError(f"A {results.study} study has no brief. A run and a search have one.")
        page = _brief_html(drawn) if drawn and brief and out else _stored_page(results)
        write_text(path, page, overwrite=overwrite)
        if drawn and out is None:
            _store_brief(path.parent, drawn)
        return path.with_name(BRIEF) if brief and out is None else path
    if reference is not None:
        results.reference = reference_variant(reference, results.variants)
    if out is None:
        store_analyses(results, Catalogue(plugins), report=True)
        return path.with_name(BRIEF) if brief else path
    from .decision.brief import draw_brief, opening

    answer = _answer(results)
    if brief:
        page = _brief_html(draw_brief(answer))
    else:
        analyses = analyses_of(results, Catalogue(plugins), answer)
        page = report_html(draw_report(run_report(results, analyses, opening(answer))))
    write_text(path, page, overwrite=overwrite)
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
    answer = _answer(results) if report or _has_plan(results) else None
    analyses = analyses_of(results, catalogue, answer)
    tables = {f"{found.name}.csv": found.table for found in analyses if found.table is not None}
    files = {name: make for found in analyses for name, make in found.files.items()}
    for name in (*tables, *files):
        if Path(name).name != name or Path(name).stem in (*results._record.tables, "summary"):
            raise StepError(f"An analysis would write {name}. Give it a plain name of its own.")
    if folder is not None:
        findings = [text for found in analyses for text in found.findings]
        results._record = results._record.model_copy(update={"findings": findings})
        folder.claim([*tables, *files], findings=findings, cautions=results._record.cautions)
    for name, table in tables.items():
        write_text(results.folder / name, table_text(table), overwrite=True)
    for name, make in files.items():
        write_bytes(results.folder / name, [make()], overwrite=True)
    if folder is not None and _is_free(results.folder / BRIEF):
        # Also without a report, which may be drawn later.
        (results.folder / BRIEF).unlink(missing_ok=True)
        folder.claim([BRIEF])
    if report and answer:
        from .decision.brief import draw_with_brief, opening

        drawn, brief = draw_with_brief(run_report(results, analyses, opening(answer)), answer, jobs)
        write_text(results.folder / REPORT, report_html(drawn), overwrite=True)
        _store_brief(results.folder, brief)
    return analyses


def _has_plan(results: Results) -> bool:
    return any(v.plan.aims or v.plan.costs for v in results._record.variants.values())


def _answer(results: Results) -> "Answer":
    from ..results.decision import Decision  # SciPy is slow to import
    from .decision.answer import Answer

    return Answer(Decision(results))


def _is_free(path: Path) -> bool:
    return not path.exists() or (path.is_file() and _MARK_OF_A_BRIEF in path.read_bytes())


def _store_brief(folder: Path, drawn: dict[str, Any]) -> None:
    if _is_free(folder / BRIEF):
        write_text(folder / BRIEF, _brief_html(drawn), overwrite=True)
    else:
        notice(f"{folder / BRIEF} is not from wolfabm, so it stays. Move it to get a brief.")


def _stored_page(results: StudyResults) -> str:
    drawn = draw_report(results._report) if results._report else results._record.report
    if drawn is not None:
        return report_html(drawn)
    page = Path(str(results.folder), results._record.page)
    notice(f"{results.folder} is from wolfabm 1.0, so its page stays as it was drawn then.")
    return page.read_text(encoding="utf-8")


def analyses_of(
    results: Results, catalogue: Catalogue, answer: "Answer | None" = None
) -> list[Analysis]:
    """Those about aims and costs come first, if the run has any."""
    answer = (answer or _answer(results)) if _has_plan(results) else None
    analyses: list[Analysis] = []
    for owner, analyse in _analysts(results, catalogue, answer).items():
        try:
            analyses += analyse(results)
        except InputError:
            raise
        except Exception as error:
            raise StepError(
                f"The results are complete, but the analysis of '{owner}' failed: "
                f"{describe_failure(error)}"
            ) from error
    if answer is None:
        return analyses
    from .decision.brief import details, opening

    # A step's table has replicates; ours may be among the tables from an earlier analysis.
    taken = {*results._record.tables, *(found.name for found in analyses)}
    is_taken = "aims" in taken or "replicate" in results._tables.get("aims", ())
    return [opening(answer), *details(answer, "aims_met" if is_taken else "aims"), *analyses]


def _analysts(
    results: Results, catalogue: Catalogue, answer: "Answer | None"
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

        options = answer.decision.options.values() if answer else ()
        standings = {option.label: option.standing for option in options}
        analysts["variants"] = partial(analyse_comparison, standings=standings)
    return analysts
