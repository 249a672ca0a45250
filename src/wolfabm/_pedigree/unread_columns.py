"""Columns that nothing reads, but whose name or values suggest that they change the answer."""

import re
from collections.abc import Iterator

from .._io.cells import NO, YES, CellError, fold, is_missing, parse_choice, quote
from .._io.columns import (
    Evidence,
    how_to_ignore,
    how_to_name,
    pasteable,
    with_column,
    without_column,
    words_in,
)
from .._io.numbers import is_number
from .._io.spelling import form_of, loose_name, means_unknown
from .._io.table import Table
from .roles import PARENTS, ROLE_OF_SEX, stated_sex

_LIVING = ["alive", "living", "live", "lebend", "lebt", "vivant", "vivante", "vivo", "viva"]
_DEAD = ["dead", "died", "deceased", "killed", "culled", "shot", "poached", "tot", "gestorben"]
_DEAD += ["mort", "morte", "morto", "morta", "muerto", "muerta", "dood", "död", "†"]
ALIVE = {True: [*YES, *_LIVING], False: [*NO, *_DEAD]}

_DEATH = re.compile(r"dead|death|died|deceas|^dod$|^to[dt]|sterbe|^mort|deces|muert")
_STATE = re.compile(r"status|statut|stato|estado|^state|^fate|present")
_HYBRID = re.compile(r"h?[iy]brid|admix|introgr|backcross|^dog$|^wolfdog")
_ABOUT_DOGS = re.compile(r"ancestry|^dog|^q$|^q(?:w|val|dog)")
_PURE = {"wolf", "pure", "purewolf", "loup", "lupo", "lobo"}
# The shares that a studbook or a map has, which are no ancestry.
_OTHER_SHARES = re.compile(r"inbre|kinship|related|het|known|surviv|quality|^(?:f|mk|ho|x|y)$")
_DEAD_WORDS, _LIVING_WORDS = set(map(fold, _DEAD)), set(map(fold, _LIVING))
_SOCIAL_WORDS = {"breeder", "nonbreeder", "subordinate", "disperser", "resident", "alpha"}
_SOCIAL_WORDS |= {"dominant", "pup", "yearling", "subadult", "adult", "helper", *_LIVING}


def _are_answers(values: set[str]) -> bool:
    return any(_says(cell) is not None for cell in values)


def _have_digits(values: set[str]) -> bool:
    return any(re.search(r"\d", cell) for cell in values)


#: A heading that is like a role's is asked about only if its values could fill that role.
EVIDENCE: Evidence = {
    **dict.fromkeys(("alive", "has_bred", "disp"), _are_answers),
    "ancestry": _have_digits,
    "dog_ancestry": _have_digits,
    "sex": lambda values: False,  # where it is optional, no result depends on it
}


def alive_column(table: Table) -> str | None:
    """A column that says who is dead, in words that leave no doubt. Other signs of one stop."""
    for column, values in _unread_values(table):
        words = set(map(fold, values))
        if words & _DEAD_WORDS and words & _LIVING_WORDS and words <= _DEAD_WORDS | _LIVING_WORDS:
            table.note(f"the column {quote(column)} was read as 'alive'.")
            return column
        odd = {cell for cell in values if fold(cell) not in _SOCIAL_WORDS}
        dead = {cell for cell in odd if {*map(fold, cell.split()[:2])} & _DEAD_WORDS}
        is_about_death = _DEATH.search(fold(column)) and any(_says(v) is not False for v in values)
        is_a_state = _STATE.search(fold(column)) and len(set(table.cells_of(column))) > 1
        if dead or (odd and (is_about_death or is_a_state or words & _LIVING_WORDS)):
            raise table.error(
                f"the column {quote(column)} has {quote(min(dead or odd))}, but is not read, so "
                "every animal would start alive. Add a column 'alive' with yes or no, or name one "
                + with_column("alive", "NAME")
                + ". "
                + if_there_is_none("alive")
            )
    return None


def check_for_ancestry(table: Table) -> None:
    """With no column for it every animal is a pure wolf, whatever another column says."""
    for column, values in _unread_values(table):
        name = fold(column)
        is_named_so = _HYBRID.search(name) or _ABOUT_DOGS.search(name)
        signs = {cell for cell in values if any(map(_HYBRID.search, words_in(cell)[:2]))}
        if is_named_so or (_are_shares(values) and not _OTHER_SHARES.search(name)):
            signs |= {cell for cell in values if _says(cell) is not False}
        elif re.search("class|genetic", name):
            signs |= {cell for cell in values if re.fullmatch(r"f[12]|bc\w{0,3}", fold(cell))}
        if len(values) > 1 and _PURE & {*map(fold, values)}:
            signs |= {cell for cell in values if fold(cell) not in _PURE}
        if signs:
            raise table.error(
                f"the column {quote(column)} has {quote(min(signs))}, but is not read, so every "
                "animal would be a pure wolf. Add a column 'ancestry' with the share that is wolf. "
                "If this is that share, name it "
                + with_column("ancestry", pasteable(column))
                + "; if it is the share that is dog, "
                + with_column("dog_ancestry", pasteable(column))
                + ". "
                + if_there_is_none("ancestry")
            )


def check_for_parents(table: Table, absent: list[str]) -> None:
    """Looks for a column such as Mutter by its values: the ids of other animals."""
    ids = list(map(loose_name, table.cells_of("id")))
    sexes = dict(zip(ids, map(stated_sex, table.cells_of("sex")), strict=True))
    shapes = set(map(_shape, table.cells_of("id")))
    for column, cells in table.unread_cells():
        named = {at: cell for at, cell in enumerate(cells) if not means_unknown(cell)}
        links = {ids[at]: loose_name(cell) for at, cell in named.items()}
        listed = {own: other for own, other in links.items() if other in sexes}
        roles = {ROLE_OF_SEX.get(sexes[other]) for other in listed.values()} - {None}
        if not column or any(links.get(other) == own for own, other in listed.items()):
            continue  # a second id, or a column of mates
        are_listed = 2 * len(listed) > len(links)
        # Small numbers are found among numbered ids by chance, and ids come with founders.
        if all(map(is_number, named.values())):
            are_parents = are_listed and len(named) < len(cells)
        else:
            are_alike = {*map(_shape, named.values())} <= shapes
            are_numbered = all(form_of(cell) == "numbered" for cell in named.values())
            are_shared = len(set(named.values())) < len(named)
            are_parents = are_listed or (
                are_alike and bool(listed or (are_numbered and are_shared))
            )
        role = min(map(str, roles)) if roles else absent[0]
        if are_parents and len(roles) < 2 and role in absent:
            raise table.error(
                f"the column {quote(column)} holds the ids of other animals, but is not read. Is "
                f"it '{role}'? "
                + how_to_name(role, column)
                + " If it is not, leave it out with "
                + how_to_ignore(column)
                + "."
            )


def absent_parents(table: Table, named: set[str]) -> list[str]:
    """The parents' columns that are missing, though the user has not said so."""
    return [role for role in PARENTS if not table.has(role) and role not in named]


def like_ids(table: Table) -> list[str]:
    """The unread columns that have values in the form of the animals' names."""
    shapes = {_shape(cell) for role in ("id", *PARENTS) for cell in table.cells_of(role) if cell}
    return [name for name, values in _unread_values(table) if shapes & {*map(_shape, values)}]


def if_there_is_none(role: str) -> str:
    return "If no column says that, " + without_column(role) + "."


def _unread_values(table: Table) -> Iterator[tuple[str, set[str]]]:
    for column, cells in table.unread_cells():
        if column:
            yield column, {cell for cell in set(cells) if not is_missing(cell)}


def _shape(name: str) -> str:
    """W12 has the shape of W7, and Luna that of Otto."""
    return re.sub(r"\d+", "0", name) if form_of(name) == "numbered" else form_of(name)


def _are_shares(values: set[str]) -> bool:
    if all(cell.endswith("%") for cell in values):
        return True
    numbers = [float(cell.replace(",", ".")) for cell in values if is_number(cell)]
    return (
        len(numbers) == len(values)
        and 0 <= min(numbers) <= max(numbers) <= 1
        and bool({*numbers} - {0, 1})
    )


def _says(cell: str) -> bool | None:
    try:
        return parse_choice(cell, {True: YES, False: NO})
    except CellError:
        return None
