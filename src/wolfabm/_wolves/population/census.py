"""Counts heads. The census's other columns are tallies. census.pxd gives the C types."""

from ..._kinship.kernel import Kinship
from .pack import Pack
from .wolf import Wolf

CensusRow = dict[str, float | None]


def count_wolves(row: CensusRow, wolves: list[Wolf], dispersers: int, admixed_up_to: float) -> None:
    pups = admixed = 0
    ancestry = inbreeding = 0.0
    for wolf in wolves:
        pups += wolf.age <= 1
        admixed += wolf.ancestry <= admixed_up_to
        ancestry += wolf.ancestry
        inbreeding += wolf.inbreeding
    size = len(wolves)
    row["wolves"] = size
    row["residents"] = size - dispersers
    row["dispersers"] = dispersers
    row["pups"] = pups
    row["resident_share"] = _per(size - dispersers, size)
    row["mean_inbreeding"] = _per(inbreeding, size)
    row["prevalence"] = _per(admixed, size)
    row["mean_ancestry"] = _per(ancestry, size)


def count_packs(
    row: CensusRow, packs: dict[int, Pack], kinship: Kinship, related_above: float
) -> None:
    pairs = related = groups = members = 0
    total = 0.0
    for pack in packs.values():
        if len(pack._members) > 1:
            groups += 1
            members += len(pack._members)
        if pack.breeding_female is not None and pack.breeding_male is not None:
            if pack._pair_lineage is not None:
                relatedness = 2 * pack._pair_lineage.inbreeding
            else:
                relatedness = kinship.relatedness(
                    pack.breeding_female._lineage, pack.breeding_male._lineage
                )
            pairs += 1
            related += relatedness > related_above
            total += relatedness
    row["packs"] = groups
    row["territories"] = len(packs)
    row["pack_size"] = _per(members, groups)
    row["breeding_pairs"] = pairs
    row["no_pairs"] = 0 if pairs else 1
    row["pair_relatedness"] = _per(total, pairs)
    row["related_pairs"] = related


def count_hybrids(
    wolves: list[Wolf], packs: dict[int, Pack], emigrants: int, admixed_up_to: float
) -> list[float | None]:
    """The values of `HYBRID_COLUMNS`. Ancestry A is of backcross round(−log₂(1 − A)) − 1."""
    admixed_packs, dispersers, classes = set(), 0, [0] * 7
    for wolf in wolves:
        # A class ends halfway to the next, in halvings of the dog's share.
        kind, least_dog = 0, 0.5**1.5
        while kind < 5 and wolf.ancestry >= 1 - least_dog:
            kind, least_dog = kind + 1, least_dog / 2
        classes[6 if wolf.ancestry == 1 else kind] += 1
        if wolf.ancestry <= admixed_up_to and wolf.pack is None:
            dispersers += 1
        elif wolf.ancestry <= admixed_up_to:
            admixed_packs.add(wolf.pack)
    groups = {pack for pack in packs.values() if pack.size > 1}
    return [_per(len(admixed_packs & groups), len(groups)), dispersers, emigrants, *classes]


def _per(total: float, count: int) -> float | None:
    return total / count if count else None
