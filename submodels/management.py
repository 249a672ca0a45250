"""Culling and sterilisation, which share one way of choosing animals."""

from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import model_validator

from wolfabm import Field, InputError, InputFile, Population, Setup, Stream, SubModel, Wolf

from ._classing import Rule, check_for_genes, rule_field, tally_mistakes
from ._idle import Yearly, if_never
from ._management_words import assumptions, order, percent_of
from ._monitoring import check_counted_column, observed_count
from ._picking import up_to, whole_packs
from ._quotas import read_quotas

_SOURCE = "Santostasi 2020"
_Count = Annotated[int, Field(ge=0)]
_Role = Literal["breeder", "subordinate", "disperser"]
_TABLE_OPTIONS = {"quota_column", "year_column", "first_calendar_year"}
# 1 - 0.9 falls short of 0.1 by rounding alone.
_ROUNDING = 1e-12


class _Management(SubModel):
    citation = f"{_SOURCE}, chapter 4, section 2.4"
    default_after = "mortality"
    alternatives = (
        *(("fraction", "quota", "count_share"), ("fraction", "quota", "count_threshold")),
        *(("classify", "max_ancestry"), ("classify", "detection_limit")),
    )

    circumstances = ("quota_filled", "count_error", "count_delay", "capture_probability")

    # Who is eligible
    max_ancestry: float | None = Field(
        1, ge=0, le=1, description="Highest wolf ancestry of an eligible animal; 1 means everyone"
    )
    classify: Rule = rule_field("max_ancestry and detection_limit")
    treat_unclassed: bool = Field(False, description="Whether those left unclassed are eligible")
    sex: Literal["F", "M"] | None = Field(None, description="The eligible sex, if only one is")
    min_age: int = Field(0, ge=0, description="Youngest eligible age; 1 is a pup, 3 an adult")
    max_age: int | None = Field(None, ge=0, description="Oldest eligible age")
    roles: list[_Role] = Field(
        ["breeder", "subordinate", "disperser"], min_length=1, description="Eligible social classes"
    )

    # How many
    fraction: float | None = Field(
        0.2,
        ge=0,
        le=1,
        plausible=(0, 0.5),
        description="Share of the eligible animals to treat each year",
        source=_SOURCE,
    )
    quota: _Count | list[_Count] | InputFile | None = Field(
        None,
        description="Animals to treat each year, in place of fraction: one number, "
        "a list from year 1, or a table with a row a year",
    )
    quota_column: str | None = Field(None, description="The name of that table's column of quotas")
    year_column: str | None = Field(None, description="The name of that table's column of years")
    first_calendar_year: int = Field(
        1, description="The year in that table that is year 1. Left at 1, it follows start_year"
    )
    min_population: int = Field(
        0, ge=0, description="Floor: the step leaves at least this many wolves untreated"
    )
    quota_filled: float = Field(
        1, ge=0, le=1, description="Chance that each animal of the target is in fact taken"
    )

    # Or how many, from monitoring
    count_share: float | None = Field(
        None,
        ge=0,
        le=1,
        plausible=(0, 0.4),
        description="Share of the last count to treat, or of its excess over count_threshold",
    )
    count_threshold: int | None = Field(
        None, ge=0, description="Only the part of the last count above this is treated"
    )
    count_error: float = Field(
        0.15, ge=0, le=2, description="The sd of the count's logarithm; 0.15 is about 15%"
    )
    count_delay: int = Field(1, ge=1, description="The count's age in years; 1 is the last census")
    count_column: str = Field("wolves", description="The census column that is counted")

    # Which
    targeting: Literal["random", "breeders", "packs"] = Field(
        "random",
        description="Any eligible animals, breeders and other mature animals, or whole packs",
    )
    breeder_share: float = Field(
        0.6,
        ge=0,
        le=1,
        description='Share of the target that targeting = "breeders" spends on breeders',
        source=_SOURCE,
    )

    # Imperfect screening, which any one of the three switches on
    capture_probability: float | None = Field(
        None, ge=0, le=1, description="Screening: yearly chance that an animal is caught"
    )
    max_screened: int | None = Field(
        None, ge=0, description="Screening: most animals genotyped in a year"
    )
    detection_limit: float | None = Field(
        None, ge=0, le=1, description="Screening: smallest dog share that the assay detects"
    )

    @model_validator(mode="after")
    def _ages_run_upward(self) -> Self:
        if self.max_age is not None and self.min_age > self.max_age:
            raise ValueError(f"min_age ({self.min_age}) is above max_age ({self.max_age})")
        return self

    def check(self, setup: Setup) -> None:
        check_for_genes(self.classify, setup)
        # Where fraction or quota is given, the table's options may be inherited ones.
        if self.model_fields_set & _TABLE_OPTIONS and "fraction" not in self.model_fields_set:
            raise InputError('it has options for a table of quotas, but no quota = "FILE". Add it.')
        for year in filter(self.is_due, range(1, setup.settings.years + 1)):
            self._target(year, setup.settings.start_year, eligible=0)
        if self._follows_counts():
            check_counted_column(self.count_column, setup)

    def acts_in(self, setup: Setup, year: int, census: Mapping[str, float]) -> bool:
        """Whether it worked in that year, and so has its fixed cost.

        Args:
            setup: The set-up that the step is in.
            year: A year in which it was due.
            census: That year's census, by column.

        Returns:
            True if it had a target, and animals were treated or screened.
        """
        quota = self._target(year, setup.settings.start_year, eligible=0)
        if not (quota or self._takes_a_share()):
            return False
        column = self._effort_column()
        return column is None or census[column] > 0 or (self._screens() and census["screened"] > 0)

    def describe_assumptions(self, setup: Setup) -> list[str]:
        return assumptions(self, self._follows_counts(), self._screens())

    def _effort_column(self) -> str | None:
        return None

    def _follows_counts(self) -> bool:
        return self.count_threshold is not None or self.count_share is not None

    def _takes_a_share(self) -> bool:
        return bool(self.fraction or (self._follows_counts() and self.count_share != 0))

    def _screens(self) -> bool:
        limits = {self.capture_probability, self.max_screened, self.detection_limit}
        return limits != {None} or self.classify is not None

    def idle_parameters(self, setup: Setup) -> dict[str, str]:
        idle = {}
        if self.targeting != "breeders":
            idle["breeder_share"] = 'it is for targeting = "breeders"'
        if self.classify is None:
            idle["treat_unclassed"] = "it is for classify"
        if not self._follows_counts():
            why = "it is for count_share and count_threshold"
            idle |= dict.fromkeys(("count_error", "count_delay", "count_column"), why)
        if self.targeting == "packs" and self.roles == ["disperser"]:
            idle["*"] = "it targets packs, but only dispersers are eligible"
        return idle

    def idle_in_run(self, setup: Setup, yearly: Yearly) -> dict[str, str]:
        if (column := self._effort_column()) is None:
            return {}
        # A quota or fraction of 0 is a control, and meant to do nothing.
        quota = any(self.quota) if isinstance(self.quota, list) else self.quota
        is_meant = quota or self._takes_a_share()
        return if_never(yearly, column, f"no wolf was {column}") if is_meant else {}

    def _choose(self, pop: Population, rng: Stream) -> tuple[list[Wolf], list[Wolf], int]:
        """The animals to treat, those that were screened, and the shortfall."""
        sought, eligible = self._candidates(pop)
        start_year = None if pop.calendar_year is None else pop.calendar_year - pop.year
        if self._follows_counts():
            target = self._target_from_count(pop.scope_of("quota"), rng)
        else:
            target = self._target(pop.year, start_year, len(eligible))
        if self.fraction is None:
            target = pop.share("quota", target, rng, lambda there: len(self._candidates(there)[1]))
        spare = len(self._untreated(pop.scope_of("min_population"))) - self.min_population
        # With a test, nobody knows how many are eligible before they are screened.
        waits_for_tests = self.classify is not None and self.fraction is not None
        filled = 0 if waits_for_tests else self._filled(target, rng)

        screened: list[Wolf] = []
        if self._screens():
            # Nobody sets traps in a year in which no animal may be taken.
            if (self.fraction or target) and spare > 0:
                screened = self._screened(pop, sought, rng)
            eligible = self._recognised(pop, screened)
        if waits_for_tests:
            target = self._target(pop.year, start_year, len(eligible))
            filled = self._filled(target, rng)
        allowed = min(filled, max(spare, 0))

        if self.targeting == "breeders":
            chosen = self._breeders_and_mature(pop, eligible, allowed, rng)
        elif self.targeting == "packs":
            chosen = whole_packs(eligible, allowed, rng)
        else:
            chosen = up_to(allowed, eligible, rng)
        if pop.genes and self._effort_column():
            tally_mistakes(pop, chosen, screened, eligible)
        return chosen, screened, target - len(chosen)

    def _filled(self, target: int, rng: Stream) -> int:
        if self.quota_filled == 1:
            return target
        return int(rng.numpy.binomial(min(target, 2**62), self.quota_filled))

    def _untreated(self, pop: Population) -> list[Wolf]:
        return pop.wolves

    def _candidates(self, pop: Population) -> tuple[list[Wolf], list[Wolf]]:
        """Those of the right sex, age and class, and those of them with the right ancestry."""
        sex, min_age, max_age, roles = self.sex, self.min_age, self.max_age, self.roles
        sought = [
            wolf
            for wolf in self._untreated(pop)
            if wolf.age >= min_age
            and (max_age is None or wolf.age <= max_age)
            and (sex is None or wolf.sex == sex)
            and wolf.role in roles
        ]
        return sought, self._of_low_ancestry(sought)

    def _of_low_ancestry(self, wolves: list[Wolf]) -> list[Wolf]:
        highest = 1 if self.max_ancestry is None else self.max_ancestry
        return [wolf for wolf in wolves if wolf.ancestry <= highest]

    def _target(self, year: int, start_year: int | None, eligible: int) -> int:
        if self.quota is None:
            return round((self.fraction or 0) * eligible)
        if isinstance(self.quota, InputFile):
            return self._quota_in_table(self.quota, year, start_year)
        if isinstance(self.quota, int):
            return self.quota
        if year > len(self.quota):
            raise InputError(
                f"quota has no value for year {year}, in which the step runs. The list starts at "
                f"year 1 and has {len(self.quota)} values. Give one for each year, with 0 for "
                "those before from_year, or end the step sooner with to_year."
            )
        return self.quota[year - 1]

    def _target_from_count(self, pop: Population, rng: Stream) -> int:
        year = max(pop.year - self.count_delay, 0)
        count = observed_count(pop, self.count_column, year, self.count_error, rng)
        share = 1 if self.count_share is None else self.count_share
        return round(share * max(count - (self.count_threshold or 0), 0))

    def _quota_in_table(self, file: InputFile, year: int, start_year: int | None) -> int:
        quotas = read_quotas(file, self.year_column, self.quota_column)
        first = self.first_calendar_year
        if first == 1 and start_year and max(quotas, default=0) >= min(start_year, 1000):
            first = start_year + 1
        wanted = first + year - 1
        if wanted in quotas:
            return quotas[wanted]
        missing = f"year {year}" if wanted == year else f"{wanted} (year {year} of the run)"
        fix = "Add it (0 for none), or leave the year out with from_year or to_year."
        if first == 1 and min(quotas, default=0) > 1000:
            fix = f"Say which calendar year is year 1, as in first_calendar_year = {min(quotas)}."
        raise InputError(f"{file} has no quota for {missing}, in which the step runs. {fix}")

    def _screened(self, pop: Population, sought: list[Wolf], rng: Stream) -> list[Wolf]:
        chance = 1 if self.capture_probability is None else self.capture_probability
        caught = [wolf for wolf in sought if rng.random() < chance]
        if self.max_screened is None:
            return caught
        tests = pop.share("max_screened", self.max_screened, rng, self._count_sought)
        return up_to(tests, caught, rng)

    def _count_sought(self, pop: Population) -> int:
        return len(self._candidates(pop)[0])

    def _recognised(self, pop: Population, screened: list[Wolf]) -> list[Wolf]:
        if self.classify is None:
            limit = self.detection_limit or 0
            return self._of_low_ancestry(
                [w for w in screened if 1 - w.ancestry + _ROUNDING >= limit]
            )
        wanted = ("hybrid", "unclassed") if self.treat_unclassed else ("hybrid",)
        classes = pop.genes.classify(screened, self.classify)
        return [wolf for wolf, given in zip(screened, classes, strict=True) if given in wanted]

    def _breeders_and_mature(
        self, pop: Population, wolves: list[Wolf], count: int, rng: Stream
    ) -> list[Wolf]:
        breeders = [wolf for wolf in wolves if wolf.is_breeder]
        others = [wolf for wolf in pop.mature(wolves) if not wolf.is_breeder]
        of_breeders = round(self.breeder_share * count)
        return up_to(of_breeders, breeders, rng) + up_to(count - of_breeders, others, rng)


class Culling(_Management):
    """A share or a quota of the eligible wolves is killed or taken into captivity.

    What cannot be found, or would break the population floor, is reported as a shortfall.
    """

    counts_as_effort: bool = Field(
        True,
        description="False keeps deaths such as poaching out of culled, screened and shortfall",
    )

    def step(self, pop: Population, rng: Stream) -> None:
        chosen, screened, shortfall = self._choose(pop, rng)
        pop.kill_all(chosen)
        if self.counts_as_effort:
            _report(pop, shortfall, culled=chosen, screened=screened)

    def is_management(self) -> bool:
        return self.counts_as_effort

    def describe_action(self, setup: Setup) -> str:
        return order("cull", self)

    def describe_assumptions(self, setup: Setup) -> list[str]:
        if self.counts_as_effort:
            return super().describe_assumptions(setup)
        name = next(name for name, step in setup.steps.items() if step is self).replace("_", " ")
        further = f"A further {percent_of(self.fraction or 0)} {self.how_often} die of {name}."
        return [further] if self.fraction else []

    def _effort_column(self) -> str | None:
        return "culled" if self.counts_as_effort else None


class Sterilisation(_Management):
    """A share or a quota of the eligible wolves is sterilised and released.

    A sterile wolf keeps its rank and territory, but never becomes a parent. It is not caught
    again, and does not count towards the population floor.
    """

    def step(self, pop: Population, rng: Stream) -> None:
        chosen, screened, shortfall = self._choose(pop, rng)
        for wolf in chosen:
            pop.sterilise(wolf)
        _report(pop, shortfall, screened=screened)

    def describe_action(self, setup: Setup) -> str:
        return order("sterilise", self)

    def _untreated(self, pop: Population) -> list[Wolf]:
        return [wolf for wolf in pop.wolves if wolf.is_fertile]

    def _effort_column(self) -> str | None:
        return "sterilised"


def _report(pop: Population, shortfall: int, **effort: list[Wolf]) -> None:
    pop.tally("shortfall", shortfall)
    for column, wolves in effort.items():
        for wolf in wolves:
            pop.tally(column, at=wolf)
