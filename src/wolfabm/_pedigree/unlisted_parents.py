"""Parents that have no row. Most are real; some are slips, or words for "unknown"."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from .._io.cells import listing, quote
from .._io.spelling import LOST_DIGITS, Slips, form_of, is_unsampled, odd_names
from .._io.table import Row

_MANY_MATES = 5
_ROUNDED = re.compile(r"[1-9]\d{4,}0{7,}")
_WAY_ON = (
    "If it means that the parent is not known, empty those cells. If it is one real animal, "
    "give it a row of its own."
)

Family = tuple[Row, str | None, str | None]  # an animal's row, its mother and its father


@dataclass
class Parent:
    """A name in a parent column, and how it is used there."""

    role: str
    row: Row  # of its first offspring
    offspring: int = 0
    mates: set[str | None] = field(default_factory=set)


def parents_of(families: Iterable[Family]) -> dict[str, Parent]:
    parents: dict[str, Parent] = {}
    for row, mother, father in families:
        for role, name, mate in (("mother", mother, father), ("father", father, mother)):
            if name is not None:
                parent = parents.get(name) or parents.setdefault(name, Parent(role, row))
                parent.offspring += 1
                parent.mates.add(mate)
    return parents


def check_strangers(parents: Mapping[str, Parent], rows: Mapping[str, Row]) -> None:
    """Stops where a parent with no row may be no animal, or another one's misspelt id."""
    strangers = {
        name: parent
        for name, parent in parents.items()
        if name not in rows and not is_unsampled(name)
    }
    if not strangers:
        return
    for name, parent in strangers.items():
        _refuse_unreadable(name, parent, rows)
    doubts = _shared_words(strangers, parents, rows) | _slips(strangers, parents, rows)
    for name, doubt in doubts.items():
        rest = f" Check {listing(list(doubts)[1:], 20)} likewise." * (len(doubts) > 1)
        parent = strangers[name]
        raise parent.row.error(f"{quote(name)} has no row{doubt}{rest}", parent.role)


def _refuse_unreadable(name: str, parent: Parent, rows: Mapping[str, Row]) -> None:
    options = [part.strip(" ?()") for part in re.split(r"[/,;|&+]| or ", name)]
    words = re.findall(r"[\w-]+", name)
    if _ROUNDED.fullmatch(name) and parent.offspring > 1:
        problem = f"looks as if it {LOST_DIGITS} If it is right, give it a row of its own."
    elif name.startswith("="):
        problem = "is a formula, not an id. Write the id itself."
    elif len(options) > 1 and all(option in rows for option in options):
        problem = "names several animals. Keep one, or empty the cell if it is not known which."
    elif "?" in name and (known := [word for word in words if word in rows]):
        problem = f"may be {quote(known[0])}. Write that, or empty the cell if it is in doubt."
    else:
        return
    raise parent.row.error(f"{quote(name)} {problem}", parent.role)


def _shared_words(
    strangers: Mapping[str, Parent], parents: Mapping[str, Parent], rows: Mapping[str, Row]
) -> dict[str, str]:
    """A word for "unknown" makes siblings of all who share it, whoever the other parent is."""
    shared = [name for name, parent in strangers.items() if parent.offspring > 1]
    forms = Counter(map(form_of, parents))
    # Where only the young have rows, all the parents may be named in another way than they.
    usual = {form for form, count in forms.items() if count > 1 and 2 * count > len(parents)}
    odd = set(odd_names([name for name in shared if form_of(name) not in usual], rows))
    most_mates = sorted((len(parent.mates) for parent in parents.values()), reverse=True)
    are_few = 2 * len(strangers) <= len(parents)
    has_numbered_ids = any(form_of(name) == "numbered" for name in rows)
    doubts = {}
    for name in shared:
        parent = strangers[name]
        mates = len(parent.mates)
        is_spread = mates > 1 or None in parent.mates
        # The third, since each role may have such a word.
        has_most = mates >= _MANY_MATES and mates > 3 * max(most_mates[2:3], default=mates)
        use = f"the {parent.role} of {parent.offspring:,} animals"
        use += f" by {mates:,} mates" if mates > 1 else ""
        may_be_a_word = form_of(name) != "numbered" or not has_numbered_ids
        if name in odd or (are_few and (has_most or (is_spread and may_be_a_word))):
            unlike = ", and does not look like the ids" if name in odd else ""
            doubts[name] = f"{unlike}, but is {use}. {_WAY_ON}"
    return doubts


def _slips(
    strangers: Mapping[str, Parent], parents: Mapping[str, Parent], rows: Mapping[str, Row]
) -> dict[str, str]:
    slips = Slips(rows)
    by_number = defaultdict(list)
    for name in rows if any(map(str.isdigit, strangers)) else ():
        if numbered := re.fullmatch(r"\D+?0*(\d+)", name):
            by_number[numbered[1]].append(name)
    doubts = {}
    for name, parent in strangers.items():
        within = [word for word in re.findall(r"[\w-]+", name) if word in rows and word[1:]]
        near = [
            other
            for other in (*slips.near(name), *within, *by_number.get(name.lstrip("0"), ())[:5])
            if rows[other] is not parent.row and parents.get(other, parent).role == parent.role
        ]
        if near:
            doubts[name] = (
                f". Did you mean {quote(near[0])}? If it is another animal, give it a row."
            )
    return doubts
