from collections import Counter

import pytest
from builders import World

from wolfabm.submodels.pack_membership import Adoption, Dispersal, Dissolution
from wolfabm.submodels.replacement import DisperserReplacement, FemaleReplacement, MaleReplacement
from wolfabm.submodels.settlement import Budding, LoneSettlement, Pairing

SEEDS = range(12)
PAIR = "f,F,5,A,yes m,M,5,A,yes "
ROOMY = {"habitat__max_packs": 10_000}  # Settling is next to certain.


def limit(size):
    return {"habitat__pack_size": size, "habitat__pack_size_sd": 0}


def names(wolves):
    return {wolf.name for wolf in wolves}


def pairs(world):
    return {"+".join(wolf.name for wolf in pack.breeders) for pack in world.pop.packs}


def outcomes(rows, *steps, **settings):
    """The breeders that the steps leave, over several seeds."""
    found = set()
    for seed in SEEDS:
        world = World(rows, **settings)
        for step in steps:
            world.apply(step, seed)
        found.add(" ".join(sorted(pairs(world))))
    return found


@pytest.mark.parametrize(
    ("rows", "chances", "dissolves"),
    [
        (PAIR, (1, 1), False),
        ("f,F,5,A,yes a,M,2,A,no b,M,2,A,no c,M,2,A,no", (1, 0), True),
        ("f,F,5,A,yes a,M,2,A,no b,M,2,A,no c,M,2,A,no d,F,1,A,no", (1, 1), False),
        ("f,F,5,A,yes", (0, 1), False),
        ("a,M,2,A,no", (0, 1), True),
        ("a,M,2,A,no", (1, 0), False),
        (" ".join(f"p{n},F,{n % 2},A,no" for n in range(8)), (0, 0), True),
    ],
)
def test_dissolution(rows, chances, dissolves):
    world = World(rows).apply(Dissolution(one_breeder=chances[0], no_breeder=chances[1]))
    assert len(world.pop.dispersers) == (world.pop.size if dissolves else 0)


def test_a_daughter_takes_her_mothers_place_and_her_father_is_deposed():
    world = World("m,M,5,A,yes d,F,2,A,no,,m pup,F,1,A,no,,m").apply(FemaleReplacement())
    assert pairs(world) == {"d"}
    assert (world["m"].role, world["m"].is_deposed) == ("subordinate", True)
    world.pop._start_year()
    assert not world["m"].is_deposed


def test_a_first_cousin_keeps_his_place():
    rows = "a,F,9,,no,gm,gf b,M,9,,no,gm,gf m,M,5,A,yes,a d,F,2,A,no,,b"
    assert outcomes(rows, FemaleReplacement()) == {"d+m"}
    assert outcomes(rows, FemaleReplacement(), mating__max_relatedness=0.12) == {"d"}


def test_any_mature_female_may_be_promoted():
    assert outcomes("a,F,2,A,no b,F,6,A,no c,F,1,A,no", FemaleReplacement()) == {"a", "b"}


@pytest.mark.parametrize(("size", "left"), [(9, 5), (4, 4), (1, 2)])
def test_dispersal_sheds_the_excess_but_never_a_breeder(size, left):
    world = World(PAIR + "a,F,1,A,no b,M,2,A,no c,F,3,A,no", **limit(size)).apply(Dispersal())
    assert (world["f"].pack.size, pairs(world)) == (left, {"f+m"})


def test_leavers_are_drawn_by_weight():
    rows = " ".join(f"{age}-{n},F,{age},{n},no" for n in range(1, 2001) for age in (1, 2, 3))
    world = World(rows, **limit(2), **ROOMY).apply(Dispersal())
    leavers = Counter(wolf.age for wolf in world.pop.dispersers)
    expected = [weight / 1.65 for weight in (0.25, 0.5, 0.9)]
    assert [leavers[age] / 2000 for age in (1, 2, 3)] == pytest.approx(expected, abs=0.045)


def test_a_weight_of_zero_never_leaves():
    world = World(PAIR + "a,F,1,A,no b,M,2,A,no", **limit(2)).apply(Dispersal(pup_weight=0))
    assert names(world.pop.dispersers) == {"b"}


@pytest.mark.parametrize(("size", "adopted"), [(2, ""), (4, "ab"), (9, "abc")])
def test_adoption_fills_up_with_young_males_first(size, adopted):
    for seed in SEEDS:
        world = World(PAIR + "c,F,1 a,M,3 b,M,1 old,M,4", **limit(size))
        world.apply(Adoption(probability=1), seed)
        assert names(world["f"].pack.subordinates) == set(adopted)


@pytest.mark.parametrize(("trials", "sizes"), [("per_pack", {2, 4}), ("per_adoptee", {2, 3, 4})])
def test_adoption_trials(trials, sizes):
    worlds = (World(PAIR + "a,M,2 b,M,2", **limit(4)) for _ in range(30))
    step = Adoption(trials=trials)
    assert {world.apply(step, seed)["f"].pack.size for seed, world in enumerate(worlds)} == sizes


def test_a_disperser_replaces_a_breeder_only_if_mature_and_not_too_related():
    rows = "f,F,5,A,yes son,M,3,,no,f pup,M,1"
    assert outcomes(rows, DisperserReplacement()) == {"f"}
    assert outcomes(rows + " x,M,2 y,M,9", DisperserReplacement()) == {"f+x", "f+y"}


def test_two_newcomers_are_checked_against_each_other():
    rows = "s,M,1,A,no sister,F,3,,no,mum brother,M,3,,no,mum"
    assert outcomes(rows, DisperserReplacement()) == {"sister"}


def test_a_male_too_related_to_one_female_stays_free_for_the_next():
    rows = "sister,F,3,,no,mum brother,M,3,,no,mum other,F,3"
    assert outcomes(rows, Pairing(), **ROOMY) == {"other+brother"}


def test_budding_takes_a_mature_unrelated_subordinate_of_the_other_sex():
    rows = PAIR + "a,M,2,A,no,f pup,M,1,A,no g,F,2,A,no kin,M,3,A,no,mum d,F,3,,no,mum"
    assert outcomes(rows, Budding(probability=1), **ROOMY) == {"d+a f+m"}
    assert outcomes(rows, Budding(probability=0), **ROOMY) == {"f+m"}


def test_budding_away_the_last_member_ends_a_pack():
    world = World("a,M,2,A,no d,F,3", **ROOMY).apply(Budding(probability=1))
    assert pairs(world) == {"d+a"}
    assert [event.cause for event in world.pop.events("pack_ended")] == ["abandoned"]


def test_the_chance_to_settle_is_the_vacant_share():
    residents = " ".join(f"r{n},F,5,{n},yes" for n in range(1, 3001))
    world = World(residents + "".join(f" d{n},M,2" for n in range(2000)), habitat__max_packs=4000)
    assert len(world.apply(LoneSettlement()).pop.packs) - 3000 == pytest.approx(500, abs=78)


@pytest.mark.parametrize("step", [Pairing(), Budding(probability=1), LoneSettlement()])
def test_settlers_never_outnumber_the_vacancies(step):
    rows = PAIR + " ".join(f"{s}{n},{s},3 in{s}{n},{s},3,A,no" for n in range(40) for s in "FM")
    assert World(rows, habitat__max_packs=4).apply(step).pop.vacancies == 0
    assert len(World(rows, habitat__max_packs=1).apply(step).pop.packs) == 1


def test_the_least_related_male_is_promoted_however_related():
    rows = "f,F,5,A,yes,mum son,M,2,A,no,f pup,M,1,A,no"
    assert outcomes(rows, MaleReplacement()) == {"f+son"}
    assert outcomes(rows + " half,M,3,A,no,mum", MaleReplacement()) == {"f+half"}
    assert outcomes("a,M,2,A,no b,M,3,A,no", MaleReplacement()) == {"a", "b"}


def test_a_deposed_male_wins_a_tie_and_his_daughter_stays():
    rows = "m,M,5,A,yes d,F,2,A,no,mum,m brother,M,2,A,no,mum,m"
    assert outcomes(rows, FemaleReplacement(), MaleReplacement()) == {"d+m"}
    world = World(rows).apply(FemaleReplacement())
    world.pop.join(world.pop.arrive("F", 3), world["d"].pack)
    assert pairs(world.apply(MaleReplacement())) == {"d+m"}


def test_a_less_related_female_takes_the_place_of_the_new_males_mother():
    rows = "f,F,5,A,yes son,M,2,A,no,f,dad sister,F,2,A,no,f,dad"
    assert outcomes(rows, MaleReplacement()) == {"f+son"}
    assert outcomes(rows + " half,F,3,A,no,,dad", MaleReplacement()) == {"half+son"}
    assert outcomes(rows + " half,F,3,A,no,,dad x,F,2,A,no", MaleReplacement()) == {"x+son"}
