"""A wolf ancestry as one share, or as a range to draw from. A table may give the dog's share."""

import re
from collections.abc import Collection, Mapping

from ...._io.account import Account
from ...._io.cells import CellError, fold, listing, quote
from ...._io.columns import pasteable, with_column, without_column
from ...._io.table import Row, Table

Range = tuple[float, float]
PURE: Range = (1.0, 1.0)
ANCESTRIES = {
    "ancestry": ["wolf ancestry", "wolf share", "wolf pureness", "pureness", "purity"],
    "dog_ancestry": ["dog share", "dog proportion", "dog fraction"],
}

_ROUNDING = 0.011  # of two shares that are written with two decimals
_SHARE = r"([0-9]*[.,]?[0-9]+) ?(%?)"
_RANGE = re.compile(rf"{_SHARE} ?(?:\.\.\.?|…|-|–|—|to) ?{_SHARE}", re.IGNORECASE)


def parse_range(text: str) -> Range | None:
    """The ends of "0.75..1" or "75-100%". None if the text is no range."""
    if not (found := _RANGE.fullmatch(text.strip())):
        return None
    scale = 100 if found[4] else 1
    low = float(found[1].replace(",", ".")) / (100 if found[2] else scale)
    high = float(found[3].replace(",", ".")) / scale
    if max(low, high) > 1:
        raise CellError("is outside 0 to 1. Write the share that is wolf, as in 0.75..1.")
    if low > high:
        raise CellError(f"runs backwards. Write {high:g}..{low:g}.")
    return low, high


def read_ancestry(row: Row) -> Range | None:
    """The lowest and highest share of wolf that the row allows, or None if it states none."""
    wolf, dog = _read_share(row, "ancestry"), _read_share(row, "dog_ancestry")
    if dog is None:
        return wolf
    rest = round(1 - dog[1], 12), round(1 - dog[0], 12)
    if wolf and abs(sum(wolf) - sum(rest)) / 2 > _ROUNDING:
        raise row.error("the shares that are wolf and dog do not add up to 1. Correct one.")
    return wolf or rest


def check_shares(
    table: Table, account: Account, given: Mapping[str, str], stated: Collection[Range]
) -> None:
    """Stops if the living animals' shares of wolf look like their shares of dog."""
    heading = account.columns.get("dog_ancestry", "")
    cells = table.cells_of("dog_ancestry") if "%" in heading else []
    if bare := [cell for cell in cells if re.search("[1-9]", cell) and "%" not in cell]:
        raise table.error(
            f"{quote(bare[0])} under {quote(heading)} may be a share or a percentage. Write % "
            "after each percentage, or take the % out of the heading."
        )
    heading = account.columns.get("ancestry", "")
    says_wolf, says_dog = "wolf" in fold(heading), "dog" in fold(heading)
    if not heading or table.has("dog_ancestry") or (says_wolf and not says_dog):
        return
    dog = with_column("dog_ancestry", pasteable(heading))
    if says_dog and not says_wolf:
        raise table.error(
            f"{quote(heading)} gives the share that is dog, but 'ancestry' is the share that is "
            "wolf. Name it " + dog + " instead."
        )
    if "dog_ancestry" not in given and sum(map(sum, stated)) < len(stated):
        raise table.error(
            f"by the column {quote(heading)}, the animals are more dog than wolf. Is it the share "
            "that is dog? If so, name it "
            + dog
            + ". If it is the share that is wolf, "
            + without_column("dog_ancestry")
            + "."
        )


def check_blanks(blank: list[Row], stated: Collection[Range]) -> None:
    """Where only hybrids have a value, a blank is a pure wolf. Beside a stated 1 it may not be."""
    if PURE not in stated:
        blank = [row for row in blank if any(row[role] for role in ANCESTRIES)]
    if blank and any(ends != PURE for ends in stated):
        lines = ", ".join(str(row.line) for row in blank[1:20])
        raise blank[0].error(
            "the ancestry is not given, and other rows have hybrids. Write that of a pure wolf, "
            "or a range to draw from, such as 0.75..1."
            + f" Do the same on line {lines}."
            * bool(lines)
        )


def hybrids_in_words(hybrids: int, living: int, names: list[str]) -> str:
    return f"{hybrids:,} of {living:,}" + f": {listing(names, 10)}" * bool(names)


def _read_share(row: Row, role: str) -> Range | None:
    if not (cell := row[role]):
        return None
    try:
        if ends := parse_range(cell):
            return ends
    except CellError as problem:
        raise row.error(f"{quote(cell)} {problem}", role) from None
    share = row.number(role, None)
    if share is not None and not 0 <= share <= 1:
        is_percentage = 1 < share <= 100 and not cell.endswith("%")
        fix = (
            f"If it is a percentage, write {share / 100:g}." if is_percentage else "Write a share."
        )
        raise row.error(f"{quote(cell)} is outside 0 to 1. {fix}", role)
    return None if share is None else (share, share)
