import pytest
from builders import World
from hypothesis import given
from hypothesis import strategies as st
from tabular_kinship import relationship_matrix

import wolfabm
from wolfabm._kinship import kernel
from wolfabm._kinship.kernel import Kinship
from wolfabm._wolves.population import population

pick = st.integers(0, 10**6)
lives = st.lists(st.tuples(st.sampled_from(["birth", "birth", "death"]), pick, pick), max_size=80)


def live(story):
    """Plays births and deaths; a pick past the end of the living is an unknown parent."""
    kinship, living, parents = Kinship(), {}, []
    for what, first, second in story:
        ids = [*living, None]
        mother, father = ids[first % len(ids)], ids[second % len(ids)]
        if what == "death":
            living.pop(mother, None)
            continue
        father = None if father == mother else father
        for parent in {mother, father} - {None}:
            living[parent] = kinship.as_parent(living[parent])
        pair = [living.get(parent, kinship.founder) for parent in (mother, father)]
        living[len(parents)] = kinship.offspring(*pair)
        parents.append((mother, father))
    return kinship, living, relationship_matrix(parents)


@given(lives)
def test_kernel_agrees_with_the_reference_as_rows_come_and_go(story):
    kinship, living, matrix = live(story)
    for one, lineage in living.items():
        assert 1 + lineage.inbreeding == pytest.approx(matrix[one][one], abs=1e-14)
        for other in living.keys() - {one}:
            found = kinship.relatedness(lineage, living[other])
            assert found == pytest.approx(matrix[one][other], abs=1e-14)
            assert found == kinship.relatedness(living[other], lineage)
    total = sum(matrix[one][other] for one in living for other in living)
    assert kinship.total_relatedness(living.values()) == pytest.approx(total)


@given(lives)
def test_every_row_is_freed_with_the_last_animal_that_needs_it(story):
    kinship, living, _ = live(story)
    assert kinship.rows <= 2 * len(living)
    living.clear()
    assert kinship.rows == 0


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [("a", "b", 0.5), ("a", "c", 0.5), ("b", "c", 0.25), ("c", "d", 0.125), ("c", "x", 0),
     ("e", "a", 0.75), ("e", "e", 1.25), ("a", "h", 0.25)],
)  # fmt: skip
def test_textbook_relationships_through_dead_ancestors(one, other, expected):
    world = World(
        "a,F,5,,no,gm,gf b,M,5,,no,gm,gf c,F,2,,no,a d,M,2,,no,,b e,F,1,,no,a,b "
        "x,M,3,,no h,M,3,,no,gm"
    )
    assert world.pop.relatedness(world[one], world[other]) == expected
    assert world.model.registry.relatedness(world[one], world[other]) == expected


def test_a_simulated_pedigree_gives_the_reference_relatedness():
    settings = {"habitat.max_packs": 10, "mating.max_relatedness": 2, "reproduction.litter_size": 4}
    model = wolfabm.WolfModel("alps", rng=3, settings={**settings, "years": 18})
    model.run_model()
    graph = model.registry.pedigree
    nodes = [graph.nodes[animal] for animal in sorted(graph)]
    matrix = relationship_matrix(
        [tuple(node[p] and node[p] - 1 for p in ("mother", "father")) for node in nodes]
    )
    wolves = model.population.wolves
    expected = [[matrix[a.unique_id - 1][b.unique_id - 1] for b in wolves] for a in wolves]
    assert [[model.registry.relatedness(a, b) for b in wolves] for a in wolves] == expected
    assert max(wolf.inbreeding for wolf in wolves) > 0.1
    mean = sum(map(sum, expected)) / len(wolves) ** 2
    assert model.registry.mean_kinship(wolves) == pytest.approx(mean / 2)
    assert model.registry._kinship.rows < 2 * len(wolves) < len(graph) / 3


def test_the_registry_explains_relatedness():
    world = World("a,F,5,,no,gm,gf b,M,5,,no,gm,gf c,F,2,,no,a d,M,2,,no,,b")
    names = dict(world.model.registry.pedigree.nodes(data="name"))
    found = world.model.registry.common_ancestors(world["c"], world["d"])
    assert sorted([names[n] for n in f.to_one] for f in found) == [
        ["gf", "a", "c"],
        ["gm", "a", "c"],
    ]


@pytest.mark.parametrize(("years_of_waiting", "mature_age"), [(6, 2), (2, 2), (30, 1)])
def test_rows_that_wait_give_the_same_relatedness(monkeypatch, years_of_waiting, mature_age):
    def lived(narrow_from):
        monkeypatch.setattr(population, "PACKS_FOR_A_NARROW_MATRIX", narrow_from)
        settings = {"mating.max_relatedness": 0.4, "mating.mature_age": mature_age}
        model, rows = wolfabm.WolfModel(rng=3, settings=settings), []
        model.population.state["dead"] = []
        for _ in range(24):
            model.population.state["dead"].append(model.population.wolves[-1])
            model.step()
            model = model.fork()
            rows.append(model.registry._kinship.rows)
        wolves = model.population.wolves[::4] + model.population.state["dead"]
        related = [[model.registry.relatedness(a, b) for b in wolves] for a in wolves]
        mean = sum(map(sum, related)) / len(wolves) ** 2
        assert model.registry.mean_kinship(wolves) == pytest.approx(mean / 2, rel=1e-12)
        return model.history, related, sum(rows)

    monkeypatch.setattr(kernel, "YEARS_OF_WAITING", years_of_waiting)
    *at_once, rows_at_once = lived(narrow_from=100)
    *waiting, rows_waiting = lived(narrow_from=0)
    assert waiting == at_once
    assert rows_waiting < rows_at_once
