"""The way of choosing animals that culling and sterilisation share."""

from collections import Counter

import pytest
from builders import World
from hypothesis import given, settings
from hypothesis import strategies as st

from wolfabm.submodels.management import Culling, Sterilisation

HEADER = "id,sex,age,pack,breeder,ancestry"
FAMILY = (
    "mum,F,5,A,yes,0.5 dad,M,6,A,yes,1 son,M,2,A,no,0.75 pup,F,1,A,no,0.75 "
    "aunt,F,4,B,yes,0.9 roamer,M,3,,no,0.7"
)
TEN_PACKS = " ".join(
    f"f{i},F,4,P{i},yes m{i},M,4,P{i},yes y{i},M,2,P{i},no p{i},F,1,P{i},no" for i in range(10)
)


@pytest.fixture(params=[Culling, Sterilisation], scope="module")
def treat(request):
    """Applies each step in turn, and returns the names of those treated and the year's effort."""

    def apply(rows, seed=0, **parameters):
        made = World(rows, HEADER)
        wolves = made.pop.wolves
        made.apply(request.param(**parameters), seed)
        treated = {wolf.name for wolf in wolves if not (wolf.is_alive and wolf.is_fertile)}
        effort = made.pop._tallies
        assert effort["culled" if request.param is Culling else "sterilised"] == len(treated)
        return treated, effort

    return apply


@pytest.mark.parametrize(
    ("who", "expected"),
    [
        ({}, "mum dad son pup aunt roamer"),
        ({"max_ancestry": 0.75}, "mum son pup roamer"),
        ({"sex": "M"}, "dad son roamer"),
        ({"min_age": 2, "max_age": 4}, "son aunt roamer"),
        ({"roles": ["subordinate", "disperser"]}, "son pup roamer"),
        ({"roles": ["breeder"], "sex": "F", "max_ancestry": 0.8}, "mum"),
    ],
)
def test_eligibility(treat, who, expected):
    assert treat(FAMILY, fraction=1, **who)[0] == set(expected.split())


@pytest.mark.parametrize(("fraction", "count"), [(0, 0), (0.2, 1), (0.25, 2), (0.75, 4)])
def test_a_fraction_is_rounded_with_halves_to_even(treat, fraction, count):
    treated, effort = treat(FAMILY, fraction=fraction)
    assert (len(treated), effort["shortfall"], effort["screened"]) == (count, 0, 0)


def test_a_quota_above_the_eligible_is_a_shortfall(treat):
    treated, effort = treat(FAMILY, quota=10, max_ancestry=0.75)
    assert (len(treated), effort["shortfall"]) == (4, 6)


def test_random_targeting_can_reach_anyone(treat):
    assert len(set().union(*(treat(FAMILY, seed, quota=2)[0] for seed in range(15)))) == 6


@pytest.mark.parametrize(("quota", "breeders", "others"), [(1, 1, 0), (10, 6, 4), (30, 18, 10)])
def test_breeder_targeting_is_60_to_40_with_no_topping_up(treat, quota, breeders, others):
    treated, effort = treat(TEN_PACKS, quota=quota, targeting="breeders")
    kinds = Counter(name[0] for name in treated)
    assert (kinds["f"] + kinds["m"], kinds["y"], kinds["p"]) == (breeders, others, 0)
    assert effort["shortfall"] == quota - breeders - others


def test_pack_targeting_takes_whole_packs_within_the_target(treat):
    treated, effort = treat(TEN_PACKS + " roamer,M,3", quota=10, targeting="packs")
    assert list(Counter(name[1] for name in treated).values()) == [4, 4]
    assert effort["shortfall"] == 2
    spared = treat(FAMILY, fraction=1, max_ancestry=0.75, targeting="packs")[0]
    assert spared == {"mum", "son", "pup"}


@pytest.mark.parametrize(("floor", "count"), [(1, 5), (4, 2), (6, 0), (9, 0)])
def test_the_floor_holds_back_the_excess(treat, floor, count):
    treated, effort = treat(FAMILY, quota=5, min_population=floor)
    assert (len(treated), effort["shortfall"]) == (count, 5 - count)


def test_the_assay_misses_small_dog_shares(treat):
    treated, effort = treat(FAMILY, fraction=1, max_ancestry=0.95, detection_limit=0.3)
    assert treated == {"mum", "roamer"}
    assert (effort["screened"], effort["shortfall"]) == (6, 3)
    assert "aunt" in treat(FAMILY, fraction=1, detection_limit=0.1)[0]


def test_tests_are_spent_on_pure_wolves_too(treat):
    rows = " ".join(f"w{i},F,3,,no,{0.5 if i % 4 == 0 else 1}" for i in range(1000))
    treated, effort = treat(rows, fraction=1, max_ancestry=0.75, max_screened=200)
    assert effort["screened"] == 200
    assert len(treated) == pytest.approx(50, abs=18)
    treated, effort = treat(rows, fraction=1, capture_probability=0.3)
    assert len(treated) == effort["screened"] == pytest.approx(300, abs=45)


def test_nobody_is_screened_when_nobody_may_be_taken(treat):
    assert treat(FAMILY, quota=0, capture_probability=1)[1]["screened"] == 0
    assert treat(FAMILY, quota=3, min_population=6, capture_probability=1)[1]["screened"] == 0


@settings(max_examples=30)
@given(
    quota=st.integers(0, 50),
    min_population=st.integers(0, 45),
    targeting=st.sampled_from(["random", "breeders", "packs"]),
    max_screened=st.none() | st.integers(0, 45),
)
def test_treated_and_shortfall_make_the_target(treat, **parameters):
    treated, effort = treat(TEN_PACKS, **parameters)
    assert effort["shortfall"] == parameters["quota"] - len(treated) >= 0
    assert len(treated) <= max(40 - parameters["min_population"], 0)
    assert parameters["max_screened"] is None or len(treated) <= effort["screened"]


def test_the_sterile_keep_their_rank_and_are_not_sterilised_again():
    made = World(FAMILY, HEADER).apply(Sterilisation(fraction=1, roles=["breeder"]))
    assert made["mum"].pack.breeders == [made["mum"], made["dad"]]
    made.apply(Sterilisation(quota=5))
    assert (made.pop._tallies["sterilised"], made.pop._tallies["shortfall"]) == (6, 2)


def test_background_deaths_stay_out_of_the_effort():
    made = World(FAMILY, HEADER).apply(Culling(quota=9, max_screened=4, counts_as_effort=False))
    assert made.pop.size == 2
    assert not any(made.pop._tallies[name] for name in ("culled", "screened", "shortfall"))
