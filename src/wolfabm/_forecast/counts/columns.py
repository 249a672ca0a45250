"""Which column of a table of counts is which. Every column of numbers must be accounted for."""

import re
from collections.abc import Mapping, Sequence

from ..._errors import Message
from ..._io.cells import Line, StoredDate, fold, is_missing, listing, quote
from ..._io.columns import Wanted, column_as_in, how_to_ignore, pasteable, with_column, words_in
from ..._io.grid import read_grid
from ..._io.source import InputFile
from ..._io.table import Table

KIND = "table of counts"
# A heading also fits if it is made of these words in another order, as "minimum wolf estimate" is.
YEAR = {
    "year": [
        *("years", "winter", "season", "monitoring year", "survey year", "calendar year"),
        *("anno", "année", "Jahr", "año"),
    ]
}
COUNTED = {
    "wolves": [
        *("count", "counts", "N", "estimate", "abundance", "population", "population size", "CMR"),
        *("wolf number", "wolf numbers", "minimum count", "min count", "winter count"),
        *("total wolves", "wolves counted", "estimated wolves", "estimate 95 ci", "individuals"),
        *("loups", "Wölfe", "lupi", "lobos"),
    ],
    "packs": [
        *("pack count", "n packs", "total packs", "minimum packs"),
        *("meutes", "Rudel", "branchi", "manadas"),
    ],
}
OTHERS = {
    "removed": [
        *("removals", "harvest", "harvested", "culled", "cull", "culls", "shot"),
        *("legal removals", "legally removed", "total removed", "n removed"),
    ],
    "released": ["releases", "reintroduced", "total released", "n released"],
    "se": ["standard error", "std error", "sd"],
    "lower": ["low", "lcl", "lci", "ci low", "lower 95", "lower limit", "lower bound"],
    "upper": ["high", "ucl", "uci", "ci high", "upper 95", "upper limit", "upper bound"],
}
ROLES = YEAR | COUNTED | OTHERS
_NUMBER = re.compile(
    r"(?:[~<>≤≥+−±(\[-]|c\.|ca\.?|about|n ?=)? *(\d+(?:[.,' ]\d{3})*)(.*)", re.I | re.S
)
_DATE = re.compile(r"\d{1,4}([-./])\d\d?\1\d{1,4}\b|\d\d?\.?[- ][^\W\d]{3,9}\.?[- ]\d\d")
_YEAR = re.compile(r"(?:19|20)\d\d\b")
_USUAL = Wanted(ROLES, (), {})


class _Candidates(Wanted):
    """Leaves a role open unless one column alone fits it, so that all is asked at one time."""

    def locate(
        self,
        header: Sequence[str],
        place: str,
        rows: Sequence[Line] | None = None,
    ) -> dict[str, int]:
        found = self.locate_given(header, place)
        fits: dict[str, list[int]] = {}
        for at, heading in enumerate(header):
            role = self.role_of(heading)
            is_share = re.search(r"(?<!\d)(?<!\d )%", heading)  # "95% CI" is none
            if role and role not in found and at not in found.values() and not is_share:
                fits.setdefault(role, []).append(at)
        for role, rivals in fits.items():
            # A season's name is no year, and an empty column is no rival.
            filled = [at for at in rivals if _are_numbers([row.cells[at] for row in rows or ()])]
            exact = [at for at in filled if fold(header[at]) == role == "year"]
            if len(best := exact or filled or rivals) == 1:
                found[role] = best[0]
        return found


def open_counts(file: InputFile, columns: Mapping[str, str]) -> Table:
    """The table, if each of its columns of numbers is read or left out on purpose."""
    wanted = _Candidates(YEAR, COUNTED | OTHERS, columns)
    grid = read_grid(file, wanted.score, KIND)
    table = Table(grid, wanted)
    counter = [str(number) for number in range(len(table) + 1)]
    unread = [
        (heading, cells)
        for heading, cells in table.unread_cells()
        # `--column packs=` leaves out the packs. R and pandas number the rows, under no heading.
        if _are_numbers(cells)
        and wanted.given.get(_USUAL.role_of(heading) or "") != ""
        and (heading or cells not in (counter[1:], counter[:-1]))
    ]
    headings = [heading for heading, _ in unread]
    if "" in headings or len(set(headings)) < len(headings):
        raise table.error(
            "a column of numbers has no heading, or that of another. Give it its own, or delete it."
        )
    read = grid.account.columns
    if unread or _lacks("year", read) or _lacks("wolves", read):
        raise table.error(_question(table, dict(unread), read))
    for role in ("removed", "released"):
        if len(table) and table.has(role) and not any(table.cells_of(role)):
            heading = read[role]
            raise table.error(
                f"the column {quote(heading)} has no values. If it holds formulas, recalculate and "
                f"save the file. If no wolves were {role}, write 0, or leave it out with "
                + how_to_ignore(heading)
                + "."
            )
    return table


def _question(table: Table, unread: dict[str, list[str]], read: Mapping[str, str]) -> str:
    """What is missing or left over, and the flags for the likeliest answer."""
    parts = []
    for role in ROLES:
        if len(names := [name for name in unread if _USUAL.role_of(name) == role]) > 1:
            add_up = " If they are parts of one number, add them up." * (role in OTHERS)
            parts.append(f"{listing(names)} could each be '{role}'.{add_up}")
        elif role in ("year", "wolves") and _lacks(role, read):
            parts.append(f"there is no column '{role}'" + " or 'packs'" * (role != "year") + ".")
    if unread:
        parts.append(f"the numbers in {listing(unread, 20)} are not read.")
    if read:
        shown = ", ".join(f"{quote(theirs)} as {role}" for role, theirs in read.items())
        parts.append(f"So far it reads {shown}.")
    question = " ".join([*parts[:1], *(part[0].upper() + part[1:] for part in parts[1:])])
    proposed = _likeliest(table, unread, read)
    remedies: list[str] = []
    for role, name in proposed.items():
        which = f"If {quote(name)} is '{role}'" if name else f"If there is one for '{role}'"
        remedies.append(f"{which}, name it " + with_column(role, pasteable(name or "NAME")) + ".")
    displaced = [read[role] for role in proposed if role in read]
    rest = [name for name in unread if name not in proposed.values()]
    if rest:
        remedies.append(
            f"Add any further removals to {quote(read['removed'])}."
            if "removed" in read
            else "Name any column of removals" + column_as_in("removed", rest[0]) + "."
        )
        remedies.append(f"The roles are {', '.join(ROLES)}.")
    if rest or displaced:
        remedies.append("Leave out what has no role with " + how_to_ignore(*rest, *displaced) + ".")
    return Message(question, *(" " + remedy for remedy in remedies))


def _lacks(role: str, read: Mapping[str, str]) -> bool:
    return not read.keys() & (COUNTED if role in COUNTED else {role})


def _likeliest(
    table: Table, unread: dict[str, list[str]], read: Mapping[str, str]
) -> dict[str, str]:
    """The unread columns that look like the year and the count. The whole is above its parts."""
    years = [name for name, cells in unread.items() if all(map(_YEAR.match, cells))]
    proposed = {"year": next(iter(years), "")} if _lacks("year", read) else {}
    sizes = {name: _size(cells) for name, cells in unread.items() if name not in years}
    named = [name for name in sizes if _USUAL.role_of(name) == "wolves"]
    largest = max(named or sizes, key=sizes.__getitem__, default="")
    if "wolves" in read:
        is_larger = sizes.get(largest, 0) > _size(table.cells_of("wolves"))
        # Beside "wolves", a larger column is as likely to be of their prey.
        is_rival = is_larger and not {"wolf", "wolves"} & {*words_in(read["wolves"])}
    else:
        is_rival = bool(named) or _lacks("wolves", read)
    return proposed | ({"wolves": largest} if is_rival else {})


def _are_numbers(cells: list[str]) -> bool:
    """Whether any is a number or a formula, or most begin with a number. Dates are none."""
    filled = [cell for cell in cells if not is_missing(cell)]
    undated = [
        cell for cell in filled if not isinstance(cell, StoredDate) and not _DATE.match(cell)
    ]
    rests = [found[2] for cell in undated if (found := _NUMBER.match(cell))]
    is_plain = any(not re.search(r"[^\W\d]", rest) for rest in rests)
    return is_plain or 2 * len(rests) > len(filled) or any(cell[0] == "=" for cell in filled)


def _size(cells: list[str]) -> float:
    """The rough mean of a column, which is enough to tell a part from the whole."""
    numbers = [float(re.sub(r"\D", "", n[1])[:20]) for cell in cells if (n := _NUMBER.match(cell))]
    return sum(numbers) / max(len(numbers), 1)
