"""The plugins that are written with hooks, against known answers."""

from collections import Counter
from math import exp

import numpy as np
import pytest
from builders import World

from wolfabm import InputFile, Stream, WolfModel
from wolfabm.plugins.disease import Disease
from wolfabm.plugins.heritable_trait import HeritableTrait
from wolfabm.plugins.second_litters import SecondLitters

ADULTS_ONLY = {
    "mortality.adult": 0.2,
    "mortality.adult_sd": 0,
    "mortality.density_dependent": False,
}


def packs(count, members):
    """Rows for so many packs; each member is "name,sex,age,breeder"."""
    rows = (member.split(",") for member in members.split() for _ in range(count))
    return [
        f"{name}{at % count},{sex},{age},P{at % count},{breeder}"
        for at, (name, sex, age, breeder) in enumerate(rows)
    ]


def after_a_year(rows, life_cycle, settings):
    file = InputFile("rows.csv", "\n".join(["id,sex,age,pack,breeder", *rows]).encode())
    settings = {"life_cycle": life_cycle, "habitat.max_packs": 5000} | settings
    model = WolfModel("alps", population=file, settings=settings)
    wolves = model.population.wolves
    model.step()
    return model, wolves


def test_pups_regress_on_their_parents_by_the_heritability():
    settings = {"heritable_trait.heritability": 0.6, "heritable_trait.selection": 0}
    model, _ = after_a_year(
        packs(1000, "f,F,4,yes m,M,4,yes"), ["reproduction", "heritable_trait"], settings
    )
    pups = model.population.aged(0, 0)
    own = [pup.state["trait"] for pup in pups]
    parents = [np.mean([w.state["trait"] for w in pup.pack.breeders]) for pup in pups]
    assert np.polyfit(parents, own, 1)[0] == pytest.approx(0.6, abs=0.08)  # 3 standard errors
    assert np.var(own) == pytest.approx(1, abs=0.08)
    assert model.history[1]["heritable_trait_genetic_variance"] == pytest.approx(0.6, abs=0.06)


def test_inbred_parents_have_more_uniform_litters():
    world = World("a,F,9 b,M,9 c,F,6,,,a,b d,M,6,,,a,b f,F,3,A,yes,c,d m,M,3,A,yes,c,d")
    pups = world.pop.bear(world.pop.packs[0], 5000, Stream(0))
    HeritableTrait(heritability=1).on_birth(world.pop, pups, Stream(1))
    assert np.var([pup.state["trait"] for pup in pups]) == pytest.approx(0.75 / 2, abs=0.025)


def test_selection_kills_as_the_logistic_curve_says():
    settings = ADULTS_ONLY | {"heritable_trait.selection": 1}
    _, wolves = after_a_year(
        packs(1500, "f,F,4,yes m,M,4,yes"), ["heritable_trait", "mortality"], settings
    )
    for side in (-1, 1):
        half = [wolf for wolf in wolves if side * wolf.state["trait"] > 0]
        expected = np.mean([1 / (1 + 4 * exp(wolf.state["trait"])) for wolf in half])
        assert np.mean([not wolf.is_alive for wolf in half]) == pytest.approx(expected, abs=0.035)


def suitors(**settings):
    settings = {f"mate_choice_by_age__{key}": value for key, value in settings.items()}
    world = World("f,F,4 a,M,4 b,M,5 c,M,2", **settings)
    world.model.advance()  # Hooks act from year 1.
    males, rng = [world[name] for name in "abc"], Stream(0)
    return Counter(world.pop.mate_pool(males).take(world["f"], rng).name for _ in range(2800))


def test_mates_are_taken_in_proportion_to_their_weights():
    taken = suitors(per_year=0.5)
    assert [taken[name] for name in "abc"] == pytest.approx([1600, 800, 400], abs=80)
    assert set(suitors(per_year=1, max_gap=1)) == {"a", "b"}


def test_a_second_litter_needs_a_large_pack_and_an_unrelated_male():
    family = "f,F,6,A,yes m,M,6,A,yes daughter,F,3,A,no,f,m son,M,3,A,no,f,m"
    step = SecondLitters(probability=1, min_size=4, litter_size=20)
    assert World(family).apply(step).pop.size == 4
    world = World(f"{family} adoptee,M,3,A,no")
    assert world.apply(SecondLitters(probability=1, min_size=6)).pop.size == 5
    parents = {(pup.mother_id, pup.father_id) for pup in world.apply(step).pop.aged(0, 0)}
    assert parents == {(world["daughter"].unique_id, world["adoptee"].unique_id)}
    assert world.pop.packs[0].breeders == [world["f"], world["m"]]


def test_second_litters_give_the_expected_pups():
    settings = {"second_litters.min_size": 3, "second_litters.probability": 0.5}
    model, _ = after_a_year(
        packs(800, "f,F,4,yes m,M,4,yes s,F,3,no"), ["second_litters"], settings
    )
    year = model.history[1]
    assert year["second_litters_pups"] == year["births"] == pytest.approx(800 * 0.5 * 4, abs=210)


def test_outbreaks_have_the_reed_frost_sizes():
    a, p = 0.2, 0.4
    rows = packs(2000, "f,F,4,yes m,M,4,yes s,F,3,no")
    harmless = {"disease.spillover": a, "disease.transmission": p, "disease.odds_ratio": 1}
    model, _ = after_a_year(rows, ["disease"], harmless)
    sizes = Counter(sum(bool(w.state) for w in pack.members) for pack in model.population.packs)
    q, one, two = 1 - p, 3 * a * (1 - a) ** 2, 3 * a**2 * (1 - a)
    expected = [(1 - a) ** 3, one * q**2, one * 2 * p * q**2 + two * q**2]
    assert [sizes[size] / 2000 for size in range(3)] == pytest.approx(expected, abs=0.03)
    assert model.history[1]["disease_cases"] == sum(size * n for size, n in sizes.items())
    assert model.history[1]["disease_outbreaks"] == 2000 - sizes[0]


def test_cases_die_at_the_odds_ratio():
    settings = ADULTS_ONLY | {"disease.spillover": 1, "disease.odds_ratio": 4}
    model, _ = after_a_year(packs(1000, "f,F,4,yes m,M,4,yes"), ["disease", "mortality"], settings)
    assert model.history[1]["deaths"] == pytest.approx(1000, abs=70)  # Odds of 1/4 become 1.


def test_survivors_are_immune_for_a_time():
    world, step, cases = World("f,F,4,A,yes"), Disease(spillover=1, immune_years=2), []
    for _ in range(5):
        cases.append(step.census(world.apply(step).pop)["cases"])
        world.pop._start_year()
    assert cases == [1, 0, 0, 1, 0]
