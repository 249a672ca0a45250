"""Managers release wolves from elsewhere, and follow what becomes of them."""

from itertools import cycle
from math import floor, fsum
from typing import ClassVar, Literal

from pydantic import PrivateAttr, field_validator

from wolfabm import Column, Field, InputError, Population, Setup, Site, Stream, SubModel, Wolf

from ._sources import ILLUSTRATIVE

_CAUSE = "translocation"
_SECTION = "Releases"


class Translocation(SubModel):
    """Unrelated wolves are released: as dispersers, as pairs, or as pups fostered into litters.

    A pair takes a near vacancy, and without one parts as two dispersers. Pups are
    spread over the packs that have a breeding female and pups, and take the age of those pups.
    A released wolf has the year of its release in `wolf.state["released"]`.
    """

    default_after = "aging"
    alternatives = (("site", "region"),)
    census_columns: ClassVar = {
        "released": Column("Released", "Wolves released during the year", _SECTION, is_effort=True),
        "unplaced": Column(
            "Found no place",
            "Wolves released in pairs with no territory vacant, and pups held back for lack of a "
            "foster litter",
            _SECTION,
        ),
        "released_alive": Column("Released and alive", "Released wolves at the census", _SECTION),
        "released_breeders": Column(
            "Released and breeders", "Released wolves that are breeders at the census", _SECTION
        ),
        "released_gene_share": Column(
            "Genes from releases",
            "Share of the living wolves' genes that comes from released wolves, by the pedigree",
            _SECTION,
        ),
    }

    release: Literal["dispersers", "pairs", "pups"] = Field(
        "dispersers", description="What is released"
    )
    count: int = Field(
        2,
        ge=0,
        le=100_000,
        plausible=(0, 10),
        description="Number of dispersers, of pairs or of pups in each release",
        source=ILLUSTRATIVE,
    )
    age: int = Field(
        3, ge=1, le=30, description="Age of dispersers and pairs at release", source=ILLUSTRATIVE
    )
    female_share: float = Field(
        0.5, ge=0, le=1, description="Share of females among dispersers or pups"
    )
    ancestry: float = Field(1, ge=0, le=1, description="Wolf ancestry of the released animals")
    site: str | None = Field(
        None, description="On a map, the id of the site of release; else random entry sites"
    )
    region: str | None = Field(
        None, description="In place of site: the region of release, whose sites go by quality"
    )

    #: Each living wolf's share of genes from released wolves, by id.
    _gene_shares: dict[int | None, float] = PrivateAttr(default_factory=dict)

    @field_validator("site", "region", mode="before")
    @classmethod
    def _name_as_text(cls, value: object) -> object:
        return str(value) if type(value) is int else value

    def check(self, setup: Setup) -> None:
        if self.region is not None and self.region not in (known := setup.model.regions(setup)):
            raise InputError(f"there is no region '{self.region}' among: {', '.join(known)}.")
        if self.site is not None:
            if self.release == "pups":
                raise InputError("pups go to foster packs, wherever those are. Name a region.")
            if self.site not in {site.id for site in setup.model.sites(setup)}:
                raise InputError(f"there is no site '{self.site}' in habitat.sites.")
        mature_age = setup.value("mating.mature_age")
        if self.release == "pairs" and self.age < mature_age:
            raise InputError(
                f"pairs of age {self.age} are too young to be breeders. Raise age to "
                f"mating.mature_age ({mature_age}) or more."
            )

    def describe_action(self, setup: Setup) -> str:
        what = {"dispersers": "lone wolves", "pairs": "pairs", "pups": "foster pups"}[self.release]
        what = what.replace("wolves", "wolf").removesuffix("s") if self.count == 1 else what
        kind = f" of wolf ancestry {self.ancestry:g}" * (self.ancestry < 1)
        where = f" in {self.region}" if self.region else f" at {self.site}" if self.site else ""
        return f"release {self.count:,} {what}{kind}{where} {self.how_often}"

    def describe_assumptions(self, setup: Setup) -> list[str]:
        return ["Released wolves are unrelated, and survive as well as local ones."]

    def idle_parameters(self, setup: Setup) -> dict[str, str]:
        if self.release == "pups":
            return {"age": "fostered pups take the age of their litter"}
        if self.release == "pairs":
            return {"female_share": "a pair is one female and one male"}
        names = list(setup.steps)
        place = next(at for at, step in enumerate(setup.steps.values()) if step is self)
        at_risk = self.age == 2 and names[place + 1 : place + 2] == ["mortality"]
        if at_risk and getattr(setup.steps["mortality"], "lone_yearling", 0) == 1:
            return {"*": "every disperser of age 2 dies at once, as mortality.lone_yearling is 1"}
        return {}

    def step(self, pop: Population, rng: Stream) -> None:
        count = pop.share("count", self.count, rng, lambda there: self.count * len(there.regions))
        if self.region is not None:
            pop = pop.whole.in_region(self.region)
        if self.release == "pairs":
            self._release_pairs(pop, count, rng)
        elif self.release == "pups":
            self._foster_pups(pop, count, rng)
        else:
            for sex in self._sexes(count, rng):
                self._release(pop, sex, self.age, self._place(pop, rng))

    def _place(self, pop: Population, rng: Stream) -> Site | str | None:
        if self.region is None:
            return self.site
        sites = [site for site in pop.sites if site.region == self.region]
        return rng.choices(sites, [site.quality or 1e-12 for site in sites])[0] if sites else None

    def _release_pairs(self, pop: Population, count: int, rng: Stream) -> None:
        for _ in range(count):
            female = self._release(pop, "F", self.age, self._place(pop, rng))
            male = self._release(pop, "M", self.age, pop.site_of(female))
            if pop.vacancies_near(female):
                pop.found(female, male, cause=_CAUSE)
            else:
                pop.tally("unplaced", 2, at=female)

    def _foster_pups(self, pop: Population, count: int, rng: Stream) -> None:
        litters = [
            (pack, min(wolf.age for wolf in pack.members))
            for pack in pop.packs
            if pack.breeding_female and any(wolf.is_pup for wolf in pack.subordinates)
        ]
        if not litters:
            pop.tally("unplaced", count)
            return
        rng.shuffle(litters)
        for sex, (pack, age) in zip(self._sexes(count, rng), cycle(litters)):
            pop.join(self._release(pop, sex, age, pop.site_of(pack)), pack, _CAUSE)

    def _sexes(self, count: int, rng: Stream) -> list[Literal["F", "M"]]:
        """Managers choose the sexes, so chance settles only the odd animal."""
        females = floor(self.female_share * count + rng.random())
        return ["F" if number < females else "M" for number in range(count)]

    def _release(
        self, pop: Population, sex: Literal["F", "M"], age: int, site: Site | str | None
    ) -> Wolf:
        has_bred = False if self.release == "pups" else None
        wolf = pop.arrive(sex, age, self.ancestry, _CAUSE, has_bred=has_bred, site=site)
        wolf.state["released"] = pop.year
        pop.tally("released", at=wolf)
        return wolf

    def census(self, pop: Population) -> dict[str, float | None]:
        released = [wolf for wolf in pop.wolves if "released" in wolf.state]
        return {
            "released_alive": len(released),
            "released_breeders": sum(wolf.is_breeder for wolf in released),
            "released_gene_share": self._gene_share(pop),
        }

    def _gene_share(self, pop: Population) -> float | None:
        # The log also has the releases of this step's copies, and those who have bred and died.
        shares = self._gene_shares | {
            event.wolf: 1.0 for event in pop.whole.events("arrived", _CAUSE)
        }
        for wolf in pop.wolves:
            inherited = (shares.get(wolf.mother_id, 0) + shares.get(wolf.father_id, 0)) / 2
            shares.setdefault(wolf.unique_id, inherited)
        self._gene_shares = {wolf.unique_id: shares[wolf.unique_id] for wolf in pop.wolves}
        return fsum(self._gene_shares.values()) / pop.size if pop.size else None
