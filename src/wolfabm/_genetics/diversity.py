"""Heterozygosity and allelic richness of real genotypes, which have gaps."""

from math import nan

import numpy as np

from .genotypes import Loci

#: The copies in which allelic richness is counted.
RICHNESS_SAMPLE = 20


def diversity(loci: Loci, calls: np.ndarray) -> dict[str, float]:
    """The last three are means over the loci that have any copies, or for richness enough."""
    counts = loci.counts(calls)
    copies = loci.sums(counts)
    typed, total = copies > 0, loci.spread(copies)
    heterozygous = (calls[:, :, 0] != calls[:, :, 1]).sum(axis=0)
    missed = np.ones(len(counts))  # the chance that the sample has none of an allele's copies
    for drawn in range(RICHNESS_SAMPLE):
        missed *= np.maximum(total - counts - drawn, 0) / np.maximum(total - drawn, 1)
    return {
        "animals": len(calls),
        "missing": int((calls[:, :, 0] < 0).sum()),
        "alleles": int((counts > 0).sum()),
        "heterozygosity": _mean(2 * heterozygous[typed] / copies[typed]),
        "expected_heterozygosity": _mean(1 - loci.sums(counts**2)[typed] / copies[typed] ** 2),
        "allelic_richness": _mean(loci.sums(1 - missed)[copies >= RICHNESS_SAMPLE]),
    }


def _mean(values: np.ndarray) -> float:
    return float(values.mean()) if len(values) else nan
