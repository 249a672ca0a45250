"""Hybrids in the Apennines: the claims of Santostasi's thesis, and the authors' later program."""

from collections.abc import Callable, Iterator, Mapping
from math import sqrt

import pandas as pd

from . import plots
from .checks import Check, Known, Options, Plot, Run, Section
from .simulation import PROGRAM, against_program, difference, mean, program_rows, simulation
from .targets import Claim, Estimate, Figure, mean_of

_REPLICATES = 50
_MANAGED = ("cull_random", "cull_breeders", "sterilise_random", "sterilise_breeders")
_STRATEGIES = ("no_management", *_MANAGED)
_MATING = ("random", "assortative")
_CASES = {"no_management": "apennines", "cull_random": "apennines+culling"}
_START = 35 / 48
_LOWER = Claim("below")
_IN_YEAR_30 = difference("prevalence", 30)
_CLAIMS = (
    "(1) Unmanaged, prevalence rises under random mating, and falls to about 0.5 under assortative "
    "mating. (2) Every strategy lowers it. (3) With admixed immigrants it approaches 1 under "
    "random mating, and dips, then climbs, under assortative. (4) Aiming at breeders helps "
    "sterilisation much more than culling. (5) Culling beats sterilisation under random mating, "
    "and sterilising breeders is best under assortative."
)
_NO_SOURCE = (
    "No independent figure exists, so the row is held to our own run of 600 replicates. The R "
    "program does not stop the litters of sterile wolves, which may explain the claim."
)

#: By strategy and kind of mating.
Runs = Mapping[tuple[str, str], Run]


def sections(options: Options) -> list[Section]:
    few, fewer = options.size(16, _REPLICATES), options.size(10, _REPLICATES)

    def run(strategy: str, ancestry: str, mating: str, replicates: int) -> Run:
        label = f"{strategy} / immigration.ancestry={ancestry} / mating.choice={mating}"
        return simulation("apennines-management", label, replicates, options)

    cells = [(strategy, mating) for strategy in _STRATEGIES for mating in _MATING]
    pure = {(s, m): run(s, "[1, 1]", m, few) for s, m in cells}
    pure |= {(s, "random"): run(s, "[1, 1]", "random", _REPLICATES) for s in _CASES}
    admixed = {(s, m): run(s, "[0.5, 0.9375]", m, fewer) for s, m in cells}
    method = (
        f"{_CLAIMS} The rows are prevalence in apennines-management, in year 30 unless stated. "
        "Claim 3 has admixed "
        f"immigrants and {fewer} replicates a variant; the others have pure immigrants and at "
        f"least {few} (published: {_REPLICATES}). Replicates vary so widely that even the "
        "published number leaves some claims undecided; the manual's page on hybridisation has "
        "larger runs. We read 'approaches 1' as above 0.9."
    )
    checks = [*_unmanaged(pure), *_managed(pure), *_admixed(admixed), *_rankings(pure)]
    claims = Section("The thesis's five claims", "Santostasi 2020", method, checks)
    return [_program(pure), claims]


def _program(pure: Runs) -> Section:
    runs = {strategy: pure[strategy, "random"] for strategy in _CASES}
    checks = [c for s, case in _CASES.items() for c in against_program(case, s, runs[s])]
    method = (
        "Means over 80 replicates of the authors' later R program "
        f"(Nyna86/Wolf-dog-hybridization-IBM at c82153e), and {_REPLICATES} of ours. cull_random "
        "takes 20% a year of those with ancestry up to 0.75."
    )
    theirs = {strategy: program_rows(case) for strategy, case in _CASES.items()}
    draw = plots.against_program(theirs, ("wolves", "mean_ancestry", "prevalence"))
    plot = Plot(plots.PROGRAM_CAPTION, draw, list(runs.values()))
    title = "The Apennines, against the authors' program"
    return Section(title, PROGRAM, method, checks, plot=plot)


def _unmanaged(pure: Runs) -> Iterator[Check]:
    end = program_rows("apennines").query("year == 30 and metric == 'prevalence'").iloc[0]
    falls = Known(
        Figure(f"{end['mean'] - _START:.3f}", se=end["sd"] / sqrt(end["n"])),
        "The authors' later program also ends below its start. The row is held to that program.",
    )
    what = "1. random mating, no_management: change from the start"
    yield Check(what, Claim("above"), _change(0, 30), [pure["no_management", "random"]], falls)
    yield Check(
        "1. assortative mating, no_management",
        Figure("0.5", n=_REPLICATES),
        mean("prevalence", 30),
        [pure["no_management", "assortative"]],
    )


def _managed(pure: Runs) -> Iterator[Check]:
    for mating in _MATING:
        for strategy in _MANAGED:
            yield _contrast(2, pure, mating, strategy, "no_management")


def _admixed(admixed: Runs) -> Iterator[Check]:
    for strategy in _STRATEGIES:
        what, runs = f"3. random mating, {strategy}", [admixed[strategy, "random"]]
        yield Check(what, Claim("above", 0.9), mean("prevalence", 30), runs)
    for label, strategies in {"without": _STRATEGIES[:3], "with": _STRATEGIES[3:]}.items():
        runs = [admixed[strategy, "assortative"] for strategy in strategies]
        what = f"3. assortative mating, {label} sterilisation: change from year"
        yield Check(f"{what} 5 to 15", _LOWER, _change(5, 15), runs)
        yield Check(f"{what} 15 to 30", Claim("above"), _change(15, 30), runs)


def _rankings(pure: Runs) -> Iterator[Check]:
    for mating in _MATING:
        yield _contrast(4, pure, mating, "sterilise_breeders", "sterilise_random")
        what = f"4. {mating} mating: aiming's effect on sterilisation, less that on culling"
        yield Check(what, _LOWER, _extra_gain, [pure[strategy, mating] for strategy in _MANAGED])
    for aim, value in (("random", "0.024"), ("breeders", "0.093")):
        known = Known(Figure(value, n=600), _NO_SOURCE)
        yield _contrast(5, pure, "random", f"cull_{aim}", f"sterilise_{aim}", known)
    for rival in ("cull_random", "cull_breeders"):
        yield _contrast(5, pure, "assortative", "sterilise_breeders", rival)


def _contrast(
    claim: int, pure: Runs, mating: str, better: str, worse: str, known: Known | None = None
) -> Check:
    what = f"{claim}. {mating} mating: {better} less {worse}"
    return Check(what, _LOWER, _IN_YEAR_30, [pure[better, mating], pure[worse, mating]], known)


def _change(start: int, end: int) -> Callable[..., Estimate]:
    def measure(*variants: pd.DataFrame) -> Estimate:
        changes = [runs["prevalence", end] - runs["prevalence", start] for runs in variants]
        return mean_of(pd.concat(changes, axis=1).mean(axis=1))

    return measure


def _extra_gain(*managed: pd.DataFrame) -> Estimate:
    cull, cull_aimed, sterilise, sterilise_aimed = (runs["prevalence", 30] for runs in managed)
    return mean_of((sterilise_aimed - sterilise) - (cull_aimed - cull))
