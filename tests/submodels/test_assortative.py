from random import Random

import pytest
from builders import World
from hypothesis import given, settings
from hypothesis import strategies as st

from wolfabm.submodels.migration import Immigration
from wolfabm.submodels.replacement import DisperserReplacement
from wolfabm.submodels.settlement import Budding, Pairing


def world(rows):
    header = "id,sex,age,pack,breeder,ancestry,mother"
    return World(rows, header, mating__choice="assortative", habitat__max_packs=10_000)


@settings(max_examples=40)
@given(st.integers(0, 8), st.lists(st.tuples(st.integers(0, 8), st.booleans()), max_size=8))
def test_a_chooser_takes_the_nearest_in_ancestry_of_those_not_too_related(own, males):
    rows = [f"m{i},M,3,,no,{a / 8},{'mum' * is_kin}" for i, (a, is_kin) in enumerate(males)]
    made = world(" ".join([f"f,F,3,,no,{own / 8},mum", "mum,F,9,,no,1", *rows]))
    pool = made.pop.mate_pool(made.pop.mature(made.pop.dispersers, "M"))
    taken = list(iter(lambda: pool.take(made["f"], Random(own)), None))
    assert all(male.mother_id is None for male in taken)
    distances = [abs(male.ancestry * 8 - own) for male in taken]
    assert distances == sorted(abs(a - own) for a, is_kin in males if not is_kin)


def test_ties_on_either_side_go_to_chance():
    made = world("f,F,3,,no,0.8 a,M,3,,no,0.7 b,M,3,,no,0.9 c,M,3,,no,0.9 far,M,3,,no,1")
    males, rng = made.pop.mature(made.pop.dispersers, "M"), Random(1)
    names = [made.pop.mate_pool(males).take(made["f"], rng).name for _ in range(900)]
    assert [names.count(name) for name in "abc"] == pytest.approx([300] * 3, abs=50)
    assert "far" not in names


@pytest.mark.parametrize(
    ("step", "her", "their_pack"),
    [
        (DisperserReplacement(), "A,yes", ""),
        (Pairing(), ",no", ""),
        (Budding(probability=1), ",no", "B"),
    ],
)
def test_each_step_that_forms_pairs_is_assortative(step, her, their_pack):
    males = " ".join(f"m{a},M,3,{their_pack},no,{a / 10}" for a in range(11))
    made = world(f"f,F,3,{her},0.72 {males}").apply(step)
    assert made["f"].pack.breeding_male is made["m7"]


def test_with_no_breeder_left_a_random_female_chooses_the_male():
    rows = "pup,M,1,A,no,1 f1,F,3,,no,1 f5,F,3,,no,0.5 m1,M,3,,no,0.9 m5,M,3,,no,0.6"
    packs = [world(rows).apply(DisperserReplacement(), seed)["pup"].pack for seed in range(10)]
    assert {tuple(w.name for w in pack.breeders) for pack in packs} == {("f1", "m1"), ("f5", "m5")}


def test_admixed_immigrants_are_uniform_in_their_range():
    made = world("f,F,3,A,yes,1").apply(Immigration(counts=[500], ancestry=(0.5, 0.9)))
    ancestries = sorted(wolf.ancestry for wolf in made.pop.dispersers)
    assert 0.5 <= ancestries[0] <= ancestries[-1] <= 0.9
    assert ancestries[125::125] == pytest.approx([0.6, 0.7, 0.8], abs=0.03)
