"""The animals' groups: as the file has them, from a table of their own, or from the ids."""

import re
from collections import Counter
from dataclasses import replace

from ..._io.account import keep_account
from ..._io.cells import fold, is_missing, listing, quote
from ..._io.columns import Wanted
from ..._io.grid import read_grid
from ..._io.source import InputFile
from ..._io.spelling import loose_name
from ..._io.table import Table
from ..genotypes import Genotypes
from .answers import flags
from .plain_table import GROUP, ID
from .sheet import Sheet

UNGROUPED = "ungrouped"
FROM_IDS = (
    "The file names no groups, so the letters that begin an id are its group. For other groups, "
    "give a table of id and group with --group-table FILE."
)


def with_groups(genotypes: Genotypes, sheet: Sheet) -> Genotypes:
    """Names that differ only in their capitals are one group."""
    groups, aliases = genotypes.groups, genotypes.aliases
    if table := sheet.answers.group_table:
        groups, aliases = _from_table(table, sheet), {}
    elif not any(groups):
        starts = [re.match(r"[^\W\d_]+|\d+(?=_)", name) for name in genotypes.ids]
        groups = [start[0] if start else UNGROUPED for start in starts]
        sheet.note(FROM_IDS, quietly=True)
    spellings: dict[str, str] = {}
    merged = {}
    for group, _ in Counter(groups).most_common():
        usual = spellings.setdefault(fold(group), group)
        if usual == group or group in sheet.answers.accept:
            continue
        if len(group) > 1 and usual.casefold().split() == group.casefold().split():
            sheet.note(f"the group {quote(group)} is read as {quote(usual)}.", quietly=True)
            merged[group] = usual
        elif re.findall(r"\d+", usual) == re.findall(r"\d+", group):
            raise sheet.error(
                0,
                f"{quote(usual)} and {quote(group)} may be one group. If so, spell them alike, "
                f"and if they are two, give {flags('accept', [group])}.",
            )
    aliases = {name: merged.get(own, own) for name, own in aliases.items()} | merged
    return replace(genotypes, groups=[merged.get(own, own) for own in groups], aliases=aliases)


def _from_table(file: InputFile, sheet: Sheet) -> list[str]:
    """It has the headings id and group, or else just those two columns, as Stacks' map has."""
    wanted = Wanted(ID | GROUP, (), {})
    grid = read_grid(file, wanted.score, "groups")
    if wanted.score(grid.lines) < 2 and all(len(line.filled) == 2 for line in grid.lines):
        rows = [(line.number, line.filled[0], line.filled[1]) for line in grid.lines]
        grid.account.rows = len(rows)
        keep_account(file, grid.account, "groups")
    else:
        rows = [(row.line, row.text("id"), row["group"]) for row in Table(grid, wanted)]
    groups: dict[str, str] = {}
    for line, name, group in rows:
        if not is_missing(group) and groups.setdefault(loose_name(name), str(group)) != group:
            raise grid.error(line, f"{quote(name)} is in two groups. Keep one row.")
    if not groups:
        raise grid.error(0, "it gives no animal a group. Check that it is the right file.")
    typed = set(map(loose_name, sheet.ids))
    strangers = [name for _, name, _ in rows if loose_name(name) not in typed]
    absent = [name for name in sheet.ids if loose_name(name) not in groups]
    if strangers and absent and UNGROUPED not in sheet.answers.accept:
        raise grid.error(
            0,
            f"it gives no group for {listing(absent)}, and {sheet.file.name} lacks its "
            f"{listing(strangers)}. If they are the same animals, spell their ids alike, and if "
            f"not, give --accept {UNGROUPED}.",
        )
    return [groups.get(loose_name(name), UNGROUPED) for name in sheet.ids]
