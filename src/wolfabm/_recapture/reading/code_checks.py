"""Patterns that live captures would hardly give, which show that the codes mean something else."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ..histories import HYBRID, PARENTAL, UNCLASSED, Histories

_LEAST_EVIDENCE = 3  # animals that could have broken a pattern


def doubts(histories: Histories) -> Iterator[str]:
    events, animals = histories.events, np.abs(histories.counts)
    even = (events > 0) & (np.arange(events.shape[1]) % 2 == 1)
    if events.shape[1] % 2 == 0 and animals @ only_ends(events, even) >= _LEAST_EVIDENCE:
        yield (
            "No animal is first seen on an even occasion, or seen again after one. These may be "
            "MARK's live-dead pairs (LDLD), whose deaths would here count as sightings and make "
            "every estimate wrong. If so, keep only the odd columns."
        )
    # Where recaptures keep their class, 3 has no reason to come last.
    repeated = (np.isin(events, (PARENTAL, HYBRID)).sum(axis=1) > 1).any()
    for code in (HYBRID, UNCLASSED) if repeated else (HYBRID,):
        if animals @ only_ends(events, events == code) >= _LEAST_EVIDENCE:
            yield (
                f"Code {code} never starts a history and always ends one, so it may mean found "
                "dead. Dead recoveries are not modelled: if so, write 0 in their place."
            )


def only_ends(events: NDArray[np.int8], chosen: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """If the `chosen` events never start a history and always end it, the rows that show it."""
    later = chosen.cumsum(axis=1) > chosen
    first = (events > 0).cumsum(axis=1) == 1
    return np.asarray(later.any(axis=1) & (not (events[later].any() or chosen[first].any())))
