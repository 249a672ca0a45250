"""The assignment value q of genotypes."""

from collections.abc import Iterator

import numpy as np

from . import posterior
from .panel import DOG, WOLF, Panel

_ALLELES_AT_ONCE = 1_000_000


class Assigner:
    """Compares genotypes with a panel's references. Each method rounds to three decimals.

    Where simulated alleles are drawn from the references themselves, each copy is left out of the
    group that it came from. Otherwise the panel would seem better than it is on new animals.
    """

    def __init__(self, panel: Panel, prior: float = posterior.PRIOR) -> None:
        self._panel, self._loci, self._prior = panel, panel.loci, prior
        self._copies = 2 * len(panel.sizes)
        self._tables: dict[tuple[int, int, int], np.ndarray] = {}

    def q(self, calls: np.ndarray, origins: np.ndarray | None = None) -> np.ndarray:
        """Each animal's q, or NaN if it has no usable allele. `origins` are of simulated copies."""
        found = np.empty(len(calls))
        for batch in self._batches(calls):
            parts = [(calls[batch], (WOLF, 0, 0))]
            if origins is not None and self._panel.is_estimated:
                removals = {WOLF: (WOLF, 1, 1), DOG: (DOG, 1, 1)}
                removals |= {-1: (WOLF, 0, 0)} if origins[batch].min() < 0 else {}
                parts = [
                    (np.where(origins[batch] == origin, calls[batch], -1), removal)
                    for origin, removal in removals.items()
                ]
            found[batch] = self._mean(np.sum([self._totals(*part) for part in parts], axis=0))
        return found

    def with_intervals(self, calls: np.ndarray) -> np.ndarray:
        """Columns of q, the ends of its 90% interval, and how many loci count."""
        found, is_known = np.empty((len(calls), 4)), self._panel.counts.sum(axis=0) > 0
        for batch in self._batches(calls):
            own = calls[batch]
            totals = self._totals(own, (WOLF, 0, 0))
            found[batch, 0] = self._mean(totals)
            found[batch, 1:3] = posterior.intervals(totals, self._copies, self._prior).round(3)
            counts = (own >= 0) & is_known[own + self._loci.firsts[:, None]]
            found[batch, 3] = counts.any(axis=2).sum(axis=1)
        found[np.isnan(found[:, 0]), 1:3] = np.nan
        return found

    def left_out(self, calls: np.ndarray, group: int) -> np.ndarray:
        """The q of reference animals of one group, each against the others."""
        found = np.empty(len(calls))
        for batch in self._batches(calls):
            own = calls[batch]
            is_same = own[:, :, :1] == own[:, :, 1:]
            totals = self._totals(np.where(is_same, own, -1), (group, 2, 2))
            totals += self._totals(np.where(is_same, -1, own), (group, 1, 2))
            found[batch] = self._mean(totals)
        return found

    def _batches(self, calls: np.ndarray) -> Iterator[slice]:
        size = min(max(_ALLELES_AT_ONCE // self._loci.total, 16), 1000)
        return (slice(start, start + size) for start in range(0, len(calls), size))

    def _mean(self, totals: np.ndarray) -> np.ndarray:
        means = posterior.means(totals, self._copies, self._prior).round(3)
        return np.where(totals.any(axis=1), means, np.nan)

    def _totals(self, calls: np.ndarray, removal: tuple[int, int, int]) -> np.ndarray:
        """Each animal's log-likelihoods, which are all 0 if it has no usable allele."""
        width = self._loci.total + 1  # The last column takes what is missing.
        columns = np.where(calls < 0, width - 1, calls + self._loci.firsts[:, None])
        columns += width * np.arange(len(calls))[:, None, None]
        copies = np.zeros(len(calls) * width)
        copies[columns[:, :, 0]] = 1
        copies[columns[:, :, 1]] += 1
        return copies.reshape(-1, width)[:, :-1] @ self._table(*removal)

    def _table(self, group: int, own: int, total: int) -> np.ndarray:
        """Each allele's log-likelihoods, once the group has lost `total` copies, `own` of it."""
        if (group, own, total) not in self._tables:
            loci, counts = self._loci, self._panel.counts.copy()
            copies = loci.spread(loci.sums(counts))
            known = loci.spread(loci.sums(counts.any(axis=0).astype(int)))
            counts[group] = np.maximum(counts[group] - own, 0)
            copies[group] = np.maximum(copies[group] - total, 0)
            # Halved, so that even an allele that all animals have leaves a trace in the sum.
            table = posterior.log_likelihoods(*((counts + 1) / (copies + known) / 2))
            self._tables[group, own, total] = table * (counts.sum(axis=0) > 0)[:, None]
        return self._tables[group, own, total]
