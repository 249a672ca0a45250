from random import Random

import networkx as nx
import pytest
from tabular_kinship import relationship_matrix

from wolfabm._errors import InputError
from wolfabm._io.source import InputFile
from wolfabm._pedigree import coefficients
from wolfabm._pedigree.coefficients import Coefficients
from wolfabm._pedigree.explain import CommonAncestor, common_ancestors
from wolfabm._pedigree.reader import read_pedigree


def shuffled_pedigree(size, rng, reach=12):
    """Even animals are female. Parents come from the `reach` animals before, or are unknown."""

    def parent(animal, sex):
        candidates = [each for each in range(max(0, animal - reach), animal) if each % 2 == sex]
        return rng.choice(candidates) if candidates and rng.random() < 0.85 else None

    parents = [(parent(animal, 0), parent(animal, 1)) for animal in range(size)]
    rows = [f"w{at},w{m},w{f}".replace("wNone", "") for at, (m, f) in enumerate(parents)]
    rng.shuffle(rows)
    text = "\n".join(["id,mother,father", *rows])
    return parents, read_pedigree(InputFile("p.csv", text.encode()), {})


@pytest.mark.parametrize("seed", range(20))
def test_random_pedigrees_agree_with_the_tabular_method(seed):
    rng = Random(seed)
    parents, pedigree = shuffled_pedigree(60, rng)
    matrix = relationship_matrix(parents)
    kept = rng.sample(range(60), 8)
    found = Coefficients(pedigree, "p.csv", keep=[f"w{at}" for at in kept])
    for at in range(60):
        assert found.inbreeding[f"w{at}"] == pytest.approx(matrix[at][at] - 1, abs=1e-12)
    for one in kept:
        for other in kept:
            relatedness = found.relatedness(f"w{one}", f"w{other}")
            assert relatedness == pytest.approx(matrix[one][other], abs=1e-12)
            assert bool(common_ancestors(pedigree.graph, f"w{one}", f"w{other}")) == (
                relatedness > 0
            )


def test_only_parents_that_are_still_needed_count_towards_the_limit(monkeypatch):
    _, pedigree = shuffled_pedigree(2000, Random(1))
    monkeypatch.setattr(coefficients, "MAX_PARENTS_AT_ONCE", 400)
    assert len(Coefficients(pedigree, "p.csv").inbreeding) == 2000
    with pytest.raises(InputError, match="limit of 400 parents"):
        Coefficients(pedigree, "p.csv", keep=pedigree.animals)


FAMILY = nx.DiGraph(
    map(tuple, ["GA", "AC", "BC", "AD", "BD", "CE", "DF", "XE", "XY", "YZ", "ZF", "UV"])
)


def test_common_ancestors_are_the_nearest_with_their_lines_of_descent():
    assert common_ancestors(FAMILY, "C", "F") == [
        CommonAncestor("A", ("A", "C"), ("A", "D", "F")),
        CommonAncestor("B", ("B", "C"), ("B", "D", "F")),
    ]
    assert {found.ancestor for found in common_ancestors(FAMILY, "E", "F")} == {"A", "B", "X"}


def test_an_animal_can_be_the_common_ancestor():
    assert common_ancestors(FAMILY, "A", "E") == [CommonAncestor("A", ("A",), ("A", "C", "E"))]
    assert common_ancestors(FAMILY, "A", "V") == []
