"""The hybrid salamanders of Cooper et al. The model is a plugin, so only its scenarios are used."""

from collections.abc import Mapping, Sequence
from functools import partial
from math import hypot
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd

from .._io.source import InputFile
from .._run.study import StudyOptions
from .._scenario.scenario import load_scenario
from .._simulation.api import run_scenario
from . import plots
from .checks import Check, DataFile, Known, Options, Plot, Run, Section, authors_figures
from .targets import Claim, Estimate, Figure, share_of

_PAPER = "Cooper et al."
_AUTHORS = "Cooper et al.; Messerman et al. 2023"
_FILES = (
    DataFile(
        "salamander-posterior.csv",
        _AUTHORS,
        "rdcooper408/CTS_HYDP_IPM; [rename the columns](salamander.md)",
    ),
    DataFile("salamander-rainfall.csv", _AUTHORS, "likewise"),
)
_DRAWS, _STRATEGIES = 500, 124_200
_SHARES = [0, 0.25, 0.5, 0.75, 1]
_EQUATIONS = (
    "The equations of the authors' program do not give it. The row is held to an independent "
    "implementation of them."
)
_FEWER_LOWERED = (
    "The figure turns on the strategies that screen nobody, and the paper does not say how it "
    "counted them. The row is held to our own run of the published design."
)
_HEAVIER = (
    "It weighs more here. Strategies that screen nobody account for most of the gap in the number "
    "screened; for the years, the cause is not known. The row is held to our own run of the "
    "published design."
)
# In the published order.
_SLOPES = {
    "start.hybrid_share": "12.7",
    "removal.threshold": "11.5",
    "removal.detection_limit": "6.33",
    "removal.capture": "-5.58",
    "removal.screened": "-3.14",
    "pond.hydroperiod": "1.47",
    "removal.to_year": "-1.04",
}
_OUR_SLOPES = {"removal.screened": "-8.4", "removal.to_year": "-3.5"}

Tables = Mapping[str, pd.DataFrame]


def sections(options: Options) -> list[Section]:
    return [_growth(options), _capacity(options), _viability(options), _removal(options)]


def _growth(options: Options) -> Section:
    draws, native_draws = options.size(40, _DRAWS), options.size(80, _DRAWS)
    # Without density, thinning earlier saves time and does not bias λ.
    settings = {} if options.full else {"pond.max_class_size": 5000}
    grid = _grid([80, 90, 100, 110, 120], _all_shares(options))
    pooled = [_ponds(options, "growth", draws, grid, ["growth", "runs"], settings)]
    natives = [_ponds(options, "growth", native_draws, _grid([120], [0]), ["growth"], settings)]
    checks = [
        Check(f"runs with λ < 1 at {days} days", share, partial(_declining, days, share), pooled)
        for days, share in {80: Figure("77.8%"), 90: Figure("18.1%")}.items()
    ]
    checks += [
        Check(what, Figure(published), _median_growth, runs, Known(Figure(correct), _EQUATIONS))
        for what, published, correct, runs in (
            ("median λ", "1.31", "1.28", pooled),
            ("median λ of natives at 120 days", "1.49", "1.37", natives),
        )
    ]
    method = f"{_design(options, draws)} The natives have {native_draws} draws."
    return Section("Salamander growth rates", _PAPER, method, checks)


def _capacity(options: Options) -> Section:
    grid = _grid([90, 100, 110], [0.25, 0.5, 0.75])
    runs = [_ponds(options, "capacity", 10, grid, ["runs"], {"start.hybrid_his": 0.75})]
    checks = [
        Check(f"{words}, ours over theirs", Figure("1", roundings=0), partial(_ratio, *pair), runs)
        for words, pair in {
            "adults in years 75 to 100": ("stable_adults", "adults_median_years_75_100"),
            "hybrid index in year 100": ("adult_his", "adult_his_year_100"),
        }.items()
    ]
    method = (
        "Median ratios over the 85 surviving runs of the authors' example output "
        "(rdcooper408/CTS_HYDP_IPM at 70c87d3): ten draws, three hydroperiods and three shares, "
        "with hybrids that start at an index of 0.75. The standard error is from resampling draws."
    )
    plot = Plot(
        "A point a run. On the line, the two programs give the same.",
        lambda figure, tables: plots.capacity(figure, _beside_authors(tables)),
        runs,
    )
    return Section("Salamander carrying capacity", "authors' R program", method, checks, plot=plot)


def _viability(options: Options) -> Section:
    draws = options.size(36, _DRAWS)
    checks = [
        Check(
            f"extinct at {days} days",
            share,
            partial(_extinct, share),
            [_ponds(options, "viability", draws, _grid([days], _all_shares(options)), ["runs"])],
        )
        for days, share in {80: Figure("70%"), 90: Figure("36%"), 110: Figure("6%")}.items()
    ]
    return Section("Salamander viability", _PAPER, _design(options, draws), checks)


def _removal(options: Options) -> Section:
    strategies = options.size(70, _STRATEGIES)
    runs = [_ponds(options, "removal", strategies, "", ["removal", "removal-ranking"])]
    lowered = Known(Figure("86.8%", se=0.0012, own=True), _FEWER_LOWERED)
    checks = [Check("strategies that lower the index", Figure("89.9%"), _lowered, runs, lowered)]
    for key, printed in _SLOPES.items():
        slope = partial(_slope, key)
        if key in _OUR_SLOPES:
            known = Known(Figure(_OUR_SLOPES[key], se=0.07, own=True), _HEAVIER)
            checks.append(Check(f"slope on {key}", Figure(printed), slope, runs, known))
        else:
            sign = Claim("above" if float(printed) > 0 else "below")
            checks.append(Check(f"sign of the slope on {key} ({printed})", sign, slope, runs))
    checks += [
        Check(f"lead of the {words}", Claim("above"), partial(_lead, leaders), runs)
        for words, leaders in {"first two slopes": 2, "first five slopes": 5}.items()
    ]
    method = (
        f"{strategies:,} strategies of salamander-removal (published: {_STRATEGIES:,}). The slopes "
        "are in the published order. They come from another regression than the paper's, so we "
        "compare signs and ranks. A lead is the smallest size in the group less the largest after."
    )
    return Section("Removing hybrid salamanders", _PAPER, method, checks)


def _design(options: Options, draws: int) -> str:
    shares = "each with all five" if options.full else "each run with one of the five"
    return f"The first {draws} of {_DRAWS} posterior draws, {shares} starting shares of hybrids."


def _all_shares(options: Options) -> Sequence[float] | str:
    # A share drawn for each run covers five times as many posterior draws in the time.
    return _SHARES if options.full else f'[{{ distribution = "choice", values = {_SHARES} }}]'


def _grid(days: Sequence[int], shares: Sequence[float] | str) -> str:
    return f'[grid]\n"pond.hydroperiod" = {days}\n"start.hybrid_share" = {shares}'


def _ponds(
    options: Options,
    name: str,
    replicates: int,
    grid: str,
    tables: Sequence[str],
    settings: Mapping[str, Any] | None = None,
) -> Run:
    text = f'extends = "salamander-{name}"\nreplicates = {replicates}\n{grid}'
    return Run(partial(_run, text, tables, settings or {}), _FILES, is_long=options.full)


def _run(
    text: str,
    tables: Sequence[str],
    settings: Mapping[str, Any],
    posterior: InputFile,
    rainfall: InputFile,
    study_options: StudyOptions | None = None,
) -> Tables:
    settings = {**settings, "posterior.file": posterior, "pond.rainfall": rainfall}
    with TemporaryDirectory() as folder:
        path = Path(folder, "validation.toml")
        path.write_text(text, encoding="utf-8")
        scenario = load_scenario(path, settings=settings)
    results, _ = run_scenario(scenario, study_options or StudyOptions(), report=False)
    return {name: results.table(name) for name in tables}


def _share(fates: pd.Series, runs: pd.DataFrame, published: Figure) -> Estimate:
    # The runs of one posterior draw are not independent, so they count as one.
    return share_of(fates.mean(), published.value, runs["replicate"].nunique())


def _declining(days: int, published: Figure, tables: Tables) -> Estimate:
    runs = tables["runs"][tables["runs"]["hydroperiod"] == days]
    return _share(runs["lambda"] < 1, runs, published)


def _extinct(published: Figure, tables: Tables) -> Estimate:
    return _share(tables["runs"]["extinct"], tables["runs"], published)


def _median_growth(tables: Tables) -> Estimate:
    widest = tables["growth"].iloc[-1]
    return Estimate(widest["median"], widest["median_se"])


def _beside_authors(tables: Tables) -> pd.DataFrame:
    both = authors_figures("salamander-capacity.csv").merge(tables["runs"])
    return both[both["adults_median_years_75_100"] > 0]


def _ratio(ours: str, theirs: str, tables: Tables) -> Estimate:
    both = _beside_authors(tables)
    by_draw = [(rows[ours] / rows[theirs]).dropna() for _, rows in both.groupby("draw")]
    resamples = np.random.default_rng(0).integers(len(by_draw), size=(200, len(by_draw)))
    medians = [np.median(np.concatenate([by_draw[at] for at in drawn])) for drawn in resamples]
    return Estimate(float(pd.concat(by_draw).median()), float(np.std(medians, ddof=1)))


def _lowered(tables: Tables) -> Estimate:
    overall = tables["removal"].iloc[0]
    return Estimate(overall["lowered"], overall["lowered_se"])


def _slope(key: str, tables: Tables) -> Estimate:
    row = tables["removal-ranking"].set_index("input").loc[key]
    return Estimate(row["slope"], row["slope_se"])


def _lead(leaders: int, tables: Tables) -> Estimate:
    slopes = [_slope(key, tables) for key in _SLOPES]
    last = min(slopes[:leaders], key=lambda slope: abs(slope.value))
    rival = max(slopes[leaders:], key=lambda slope: abs(slope.value))
    return Estimate(abs(last.value) - abs(rival.value), hypot(last.se, rival.se))
