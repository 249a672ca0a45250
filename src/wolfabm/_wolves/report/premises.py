"""What a brief says of the wolf model itself. Each step speaks for its own rule."""

from ..._core.outputs import Premise
from ..._core.setup import Setup
from ..parameters import Census, Habitat, Start
from ..space.land import land_for
from ..start.fit_folder import FIT

_OF_A_FIT = (
    "That, their survival and the room for packs are fitted to past counts, which are taken as "
    "unbiased."
)
_MORE_HOPEFUL = (
    "A model of packs can be more hopeful than a simple one of the same counts. Compare with the "
    "forecast's own quotas, and take the smaller."
)


def wolf_premises(setup: Setup) -> list[Premise]:
    dog = 1 - setup.table(Census).admixed_up_to
    told = [
        *_of_the_start(setup),
        Premise("No wolves arrive from elsewhere.", only_without="immigrants"),
        Premise(f"A hybrid is {100 * dog:.6g}% dog or more.", only_with="prevalence"),
        Premise("survival", "left out"),
        Premise("the room for packs", "left out"),
    ]
    if "dogs" not in setup.tables or not setup.value("dogs.threshold"):
        told.append(Premise("No wolf mates with a dog.", only_with="prevalence"))
    return told


def _of_the_start(setup: Setup) -> list[Premise]:
    start = setup.tables.get("start")
    if isinstance(start, Start) and start.fitted:
        keys = [parameter.key for parameter in setup.parameters()]
        drawn = [key for key in keys if key.startswith((f"{FIT}.", "start.", "habitat."))]
        return [
            Premise(_OF_A_FIT),
            Premise(_MORE_HOPEFUL, "caution"),
            Premise("the uncertainty of the fit to past counts", "covered", draws=tuple(drawn)),
        ]
    land = land_for(setup)
    territories = land.territories if land else setup.table(Habitat).max_packs
    return [Premise(f"There is room for {territories:,} packs.")]
