"""Chromosomes against theory, and the power of twelve markers against the thesis's table."""

from functools import partial
from math import sqrt

import numpy as np
import pandas as pd

from .._genetics.crosses import crossed
from .._genetics.dog_map import AVERAGE, MORGANS
from .._genetics.laboratory import Protocol
from .._genetics.meiosis import Meiosis
from .._genetics.panel import LOCI, Recipe
from .._genetics.posterior import PRIOR
from .._genetics.rules import HYBRID, RULES, UNCLASSED, parse_rule
from .._genetics.study.options import Testing
from .._genetics.study.power import try_panel
from .._run.workers.evaluator import Evaluator
from .checks import Check, Options, Run, Section
from .targets import Estimate, Figure, mean_of

_CLASSES = ("wolf", "F1", "F2", "BC1", "BC2", "BC3", "BC4")
_THESIS_ANIMALS = 100
# Tables S4 and S5, in percent.
_POWER = {
    ("A", HYBRID): (0, 100, 100, 86, 48, 13, 8),
    ("B", HYBRID): (0, 100, 100, 94, 61, 39, 23),
    ("B", UNCLASSED): (24, 0, 0, 6, 21, 32, 19),
}
_SOURCE = "Santostasi 2020, chapter 2"


def sections(options: Options) -> list[Section]:
    return [_chromosomes(options), _power(options)]


def _chromosomes(options: Options) -> Section:
    animals = options.size(4000, 40_000)
    runs = [Run(partial(_genomes, animals))]
    precisely, checks = partial(Figure, roundings=0), []
    for generation in range(1, 5):
        name, mean, sd = f"BC{generation}", 0.5 ** (generation + 1), _theory(generation)
        checks += [
            Check(f"{name}: mean dog share", precisely(str(mean)), partial(_mean, name), runs),
            Check(f"{name}: its sd", Figure(f"{sd:.4f}"), partial(_sd, name), runs),
        ]
    inbred = partial(_mean, "inbreeding")
    checks.append(Check("pups of full siblings: inbreeding", precisely("0.25"), inbred, runs))
    method = (
        f"{animals:,} animals a class, on the average dog map. After g backcrosses, places d "
        "Morgans apart are both dog with chance ((1 + exp(−2d)) / 4)^g."
    )
    return Section("Realised ancestry and inbreeding", "theory", method, checks)


def _power(options: Options) -> Section:
    panels = options.size(40, 400)
    runs = [Run(partial(_trial, panels))]
    checks = [
        Check(
            f"calibrated: rule {rule}, {name} {'called hybrid' if called == HYBRID else called}",
            Figure(f"{percent}%", se=_thesis_error(percent)),
            partial(_share, rule, called, name),
            runs,
        )
        for (rule, called), row in _POWER.items()
        for name, percent in zip(_CLASSES, row, strict=True)
    ]
    method = (
        f"Means over {panels} synthetic panels. This is calibration, not proof: our prior "
        f"(α = {PRIOR}) was chosen for this likeness. The thesis ran STRUCTURE on real "
        f"frequencies, which we lack, with {_THESIS_ANIMALS} animals a class."
    )
    return Section("Power of twelve microsatellites (calibrated)", _SOURCE, method, checks)


def _thesis_error(percent: int) -> float:
    """With one more of each kind, as a count of none or of all would give no error."""
    share = (percent + 1) / (_THESIS_ANIMALS + 2)
    return sqrt(share * (1 - share) / _THESIS_ANIMALS)


def _theory(generations: int) -> float:
    """The sd of a backcross's dog share, from the covariance of every two places."""
    along, variance = (np.arange(2000) + 0.5) / 2000, 0.0
    for length in MORGANS[AVERAGE]:
        both = ((1 + np.exp(-2 * length * along)) / 4) ** generations
        variance += length**2 * np.mean(2 * (1 - along) * (both - 0.25**generations))
    return sqrt(variance) / (2 * sum(MORGANS[AVERAGE]))


def _genomes(animals: int) -> pd.DataFrame:
    panel = Recipe(1).panel([1])
    found = {
        name: [1 - genome.ancestry for genome in crossed(panel, name, animals, [1])]
        for name in _CLASSES[3:]
    }
    meiosis = Meiosis(panel.markers)
    pair = meiosis.founder(1, 0, 1), meiosis.founder(1, 2, 2)
    found["inbreeding"] = [
        meiosis.child(meiosis.child(*pair, key), meiosis.child(*pair, key + 1), key + 2).inbreeding
        for key in range(3, 3 * animals + 3, 3)
    ]
    return pd.DataFrame(found)


def _mean(name: str, genomes: pd.DataFrame) -> Estimate:
    return mean_of(genomes[name])


def _sd(name: str, genomes: pd.DataFrame) -> Estimate:
    squares = mean_of((genomes[name] - genomes[name].mean()) ** 2)
    return Estimate(sqrt(squares.value), squares.se / (2 * sqrt(squares.value)), squares.n)


def _trial(panels: int) -> dict[str, np.ndarray]:
    testing = Testing.checked(Protocol(), PRIOR, list(RULES), None, 1)
    return try_panel(Evaluator(), Recipe(LOCI), testing, 50 * panels, classes=_CLASSES).q


def _share(rule: str, called: str, name: str, q: dict[str, np.ndarray]) -> Estimate:
    return mean_of(pd.Series((parse_rule(rule).classes(q[name]) == called).mean(axis=1)))
