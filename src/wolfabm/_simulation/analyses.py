"""Gathers the analyses that apply to a run, and draws any study's report again."""

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from .._core.catalogue import Catalogue, Plugin, as_plugins
from .._core.failures import describe_failure
from .._core.outputs import Analysis
from .._errors import InputError, StepError, notice
from .._io.writing import as_bytes, check_writable, write_text
from .._report.page import draw_report, report_html
from .._run.folder import Folder
from .._run.locking import locked
from .._run.record import BRIEF, REPORT, RUN, SCENARIO, Record
from .._run.results.loading import load
from .._run.results.results import Results
from .._run.results.stored import StudyResults
from .._run.results.tables import table_text
from .._run.swap import Swap, swapping
from .._scenario.scenario import reference_variant
from .report import run_report
from .undescribed import with_descriptions

if TYPE_CHECKING:
    from .._decision.report.answer import Answer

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
        out: The page to write. Without it, the folder's own pages and analyses are replaced,
            unless you have changed them.
        reference: For a run, another variant to compare with.
        plugins: For a run, the plugins whose sections the report should have.
        overwrite: Replaces the page `out`.
        brief: For a run or a search, writes the one-page brief to `out` in place of the report.

    Returns:
        The path of the page.
    """
    plugins = as_plugins(plugins)
    results = copy(results) if isinstance(results, StudyResults) else load(results)
    if out is None and results.folder is None:
        raise InputError("These results are in no folder. Name the report's file with out=.")
    if out is not None:
        _check_page(Path(out), overwrite)
    if not isinstance(results, Results):
        if reference is not None:
            raise InputError(f"--reference is for a run, and this is a {results.study} study.")
        if brief and results.record.brief is None:
            raise InputError(f"A {results.study} study has no brief. A run and a search have one.")
    elif reference is not None:
        results.reference = reference_variant(reference, results.variants)
    name, catalogue = BRIEF if brief else results.record.page, Catalogue(plugins)
    if isinstance(results, Results):
        _check_plugins(results.record, catalogue, is_in_place=out is None)
        if results.record.format == 1 and results.folder is not None:
            results.record = with_descriptions(results.record, results.folder, plugins)
    if out is not None:
        write_text(out, _page(results, catalogue, name), overwrite=overwrite)
        return Path(out)
    assert results.folder is not None
    if isinstance(results, Results):
        _replace(results, _analysed(results, catalogue, report=True)[1])
    elif results.record.report is None:
        notice(f"{results.folder} is from wolfabm 1.0, so its page stays as it was drawn then.")
    else:
        pages = [results.record.page, *[BRIEF] * (results.record.brief is not None)]
        _replace(results, {page: _page(results, catalogue, page) for page in pages})
    return results.folder / name


def store_analyses(
    results: Results, catalogue: Catalogue, *, report: bool, folder: Folder, jobs: int | None = 1
) -> list[Analysis]:
    """Adds them, and the report if wanted, to a run's tables, and swaps all into its folder."""
    entries = {"tables": results.record.tables, "cautions": results.record.cautions}
    try:
        analyses, files = _analysed(results, catalogue, report=report, jobs=jobs)
    except StepError as error:
        if folder.has_results:
            raise StepError(f"{error}\nThe earlier results in {folder.path} are kept.") from error
        folder.finish(**entries)
        raise StepError(f"{error}\nThe tables in {folder.path} are complete.") from error
    for name, content in files.items():
        folder.swap.write(name, [as_bytes(content)])
    findings = [text for found in analyses for text in found.findings]
    folder.finish(findings=findings, **entries)
    assert isinstance(folder.record, Record)
    results.record, results.folder = folder.record, folder.path.absolute()
    return analyses


def _check_page(path: Path, overwrite: bool) -> None:
    check_writable(path, overwrite=True)
    if path.expanduser().exists() and path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{path} is not a page, so it stays. Choose a name that ends in .html.")
    check_writable(path, overwrite=overwrite)


def _check_plugins(record: Record, catalogue: Catalogue, *, is_in_place: bool) -> None:
    """A whole report is never replaced by one that lacks sections."""
    missing = [record.model]
    if record.model in catalogue.model_names():
        shelf = catalogue.steps(catalogue.model(record.model))
        missing = [rule for rule in record.analysts if rule not in shelf]
    fix = "Name its code with --plugin"
    for name in missing:
        if is_in_place and REPORT in record.digests:
            raise InputError(
                f"The report would lose the sections of '{name}'. {fix}, or write another page "
                "with --out."
            )
        if name != record.model:  # A missing model is reported with its cause later.
            notice(f"The report lacks the sections of '{name}'. {fix}.")


def _replace(results: StudyResults, files: Mapping[str, str | bytes]) -> None:
    assert results.folder is not None
    record_path = results.folder / f"{results.study}.json"
    with locked(results.folder), swapping(results.folder):
        swap = Swap(record_path, is_whole=False)
        for name, content in files.items():
            swap.write(name, [as_bytes(content)])
        # The record is taken as it is stored, so that an old one stays in its own format.
        swap.commit(json.loads(record_path.read_bytes()))


def _analysed(
    results: Results, catalogue: Catalogue, *, report: bool, jobs: int | None = 1
) -> tuple[list[Analysis], dict[str, str | bytes]]:
    """A run's analyses, and their files by name. With `report` those include the pages."""
    answer = _answer(results) if report else None
    analyses = analyses_of(results, catalogue, answer)
    files: dict[str, str | bytes] = {}
    for found in analyses:
        files |= {} if found.table is None else {f"{found.name}.csv": table_text(found.table)}
        files |= {name: make() for name, make in found.files.items()}
    for name in files:
        is_taken = Path(name).stem in (*results.record.tables, "summary")
        if Path(name).name != name or is_taken or name in (SCENARIO, f"{RUN}.json"):
            raise StepError(f"An analysis would write {name}. Give it a plain name of its own.")
    if report and answer:
        from .._decision.report.brief import draw_with_brief, opening

        drawn, brief = draw_with_brief(run_report(results, analyses, opening(answer)), answer, jobs)
        files |= {REPORT: report_html(drawn), BRIEF: _brief_html(brief)}
    return analyses, files


def _page(results: StudyResults, catalogue: Catalogue, name: str) -> str:
    """The brief, or else the report."""
    record = results.record
    if isinstance(results, Results):
        from .._decision.report.brief import draw_brief, opening

        answer = _answer(results)
        if name == BRIEF:
            return _brief_html(draw_brief(answer))
        analyses = analyses_of(results, catalogue, answer)
        return report_html(draw_report(run_report(results, analyses, opening(answer))))
    if name == BRIEF and record.brief is not None:
        return _brief_html(record.brief)
    if (
        drawn := draw_report(results.undrawn_report) if results.undrawn_report else record.report
    ) is not None:
        return report_html(drawn)
    return Path(str(results.folder), name).read_text(encoding="utf-8")  # Release 1.0 kept no more.


def _has_plan(results: Results) -> bool:
    return any(v.plan.aims or v.plan.costs for v in results.record.variants.values())


def _answer(results: Results) -> "Answer":
    from .._decision.ranking import Decision  # SciPy is slow to import
    from .._decision.report.answer import Answer

    return Answer(Decision(results))


def analyses_of(
    results: Results, catalogue: Catalogue, answer: "Answer | None" = None
) -> list[Analysis]:
    """The answer comes first, if the run has aims, costs or several variants."""
    has_question = _has_plan(results) or len(results.variants) > 1
    answer = (answer or _answer(results)) if has_question else None
    analyses: list[Analysis] = []
    for owner, analyse in _analysts(results, catalogue, answer).items():
        try:
            analyses += analyse(results)
        except InputError:
            raise
        except Exception as error:
            problem = f"The analysis of '{owner}' failed: {describe_failure(error)}"
            raise StepError(problem) from error
    if answer is None:
        return analyses
    from .._decision.report.brief import details, opening

    if not _has_plan(results):
        return [opening(answer), *analyses]
    if any(found.name == "aims" for found in analyses):
        raise StepError("An analysis is called 'aims', but wolfabm uses that name. Rename it.")
    # In a folder of release 1.1 it can be a step's table, which has replicates.
    is_taken = "aims" in results.record.tables or "replicate" in results.held_tables.get("aims", ())
    return [opening(answer), *details(answer, "aims_met" if is_taken else "aims"), *analyses]


def _analysts(
    results: Results, catalogue: Catalogue, answer: "Answer | None"
) -> dict[str, Callable[[Results], Sequence[Analysis]]]:
    record = results.record
    analysts: dict[str, Callable[[Results], Sequence[Analysis]]] = {}
    try:
        model = catalogue.model(record.model)
        analysts[record.model] = model.analyse
        shelf = catalogue.steps(model)
        analysts |= {rule: shelf.get(rule).analyse for rule in record.rules if rule in shelf}
    except InputError as error:
        notice(f"The report may lack some sections: {error}")
    if answer and len(results.variants) > 1:
        from .._decision.report.difference_sections import (
            comparison_sections,  # SciPy is slow to import
        )

        analysts["variants"] = lambda _: comparison_sections(answer)
    return analysts
