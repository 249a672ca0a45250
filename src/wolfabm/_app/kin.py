"""How two animals of a pedigree are related, as a number and in a word."""

import networkx as nx

from .._kinship.kernel import Kinship, Lineage
from .._pedigree.explain import common_ancestors

# By the generations from the nearest common ancestor down to the relative, and to the other.
_WORDS = {
    (0, 1): ("mother", "father"),
    (1, 0): ("daughter", "son"),
    (0, 2): ("grandmother", "grandfather"),
    (2, 0): ("granddaughter", "grandson"),
    (0, 3): ("great-grandmother", "great-grandfather"),
    (3, 0): ("great-granddaughter", "great-grandson"),
    (1, 1): ("sister", "brother"),
    (1, 2): ("aunt", "uncle"),
    (2, 1): ("niece", "nephew"),
    (1, 3): ("great-aunt", "great-uncle"),
    (3, 1): ("great-niece", "great-nephew"),
    (2, 2): ("first cousin", "first cousin"),
    (2, 3): ("first cousin once removed", "first cousin once removed"),
    (3, 2): ("first cousin once removed", "first cousin once removed"),
    (3, 3): ("second cousin", "second cousin"),
}


def kin_word(pedigree: nx.DiGraph, relative: int, of: int) -> str | None:
    """What one animal is to another, such as "half-sister". None if there is no short word."""
    nearest = common_ancestors(_lineage_of(pedigree, relative, of, depth=3), relative, of)
    gaps = [(len(found.to_one) - 1, len(found.to_other) - 1) for found in nearest]
    # A father who is also a half-brother is called a father.
    gap = min(gaps, key=lambda gap: (0 not in gap or sum(gap) > 1, sum(gap)), default=None)
    if gap not in _WORDS:
        return None
    word = _WORDS[gap][pedigree.nodes[relative]["sex"] == "M"]
    if 0 in gap or gaps.count(gap) > 1:
        return word
    return f"half {word}" if " " in word else f"half-{word}"


def relatedness(pedigree: nx.DiGraph, one: int, other: int) -> float:
    """The registry answers for the living alone, and the page also asks about the dead."""
    kinship = Kinship()
    lineages: dict[int | None, Lineage] = {None: kinship.founder}
    # Parents have lower ids than their offspring.
    for animal in sorted(
        {one, other} | nx.ancestors(pedigree, one) | nx.ancestors(pedigree, other)
    ):
        parents = (lineages[pedigree.nodes[animal][parent]] for parent in ("mother", "father"))
        lineages[animal] = kinship.as_parent(kinship.offspring(*parents))
    return float(kinship.relatedness(lineages[one], lineages[other]))


def _lineage_of(pedigree: nx.DiGraph, *animals: int, depth: int) -> nx.DiGraph:
    """The animals and their recent ancestors: much quicker to search than the whole pedigree."""
    recent = nx.DiGraph()
    recent.add_nodes_from(animals)
    for _ in range(depth):
        recent.add_edges_from(pedigree.in_edges(list(recent)))
    return recent
