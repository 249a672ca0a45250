"""`wolfabm.search`."""

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from ..._core.catalogue import Plugin, as_plugins
from ..._core.whole_numbers import taking_whole_floats
from ..._errors import InputError, Notice
from ..._io.cells import as_words
from ..._io.source import Source
from ..._report.page import command_line, report_html
from ..._run.record import BRIEF
from ..._run.results.stored import StudyResults
from ..._run.study import Study, StudyOptions
from ..._scenario.layers import read_layers
from ..._scenario.plan import split_key
from ..._scenario.scenario import Scenario, load_scenario
from ..report.brief import draw_brief
from .contest import Contest
from .findings import SearchAnswer, scenario_file, search_report, search_table

BEST, NEAREST = "best.toml", "nearest.toml"


@taking_whole_floats
def search(
    scenario: str | PathLike[str],
    *,
    years: int | None = None,
    replicates: int | None = None,
    seed: int | None = None,
    population: "Source | None" = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    ignore: Iterable[str] | None = None,
    settings: Mapping[str, Any] | None = None,
    without: Iterable[str] = (),
    plugins: Iterable[Plugin] = (),
    variants: Iterable[str] = (),
    jobs: int | None = 1,
    scheduler: str | None = None,
    out: str | PathLike[str] | None = None,
    overwrite: bool = False,
    resume: bool = False,
    progress: bool = False,
) -> StudyResults:
    """Finds the best strategy in a scenario's [search] that meets its aims, as `wolfabm search`.

    Args:
        scenario: A shipped scenario's name, or the path of a .toml file.
        years: Years to simulate, in place of the scenario's.
        replicates: Runs that confirm a finalist. By default the scenario's, or as many as the
            aims call for if that is more: 200 for a chance of 0.9.
        seed: Fixes every random draw, in place of the scenario's.
        population: A table of the animals to start from: a path or a data frame.
        columns: That table's own names for columns, such as {"mother": "Mutter"}.
        sheet: The sheet of that table's workbook.
        encoding: The encoding of that table's text.
        ignore: The columns of the table to leave out on purpose.
        settings: Values by dotted key, those of [aims], [costs] and [search] included.
        without: Steps to leave out.
        plugins: Python files or classes with your own steps.
        variants: The variants to search; by default all.
        jobs: Worker processes. With 1 the search stays in this process; None takes every core.
        scheduler: The address of a Dask cluster to run on.
        out: The result folder. Without it nothing is written.
        overwrite: Replaces the results in `out`.
        resume: Continues the search in `out`.
        progress: Whether to show a progress bar.

    Returns:
        The answer as `findings`, and the strategies as `table()`. Its first row is the winner if
        its column `winner` says so, and else the nearest miss.
    """
    loaded = load_for_search(
        scenario,
        settings or {},
        years=years,
        replicates=replicates,
        seed=seed,
        population=population,
        columns=columns,
        sheet=sheet,
        encoding=encoding,
        ignore=ignore,
        without=as_words(without),
        plugins=as_plugins(plugins),
        variants=as_words(variants),
    )
    contest = Contest(loaded, replicates and loaded.setup().settings.replicates)
    study_options = StudyOptions(jobs, scheduler, False, out, overwrite, resume)
    options = {"aims, costs or search": loaded.plans, "replicates": contest.replicates}
    writes = ["search.csv", "aims.csv", BRIEF, BEST, NEAREST]
    with Study(
        "search",
        loaded.name,
        study_options,
        scenario=loaded,
        also_reads=[Path(layer.origin) for layer in read_layers(scenario) if not layer.is_shipped],
        options=options,
        writes=writes,
    ) as study:
        contest.run(study.evaluate, progress=progress)
        answer, has_won = SearchAnswer(contest), contest.winner is not None
        flags = {"plugin": study.record.plugins, "replicates": contest.replicates, "out": "again"}
        command = command_line("search", "scenario.toml", flags=flags)
        brief = draw_brief(answer)
        files = {
            BEST if has_won else NEAREST: scenario_file(answer, has_won, study.input_names),
            BRIEF: report_html(brief, BRIEF).encode(),
        }
        return study.finish(
            search_report(contest, answer, command),
            {"search": search_table(contest, answer.candidate)},
            files,
            findings=[" ".join(answer.sentences()), *answer.cautions()],
            cautions=answer.decision.record.cautions,
            brief=brief,
        )


def load_for_search(
    source: str | PathLike[str], settings: Mapping[str, Any], **options: Any
) -> Scenario:
    """A searched step that no variant has is added to them all, as a grid would add it."""
    with warnings.catch_warnings(record=True) as notices:
        scenario = load_scenario(source, settings=settings, quiet=True, **options)
    searches = [plan.search for plan in scenario.plans.values() if plan.search]
    axes = {key: axis for each in searches for key, axis in each.axes.items()}
    if not axes:
        raise InputError(
            f"{scenario.name} has nothing to search. Add a table [search], with a line such as "
            '"STEP.PARAMETER" = { from = 0, to = 60 }.'
        )

    def lacking(loaded: Scenario) -> list[str]:
        tables = {name for s in loaded.setups.values() for name in (*s.steps, *s.tables)}
        return [key for key in axes if split_key(key)[1] not in tables]

    keys = lacking(scenario)
    for each in notices:
        if not (keys and "is not in the life cycle, so it does nothing" in str(each.message)):
            warnings.warn(each.message, stacklevel=2)
    if keys:
        with warnings.catch_warnings(action="ignore", category=Notice):  # They have been given.
            first = {key: axes[key].values[0] for key in keys}
            added = load_scenario(source, settings={**settings, **first}, quiet=True, **options)
        plans = {
            label: plan.model_copy(update={"search": scenario.plan(label).search})
            for label, plan in added.plans.items()
        }
        scenario = replace(added, description=scenario.description, plans=plans)
    for key in lacking(scenario):
        raise InputError(f"[search] has {key}, but no step in the life cycle reads it.")
    return scenario
