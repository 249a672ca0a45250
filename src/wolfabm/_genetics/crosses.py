"""Animals of known classes: wolves, dogs, their crosses, and backcrosses to wolves."""

from collections.abc import Sequence

import numpy as np

from .meiosis import Genome, Meiosis
from .panel import Panel

CLASSES = ("wolf", "F1", "F2", "BC1", "BC2", "BC3", "BC4", "dog")
#: Each class's wolf ancestry by its pedigree.
ANCESTRY = dict(zip(CLASSES, (1, 1 / 2, 1 / 2, 3 / 4, 7 / 8, 15 / 16, 31 / 32, 0), strict=True))


def crossed(panel: Panel, name: str, count: int, seed: Sequence[int]) -> list[Genome]:
    """Unrelated animals of one class. Their ancestors recombine as the average map does."""
    meiosis = Meiosis(panel.markers)
    rng = np.random.default_rng([100 + CLASSES.index(name), len(seed), *seed])
    ancestry, genomes = ANCESTRY[name], []
    for keys in rng.integers(2**64, size=(count, 9), dtype=np.uint64).tolist():
        genome = meiosis.founder(ancestry if name in ("wolf", "dog") else 0.5, 0, keys.pop())
        for generation in range(int(name[2]) if name[:2] == "BC" else int(name == "F2")):
            mate = meiosis.founder(0.5 if name == "F2" else 1, 2 + 2 * generation, keys.pop())
            genome = meiosis.child(genome, mate, keys.pop(), by_sex=False, of_kin=False)
        genomes.append(genome)
    return genomes
