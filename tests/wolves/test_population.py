import random
from collections import Counter

import pytest
from builders import World, check_invariants

import wolfabm
from wolfabm import Stream
from wolfabm._wolves.population import population

ROWS = "f,F,5,A,yes m,M,5,A,yes s,F,2,A,no d,M,3 e,M,3"


@pytest.mark.parametrize("seed", range(40))
def test_any_order_of_any_steps_keeps_the_invariants(seed):
    rng = random.Random(seed)
    steps = list(wolfabm.WolfModel().life_cycle)
    order = rng.sample(steps, rng.choice([len(steps), rng.randint(0, len(steps))]))
    settings = {
        "life_cycle": order,
        "habitat.max_packs": rng.choice([10, 14]),
        "habitat.pack_size_sd": rng.choice([1, 4]),
        "mating.choice": rng.choice(["random", "assortative"]),
        "immigration.ancestry": [0.5, 1],
    }
    model = wolfabm.WolfModel("alps", rng=seed, settings=settings)
    while model.year < 7:
        model.advance()
        check_invariants(model.population)
    for before, now in zip(model.history, model.history[1:], strict=False):
        gained = now["births"] + now["immigrants"] - now["deaths"] - now["emigrants"]
        assert now["wolves"] == before["wolves"] + gained
        ended = now["dissolved_packs"] + now["died_out_packs"] + now["abandoned_packs"]
        assert now["territories"] == before["territories"] + now["new_packs"] - ended
        assert now["new_packs"] == sum(v for k, v in now.items() if k.startswith("founded_"))
    events = model.population.events(all_years=True)
    for field, kinds in (("wolf", ("present", "born", "arrived")), ("pack", ("pack_founded",))):
        ids = [getattr(event, field) for event in events if event.kind in kinds]
        assert len(ids) == len(set(ids))


@pytest.mark.parametrize(
    "misuse",
    [
        lambda pop, w: pop.promote(w["s"]),
        lambda pop, w: pop.promote(w["d"]),
        lambda pop, w: pop.depose(w["s"]),
        lambda pop, w: pop.disperse(w["d"]),
        lambda pop, w: pop.join(w["s"], w["s"].pack),
        lambda pop, w: pop.found(w["d"], w["e"]),
        lambda pop, w: pop.conceive(w["s"], 0),
        lambda pop, w: pop.arrive("X", 2),
        lambda pop, w: pop.tally("nothing"),
        lambda pop, w: pop.kill(World(ROWS)["d"]),
        lambda pop, w: pop.relatedness(w["d"], World(ROWS)["d"]),
        lambda pop, w: pop.registry.mean_kinship([World(ROWS)["d"]]),
    ],
)
def test_a_verb_that_would_break_a_rule_refuses_and_changes_nothing(misuse):
    world = World(ROWS)
    with pytest.raises(ValueError, match=r"\w"):
        misuse(world.pop, world)
    check_invariants(world.pop)
    assert world.pop.events() == []


def test_the_dead_and_the_dissolved_take_no_further_part():
    world = World(ROWS, habitat__max_packs=1)
    pop, pack = world.pop, world["f"].pack
    with pytest.raises(ValueError, match="vacant"):
        pop.found(world["d"])
    pop.kill(world["d"])
    with pytest.raises(ValueError, match="no longer"):
        pop.kill(world["d"])
    pop.dissolve(pack)
    with pytest.raises(ValueError, match="no longer"):
        pop.join(world["e"], pack)
    assert pop.found(world["e"]).id != pack.id


def test_events_say_who_what_and_why():
    world = World(ROWS)
    world.pop.kill(world["f"], cause="car")
    assert world.pop.events("died", "car") == [(1, "user", "died", "car", 1, "F", 5, "breeder", 1)]
    assert world.pop.events("died", "disease") == []
    assert len(world.pop.events("present", all_years=True)) == 5


def test_an_outside_sire_is_a_founder_but_no_wolf():
    world = World("f,F,3,A,yes")
    world.pop.conceive(world["f"], 0)
    pups = world.pop.bear(world["f"].pack, 2, Stream(1))
    assert ([pup.ancestry for pup in pups], world.pop.relatedness(*pups)) == ([0.5, 0.5], 0.5)
    assert (world.pop.size, len(world.model.registry.pedigree)) == (3, 4)
    assert not world["f"].pack.awaits_litter


@pytest.mark.parametrize("parent", ["f", "m"])
def test_an_infertile_parent_has_no_pups(parent):
    world = World(ROWS)
    world.pop.sterilise(world[parent])
    assert world.pop.bear(world["f"].pack, 5, Stream(1)) == []


def test_size_limits_are_rounded_normal_draws_within_their_bounds():
    rows = " ".join(f"f{n},F,5,{n},yes" for n in range(1, 2001))
    world = World(rows, habitat__max_packs=2000, habitat__pack_size_min=3, habitat__pack_size_max=6)
    limits = Counter(pack.size_limit for pack in world.pop.packs)
    assert set(limits) == {3, 4, 5, 6}
    assert limits[4] / 2000 == pytest.approx(0.296, abs=0.041)


def test_the_census_of_a_known_population():
    header = "id,sex,age,pack,breeder,mother,father,ancestry"
    rows = "f,F,5,A,yes,gm,gf,1 m,M,5,A,yes,gm,gf,0.9375 p,F,1,A,no,f,m,0.5 "
    rows += "g,F,3,B,yes,,,1 d,M,0,,,,,1"
    census = World(rows, header).model.history[0]
    expected = {
        "wolves": 5,
        "residents": 4,
        "dispersers": 1,
        "pups": 2,
        "packs": 1,
        "territories": 2,
    }
    expected |= {"breeding_pairs": 1, "pair_relatedness": 0.5, "related_pairs": 1}
    expected |= {"mean_inbreeding": 0.05, "prevalence": 0.4, "mean_ancestry": 0.8875}
    assert {name: census[name] for name in expected} == expected


def test_unknown_sexes_and_age_ranges_are_drawn_in_each_replicate(tmp_path):
    (tmp_path / "w.csv").write_text("id,sex,age,pack,breeder\na,?,1..2,,no\n")
    models = (wolfabm.WolfModel(population=tmp_path / "w.csv", replicate=n) for n in range(40))
    drawn = {(wolf.sex, wolf.age) for model in models for wolf in model.population.wolves}
    assert drawn == {("F", 1), ("F", 2), ("M", 1), ("M", 2)}


@pytest.mark.parametrize(
    ("limit", "words"), [("MAX_WOLVES", "exploded"), ("MAX_PARENTS", "parents")]
)
def test_a_population_that_explodes_is_stopped(monkeypatch, limit, words):
    monkeypatch.setattr(population, limit, 70)
    with pytest.raises(wolfabm.StepError, match=f"year .*{words}"):
        wolfabm.run("alps", replicates=1)


def test_questions_and_verbs_for_whole_classes():
    world = World(
        "f,F,5,A,yes m,M,5,A,yes y,F,2,A,no p,M,1,A,no l,F,4,B,yes x,M,9,,no",
        habitat__pack_size=3,
        habitat__pack_size_sd=0,
    )
    pop, (f, m, y, p, lone, x) = world.pop, (world[name] for name in "fmyplx")
    assert pop.subordinates == [y, p]
    assert [pack.room for pack in pop.packs] == [-1, 2]
    with pytest.raises(ValueError, match="in no pack"):
        pop.disperse(x)
    pop.disperse(y)
    pop.kill_all([x, x, p])
    with pytest.raises(ValueError, match="no longer"):
        pop.kill_all([f, x])
    assert (pop.wolves, pop.dispersers, pop.find(x.unique_id)) == ([f, m, y, lone], [y], None)
    assert pop.count().items() >= {"wolves": 4, "territories": 2, "breeding_pairs": 1}.items()
    check_invariants(pop)
