"""What a laboratory reports for simulated genomes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .assignment import Assigner
from .errors import Amplifier
from .meiosis import Genome
from .panel import Panel
from .primitives import mixed

MOST_AMPLIFICATIONS = 100
_COPIES_AT_ONCE = 2_000_000


class Protocol(NamedTuple):
    """The chances of error in each amplification (Santostasi 2020, chapter 2).

    With no number of `amplifications` there are no errors.
    """

    amplifications: int | None = None
    success: float = 0.77
    dropout: float = 0.18
    false_allele: float = 0.05

    def __str__(self) -> str:
        if self.amplifications is None:
            return "no genotyping error"
        return (
            f"{self.amplifications} amplification{'s' * (self.amplifications > 1)} a locus "
            f"(success {self.success:g}, dropout {self.dropout:g}, false allele "
            f"{self.false_allele:g})"
        )


def genotype(
    panel: Panel, genomes: Sequence[Genome], protocol: Protocol, test: int = 0
) -> tuple[np.ndarray, np.ndarray]:
    """The calls, and the origin of each copy. Each number of `test` has errors of its own."""
    shape = len(genomes), len(panel.sizes), 2
    calls, origins = np.empty(shape, np.int16), np.empty(shape, np.int8)
    amplifier = Amplifier(*protocol) if protocol.amplifications else None  # type: ignore[arg-type]
    unpack = panel.markers.unpack
    for genome, own, own_origins in zip(genomes, calls, origins, strict=True):
        unpack(genome.first_alleles, genome.first_tracts, own[:, 0], own_origins[:, 0])
        unpack(genome.second_alleles, genome.second_tracts, own[:, 1], own_origins[:, 1])
        if amplifier:
            # The genome's first two draws made its sets.
            amplifier.retype(own, own_origins, panel.sizes, mixed(genome.key, 2 + test))
    return calls, origins


def tested(
    panel: Panel, assigner: Assigner, genomes: Sequence[Genome], protocol: Protocol, test: int = 0
) -> np.ndarray:
    """Each genome's q."""
    q, size = np.empty(len(genomes)), _COPIES_AT_ONCE // (2 * len(panel.sizes)) + 1
    for start in range(0, len(genomes), size):
        batch = slice(start, start + size)
        q[batch] = assigner.q(*genotype(panel, genomes[batch], protocol, test))
    return q
