"""The salamander model's part of an ODD description."""

from collections.abc import Sequence

from ._tables import Pond, Start


def describe_salamanders(pond: Pond, start: Start) -> dict[str, Sequence[str]]:
    crowding = (
        "Larvae compete: their survival and mass follow the density of eggs in the pond."
        if pond.density
        else "Larvae do not compete, so nothing limits the population."
    )
    rain = (
        "Each year's rain is drawn independently, and affects breeding and larval survival."
        if pond.weather
        else "The weather is the same in every year."
    )
    fixed = start.hybrid_his
    hybrid_index = "drawn from Beta(10, 10/3)" if fixed is None else f"of {fixed:g}"
    return {
        "entities": [
            "A salamander has a sex, age, log mass, maturity and hybrid index (0 is a pure "
            "native). Metamorphs are the young of the last breeding season; all others are "
            "adults, mature or not. Eggs and larvae are followed by the clutch.",
            "Space is implicit: one pond, with a volume and a hydroperiod, and the land around "
            "it. No animal arrives from another pond, or leaves for one.",
        ],
        "concepts": [
            "Emergence. The size of the population and its hybrid index follow from what happens "
            "to individuals. Ancestry acts through larval survival and mass at metamorphosis, and "
            "mass through survival, maturity and the number of eggs.",
            "Adaptation, objectives, learning, prediction and sensing. Salamanders follow the "
            "fixed rules of the submodels, and optimise nothing.",
            f"Interaction. Adults meet only to mate. {crowding}",
            f"Environment and uncertainty. {rain} A run keeps one set of coefficients, chosen "
            "from the posterior distribution by posterior.draw.",
        ],
        "start": [
            f"Year 0 has {start.metamorphs:,} metamorphs aged 1 and {start.adults:,} adults aged "
            "3, all immature and of random sex. The share start.hybrid_share of each class are "
            f"hybrids, with a hybrid index {hybrid_index}; natives have {start.native_his:g}. Log "
            "mass is that at metamorphosis without crowding, plus normal noise (sd 0.345). Adults "
            "then grow once as metamorphs and three times as adults."
        ],
    }
