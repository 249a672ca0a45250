"""Columns that nothing reads, but whose name or values suggest that they change the answer."""

import re

from .._files.cells import NO, YES, CellError, fold, is_missing, parse_choice, quote
from .._files.columns import how_to_name
from .._files.numbers import is_number
from .._files.spelling import form_of, loose_name, means_unknown
from .._files.table import Table
from .roles import PARENTS, ROLE_OF_SEX, stated_sex

_LIVING = ["alive", "living", "live", "lebend", "lebt", "vivant", "vivante", "vivo", "viva"]
_DEAD = ["dead", "died", "deceased", "killed", "culled", "shot", "poached", "tot", "gestorben"]
_DEAD += ["mort", "morte", "morto", "morta", "muerto", "muerta", "dood", "död", "†"]
ALIVE = {True: [*YES, *_LIVING], False: [*NO, *_DEAD]}

_DEATH = re.compile(r"dead|death|died|deceas|^dod$|^to[dt]|sterbe|^mort[eo]?$|deces|muert")
_STATE = re.compile(r"status|statut|stato|estado|^state|^fate|alive|present")
_HYBRID = re.compile(r"hybrid|ibrid|hibrid|admix|introgr|ancestry|^dog|^q$|^q(?:w|val|dog)")


def alive_column(table: Table) -> str | None:
    """A column that says who is dead, in words that leave no doubt. Other signs of one stop."""
    for column in table.unread:
        values = {cell for cell in set(table.cells_of(column)) if not is_missing(cell)}
        dead = sorted(cell for cell in values if {*map(fold, cell.split()[:2])} & _DEAD_WORDS)
        if dead and {*map(fold, values)} <= _STATE_WORDS and values - {*dead}:
            table.note(f"the column {quote(column)} was read as 'alive'. {_if_not('alive')}")
            return column
        is_about_death = _DEATH.search(fold(column)) and any(_says(v) is not False for v in values)
        is_a_state = _STATE.search(fold(column))
        if is_about_death or (dead and (is_a_state or any(fold(v) in _DEAD_WORDS for v in dead))):
            raise table.error(
                f"the column {quote(column)} has {quote(min(dead or values))}, but is not read, so "
                "every animal would start alive. Add a column 'alive' with yes or no, or name one "
                f"with --column alive=NAME. {_if_not('alive')}"
            )
        if is_a_state and len(values) > 1 and not {*map(fold, values)} <= _SOCIAL_WORDS:
            table.note(
                f"the column {quote(column)} is not read, so every animal starts alive. "
                f"Does it say who is? {how_to_name('alive', column)}"
            )
    return None


_DEAD_WORDS = set(map(fold, _DEAD))
_STATE_WORDS = _DEAD_WORDS | set(map(fold, _LIVING))
_SOCIAL_WORDS = {"breeder", "nonbreeder", "subordinate", "disperser", "resident", "alpha"}
_SOCIAL_WORDS |= {"dominant", "pup", "yearling", "subadult", "adult", "helper", *_LIVING}


def check_for_ancestry(table: Table) -> None:
    """With no column for it every animal is a pure wolf, whatever another column says."""
    for column in table.unread:
        name = fold(column)
        values = {cell for cell in table.cells_of(column) if not is_missing(cell)}
        if "dog" in name and "ancestry" in name:
            raise table.error(
                f"the column {quote(column)} gives the share that is dog. Add a column 'ancestry' "
                "with the share that is wolf: 1 minus it."
            )
        words = sorted(v for v in values if len(v.split()) < 3 and _HYBRID.search(fold(v)))
        pure = f"the column {quote(column)} is not read, so every animal"
        if _HYBRID.search(name) and any(_says(cell) is not False for cell in values):
            raise table.error(
                f"{pure} would be a pure wolf. Add a column 'ancestry' with the share that is "
                f'wolf, or if this is that share, name it with --column ancestry="{column}". '
                + _if_not("ancestry")
            )
        if words or _are_shares(values):
            table.note(
                f"{pure} is a pure wolf, though it has {quote(min(words or values))}. Is it the "
                f"share that is wolf? {how_to_name('ancestry', column)}"
            )


def check_for_parents(table: Table, absent: list[str]) -> None:
    """Looks for a column such as Mutter by its values: the ids of other animals."""
    ids = list(map(loose_name, table.cells_of("id")))
    sexes = dict(zip(ids, map(stated_sex, table.cells_of("sex")), strict=True))
    forms = set(map(form_of, table.cells_of("id")))
    for column in table.unread:
        cells = table.cells_of(column)
        named = {at: cell for at, cell in enumerate(cells) if not means_unknown(cell)}
        links = {ids[at]: loose_name(cell) for at, cell in named.items()}
        listed = {own: other for own, other in links.items() if other in sexes}
        roles = {ROLE_OF_SEX.get(sexes[other]) for other in listed.values()} - {None}
        if not links or any(links.get(other) == own for own, other in listed.items()):
            continue  # a second id, or a column of mates
        # Small numbers are found among numbered ids by chance, and ids come with founders.
        are_numbers = all(map(is_number, named.values()))
        if are_numbers and (len(named) == len(cells) or len(roles) > 1 or not listed):
            continue
        role = min(map(str, roles)) if len(roles) == 1 else absent[0]
        question = f"Is it '{role}'? {how_to_name(role, column)}"
        if role not in absent:
            continue
        if 2 * len(listed) > len(links) and len(roles) < 2 and not are_numbers:
            raise table.error(
                f"the column {quote(column)} holds the ids of other animals, but is not read. "
                f"{question} {_if_not(role)}"
            )
        if {*map(form_of, named.values())} <= forms and (len(named) < len(cells) or not cells[1:]):
            table.note(f"the column {quote(column)} is not read. {question}")


def absent_parents(table: Table, named: set[str]) -> list[str]:
    """The parents' columns that are missing, though the user has not said so."""
    return [role for role in PARENTS if not table.has(role) and role not in named]


def _are_shares(values: set[str]) -> bool:
    numbers = [float(cell.replace(",", ".")) for cell in values if is_number(cell)]
    is_high = 0.5 <= max(numbers, default=0) <= 1
    return (
        is_high and len(numbers) == len(values) and min(numbers) >= 0 and bool({*numbers} - {0, 1})
    )


def _says(cell: str) -> bool | None:
    try:
        return parse_choice(cell, {True: YES, False: NO})
    except CellError:
        return None


def _if_not(name: str) -> str:
    return f'If it says nothing of that, go on with --column {name}= (in a scenario, {name} = "").'
