from math import exp, sqrt

import numpy as np
import pytest
import statsmodels.api as sm
from builders import World

import wolfabm
from wolfabm import Stream
from wolfabm.plugins.inbreeding_depression import InbreedingDepression

SIBLINGS = "gm,F,8,,no gf,M,8,,no sister,F,5,A,yes,gm,gf brother,M,5,A,yes,gm,gf"
INBRED_MOTHER = f"{SIBLINGS} mother,F,3,B,yes,sister,brother stranger,M,3,B,yes"
LITTER = 3000


def with_litter(rows, mother):
    world = World(rows, inbreeding_depression__every=1)
    return world, world.pop.bear(world[mother].pack, LITTER, Stream(1))


def assert_survival(pups, expected):
    survival = sum(pup.is_alive for pup in pups) / len(pups)
    assert survival == pytest.approx(expected, abs=4 * sqrt(expected * (1 - expected) / len(pups)))


@pytest.mark.parametrize(
    "values", [{}, {"diploid_lethal_equivalents": 6.04}, {"haploid_lethal_equivalents": 3.02}]
)
def test_b_is_half_the_diploid_lethal_equivalents(values):
    world, pups = with_litter(SIBLINGS, "sister")
    world.apply(InbreedingDepression(**values))
    assert_survival(pups, exp(-3.02 * 0.25))


def test_b_and_2b_cannot_both_be_set():
    with pytest.raises(ValueError, match="Keep only one"):
        InbreedingDepression(diploid_lethal_equivalents=6, haploid_lethal_equivalents=3)


def test_a_pup_is_tried_only_once():
    world, _ = with_litter(SIBLINGS, "sister")
    step = InbreedingDepression()
    survivors = world.apply(step).pop.wolves
    assert world.apply(step, seed=1).pop.wolves == survivors


def test_starting_pups_and_older_wolves_are_spared():
    world = World(f"{INBRED_MOTHER} pup,F,1,A,no,sister,brother")
    assert world.apply(InbreedingDepression(haploid_lethal_equivalents=1000)).pop.size == 7


@pytest.mark.parametrize("mother_dies", [False, True])
@pytest.mark.parametrize("litter_b", [0, 2])
def test_litter_size_follows_the_mothers_inbreeding(litter_b, mother_dies):
    world, pups = with_litter(INBRED_MOTHER, "mother")
    if mother_dies:
        world.pop.kill(world["mother"])
    world.apply(InbreedingDepression(litter_b=litter_b))
    assert_survival(pups, exp(-litter_b * 0.25))


@pytest.mark.parametrize(
    "order",
    [
        {},
        {"inbreeding_depression.after": "reproduction"},
        {"inbreeding_depression.before": "reproduction"},
        {"aging.before": "reproduction", "inbreeding_depression.after": "reproduction"},
    ],
    ids=["default", "at birth", "next spring", "met at ages 0 and 1"],
)
def test_measured_pup_survival_recovers_b(order):
    """Regresses log survival to age 2 on F in whole runs, as a field study would."""
    settings = {"save": ["pedigree", "events"], "mortality.pup": 0.3, **order}
    results = wolfabm.run(
        "inbreeding-depression", variants=["estimate"], years=40, replicates=8, settings=settings
    )
    events = results.table("events")
    died_young = events[(events["kind"] == "died") & (events["age"] <= 1)]
    died = set(zip(died_young["replicate"], died_young["wolf"], strict=True))
    pups = results.table("pedigree").query("1 <= birth_year <= 38")
    survived = [pup not in died for pup in zip(pups["replicate"], pups["id"], strict=True)]
    design = sm.add_constant(pups["inbreeding"].to_numpy())
    # A Poisson fit with robust errors is the usual way to estimate a log-linear risk.
    fit = sm.GLM(np.array(survived, float), design, sm.families.Poisson()).fit(cov_type="HC0")
    assert fit.bse[1] < 0.25
    assert -fit.params[1] == pytest.approx(3.02, abs=4 * fit.bse[1])
