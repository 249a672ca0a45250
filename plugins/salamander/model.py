"""The salamander model as the runner sees it."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from wolfabm import Analysis, Column, InputError, ModelType, Notice, Outcome, Setup

from ._census import COLUMNS, sum_up, take_census
from ._description import describe_salamanders
from ._inputs import choose_coefficients, draw_rain, row_number, summary_warning
from ._land import Aging, Growth, Maturity, Survival
from ._population import SalamanderPopulation, begin_year
from ._readers import read_posterior, read_rainfall
from ._start import stock
from ._step import SalamanderStep
from ._tables import COOPER, FITTED_DAYS, Pond, Posterior, Start
from ._water import Breeding, Larvae, Mating, Metamorphosis, Removal

if TYPE_CHECKING:
    from wolfabm import Results

_LARGEST_SCALE = 1e100


class Salamanders(ModelType):
    """Native California tiger salamanders and their hybrids with an invader share one pond. Each
    animal has a sex, an age, a mass and a hybrid index, from 0 for a native to 1 for an invader.
    Each year they go through the steps of the life cycle in order, and are then counted."""

    name = "salamander"
    citation = (
        f"{COOPER}, Building genomically-informed demographic models to guide management of "
        "invasive hybrids"
    )
    shared_tables = (Pond, Start, Posterior)
    step_base = SalamanderStep
    steps = (Survival, Growth, Maturity, Breeding, Removal, Mating, Larvae, Metamorphosis, Aging)
    life_cycle = (
        *("survival", "growth", "maturity", "breeding"),
        *("mating", "larvae", "metamorphosis", "aging"),
    )
    headline = ("adults", "adult_his", "extinct")

    def columns(self, setup: Setup) -> Mapping[str, Column]:
        return COLUMNS

    def check(self, setup: Setup) -> None:
        pond, posterior = setup.table(Pond), setup.table(Posterior)
        if pond.rainfall is not None:
            read_rainfall(pond.rainfall)
        if posterior.file is not None:
            rows = len(read_posterior(posterior.file))
            if isinstance(posterior.draw, int) and posterior.draw > rows:
                raise InputError(
                    f"posterior.draw is {posterior.draw}, but {posterior.file} ends at draw "
                    f"{rows}. Give a number from 1 to {rows}."
                )
        for message in _notices(pond, posterior):
            warnings.warn(message, Notice, stacklevel=1)

    def simulate(self, setup: Setup, replicate: int) -> Outcome:
        pond, posterior, start = setup.table(Pond), setup.table(Posterior), setup.table(Start)
        chosen = choose_coefficients(
            posterior, replicate, setup.stream(replicate, "posterior").numpy
        )
        pop = SalamanderPopulation(pond, chosen)
        stock(pop, start, setup.stream(replicate, "start"))
        steps = setup.start_steps(replicate)
        counting = [running for running in steps if running.step.census_columns]

        history: list[dict[str, Any]] = []
        for year in _years(pop, setup, replicate):
            for running in steps if year else ():
                running.run(pop, year)
            row = take_census(pop, bool(history and history[-1]["extinct"]))
            for running in counting:
                row |= running.census(pop, year)
            history.append(row)

        names = dict.fromkeys(name for row in history for name in row)
        yearly: dict[str, Any] = {name: [row.get(name) for row in history] for name in names}
        run = {
            "draw": row_number(posterior, replicate),
            "hydroperiod": pond.hydroperiod,
            "hybrid_share": start.hybrid_share,
            **sum_up(yearly),
        }
        outcome = Outcome(yearly, {"runs": {name: [value] for name, value in run.items()}})
        for running in steps:
            running.finish(pop, outcome)
        return outcome

    def describe(self, setup: Setup) -> Mapping[str, Sequence[str]]:
        return describe_salamanders(setup.table(Pond), setup.table(Start))

    def analyse(self, results: "Results") -> Sequence[Analysis]:
        from ._analyses import analyse  # Workers need neither it nor pandas.

        return analyse(results)


def _years(pop: SalamanderPopulation, setup: Setup, replicate: int) -> Iterator[int]:
    """Year 0, and then each year once it has begun."""
    years = setup.settings.years
    rain = [()] * years
    if pop.pond.weather:
        rain = draw_rain(pop.pond, years, setup.stream(replicate, "weather").numpy).tolist()
    yield 0
    for year in range(1, years + 1):
        if pop.scale > _LARGEST_SCALE:
            raise InputError(
                f"Variant '{setup.label}' passes 10^100 salamanders by year {year}. "
                "Run fewer years, or set pond.density = true."
            )
        begin_year(pop, year, *rain[year - 1])
        yield year


def _notices(pond: Pond, posterior: Posterior) -> Iterator[str]:
    if warning := summary_warning(
        has_posterior=posterior.file is not None,
        needs_rainfall=pond.weather and pond.rainfall is None,
    ):
        yield warning
    if not FITTED_DAYS[0] <= pond.hydroperiod <= FITTED_DAYS[1]:
        yield (
            f"pond.hydroperiod is {pond.hydroperiod:g} days, but the fits cover {FITTED_DAYS[0]} "
            f"to {FITTED_DAYS[1]}. Larval survival and mass are extrapolated."
        )
