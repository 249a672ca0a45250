"""Exchange with populations that are not simulated."""

from collections import Counter
from typing import Annotated, Self

from pydantic import model_validator

from wolfabm import Field, Population, Premise, Setup, Stream, SubModel

from ._citations import BAUDUIN
from ._idle import Yearly, if_never

_MOST_COUNTS_TOLD = 3
Count = Annotated[int, Field(ge=0, le=100_000)]
Share = Annotated[float, Field(ge=0, le=1)]


class Immigration(SubModel):
    """Unrelated dispersers arrive from elsewhere, if `counts` lets any.

    Their age is a Poisson draw, kept within bounds. Their ancestry is uniform within its range.
    On a map, each arrives at a random entry site.
    """

    citation = f"{BAUDUIN}, section 2.1.3.7"

    counts: list[Count] = Field(
        [0],
        min_length=1,
        published=[0, 1, 2],
        description="Possible numbers of arrivals a year, equally likely",
    )
    female_share: float = Field(0.5, ge=0, le=1, description="Chance that an immigrant is female")
    mean_age: float = Field(2, ge=0, le=100, plausible=(1, 4), description="Mean of the age draw")
    min_age: int = Field(2, ge=0, published=1, description="Youngest age of an immigrant")
    max_age: int = Field(15, ge=0, description="Oldest age of an immigrant")
    ancestry: tuple[Share, Share] = Field(
        (1.0, 1.0), description="Lowest and highest wolf ancestry of an immigrant"
    )

    @model_validator(mode="after")
    def _ranges_run_upward(self) -> Self:
        if self.min_age > self.max_age:
            raise ValueError(f"min_age ({self.min_age}) is above max_age ({self.max_age})")
        if self.ancestry[0] > self.ancestry[1]:
            raise ValueError(f"ancestry is {list(self.ancestry)}. Put the lower value first")
        return self

    def step(self, pop: Population, rng: Stream) -> None:
        for _ in range(pop.share("counts", rng.choice(self.counts), rng)):
            pop.arrive(
                sex="F" if rng.random() < self.female_share else "M",
                age=min(max(rng.poisson(self.mean_age), self.min_age), self.max_age),
                ancestry=rng.uniform(*self.ancestry),
                cause="immigration",
            )

    def describe_assumptions(self, setup: Setup) -> list[Premise]:
        if not any(self.counts):
            return []
        kind = "pure " if self.ancestry == (1, 1) else "part-dog "
        alike = {name: step for name, step in setup.steps.items() if isinstance(step, Immigration)}
        own = next(name for name, step in alike.items() if step is self)
        source = f"in the step '{own}'" if len(alike) > 1 else "from elsewhere"
        return [
            Premise(self._arrivals(kind, source), only_with="prevalence"),
            Premise(self._arrivals("", source), only_without="prevalence"),
        ]

    def _arrivals(self, kind: str, source: str) -> str:
        """Each of `counts` is equally likely, so one that is repeated is the more likely."""
        times = dict(sorted(Counter(self.counts).items()))
        mean = f"{sum(self.counts) / len(self.counts):,.3g}"
        who = "wolf arrives" if mean == "1" else "wolves arrive"
        text = f"{mean} {kind}{who} {source} {self.how_often}"
        text += f" from year {self.from_year}" * (self.from_year > 1)
        text += f" until year {self.to_year}" * (self.to_year is not None)
        if len(times) == 1:
            return f"Exactly {text}."
        if len(times) > _MOST_COUNTS_TOLD:
            return f"On average {text}, and at most {max(times):,}."
        *first, last = (
            f"{count or 'none'} in {often / len(self.counts):.0%}{' of years' * (not place)}"
            for place, (count, often) in enumerate(times.items())
        )
        return f"On average {text}: {', '.join(first)} and {last}."

    def idle_parameters(self, setup: Setup) -> dict[str, str]:
        if not any(self.counts):
            names = ("female_share", "mean_age", "min_age", "max_age", "ancestry")
            return dict.fromkeys(names, "counts lets nobody arrive")
        if self.min_age == self.max_age:
            return {"mean_age": "min_age and max_age fix the age"}
        return {}


class Emigration(SubModel):
    """Some dispersers, chosen at random, leave for good."""

    citation = f"{BAUDUIN}, section 2.1.3.7"
    alternatives = (("fraction", "counts"),)

    # The paper's text prints "0.1 %"; its table and its program use a tenth.
    fraction: float | None = Field(
        0.1, ge=0, le=1, plausible=(0, 0.3), description="Share of dispersers that leave each year"
    )
    counts: list[Count] | None = Field(
        None,
        min_length=1,
        description="Possible numbers of leavers a year, equally likely, in place of fraction",
    )

    def step(self, pop: Population, rng: Stream) -> None:
        dispersers = pop.dispersers
        if self.counts is None:
            leavers = round((self.fraction or 0) * len(dispersers))
        else:
            count = pop.share("counts", rng.choice(self.counts), rng, lambda p: len(p.dispersers))
            leavers = min(count, len(dispersers))
        for _ in range(leavers):
            pop.emigrate(rng.take(dispersers), "emigration")

    def idle_in_run(self, setup: Setup, yearly: Yearly) -> dict[str, str]:
        is_meant = not (self.fraction or any(self.counts or ()))
        return {} if is_meant else if_never(yearly, "emigrants", "no wolf emigrated")
