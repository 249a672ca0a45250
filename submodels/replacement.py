"""Filling the place of a missing breeder."""

from wolfabm import Assumption, Pack, Population, Stream, SubModel, Wolf

from ._citations import BAUDUIN

_IN_TIME = Assumption(
    "a breeder who dies is replaced there only after the pack has missed a litter",
    after="mortality",
    before="reproduction",
)


class FemaleReplacement(SubModel):
    """A pack with no breeding female promotes one of its own mature females, at random.

    A breeding male who is too related to her is deposed. He may then disperse, or win his place
    back later in the year.
    """

    citation = f"{BAUDUIN}, section 2.1.3.5"
    assumes = (_IN_TIME,)

    def step(self, pop: Population, rng: Stream) -> None:
        for pack in pop.packs:
            if pack.breeding_female:
                continue
            male = pack.breeding_male
            if female := pop.choose_mate(male, pop.mature(pack.members, "F"), rng):
                pop.promote(female, "replacement from within")
                if male and pop.too_related(female, male):
                    pop.depose(male, "too related")


class DisperserReplacement(SubModel):
    """Mature dispersers fill the places of missing breeders, unless too related to the other one.

    Packs choose in random order, a female before a male, among the dispersers near them.
    """

    citation = f"{BAUDUIN}, section 2.1.3.9"
    assumes = (_IN_TIME,)

    def step(self, pop: Population, rng: Stream) -> None:
        packs = [pack for pack in pop.packs if not (pack.has_pair or pack.awaits_litter)]
        if not packs:
            return
        rng.shuffle(packs)
        females = pop.mate_pool(pop.mature(pop.whole.dispersers, "F"))
        males = pop.mate_pool(pop.mature(pop.whole.dispersers, "M"))
        for pack in packs:
            if pack.breeding_female is None:
                self._install(pop, females.take(pack.breeding_male, rng, pack), pack)
            if pack.breeding_male is None:
                self._install(pop, males.take(pack.breeding_female, rng, pack), pack)

    def _install(self, pop: Population, newcomer: Wolf | None, pack: Pack) -> None:
        if newcomer:
            pop.join(newcomer, pack, "replacement by a disperser")
            pop.promote(newcomer, "replacement by a disperser")


class MaleReplacement(SubModel):
    """A pack with no breeding male promotes its mature male least related to the breeding female.

    A deposed male wins a tie. If another male takes the place and is too related to the female,
    the pack's mature female least related to him replaces her, provided that she is less related.
    """

    citation = f"{BAUDUIN}, section 2.1.3.14"
    assumes = (
        _IN_TIME,
        Assumption(
            "a deposed male cannot win his place back in the same year, after which he has no "
            "better claim than any other",
            after="female_replacement",
        ),
    )

    def step(self, pop: Population, rng: Stream) -> None:
        for pack in pop.packs:
            if pack.breeding_male or pack.awaits_litter:
                continue
            female = pack.breeding_female
            males = pop.allowed_mates(female, pop.mature(pack.members, "M"))
            if not males:
                continue
            if female:
                males = _least_related(pop, males, female)
                males = [male for male in males if male.is_deposed] or males
            if male := pop.choose_mate(female, males, rng):
                pop.promote(male, "replacement from within")
                if female and not male.is_deposed and pop.too_related(female, male):
                    self._replace_female(pop, pack, female, male, rng)

    def _replace_female(
        self, pop: Population, pack: Pack, female: Wolf, male: Wolf, rng: Stream
    ) -> None:
        hers = pop.relatedness(female, male)
        rivals = [w for w in pop.mature(pack.subordinates, "F") if pop.relatedness(w, male) < hers]
        rivals = _least_related(pop, pop.allowed_mates(male, rivals), male)
        if rival := pop.choose_mate(male, rivals, rng):
            pop.depose(female, "too related")
            pop.promote(rival, "replacement from within")


def _least_related(pop: Population, wolves: list[Wolf], mate: Wolf) -> list[Wolf]:
    related = {wolf: pop.relatedness(wolf, mate) for wolf in wolves}
    lowest = min(related.values(), default=0)
    return [wolf for wolf in wolves if related[wolf] == lowest]
