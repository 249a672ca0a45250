"""A table of each animal's q, as `wolfabm assign` writes it, to be joined to other tables."""

from collections import defaultdict

from ...._errors import InputError
from ...._io.cells import quote
from ...._io.columns import Wanted
from ...._io.grid import read_grid
from ...._io.source import Source
from ...._io.spelling import bare_name, loose_name
from ...._io.table import Row, Table

COLUMNS = {
    "id": ["animal", "individual", "animal id"],
    "q": ["qw", "q wolf", "q value", "qi", "wolf q", "membership"],
}


class QValues:
    """Finds an animal's q by its id, whatever its capitals, spacing and leading zeros."""

    def __init__(self, file: Source) -> None:
        wanted = Wanted(COLUMNS, ["too_few_loci"], {})
        grid = read_grid(file, wanted.score, "values of q")
        self.account, self._table = grid.account, Table(grid, wanted)
        self._rows: dict[str, list[tuple[Row, float | None]]] = defaultdict(list)
        for row in self._table:
            if row["id"]:
                q = None if row.yes_no("too_few_loci", False) else read_q(row)
                self._rows[loose_name(row["id"])].append((row, q))
        self._alike = {bare_name(name): rows[0][0] for name, rows in self._rows.items()}

    def __contains__(self, name: str) -> bool:
        return loose_name(name) in self._rows

    def of(self, name: str) -> float | None:
        """None if the animal is not there, or has no q, or one from too few loci."""
        found = self._rows.get(loose_name(name), [])
        found = [each for each in found if each[0]["id"] == name] or found
        if len({q for _, q in found}) > 1:
            raise found[1][0].error(
                f"{quote(name)} is on line {found[0][0].line} too, with another q. Keep the q of "
                "its consensus genotype, or give each animal an id of its own."
            )
        if not found and (row := self._alike.get(bare_name(name))):
            raise row.error(
                f"is {quote(row['id'])} the same animal as {quote(name)}? If so, write both alike. "
                f"If not, give {quote(name)} a row of its own, whose q may be empty."
            )
        return found[0][1] if found else None

    def check_are_of_wolves(self, found: list[float]) -> None:
        """A program that finds clusters does not know which of them is the wolves'."""
        heading = self.account.columns["q"]
        is_sure = "w" in heading.lower() or {"lower", "upper"} <= set(self._table.header)
        if not is_sure and 2 * sum(found) < len(found):
            raise self._table.error(
                f"by the column {quote(heading)}, the animals are more dog than wolf. If it is the "
                "share that is dog, write 1 minus it. If it is right, rename it to 'q wolf'."
            )

    def none_match(self, example: str, where: str) -> InputError:
        """The error for a table that shares no animal with this one."""
        own = next((f" such as {quote(row['id'])}" for row in self._alike.values()), "")
        return self._table.error(
            f"none of its ids{own} is among the animals of {where}, such as {quote(example)}. "
            "Use the same ids in both."
        )


def read_q(row: Row) -> float | None:
    q: float | None = row.number("q", None)
    if q is not None and not 0 <= q <= 1:
        raise row.error(f"{q:g} is not a membership. Give a proportion from 0 to 1.", "q")
    # Percentages leave rounding errors, which must not tip a value over a threshold.
    return None if q is None else round(q, 12)
