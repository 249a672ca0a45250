"""Hybrids in the Apennines: the claims of Santostasi's thesis, and the authors' later program."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from math import sqrt

import pandas as pd

from .._core.labels import join_label
from .checks import Check, Known, Options, Run, Section
from .simulation import against_program, difference, mean, program_rows, simulation
from .targets import Claim, Estimate, Figure, mean_of

THESIS, LATER = "apennines-2020-management", "apennines-management"
SCENARIO = LATER
_REPLICATES = 50
_MANAGED = ("cull_random", "cull_breeders", "sterilise_random", "sterilise_breeders")
_STRATEGIES = ("no_management", *_MANAGED)
_MATING = ("random", "assortative")
_CASES = {"no_management": "apennines", "cull_random": "apennines+culling"}
_START = 35 / 48
_LOWER, _HIGHER = Claim("below"), Claim("above")
_CLAIMS = (
    "(1) Unmanaged, prevalence rises under random mating, and falls to about 0.5 under assortative "
    "mating. (2) Every strategy lowers it. (3) With admixed immigrants it approaches 1 (we read: "
    "passes 0.9) under random mating. Under assortative mating it rises if unmanaged, and if "
    "managed dips until the territories are full (we read: year 15), then climbs. (4) Aiming at "
    "breeders helps sterilisation much more than culling. (5) Culling beats sterilisation under "
    "random mating, and sterilising breeders is best under assortative."
)
_RISE = "1. random mating, no_management: change from the start"
_DIP = "3. assortative mating, managed: change from year 0 to 15"
_AIMING = "4. {} mating: aiming's effect on sterilisation, less that on culling"
_CULL = "5. random mating: cull_{0} less sterilise_{0}"
_OWN_RUN = "The row is held to our own larger run, with seed 2."
_STERILE_LITTERS = (
    "The authors' later program does not stop the litters of sterile wolves, which would give the "
    "claim. We do not know that the thesis's program did the same."
)

#: By strategy and kind of mating.
Runs = Mapping[tuple[str, str], Run]


def sections(options: Options) -> list[Section]:
    few, fewer = options.size(16, _REPLICATES), options.size(10, _REPLICATES)
    design = (
        "in year 30 unless stated. Claim 3 has admixed immigrants and "
        f"{fewer} replicates a variant; the others have pure immigrants and at least {few} "
        f"(published: {_REPLICATES}). Replicates vary so widely that even the published number "
        "leaves some claims undecided; the manual's page of larger experiments has more."
    )
    texts = {
        THESIS: ("its own", f"{_CLAIMS} The rows are prevalence in {THESIS}, {design}"),
        LATER: ("the later program's", f"The same rows, in {LATER}."),
    }
    found = []
    for scenario, (whose, method) in texts.items():
        pure = variants(scenario, "[1, 1]", few, options)
        many = variants(scenario, "[1, 1]", _REPLICATES, options)
        pure |= {(strategy, "random"): many[strategy, "random"] for strategy in _CASES}
        admixed = variants(scenario, "[0.5, 0.9375]", fewer, options)
        known = _known(scenario)
        checks = [replace(check, known=known.get(check.what)) for check in claims(pure, admixed)]
        title = f"The thesis's five claims, with {whose} order and settings"
        found.append(Section(title, "Santostasi 2020", method, checks))
    return [_program(pure), *found]


def variants(
    scenario: str, ancestry: str, replicates: int, options: Options
) -> dict[tuple[str, str], Run]:
    def run(strategy: str, mating: str) -> Run:
        label = join_label(strategy, {"immigration.ancestry": ancestry, "mating.choice": mating})
        return simulation(scenario, label, replicates, options)

    return {(s, mating): run(s, mating) for s in _STRATEGIES for mating in _MATING}


def claims(pure: Runs, admixed: Runs) -> Iterator[Check]:
    def contrast(claim: int, mating: str, better: str, worse: str) -> Check:
        what = f"{claim}. {mating} mating: {better} less {worse}"
        runs = [pure[better, mating], pure[worse, mating]]
        return Check(what, _LOWER, difference("prevalence", 30), runs)

    final = mean("prevalence", 30)
    yield Check(_RISE, _HIGHER, _change(0, 30), [pure["no_management", "random"]])
    half, runs = Figure("0.5", n=_REPLICATES), [pure["no_management", "assortative"]]
    yield Check("1. assortative mating, no_management", half, final, runs)
    for mating in _MATING:
        yield from (contrast(2, mating, strategy, "no_management") for strategy in _MANAGED)

    for name in _STRATEGIES:
        yield Check(
            f"3. random mating, {name}", Claim("above", 0.9), final, [admixed[name, "random"]]
        )
    unmanaged, *managed = (admixed[strategy, "assortative"] for strategy in _STRATEGIES)
    what = "3. assortative mating, {}: change from year {} to 30"
    yield Check(what.format("no_management", 0), _HIGHER, _change(0, 30), [unmanaged])
    yield Check(_DIP, _LOWER, _change(0, 15), managed)
    yield Check(what.format("managed", 15), _HIGHER, _change(15, 30), managed)

    for mating in _MATING:
        yield contrast(4, mating, "sterilise_breeders", "sterilise_random")
        runs = [pure[strategy, mating] for strategy in _MANAGED]
        yield Check(_AIMING.format(mating), _LOWER, _extra_gain, runs)
    for aim in ("random", "breeders"):
        yield contrast(5, "random", f"cull_{aim}", f"sterilise_{aim}")
    for rival in ("cull_random", "cull_breeders"):
        yield contrast(5, "assortative", "sterilise_breeders", rival)


def _known(scenario: str) -> dict[str, Known]:
    """The claims that the larger runs of docs/thesis_claims.py do not bear out, by their rows."""

    def own(value: str, se: float, reason: str) -> Known:
        return Known(Figure(value, se=se, own=True), f"{reason} {_OWN_RUN}")

    if scenario == THESIS:
        return {
            _AIMING.format("random"): own("0.041", 0.024, "Aiming helps culling as much."),
            _CULL.format("random"): own("0.062", 0.019, _STERILE_LITTERS),
            _CULL.format("breeders"): own("0.020", 0.018, _STERILE_LITTERS),
        }
    end = program_rows("apennines").query("year == 30 and metric == 'prevalence'").iloc[0]
    return {
        _RISE: Known(
            Figure(f"{end['mean'] - _START:.3f}", se=end["sd"] / sqrt(end["n"])),
            "The authors' later program also ends below its start. The row is held to it.",
        ),
        _DIP: own("-0.002", 0.0095, "An early rise is undone, but no more."),
        _CULL.format("random"): own("0.019", 0.017, _STERILE_LITTERS),
        _CULL.format("breeders"): own("0.092", 0.015, _STERILE_LITTERS),
    }


def _program(pure: Runs) -> Section:
    runs = {strategy: pure[strategy, "random"] for strategy in _CASES}
    method = (
        "Means over 80 replicates of the authors' later R program "
        f"(Nyna86/Wolf-dog-hybridization-IBM at c82153e), and {_REPLICATES} of ours. cull_random "
        "takes 20% a year of those with ancestry up to 0.75."
    )
    title = "The Apennines, against the authors' program"
    return against_program(title, method, _CASES, runs, ("wolves", "mean_ancestry", "prevalence"))


def _change(start: int, end: int) -> Callable[..., Estimate]:
    def measure(*variants: pd.DataFrame) -> Estimate:
        changes = [runs["prevalence", end] - runs["prevalence", start] for runs in variants]
        return mean_of(pd.concat(changes, axis=1).mean(axis=1))

    return measure


def _extra_gain(*managed: pd.DataFrame) -> Estimate:
    cull, cull_aimed, sterilise, sterilise_aimed = (runs["prevalence", 30] for runs in managed)
    return mean_of((sterilise_aimed - sterilise) - (cull_aimed - cull))
