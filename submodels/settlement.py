"""The three ways in which dispersers found a pack."""

from wolfabm import Assumption, Field, Population, Setup, Site, Stream, SubModel, Wolf

from ._citations import BAUDUIN
from ._idle import Yearly, if_never

_DISPERSERS = Assumption(
    "packs grow without limit, and only immigrants and wolves of broken packs can found new ones",
    needs="dispersal",
)


class Pairing(SubModel):
    """A mature female disperser may found a pack with a male disperser not too related to her.

    Her chance to try is the share of near territories that are vacant. Mates are near, too.
    """

    citation = f"{BAUDUIN}, section 2.1.3.10"
    assumes = (_DISPERSERS,)

    def idle_in_run(self, setup: Setup, yearly: Yearly) -> dict[str, str]:
        key = "choice" if setup.value("mating.choice") == "assortative" else "assortment"
        if setup.value(f"mating.{key}") and not (yearly("mean_ancestry") < 1).any():
            return {f"mating.{key}": "every wolf was pure, so no mate was nearer in ancestry"}
        return {}

    def idle_parameters(self, setup: Setup) -> dict[str, str]:
        if setup.value("mating.choice") == "assortative":
            return {"mating.assortment": 'it is for choice = "random"'}
        return {}

    def step(self, pop: Population, rng: Stream) -> None:
        if not pop.whole.vacancies:
            return
        females = _settlers(pop, pop.mature(pop.dispersers, "F"), rng)
        if not females:
            return
        males = pop.mate_pool(pop.mature(pop.whole.dispersers, "M"))
        for female, site in females.items():
            if male := males.take(female, rng):
                pop.found(female, male, cause="pairing", site=site)


class Budding(SubModel):
    """A mature disperser may found a pack with a mature subordinate of another, not too related.

    Its chance to try is the vacant share of near territories times `probability`. Females choose
    first, among near wolves.
    """

    citation = f"{BAUDUIN}, section 2.1.3.11"
    assumes = (_DISPERSERS,)

    probability: float = Field(
        0.5,
        ge=0,
        le=1,
        plausible=(0.1, 0.9),
        description="Chance of trying to bud, relative to the chance of trying to pair",
    )

    def step(self, pop: Population, rng: Stream) -> None:
        if not pop.whole.vacancies:
            return
        settlers = _settlers(pop, pop.mature(pop.dispersers), rng, self.probability)
        if not settlers:
            return
        subordinates = pop.whole.subordinates
        mates_for = {
            "F": pop.mate_pool(pop.mature(subordinates, "M")),
            "M": pop.mate_pool(pop.mature(subordinates, "F")),
        }
        for settler in sorted(settlers, key=lambda wolf: wolf.sex != "F"):
            if mate := mates_for[settler.sex].take(settler, rng):
                pop.found(settler, mate, cause="budding", site=settlers[settler])

    def idle_in_run(self, setup: Setup, yearly: Yearly) -> dict[str, str]:
        if not self.probability:
            return {}
        return if_never(yearly, "founded_by_budding", "no pack was founded by budding")


class LoneSettlement(SubModel):
    """A mature disperser may take a territory alone, and wait there for a mate.

    Its chance is the share of near territories that are vacant.
    """

    citation = f"{BAUDUIN}, section 2.1.3.13"
    assumes = (_DISPERSERS,)

    def step(self, pop: Population, rng: Stream) -> None:
        if not pop.whole.vacancies:
            return
        for settler, site in _settlers(pop, pop.mature(pop.dispersers), rng).items():
            pop.found(settler, cause="lone settlement", site=site)


def _settlers(
    pop: Population, wolves: list[Wolf], rng: Stream, factor: float = 1
) -> dict[Wolf, Site | None]:
    """Those who try to settle, in random order, each with a near vacancy of its own."""
    picked = pop.vacancy_trials(wolves, rng, factor)
    rng.shuffle(picked)
    return pop.reserve(picked, rng)
