"""One replicate's measures of viability, for `save = ["viability"]`."""

from collections.abc import Mapping, Sequence
from statistics import fmean
from typing import Any

from ..._core.outputs import Columns
from ..population.population import Population

RUNS = "viability_runs"


class Vitals:
    """Make it in year 0. Mean kinship is dear, so it is worked out only then and at the end."""

    def __init__(self, pop: Population) -> None:
        self._first_kinship = pop.registry.mean_kinship(pop.wolves)
        self._first_animals = sum(1 for _ in pop.registry.pedigree_rows())

    def table(self, pop: Population, history: Sequence[Mapping[str, Any]]) -> Columns:
        """One row. `drift` is the share of the diversity that is lost in each generation."""
        born, ages, newcomers, parents = {}, [], set(), set()
        for animal, mother, father, _, year, *_ in pop.registry.pedigree_rows():
            born[animal] = year
            if animal > self._first_animals and mother is None:
                newcomers.add(animal)
            elif animal > self._first_animals:
                parents |= {mother, father}
                ages += [year - born[each] for each in (mother, father) if born[each] is not None]
        generation = fmean(ages) if ages else None
        first, last = self._first_kinship, pop.registry.mean_kinship(pop.wolves)
        ends = next((year for year, row in enumerate(history) if row["extinct"]), None)
        kept = drift = None
        if ends is None and first is not None and last is not None:
            kept = (1 - last) / (1 - first)
            if generation and not newcomers:
                drift = 1 - kept ** (generation / pop.year)
        years = pop.year if ends is None else ends - 1
        sizes = history[0]["wolves"], history[max(years, 0)]["wolves"]
        row = {
            "growth": (sizes[1] / sizes[0]) ** (1 / years) if years > 0 else None,
            "generation_years": generation,
            "drift": drift,
            "is_closed": not newcomers,
            "years_to_extinction": ends,
            "diversity_kept": kept,
            # An outside sire has no year of birth, and never lived here.
            "immigrants_that_bred": sum(born[each] is not None for each in newcomers & parents),
        }
        return {name: [value] for name, value in row.items()}
