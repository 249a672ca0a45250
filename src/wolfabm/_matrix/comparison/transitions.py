"""Counts, from the event log alone, what became of each stage's wolves between two censuses."""

from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..._errors import InputError, damaged
from ..._run.results.results import Results
from ..._run.results.tables import read_in_chunks

STAGES = ("pups", "subordinates", "dispersers", "breeders")
PUP, SUBORDINATE, DISPERSER, BREEDER = range(len(STAGES))
#: The fates that are not stages, and the origins that are not.
DIED, EMIGRATED = BORN, ARRIVED = len(STAGES), len(STAGES) + 1
KINDS = len(STAGES) + 2

# The log gives the role before an event; its kind tells the role after.
_AFTER = {
    **dict.fromkeys(("born", "joined", "deposed"), SUBORDINATE),
    **dict.fromkeys(("arrived", "dispersed"), DISPERSER),
    **dict.fromkeys(("promoted", "settled"), BREEDER),
    "died": DIED,
    "emigrated": EMIGRATED,
}
_ROLES = {"subordinate": SUBORDINATE, "disperser": DISPERSER, "breeder": BREEDER}
_COLUMNS = ["variant", "replicate", "year", "kind", "wolf", "age", "role"]
_CHUNK_ROWS = 200_000


class Transitions(NamedTuple):
    """Arrays whose first two axes are the replicate and the year."""

    #: Wolves by origin (their stage a year before, BORN or ARRIVED) and by fate at this census.
    moves: np.ndarray
    packs: np.ndarray

    @property
    def counts(self) -> np.ndarray:
        """Wolves in each stage at the census."""
        return self.moves[..., : len(STAGES)].sum(axis=-2)


def read_ledger(results: Results, variant: str) -> Transitions:
    values = results.parameters(variant)
    if "events" not in values.get("save", ()):
        raise InputError(
            f"{results.folder or results.name} has no event log. Run the scenario again with "
            '--save events (in Python, settings={"save": ["events"]}).'
        )
    shape = (values["replicates"], values["years"] + 1)
    moves = np.zeros((*shape, KINDS, KINDS), np.int64)
    # In a folder of format 1, `packs` counts the lone settlers too.
    held = "packs" if results.record.format == 1 else "territories"
    census = results.select(["wolves", held])
    census = census[census["variant"] == variant]
    try:
        for replicate, events in _by_replicate(results, variant):
            moves[replicate] = count_moves(events, values["years"])
        ledger = Transitions(moves, census[held].to_numpy().reshape(shape))
        if not np.array_equal(ledger.counts.sum(axis=-1).ravel(), census["wolves"]):
            raise ValueError("its events do not add up to the wolves in yearly.csv")
    except (ValueError, IndexError, TypeError) as error:
        if results.folder is None or isinstance(error, InputError):
            raise
        raise damaged(results.folder / "events.csv", str(error)) from None
    return ledger


def count_moves(events: pd.DataFrame, years: int) -> np.ndarray:
    """Years × origins × fates for one replicate. Those present in year 0 count as ARRIVED."""
    after = events["kind"].map(_AFTER).mask(events["kind"] == "present", events["role"].map(_ROLES))
    changes = events[after.notna()].assign(after=after.dropna())
    year, wolf, after = (changes[name].to_numpy(int) for name in ("year", "wolf", "after"))
    _, firsts, wolf = np.unique(wolf, return_index=True, return_inverse=True)
    entered = year[firsts]
    was_born = changes["kind"].to_numpy()[firsts] == "born"
    is_young = changes["age"].to_numpy(int)[firsts] <= 1

    moves = np.zeros((years + 1, KINDS, KINDS), np.int64)
    role = np.full(len(firsts), DIED)
    stage = role.copy()
    for now in range(years + 1):
        # The last change of the year is the one that the census sees.
        latest = np.flatnonzero(year == now)[::-1]
        changed, position = np.unique(wolf[latest], return_index=True)
        role[changed] = after[latest[position]]
        is_new = entered == now
        origin = np.where(is_new, np.where(was_born, BORN, ARRIVED), stage)
        counted = is_new | (stage < DIED)
        stage = np.where(is_new & is_young & (role < BREEDER), PUP, role)
        np.add.at(moves[now], (origin[counted], stage[counted]), 1)
    return moves


def _by_replicate(results: Results, variant: str) -> Iterator[tuple[int, pd.DataFrame]]:
    """A stored log can be far larger than memory, so it is read a piece at a time."""
    if results.folder is None:
        chunks = iter([results.table("events")])
    else:
        chunks = read_in_chunks(results.folder / "events.csv", _CHUNK_ROWS, usecols=_COLUMNS)
    own = (chunk[chunk["variant"] == variant] for chunk in chunks)
    pieces = (piece for chunk in own for piece in chunk.groupby("replicate"))
    for replicate, parts in groupby(pieces, itemgetter(0)):
        yield replicate, pd.concat(rows for _, rows in parts)
