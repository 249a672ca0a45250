"""The life cycle in the Alps: Bauduin et al. (2020), and the authors' program."""

from collections.abc import Mapping
from functools import partial
from math import sqrt
from typing import Literal

import pandas as pd

from . import plots
from .checks import Check, Known, Options, Plot, Run, Section
from .plots import WORDS
from .simulation import against_program, difference, mean, simulation
from .targets import Claim, Estimate, Figure, mean_of, rare_share_of

SCENARIO = "alps-variants"
_PAPER = "Bauduin et al. 2020"
_REPLICATES = 200
_YEAR = 25
_VARIANTS = {
    "M0": "complete",
    "M1": "no dissolution",
    "M2": "no adoption",
    "M3": "no budding",
    "M4": "no migration",
    "M5": "own males first",
    "M6": "dispersing females first",
    "M7": "no inbreeding avoidance",
    "M8": "no density dependence",
}
_CASES = {"M0": "alps", "M1": "alps-M1", "M5": "alps-M5", "M7": "alps-M7"}
_RELATED_BY_CHANCE = Known(
    Figure("0.038%", se=0.00004, own=True),
    "The R program does not check two newcomers against each other when both breeders are "
    "missing. We do. The row is held to 89 such pairs among 235,922, in 8,000 replicates.",
)


def sections(options: Options) -> list[Section]:
    replicates = options.size(50, _REPLICATES)
    # Fewer replicates would now and then miss M2's small effect.
    sizes = dict.fromkeys(_VARIANTS, replicates) | {"M0": _REPLICATES, "M2": _REPLICATES}
    runs = {name: simulation(SCENARIO, name, n, options) for name, n in sizes.items()}
    return [
        _year_25(runs["M0"]),
        _variants(runs, replicates),
        _one_at_a_time(options),
        _program(runs),
    ]


def _year_25(complete: Run) -> Section:
    def printed(value: str, sd: float) -> Figure:
        return Figure(value, se=sd / sqrt(_REPLICATES))

    figures = {
        "breeding_pairs": printed("29.3", 0.8),
        "wolves": printed("186.7", 11.9),
        "new_packs": printed("2.1", 1.7),
        "resident_share": printed("71%", 0.047),
        "pair_relatedness": Figure("0.06", n=_REPLICATES),
    }
    checks = [
        Check(WORDS[metric], figure, mean(metric, _YEAR), [complete])
        for metric, figure in figures.items()
    ]
    related = Check(
        "pairs related above 0.125", Figure("0.2%"), _rare_pairs, [complete], _RELATED_BY_CHANCE
    )
    method = (
        f"Means over {_REPLICATES} replicates of the scenario alps, as published. Related pairs "
        "are so rare that their tolerance comes from the exact binomial tail."
    )
    return Section("The Alpine population in year 25", _PAPER, method, [*checks, related])


def _variants(runs: Mapping[str, Run], replicates: int) -> Section:
    def named(name: str, text: str) -> str:
        return f"{name}, {_VARIANTS[name]}: {text}"

    def against_m0(name: str, metric: str, published: Figure | Claim, year: int = _YEAR) -> Check:
        what = named(name, WORDS[metric] + ("" if year == _YEAR else f" in year {year}"))
        measure = difference(metric, year)
        return Check(f"{what}, less M0's", published, measure, [runs[name], runs["M0"]])

    def effect(name: str, metric: str, side: Literal["above", "below"], year: int = _YEAR) -> Check:
        return against_m0(name, metric, Claim(side, must_show=True), year)

    def related(name: str, share: str) -> Check:
        what = named(name, "pairs related above 0.125")
        return Check(what, Figure(share, n=_REPLICATES), _related_pairs, [runs[name]])

    nothing = Figure("0", roundings=0)
    checks = [
        Check(named("M1", "new packs"), nothing, mean("new_packs", _YEAR), [runs["M1"]]),
        against_m0("M1", "wolves", Claim("above")),
        effect("M2", "resident_share", "below"),
        effect("M3", "breeding_pairs", "below", year=5),
        effect("M4", "wolves", "above"),
        against_m0("M4", "resident_share", Claim("below")),
        related("M5", "39%"),
        against_m0("M5", "resident_share", Claim("below")),
        *(against_m0("M6", metric, nothing) for metric in ("wolves", "breeding_pairs")),
        related("M7", "30%"),
        effect("M8", "wolves", "above"),
        effect("M8", "dispersers", "above"),
    ]
    fewer = f" for M0 and M2, and {replicates} for the others" if replicates < _REPLICATES else ""
    method = (
        f"Year 25 of alps-variants, unless stated, with the published {_REPLICATES} replicates"
        f"{fewer}. The paper gives most effects in words. We read M3's slower growth as fewer "
        "pairs in year 5, and M6's likeness to M0 as no difference. The main effects of M2, M3, "
        "M4 and M8 are never undecided: they disagree unless they are found."
    )
    caption = "Each variant's means by year. The wide grey line is the complete model, M0."
    plot = Plot(caption, partial(plots.variants, _VARIANTS), list(runs.values()))
    return Section("The effects of variants M0 to M8", _PAPER, method, checks, plot=plot)


def _one_at_a_time(options: Options) -> Section:
    replicates = options.size(20, _REPLICATES)
    published = [
        ("reproduction.litter_size", 6.1, "wolves", {-5: "182.1", 5: "191.7"}),
        ("mortality.pup", 0.602, "wolves", {-5: "193.9", 5: "179.2"}),
        ("habitat.pack_size", 4.405, "wolves", {-5: "180.3", 5: "192.8"}),
        ("dissolution.small_pack", 4.055, "new_packs", {-5: "1.3"}),
    ]
    checks = [
        Check(
            f"{key} {percent:+}%: {WORDS[metric]}",
            Figure(value, n=_REPLICATES),
            mean(metric, _YEAR),
            [simulation("alps", "base", replicates, options, {key: usual * (1 + percent / 100)})],
        )
        for key, usual, metric, values in published
        for percent, value in values.items()
    ]
    method = f"Means in year 25 over {replicates} replicates each (published: {_REPLICATES})."
    return Section("One parameter at a time", _PAPER, method, checks)


def _program(runs: Mapping[str, Run]) -> Section:
    method = (
        "Means from the R program of Bauduin et al. (SarahBauduin/appendix_wolfIBM at 8fc8708), "
        "over 160 replicates of M0 and 80 of the others. Ours are the runs of the variants "
        "above. Counts that stay at the ceiling of territories are left out."
    )
    drawn = ("wolves", "residents", "pair_relatedness")
    return against_program("The Alps, against the authors' program", method, _CASES, runs, drawn)


def _related_pairs(runs: pd.DataFrame) -> Estimate:
    """Their share of all replicates' pairs, with the standard error of a ratio."""
    related, pairs = runs["related_pairs", _YEAR], runs["breeding_pairs", _YEAR]
    scaled = related / pairs.mean()
    share = scaled.mean()
    return mean_of(scaled - share * (pairs / pairs.mean() - 1))


def _rare_pairs(runs: pd.DataFrame) -> Estimate:
    pairs = max(int(runs["breeding_pairs", _YEAR].sum()), 1)
    return rare_share_of(_related_pairs(runs).value, _RELATED_BY_CHANCE.correct.value, pairs)
