"""Which pack each starting animal lives in, and who breeds there."""

from collections import defaultdict
from collections.abc import Mapping

from ...._io.cells import NO, YES, fold, quote
from ...._io.spelling import Slips, bare_name, form_of, means_unknown
from ...._io.table import Row
from ...._pedigree.reader import Animal
from ...._pedigree.roles import Sex

NO_PACK = {"disperser", "dispersers", "dispersing", "lone", "loner", "solitary", "nopack"}
_BREEDER = {
    True: [*YES, "breeder", "breeding", "alpha", "dominant"],
    False: [*NO, "non-breeder", "subordinate", "pup", "yearling", "helper", "disperser"],
}


def read_breeders(rows: Mapping[str, Row]) -> set[str]:
    return {name for name, row in rows.items() if row.choice("breeder", _BREEDER, False)}


def read_packs(rows: Mapping[str, Row], breeders: set[str]) -> dict[str, str | None]:
    """The pack of each living animal, or None for a disperser."""
    spellings: dict[str, list[str]] = {}
    packs = {name: _read_pack(row, spellings) for name, row in rows.items()}
    if zero := spellings.get("0"):
        members = [name for name, pack in packs.items() if pack == zero[0]]
        packs |= dict.fromkeys(_dispersers_of_pack_zero(members, rows, breeders))
    doubtful = _without_breeders(packs, breeders)
    known = Slips(set(filter(None, packs.values())) - doubtful.keys())
    forms = {form_of(pack) for name in breeders if (pack := packs[name])}
    for pack, members in doubtful.items():
        if not _is_a_pack(pack, [rows[name] for name in members], known, forms):
            packs |= dict.fromkeys(members)
    for name, row in rows.items():
        _check_pack(name, row, packs[name], name in breeders)
    return packs


def _read_pack(row: Row, spellings: dict[str, list[str]]) -> str | None:
    pack = row.text("pack", None)
    if pack is None or fold(pack) in NO_PACK:
        return None
    known = spellings.setdefault(bare_name(pack), [pack])
    if pack not in known:
        known.append(pack)
        row.note(f"took {quote(pack)} for the pack {quote(known[0])}.", "pack")
    return known[0]


def _without_breeders(packs: Mapping[str, str | None], breeders: set[str]) -> dict[str, list[str]]:
    """The members of each pack that has no breeder."""
    led = {packs[name] for name in breeders}
    members = defaultdict(list)
    for name, pack in packs.items():
        if pack is not None and pack not in led:
            members[pack].append(name)
    return members


def _is_a_pack(pack: str, members: list[Row], known: Slips, forms: set[str]) -> bool:
    """A pack with no breeder may be a word for "unknown", or a slip for another's name."""
    row, form = members[0], form_of(pack)
    if all(member.yes_no("disp", None) is False for member in members):
        return True
    if means_unknown(pack) and pack.isascii() and (len(pack) > 1 or form not in forms):
        row.note(f"took {quote(pack)} for no pack, so its animals are dispersers.", "pack")
        return False
    near = known.near(pack)
    if not near and (not forms or (form in forms and (form == "numbered" or len(pack) == 1))):
        return True
    doubt = f"Did you mean {quote(near[0])}?" if near else "Leave the cell empty for a disperser."
    raise row.error(
        f"{quote(pack)} has no breeder, so it may be no pack. {doubt} If it is a pack, mark a "
        "breeder, or add a column 'disp' with no for each of its members.",
        "pack",
    )


def _dispersers_of_pack_zero(
    members: list[str], rows: Mapping[str, Row], breeders: set[str]
) -> list[str]:
    """Some people number their packs from 0, and others write 0 for none."""
    stated = {name: rows[name].yes_no("disp", None) for name in members}
    if None not in stated.values():
        return [name for name in members if stated[name]]
    is_pack = any(name in breeders for name in members)
    if not is_pack and not all(row["pack"] for row in rows.values()):
        raise rows[members[0]].error(
            "pack 0 has no breeder, and other dispersers have an empty cell. If these are "
            "dispersers too, empty their cells. If it is a pack, give it another number.",
            "pack",
        )
    meaning = (
        "has a breeder, so it was taken for a pack"
        if is_pack
        else "has no breeder, so its animals were taken for dispersers"
    )
    rows[members[0]].note(f"pack 0 {meaning}.", "pack")
    return [] if is_pack else members


def _check_pack(name: str, row: Row, pack: str | None, is_breeder: bool) -> None:
    if is_breeder and pack is None:
        raise row.error(
            f"{quote(name)} is a breeder but has no pack. Name its pack, or make it no breeder."
        )
    is_disperser = row.yes_no("disp", pack is None)
    if is_disperser and pack is not None:
        raise row.error(
            f"{quote(name)} is a disperser but lives in pack {quote(pack)}. "
            "Empty its pack, or make it no disperser.",
            "disp",
        )
    if not is_disperser and pack is None:
        raise row.error(
            f"{quote(name)} is no disperser but has no pack. Name a pack, or make it a disperser.",
            "disp",
        )


def settle_breeding_pairs(
    breeders: list[Animal], packs: Mapping[str, str | None], rows: Mapping[str, Row]
) -> None:
    """Allows a pack one breeder of each sex, and gives a `?` the sex that its mate leaves it."""
    by_pack: dict[str, list[Animal]] = defaultdict(list)
    for animal in breeders:
        by_pack[str(packs[animal.name])].append(animal)
    for pack, animals in by_pack.items():
        _check_breeders(pack, animals, rows)
        if len(animals) == 2:
            other_sex: dict[Sex | None, Sex] = {"F": "M", "M": "F"}
            one, other = animals
            one.sex = one.sex or other_sex[other.sex]
            other.sex = other_sex[one.sex]


def _check_breeders(pack: str, animals: list[Animal], rows: Mapping[str, Row]) -> None:
    def refuse(problem: str, culprits: list[Animal], fix: str) -> None:
        named = [f"{quote(each.name)} (line {rows[each.name].line})" for each in culprits]
        raise rows[culprits[-1].name].error(
            f"pack {quote(pack)} has {problem}: {' and '.join(named)}. {fix}"
        )

    one_each = "A pack has at most one breeder of each sex: make one a non-breeder, or move it."
    for sex, plural in (("F", "females"), ("M", "males")):
        same = [animal for animal in animals if animal.sex == sex]
        if len(same) > 1:
            refuse(f"two breeding {plural}", same[:2], one_each)
    if len(animals) > 2:
        refuse("more than two breeders", animals[:3], one_each)
    if len(animals) == 2 and not any(animal.sex for animal in animals):
        refuse("two breeders of unknown sex", animals, "Give the sex of one of them.")
