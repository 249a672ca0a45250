"""How many markers an aim needs."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..._errors import InputError, suggest
from ..._io.cells import quote
from ..._run.workers.evaluator import Evaluator
from ..crosses import CLASSES, crossed
from ..genotypes import UNPLACED
from ..panel import Recipe
from ..rules import Rule
from .options import Testing, share
from .power import Trial, try_panel

USUAL_AIM = {"BC2": 0.8}
MOST_MARKERS = 4096
_HYBRIDS = CLASSES[1:-1]
_BACKCROSSES = tuple(name for name in CLASSES if name.startswith("BC"))
_CLOSE_ENOUGH = 1.1


class Need(NamedTuple):
    """What one aim needs under one rule. `markers` is None if no size that was tried meets it."""

    name: str
    aim: float
    rule: Rule
    markers: int | None
    #: The share of the class whose true ancestry is below the rule's threshold.
    ceiling: float


def parse_aims(given: Mapping[str, float] | Sequence[str] | str | None) -> dict[str, float]:
    """From a mapping, or from texts such as "BC2=0.8" and "BC2=80%". None is the usual aim."""
    if given is None:
        return USUAL_AIM
    pairs = given if isinstance(given, Mapping) else dict(map(_pair, np.atleast_1d(given)))
    aims = {}
    for name, wanted in pairs.items():
        if str(name).upper() not in _HYBRIDS:
            raise InputError(
                f"there is no class {quote(str(name))}. {suggest(str(name), _HYBRIDS)}"
            )
        aims[name.upper()] = share(f"the aim for {name}", wanted, 0.01, 1)
    return aims


def _pair(text: str) -> tuple[str, float]:
    if not (match := re.fullmatch(r"\s*(\w+)\s*=\s*([0-9]*\.?[0-9]+)\s*(%?)\s*", str(text))):
        raise InputError(f"--aim {text}: give a class and the share to detect, as in BC2=0.8.")
    return match[1], float(match[2]) / (100 if match[3] else 1)


def find_needs(
    evaluate: Evaluator,
    recipe: Recipe,
    testing: Testing,
    own: Trial,
    aims: Mapping[str, float],
    mistakes: float,
) -> tuple[list[Need], pd.DataFrame]:
    """Doubles the markers until each aim is met, then narrows down. Also gives every trial.

    An aim is met only if at most `mistakes` of pure wolves are called hybrid, as a panel that
    knows nothing calls every animal one.
    """
    classes = [name for name in CLASSES if name in ("wolf", *_BACKCROSSES, *aims)]
    # Markers with places of their own may be more closely linked than those of the other sizes.
    is_alike = recipe.loci is None or recipe.loci.places.max() == UNPLACED
    trials = {own.markers: own} if is_alike else {}

    def meets(markers: int, name: str, rule: Rule) -> bool:
        if markers not in trials:
            animals = testing.animals or (2000 if markers <= 128 else 500)
            trials[markers] = try_panel(evaluate, recipe, testing, animals, markers, classes)
        trial = trials[markers]
        return trial.share(name, rule) >= aims[name] and trial.share("wolf", rule) <= mistakes

    needs = []
    for name, aim in aims.items():
        genomes = crossed(Recipe(1).panel([0]), name, 5000, [testing.seed])
        ancestry = np.array([genome.ancestry for genome in genomes]).round(3)
        for rule in testing.rules:
            fewest = _fewest(own.markers, lambda size: meets(size, name, rule))  # noqa: B023
            ceiling = float((ancestry < rule.thresholds[0]).mean())
            needs.append(Need(name, aim, rule, fewest, ceiling))
    tables = {size: trials[size].table(testing.rules) for size in sorted(trials)}
    table = pd.concat(tables, names=["markers"]).reset_index("markers")
    return needs, table[table["class"].isin(classes)].reset_index(drop=True)


def _fewest(own: int, meets: Callable[[int], bool]) -> int | None:
    low = 0
    for high in sorted({own, *(2**power for power in range(1, MOST_MARKERS.bit_length()))}):
        if meets(high) and (high >= own or meets(own)):
            break
        low = high
    else:
        return None
    while high - low > 1 and high > low * _CLOSE_ENOUGH:
        middle = (low + high) // 2
        low, high = (low, middle) if meets(middle) else (middle, high)
    return high
