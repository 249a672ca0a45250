from math import exp, log

import pytest
from builders import World
from hypothesis import given
from hypothesis import strategies as st

from wolfabm.submodels.demography import Reproduction
from wolfabm.submodels.dogs import DogMatingAfterDissolution, DogMatingAfterSettlement, Dogs
from wolfabm.submodels.pack_membership import Adoption
from wolfabm.submodels.replacement import DisperserReplacement

HEADER = "id,sex,age,pack,breeder,has_bred,ancestry"


def world(rows, **settings):
    """A pure candidate is sure to take a dog."""
    certain = {"dogs__p_min": 1, "dogs__p_max": 1, "dog_mating_after_settlement__every": 1}
    return World(rows, HEADER, **certain | settings)


def dissolved(rows, **settings):
    made = world(rows, **settings)
    for pack in made.pop.packs:
        if pack.name == "A":
            made.pop.dissolve(pack)
    return made


def expecting(made):
    return {pack.breeding_female.name for pack in made.pop.packs if pack.awaits_litter}


@given(st.integers(0, 100), st.floats(0, 1))
def test_the_chance_follows_the_published_curves(wolves, ancestry):
    as_wolf = 0.9 * exp(wolves * log(0.5 / 0.9) / 100)
    as_dog = 0.1 * exp(wolves * log(0.5 / 0.1) / 100)
    expected = as_wolf + (1 - ancestry) * (as_dog - as_wolf)
    assert Dogs().chance(wolves, ancestry) == pytest.approx(expected)


def test_the_chance_at_the_limits():
    assert Dogs().chance(100, 1) == pytest.approx(0.5)
    assert Dogs().chance(101, 1) == Dogs(threshold=0).chance(1, 1) == 0
    assert Dogs(p_max=1).chance(50, 1) == pytest.approx(0.5**0.5)
    assert Dogs(p_max=0, p_min=0).chance(50, 1) == 0


def test_only_young_fertile_females_known_never_to_have_bred_are_candidates():
    made = dissolved(
        "two,F,2,A,no,no four,F,4,A,yes,no pup,F,1,A,no,no five,F,5,A,no,no male,M,3,A,no,no "
        "mother,F,3,A,no,yes unsure,F,3,A,no sterile,F,3,A,no,no "
        "roamer,F,3,,no,no other,F,3,B,yes,no leaver,F,3,B,no,no"
    )
    made.pop.sterilise(made["sterile"])
    made.pop.disperse(made["leaver"])
    assert expecting(made.apply(DogMatingAfterDissolution())) == {"two", "four"}
    assert made["two"].pack.members == [made["two"]]
    assert not made["two"].pack.has_pair


def test_the_last_member_to_leave_a_pack_did_not_see_it_dissolve():
    made = world("a,F,3,A,yes,no")
    made.pop.disperse(made["a"])
    assert not expecting(made.apply(DogMatingAfterDissolution()))


def test_vacancies_go_to_random_candidates():
    winners = [
        expecting(
            dissolved("a,F,3,A,no,no b,F,3,A,yes,no", habitat__max_packs=1).apply(
                DogMatingAfterDissolution(), seed
            )
        )
        for seed in range(10)
    ]
    assert set(map(frozenset, winners)) == {frozenset("a"), frozenset("b")}


@pytest.mark.parametrize(("threshold", "expected"), [(2, {"a"}), (1, set())])
def test_pups_count_towards_the_threshold(threshold, expected):
    made = dissolved("a,F,3,A,yes,no p,M,1,A,no", dogs__threshold=threshold)
    assert expecting(made.apply(DogMatingAfterDissolution())) == expected


def test_after_settlement_only_this_years_lone_females_are_tried():
    made = world("a,F,3,,no,no b,F,3,,no,no m,M,3,,no,no old,F,3,A,yes,no n,M,3,,no,no")
    made.pop.found(made["a"])
    made.pop.found(made["b"], made["m"])
    made.pop.kill(made["m"])
    made.pop.found(made["n"])
    assert expecting(made.apply(DogMatingAfterSettlement())) == {"a"}


def test_a_female_conceives_once_and_bears_full_siblings_of_half_her_ancestry():
    made = dissolved("a,F,3,A,yes,no,0.999 m,M,3,,no,,1")
    made.apply(DogMatingAfterDissolution()).apply(DogMatingAfterSettlement())
    assert len(made.pop.events("conceived")) == 1
    made.apply(Adoption(probability=1)).apply(DisperserReplacement())
    assert made["m"].pack is None

    made.apply(Reproduction(litter_size=30))
    pups = made["a"].pack.subordinates
    assert {pup.ancestry for pup in pups} == {0.4995}
    assert made.pop.relatedness(pups[0], pups[1]) == 0.5
    assert made.pop.size == len(pups) + 2
    assert made.apply(DisperserReplacement())["m"].pack is made["a"].pack


def test_the_share_that_mates_is_the_chance():
    rows = " ".join(f"f{i},F,3,A,no,no,0.75" for i in range(600))
    settings = {"dogs__p_max": 0.9, "dogs__p_min": 0.1, "dogs__threshold": 600}
    made = dissolved(rows, habitat__max_packs=600, **settings).apply(DogMatingAfterDissolution())
    assert len(expecting(made)) / 600 == pytest.approx(0.1 + 0.25 * 0.8, abs=0.06)
