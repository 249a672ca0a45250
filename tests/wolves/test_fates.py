"""Orphans, extinction, what counts as a pack, and the realised rates."""

from statistics import fmean

import pandas as pd
import pytest

import wolfabm
from wolfabm import SubModel, WolfModel

HEADER = ["id", "sex", "age", "pack", "breeder"]
PAIRS = [(f"{sex}{n}", sex, 4, f"P{n}", "yes") for n in range(3) for sex in "FM"]
NO_DEATHS = {
    f"mortality.{name}": 0
    for name in (
        "pup",
        "yearling",
        "adult",
        "disperser",
        "lone_yearling",
        "adult_sd",
        "yearling_sd",
    )
}


def model_of(rows, act, cycle=("reproduction", "aging", "mortality"), after="aging", **more):
    """`act(pop, wolves by name)` runs once a year."""

    class Act(SubModel):
        def step(self, pop, rng):
            act(pop, {wolf.name: wolf for wolf in pop.wolves})

    settings = NO_DEATHS | {"life_cycle": list(cycle), "act.after": after}
    settings |= {key.replace("__", "."): value for key, value in more.items()}
    table = pd.DataFrame(rows, columns=[*HEADER, "region"][: len(rows[0])])
    model = WolfModel("alps", population=table, settings=settings, plugins=[Act])
    model.step()
    return model


def pups_by_pack(model):
    return {pack.name for pack in model.population.packs for wolf in pack.members if wolf.is_pup}


def shoot(*names):
    return lambda pop, named: pop.kill_all([named[name] for name in names])


@pytest.mark.parametrize(
    ("after", "shot", "more", "raised"),
    [
        ("reproduction", ("F0", "M1"), {}, {"P1", "P2"}),
        ("reproduction", ("F0",), {"parental_care__newborn_death": 0}, {"P0", "P1", "P2"}),
        ("aging", ("F0", "F1", "M1"), {}, {"P0", "P2"}),
        ("aging", ("F1", "M1"), {"parental_care__pup_death": 0}, {"P0", "P1", "P2"}),
        ("mortality", ("F1", "M1"), {}, {"P0", "P1", "P2"}),
    ],
)
def test_pups_need_parents(after, shot, more, raised):
    model = model_of(PAIRS, shoot(*shot), after=after, reproduction__litter_size=20, **more)
    assert pups_by_pack(model) == raised
    assert bool(model.population.events("died", "orphaned")) == (len(raised) < 3)


def test_a_chance_of_orphans_deaths_is_a_trial_for_each():
    more = {"parental_care__newborn_death": 0.25, "reproduction__litter_size": 100}
    row = model_of(PAIRS, shoot("F0", "F1", "F2"), after="reproduction", **more).history[-1]
    assert row["pup_survival"] == pytest.approx(0.75, abs=3 * (0.25 * 0.75 / 300) ** 0.5)


def test_a_step_can_kill_a_mother_and_then_her_newborn():
    def kill_each(pop, _):
        for wolf in pop.wolves:
            pop.kill(wolf)

    assert model_of(PAIRS, kill_each, after="reproduction").population.size == 0


def test_shooting_every_breeder_after_the_births_leaves_no_pup():
    culling = {"fraction": 1, "roles": ["breeder"], "after": "reproduction"}
    year = wolfabm.run("alps", years=1, replicates=5, settings={"culling": culling}).yearly
    assert list(year.query("year == 1").pup_survival) == [0] * 5


def test_an_immigrant_does_not_undo_an_extinction():
    settings = {"culling.fraction": 1, "immigration.counts": [1], "emigration.fraction": 0}
    last = wolfabm.run("alps", years=3, replicates=5, settings=settings).yearly.query("year > 0")
    assert (last.wolves == 1).all() and (last.extinct == 1).all()


@pytest.mark.parametrize(("shot", "extinct"), [(("F0", "F1", "F2"), 1), (("F0", "F1"), 0)])
def test_one_sex_alone_is_extinct_even_for_a_part_of_the_year(shot, extinct):
    more = {"immigration__counts": [3], "immigration__female_share": 1}
    model = model_of(PAIRS, shoot(*shot), ("aging", "immigration"), **more)
    assert [row["extinct"] for row in model.history] == [0, extinct]
    assert model.fork().history[-1]["extinct"] == extinct


def test_a_region_has_its_own_extinction_and_rates():
    rows = [(*row, "east" if row[3] == "P0" else "west") for row in PAIRS]

    def empty_the_east_for_a_while(pop, named):
        if "F0" in named:
            pop.kill(named["F0"])

    land = {"regions__east__max_packs": 5, "regions__west__max_packs": 5}
    more = {"immigration__counts": [40], "immigration__female_share": 1}
    model = model_of(rows, empty_the_east_for_a_while, ("aging", "immigration"), **land, **more)
    east, west = (model.population.in_region(name) for name in ("east", "west"))
    assert any(wolf.sex == "F" for wolf in east.wolves)
    assert [each.past("extinct", 1) for each in (east, west, model.population)] == [1, 0, 0]
    assert [each.past("adult_survival", 1) for each in (east, west)] == [0.5, 1]
    assert model.history[-1]["adult_survival"] == 5 / 6


def test_a_lone_settler_holds_a_territory_but_is_no_pack():
    rows = [*PAIRS, ("y", "M", 2, "P0", "no"), ("alone", "F", 4, "P9", "yes")]
    model = model_of(rows, lambda *_: None, ("aging",))
    row = model.history[0]
    assert (row["packs"], row["territories"], row["pack_size"]) == (3, 4, 7 / 3)
    assert len(model.population.packs) == 4


def test_realised_rates_of_a_known_year():
    young = [(f"p{n}", "M", 1, "P0", "no") for n in range(4)]
    rows = [*PAIRS, *young, ("y", "M", 2, "P1", "no"), ("d", "F", 3, None, "no")]

    def live(pop, named):
        litters = [
            pop.bear(pack, size, wolfabm.Stream(1))
            for pack, size in zip(pop.packs, (2, 0, 6), strict=True)
        ]
        pop.kill_all([named["p0"], named["y"], named["M2"], *litters[2][:2]])
        pop.kill(pop.arrive("F", 4))
        pop.arrive("M", 1)
        for name in ("p1", "d"):
            pop.emigrate(named[name])

    first, row = model_of(rows, live, ("aging",)).history
    rates = ("adult_survival", "yearling_survival", "pup_survival", "litter_size")
    assert [row[name] for name in rates] == [5 / 7, 2 / 3, 6 / 8, 4]
    assert [first[name] for name in rates] == [None] * 4


def test_the_realised_rates_stand_beside_those_set():
    settings = {"culling.fraction": 0.1, "habitat.max_packs": 500}
    run = wolfabm.run("field", years=10, replicates=40, settings=settings)
    table = run.table("realised_rates").set_index("rate")
    assert list(table["set"]) == pytest.approx([0.82, 0.82, 0.398, 6.1, 4.405])
    assert table.realised["pup_survival"] == pytest.approx(0.398 * 0.9, abs=0.015)
    assert table.realised["litter_size"] == pytest.approx(6.1, abs=0.15)
    assert table.realised["adult_survival"] < 0.82 * 0.9 + 0.01


def test_viability_of_a_population_whose_effective_size_is_known():
    class WrightFisher(SubModel):
        def step(self, pop, rng):
            females, males = ([w for w in pop.wolves if w.sex == sex] for sex in "FM")
            for number in range(40):
                mother = rng.choice(females)
                pop.bear(mother.pack, 1, rng, number % 2, mother=mother, father=rng.choice(males))
            pop.grow_older()
            pop.kill_all(females + males)

    rows = pd.DataFrame([(n, "FM"[n % 2], 1, "P", "no") for n in range(40)], columns=HEADER)
    run = wolfabm.run(
        "alps",
        population=rows,
        years=30,
        replicates=30,
        plugins=[WrightFisher],
        settings={"life_cycle": ["wright_fisher"]},
        save="viability",
    )
    found = run.table("viability").set_index("measure")["mean"]
    # With two sexes it is N + 1/2.
    assert found["effective_size"] == pytest.approx(40, rel=0.05)
    assert found["diversity_kept"] == pytest.approx((1 - 1 / 80) ** 30, rel=0.02)
    assert list(found[["growth", "generation_years", "immigrants_that_bred"]]) == [1, 1, 0]
    assert pd.isna(found["years_to_extinction"])


def test_viability_of_open_and_lost_populations():
    options = {"years": 10, "replicates": 4, "save": ["viability", "events", "pedigree"]}
    run = wolfabm.run("alps", settings={"immigration.counts": [3]}, **options)
    found = run.table("viability").set_index("measure")["mean"]
    parents = run.table("pedigree").melt("replicate", ["mother", "father"]).dropna()
    arrived = run.table("events").query("kind == 'arrived'")
    bred = arrived.merge(
        parents.drop_duplicates(["replicate", "value"]),
        left_on=["replicate", "wolf"],
        right_on=["replicate", "value"],
    )
    assert found["immigrants_that_bred"] == len(bred) / 4 > 0
    assert pd.isna(found["effective_size"])
    assert found["growth"] == pytest.approx(
        fmean((run.yearly.query("year == 10").wolves / 43) ** 0.1)
    )

    lost = wolfabm.run("field", settings={"culling": {"fraction": 1, "from_year": 4}}, **options)
    assert lost.table("viability").set_index("measure")["mean"]["years_to_extinction"] == 4
