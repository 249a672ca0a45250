from functools import cache

import pytest
from builders import World

import wolfabm
from wolfabm.plugins.gene_diversity import GeneDiversity


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("a,F,3,,no", 1 - 1 / 2),
        ("a,F,3,,no b,M,3,,no c,M,3,,no", 1 - 1 / 6),
        # Three kinships of 1/2 with self, and four of 1/4 between parent and pup.
        ("a,F,3,,no b,M,3,,no c,M,1,,no,a,b", 1 - 2.5 / 9),
    ],
)
def test_small_cases(rows, expected):
    assert GeneDiversity().census(World(rows).pop) == {"gene_diversity": pytest.approx(expected)}


def test_it_is_the_textbook_recursion_over_a_deep_inbred_pedigree():
    model = wolfabm.WolfModel("genetic-rescue", variant="dispersers")
    for _ in range(25):
        model.step()
    animals = model.registry.pedigree.nodes

    @cache
    def kinship(one, other):
        if one is None or other is None:
            return 0
        older, younger = sorted((one, other))
        mother, father = animals[younger]["mother"], animals[younger]["father"]
        if one == other:
            return (1 + kinship(mother, father)) / 2
        return (kinship(older, mother) + kinship(older, father)) / 2

    living = [wolf.unique_id for wolf in model.population.wolves]
    mean = sum(kinship(a, b) for a in living for b in living) / len(living) ** 2
    assert model.history[-1]["gene_diversity"] == pytest.approx(1 - mean, abs=1e-12)


def test_it_is_measured_in_the_years_of_its_schedule():
    yearly = wolfabm.run("alps", years=5, replicates=1, settings={"gene_diversity.every": 2}).yearly
    assert yearly.dropna(subset="gene_diversity")["year"].tolist() == [0, 2, 4]
