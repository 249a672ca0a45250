"""The yearly count. census.pxd gives the C types."""

from .population import Population
from .tables import Census


def take_census(pop: Population, was_extinct: bool) -> dict[str, float | None]:
    """The columns that are counted here. The others are the year's tallies."""
    rules = pop.table(Census)
    return {
        **_count_wolves(pop, rules.admixed_up_to),
        **_count_pairs(pop, rules.related_above),
        "packs": len(pop._packs),
        "deaths": pop._deaths,
        "extinct": int(was_extinct or pop.size < rules.extinct_below),
    }


def _count_wolves(pop: Population, admixed_up_to: float) -> dict[str, float | None]:
    pups = admixed = 0
    ancestry = inbreeding = 0.0
    for wolf in pop._wolves.values():
        pups += wolf.age <= 1
        admixed += wolf.ancestry <= admixed_up_to
        ancestry += wolf.ancestry
        inbreeding += wolf.inbreeding
    size, dispersers = len(pop._wolves), len(pop._dispersers)
    return {
        "wolves": size,
        "residents": size - dispersers,
        "dispersers": dispersers,
        "pups": pups,
        "resident_share": _per(size - dispersers, size),
        "mean_inbreeding": _per(inbreeding, size),
        "prevalence": _per(admixed, size),
        "mean_ancestry": _per(ancestry, size),
    }


def _count_pairs(pop: Population, related_above: float) -> dict[str, float | None]:
    pairs = related = 0
    total = 0.0
    for pack in pop._packs.values():
        if pack.breeding_female is not None and pack.breeding_male is not None:
            relatedness = pop.relatedness(pack.breeding_female, pack.breeding_male)
            pairs += 1
            related += relatedness > related_above
            total += relatedness
    return {
        "breeding_pairs": pairs,
        "no_pairs": int(pairs == 0),
        "pair_relatedness": _per(total, pairs),
        "related_pairs": related,
    }


def _per(total: float, count: int) -> float | None:
    return total / count if count else None
