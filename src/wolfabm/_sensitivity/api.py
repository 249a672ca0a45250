"""`wolfabm.sensitivity`."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from importlib import import_module
from os import PathLike
from typing import Any

import pandas as pd

from .._core.building import as_text
from .._core.catalogue import Plugin
from .._core.whole_numbers import taking_whole_floats
from .._errors import notice
from .._io.cells import as_words
from .._io.source import Source
from .._report.page import command_line
from .._run.study import Study, StudyOptions
from .._scenario.scenario import Scenario, load_scenario, reference_variant
from .methods import METHODS
from .plan import Answer, SensitivityPlan


@dataclass(frozen=True, eq=False)
class Sensitivity:
    """What a sensitivity analysis found. With several variants, both tables name the `variant`.

    Attributes:
        table: A row for each output and each parameter or change, the strongest first.
        runs: A row for each run, with the values that were changed and the outputs.
        findings: The results in plain sentences.
        notes: Changes that could not be made, and runs that were left out.
    """

    table: pd.DataFrame = field(repr=False)
    runs: pd.DataFrame = field(repr=False)
    findings: list[str]
    notes: list[str]


@taking_whole_floats
def sensitivity(
    scenario: str | PathLike[str],
    *,
    method: str = "oat",
    parameters: Iterable[str] = (),
    ranges: Mapping[str, tuple[float, float]] | None = None,
    outputs: Iterable[str] = (),
    samples: int | None = None,
    percent: float | None = None,
    years: int | None = None,
    replicates: int | None = None,
    seed: int | None = None,
    population: "Source | None" = None,
    sheet: str | None = None,
    encoding: str | None = None,
    ignore: Iterable[str] | None = None,
    settings: Mapping[str, Any] | None = None,
    without: Iterable[str] = (),
    plugins: Iterable[Plugin] = (),
    variant: str | Iterable[str] | None = None,
    variants: Iterable[str] = (),
    jobs: int | None = 1,
    scheduler: str | None = None,
    out: str | PathLike[str] | None = None,
    overwrite: bool = False,
    resume: bool = False,
    progress: bool = False,
) -> Sensitivity:
    """Finds what a scenario's last year depends on, as `wolfabm sensitivity` does.

    Args:
        scenario: A shipped scenario's name, or the path of a .toml file.
        method: "oat", "morris", "sobol", "logistic" or "structure".
        parameters: Dotted keys or whole tables to vary; by default all with a plausible range.
        ranges: Your own (low, high), by dotted key.
        outputs: Census columns to explain; by default the model's headline ones.
        samples: Morris paths, Sobol base samples or logistic draws.
        percent: How far "oat" moves each parameter; by default 5.
        years: Years to simulate, in place of the scenario's.
        replicates: Runs of each set of values or order of steps.
        seed: Fixes every random draw, in place of the scenario's.
        population: A table of the wolves to start from: a path or a data frame.
        sheet: The sheet of that table's workbook.
        encoding: The encoding of that table's text.
        ignore: The columns of the table to leave out on purpose.
        settings: Parameters by dotted key, such as {"mortality.pup": 0.5}.
        without: Steps to leave out.
        plugins: Python files or classes with your own steps.
        variant: The variant to analyse; by default the scenario's reference.
        variants: Several variants, each to be analysed by itself.
        jobs: Worker processes. With 1 the analysis stays in this process; None takes every core.
        scheduler: The address of a Dask cluster to run on.
        out: The result folder. Without it nothing is written.
        overwrite: Replaces the analysis in `out`.
        resume: Continues the analysis in `out`.
        progress: Whether to show a progress bar.

    Returns:
        The ranked effects, the runs behind them and the findings.
    """
    chosen = [*as_words(variant or ()), *as_words(variants)]
    loaded = load_scenario(
        scenario,
        years=years,
        replicates=replicates,
        seed=seed,
        population=population,
        sheet=sheet,
        encoding=encoding,
        ignore=ignore,
        settings=settings,
        without=without,
        plugins=plugins,
        variants=chosen,
    )
    loaded = _narrowed(loaded, chosen)
    plans = [
        SensitivityPlan(
            loaded,
            label,
            method,
            parameters=as_words(parameters),
            ranges=ranges or {},
            outputs=as_words(outputs),
            samples=samples,
            percent=percent,
            keep_replicates=replicates is not None or "replicates" in (settings or {}),
        )
        for label in loaded.setups
    ]
    return _carry_out(
        loaded, plans, StudyOptions(jobs, scheduler, progress, out, overwrite, resume)
    )


def _narrowed(scenario: Scenario, names: list[str]) -> Scenario:
    """A name that fits several cells of a grid stands for one of them."""
    labels = [scenario.reference]
    if len(set(names)) > 1:
        labels = list(dict.fromkeys(reference_variant(name, scenario.setups) for name in names))
    if len(labels) < len(scenario.setups):
        named = ", ".join(f"'{label}'" for label in labels)
        notice(f"Analysing the variant {named} only. Choose others with --variant.")
    setups = {label: scenario.setups[label] for label in labels}
    return replace(scenario, setups=setups, reference=labels[0])


def _carry_out(
    scenario: Scenario, plans: list[SensitivityPlan], study_options: StudyOptions
) -> Sensitivity:
    first = plans[0]
    module, function = METHODS[first.method].function.split(".")
    analyse: Callable[[SensitivityPlan], Answer] = getattr(
        import_module(f".{module}", __package__), function
    )
    flags = _flags(plans)
    with Study(
        "sensitivity",
        scenario.name,
        study_options,
        scenario=scenario,
        options=flags | {"replicates": [plan.replicates for plan in plans]},
        libraries=("SALib", "statsmodels"),
        writes=("sensitivity.csv", "runs.csv", "sensitivity.png"),
    ) as study:
        for plan in plans:
            plan.evaluate = study.evaluate
        answers = {plan: analyse(plan) for plan in plans}
        found = Sensitivity(
            _stacked({plan.setup.label: answers[plan].table for plan in plans}),
            _stacked({plan.setup.label: plan.runs for plan in plans}),
            _labelled({plan.setup.label: answers[plan].findings for plan in plans}),
            _labelled({plan.setup.label: plan.notes for plan in plans}),
        )
        if study_options.out is not None:
            from .report import pictures, sensitivity_report  # matplotlib is slow to import

            flags["plugin"] = study.record.plugins
            command = command_line("sensitivity", "scenario.toml", flags=flags)
            study.finish(
                sensitivity_report(answers, command),
                {"sensitivity": found.table, "runs": found.runs},
                pictures(answers),
                method=first.method,
                command=command,
                ranges={f.key: [f.low, f.high] for f in answers[first].factors},
                findings=found.findings,
                notes=found.notes,
            )
    for note in found.notes:
        notice(note)
    return found


def _flags(plans: list[SensitivityPlan]) -> dict[str, list[str]]:
    """The values of each flag that repeats the analysis."""
    plan = plans[0]
    flags: dict[str, list[object]] = {
        "method": [plan.method],
        "replicates": [plan.replicates] * all(p.replicates == plan.replicates for p in plans),
        "samples": [plan.samples] * bool(METHODS[plan.method].samples),
        "percent": [as_text(plan.percent)] * (plan.method == "oat"),
        "parameter": [",".join(plan.choice.names)] * bool(plan.choice.names),
        "range": [f"{key}={low}..{high}" for key, (low, high) in plan.choice.ranges.items()],
        "output": [",".join(plan.outputs)] * all(p.outputs == plan.outputs for p in plans),
        "variant": [each.setup.label for each in plans if len(plans) > 1],
    }
    return {flag: list(map(str, values)) for flag, values in flags.items()}


def _stacked(tables: dict[str, pd.DataFrame]) -> pd.DataFrame:
    if len(tables) == 1:
        return next(iter(tables.values()))
    return pd.concat(tables, names=["variant"]).reset_index("variant").reset_index(drop=True)


def _labelled(texts: dict[str, list[str]]) -> list[str]:
    return [f"[{label}] " * (len(texts) > 1) + text for label, own in texts.items() for text in own]
