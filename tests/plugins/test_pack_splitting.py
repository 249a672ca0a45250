import pytest
from builders import World

from wolfabm.plugins.pack_splitting import PackSplitting

FAMILY = "f,F,6,A,yes m,M,6,A,yes daughter,F,3,A,no,f,m son,M,3,A,no,f,m"
PUPS = "p1,F,1,A,no,f,m p2,M,1,A,no,f,m p3,M,1,A,no,f,m"
WITH_ADOPTEE = f"{FAMILY} {PUPS} adoptee,M,3,A,no"


def test_an_unrelated_pair_leaves_with_its_followers():
    world = World(WITH_ADOPTEE).apply(PackSplitting(probability=1, min_size=8, follower_share=0.5))
    old, new = world.pop.packs
    assert new.breeders == [world["daughter"], world["adoptee"]]
    assert old.breeders == [world["f"], world["m"]]
    assert (old.size, new.size) == (4, 4)


@pytest.mark.parametrize(
    ("rows", "settings", "min_size"),
    [
        (WITH_ADOPTEE, {}, 9),
        (WITH_ADOPTEE, {"habitat__max_packs": 1}, 3),
        (f"{FAMILY} {PUPS}", {}, 3),
        (f"{FAMILY} {PUPS} adoptee,M,1,A,no", {}, 3),
    ],
    ids=["too small", "no vacancy", "only siblings", "too young"],
)
def test_a_pack_stays_whole(rows, settings, min_size):
    world = World(rows, **settings).apply(PackSplitting(probability=1, min_size=min_size))
    assert len(world.pop.packs) == 1


def test_siblings_pair_where_the_scenario_lets_them():
    world = World(FAMILY, mating__max_relatedness=0.5)
    world.apply(PackSplitting(probability=1, min_size=4))
    assert world.pop.packs[1].breeders == [world["daughter"], world["son"]]


def test_someone_stays_in_a_pack_without_breeders():
    world = World("a,F,3,A,no b,M,3,A,no c,M,1,A,no d,M,1,A,no")
    world.apply(PackSplitting(probability=1, min_size=4, follower_share=1))
    assert [pack.size for pack in world.pop.packs] == [1, 3]


@pytest.mark.parametrize(("territories", "fewest", "most"), [(800, 84, 156), (410, 10, 10)])
def test_packs_split_at_the_chance_given_while_territories_last(territories, fewest, most):
    rows = " ".join(f"a{n},F,3,P{n},yes b{n},F,3,P{n},no c{n},M,3,P{n},no" for n in range(400))
    world = World(rows, habitat__max_packs=territories)
    world.apply(PackSplitting(probability=0.3, min_size=3))
    assert fewest <= len(world.pop.packs) - 400 <= most  # 120 ± four standard errors
