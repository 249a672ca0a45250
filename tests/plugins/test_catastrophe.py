import pytest
from builders import World

import wolfabm
from wolfabm.plugins.catastrophe import Catastrophe

AGES = {"pup": 1, "yearling": 2, "adult": 3}


def world_of(rows):
    return World(" ".join(rows), catastrophe__every=1, habitat__max_packs=500)


def test_each_age_class_has_its_own_severity():
    world = world_of(f"{name}{n},F,{age},,no" for name, age in AGES.items() for n in range(1000))
    world.apply(Catastrophe(probability=1, pup=0.8, yearling=0.5, adult=0.1))
    ages = [wolf.age for wolf in world.pop.wolves]
    # Four standard errors are at most 64.
    assert [ages.count(age) for age in AGES.values()] == pytest.approx([200, 500, 900], abs=64)


def test_pack_by_pack_it_takes_whole_packs_and_single_dispersers():
    world = world_of(f"f{n},F,3,P{n},yes m{n},M,3,P{n},yes d{n},M,3,,no" for n in range(400))
    world.apply(Catastrophe(probability=0.25, strikes="packs", adult=1))
    assert {pack.size for pack in world.pop.packs} == {2}
    assert [len(world.pop.packs), len(world.pop.dispersers)] == pytest.approx([300, 300], abs=35)


def test_variants_share_their_bad_years_which_come_at_the_chance_given():
    def census(severity):
        settings = {"catastrophe.probability": 0.2, "habitat.max_packs": 10}
        settings |= {f"catastrophe.{name}": severity for name in AGES}
        return wolfabm.run("alps", years=400, replicates=1, settings=settings).yearly

    mild, severe = census(0.1), census(0.6)
    assert mild["catastrophes"].equals(severe["catastrophes"])
    assert mild["catastrophes"].sum() == pytest.approx(80, abs=32)
    assert mild.query("catastrophes == 0")["catastrophe_deaths"].sum() == 0


def test_copies_add_up_in_the_census_and_keep_their_names_in_the_log():
    settings = {"catastrophe.probability": 1, "mange.use": "catastrophe", "mange.probability": 1}
    model = wolfabm.WolfModel("alps", settings=settings)
    model.step()
    deaths = [len(model.population.events("died", cause)) for cause in ("catastrophe", "mange")]
    assert min(deaths) > 0
    assert model.history[-1]["catastrophe_deaths"] == sum(deaths)
