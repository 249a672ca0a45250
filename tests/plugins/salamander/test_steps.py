"""Each rule on a hand-built population, against the equation worked out here."""

from math import exp, log
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from wolfabm import Stream
from wolfabm.plugins.salamander import SalamanderPopulation
from wolfabm.plugins.salamander._land import Aging, Growth, Maturity, Survival
from wolfabm.plugins.salamander._start import stock
from wolfabm.plugins.salamander._tables import Pond, Start
from wolfabm.plugins.salamander._water import Breeding, Larvae, Mating, Metamorphosis, Removal

MANY = 40_000
CHANCE = 0.01  # Four standard errors of a share of MANY, at the most.


def sigma(value):
    return 1 / (1 + exp(-value))


@pytest.fixture
def rng():
    return Stream(1)


@pytest.fixture
def make(means, rng):
    def build(count=0, *, age=4, log_mass=3.0, his=0.5, mature=False, pond=None, **coefficients):
        pop = SalamanderPopulation(Pond(**pond or {}), SimpleNamespace(**means | coefficients))
        pop.add(count, rng, age=age, log_mass=log_mass, his=his, is_mature=mature)
        return pop

    return build


def lay(pop, eggs, his, survival=1.0):
    pop.clutch_eggs, pop.clutch_his = np.array(eggs, float), np.array(his, float)
    pop.clutch_survival = np.full(len(eggs), survival)
    return pop


@pytest.mark.parametrize(
    ("age", "log_mass", "expected"),
    [
        (1, 1.0, sigma(0.4 + 0.7 * (1 - 2.28)) / 0.75),
        (2, 1.0, sigma(-0.1 + 0.7 * (1 - 2.49)) / 0.85),
        (15, -9, sigma(-0.1 + 0.7 * (-0.85 - 2.49)) / 0.85),
        (1, 5.0, 1),
        (16, 5.0, 0),
    ],
)
def test_survival(make, rng, age, log_mass, expected):
    fit = {"meta_survival_a": 0.4, "adult_survival_a": -0.1, "survival_b": 0.7}
    divisors = {"meta_survival_divisor": 0.75, "adult_survival_divisor": 0.85}
    pop = make(MANY, age=age, log_mass=log_mass, **fit, **divisors)
    Survival().step(pop, rng)
    assert len(pop) / MANY == approx(expected, abs=CHANCE if 0 < expected < 1 else 0)


@pytest.mark.parametrize(
    ("age", "log_mass", "kind", "offset"),
    [(1, 2, "meta", 2 - 2.39), (2, 2, "adult", 2 - 2.95), (9, 8, "adult", 5.2 - 2.95)],
)
def test_growth(make, rng, means, age, log_mass, kind, offset):
    pop = make(MANY, age=age, log_mass=log_mass)
    Growth().step(pop, rng)
    a, b, sd = (means[f"{kind}_growth_{part}"] for part in ("a", "b", "sd"))
    assert pop.log_mass.mean() == approx(a + b * offset, abs=0.006)
    assert pop.log_mass.std() == approx(sd, abs=0.005)


def test_maturity_follows_mass_and_is_for_good(make, rng):
    pop = make(MANY, log_mass=2.8, maturity_a=-4, maturity_b=10)
    pop.add(100, rng, age=5, log_mass=0, his=0, is_mature=True)
    Maturity().step(pop, rng)
    assert pop.is_mature[:MANY].mean() == approx(sigma(-4 + 10 * 0.35), abs=CHANCE)
    assert pop.is_mature[MANY:].all()


@pytest.mark.parametrize(
    ("age", "mature", "rain", "expected"),
    [
        (4, True, None, 0.341),
        (4, False, None, 0),
        (4, True, 321.09, exp(-1.3 + 0.5)),
        (4, True, 900_000, 1),
        (1, True, 900, 0.341),
    ],
)
def test_breeding(make, rng, age, mature, rain, expected):
    pop = make(MANY, age=age, mature=mature, breeding_rain_a=-1.3, breeding_rain_b=0.005)
    pop.dec_jan_mm = rain
    Breeding().step(pop, rng)
    assert pop.at_pond.mean() == approx(expected, abs=CHANCE)


@pytest.mark.parametrize(
    ("choices", "scale", "removed"),
    [
        ({"capture": 0.5, "screened": 1000}, 1, 50),
        ({"capture": 0.5, "screened": 20}, 1, 20),
        ({"capture": 0.5, "screened": 20}, 4, 5),
        ({"threshold": 0.8}, 1, 0),
        ({"detection_limit": 0.8}, 1, 0),
    ],
)
def test_removal_takes_only_screened_breeders(make, rng, choices, scale, removed):
    pop = make(300, his=0.8)
    pop.at_pond[:100], pop.scale = True, scale
    Removal(**choices).step(pop, rng)
    assert (pop.at_pond.sum(), len(pop)) == (100 - removed, 300 - removed)
    assert pop.removed == removed * scale


def test_the_assay_misses_some_hybrids(make, rng):
    pop = make(MANY, his=0.6)
    pop.at_pond[:] = True
    Removal(capture=1, screened=MANY, threshold=0.1, detection_limit=0.5).step(pop, rng)
    # 0.6 / U is above 0.5 for U below 1.2.
    assert pop.removed / MANY == approx(0.2, abs=CHANCE)


def test_mating(make, rng):
    pop = make(5, log_mass=[3.98, 1, 3, 3, 3], his=[0.2, 0.4, 1, 0, 0], eggs_a=800, eggs_b=1000)
    pop.is_female[:] = [True, True, False, False, True]
    pop.at_pond[:] = [True, True, True, False, False]
    Mating().step(pop, rng)
    assert pop.clutch_eggs == approx([1300, 0])
    assert pop.clutch_his == approx([0.6, 0.7])


def test_males_are_drawn_evenly_and_needed(make, rng):
    pop = make(MANY + 2, his=[0, 1] + [0] * MANY)
    pop.at_pond[2:], pop.is_female[2:], pop.is_female[:2] = True, True, False
    Mating().step(pop, rng)
    assert len(pop.clutch_eggs) == 0
    pop.at_pond[:2] = True
    Mating().step(pop, rng)
    assert (pop.clutch_his == 0.5).mean() == approx(0.5, abs=CHANCE)


LARVAL = {"larval_a": -2, "larval_days": 0.1, "larval_his": 1}
UNCROWDED = sigma(-2 + 0.1 * (110 - 98.60286) + (0.5 - 0.6956714))


@pytest.mark.parametrize(
    ("density", "eggs", "expected"),
    [
        (False, 50_000, UNCROWDED),
        (True, 50_000, UNCROWDED * exp(-4.5 - 0.6 * (log(200) - 3.38) + 3.00538)),
        (True, 1, 1),
    ],
)
def test_larval_survival(make, rng, density, eggs, expected):
    pond = {"hydroperiod": 110, "density": density, "volume": 500}
    pop = make(pond=pond, larval_density_a=-4.5, larval_density_b=-0.6, **LARVAL)
    Larvae().step(lay(pop, [eggs, eggs], [0.5, 0.5]), rng)
    assert pop.clutch_survival == approx([expected] * 2)


@pytest.mark.parametrize(
    ("full", "rain", "share"),
    [(600, 399, 0), (600, 450, 0.25), (600, 900, 1), (300, 399, 0), (300, 401, 1), (400, 400, 1)],
)
def test_dry_years_kill_larvae(make, rng, full, rain, share):
    pond = {"hydroperiod": 110, "density": False}
    pop = make(pond=pond, rain_fail_mm=400, rain_full_mm=full, **LARVAL)
    pop.oct_jun_mm = rain
    Larvae().step(lay(pop, [100], [0.5]), rng)
    assert pop.clutch_survival == approx([UNCROWDED * share])


def expected_mass(c, his, days=100):
    pond = c["mass_days_squared"] * (days**2 - 11223.33) + c["mass_days"] * (days - 105.5263)
    return c["mass_a"] + pond + c["mass_his"] * (his - 0.7506176)


@pytest.mark.parametrize("density", [False, True])
def test_metamorphosis(make, rng, means, density):
    pop = lay(make(pond={"density": density}), [26, 14, 4], [0.2, 0.8, 1], 0.1)
    Metamorphosis().step(pop, rng)
    Aging().step(pop, rng)
    assert pop.his.tolist() == [0.2, 0.2, 0.2, 0.8]
    crowding = density * means["mass_density"] * (log(44 / 1000) - 1.23)
    assert pop.log_mass == approx(expected_mass(means, pop.his) + crowding)
    assert pop.age.tolist() == [1] * 4
    assert not pop.is_mature.any()


@pytest.mark.parametrize("eggs", [1e5, 1e10])
def test_with_density_each_class_is_capped(make, rng, eggs):
    pop = make(6000, age=[1, 7] * 3000, pond={"max_class_size": 4000})
    Metamorphosis().step(lay(pop, [eggs, 3 * eggs], [0, 1]), rng)
    Aging().step(pop, rng)
    young = pop.is_metamorph
    assert (young.sum(), (~young).sum(), pop.scale) == (4000, 4000, 1)
    assert pop.his[young].mean() == approx(0.75, abs=0.03)
    assert (pop.age == 2).sum() == approx(2000, abs=80)


def test_without_density_thinning_keeps_the_true_numbers(make, rng):
    pop = make(MANY, pond={"max_class_size": 1000, "density": False})
    Metamorphosis().step(lay(pop, [4000], [0.5]), rng)
    Aging().step(pop, rng)
    assert (pop.scale, pop.is_metamorph.sum()) == (4, 1000)
    assert (~pop.is_metamorph).sum() * pop.scale == approx(MANY, rel=0.04)


def test_start(make, rng, means):
    pop = make()
    stock(pop, Start(metamorphs=MANY, adults=MANY, hybrid_share=0.25), rng)
    hybrid, young = pop.his != 0.05, pop.is_metamorph
    assert (hybrid & young).sum() == (hybrid & ~young).sum() == MANY / 4
    assert (pop.his[hybrid].mean(), pop.his[hybrid].std()) == approx((0.75, 0.1144), abs=0.004)
    assert (set(pop.age), pop.is_mature.any()) == ({1, 3}, False)
    assert pop.is_female.mean() == approx(0.5, abs=CHANCE)
    mass, natives = expected_mass(means, 0.05), pop.log_mass[young & ~hybrid]
    assert (natives.mean(), natives.std()) == approx((mass, 0.345), abs=0.008)
    mass = means["meta_growth_a"] + means["meta_growth_b"] * (mass - 2.39)
    for _ in range(3):
        mass = means["adult_growth_a"] + means["adult_growth_b"] * (mass - 2.95)
    assert pop.log_mass[~young & ~hybrid].mean() == approx(mass, abs=0.008)


@pytest.mark.parametrize(
    ("which", "left"), [([], [1, 2, 3]), ([2, 0], [2]), ([True, False, False], [2, 3]), (1, [1, 3])]
)
def test_kill_takes_positions_or_a_mask(make, which, left):
    pop = make(3, age=[1, 2, 3], his=[0.1, 0.2, 0.3])
    pop.kill(which)
    assert pop.age.tolist() == left
    assert pop.his == approx(pop.age / 10)
