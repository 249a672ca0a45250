"""A start from numbers is what the scenario's own life cycle would give."""

import pandas as pd
import pytest

import wolfabm
from wolfabm import InputError, WolfModel

OPEN = {"habitat.max_packs": 5000}


def growth(column, years=5, **options):
    yearly = wolfabm.run("field", years=years, replicates=20, **options).yearly
    means = yearly.groupby("year")[column].mean().to_numpy()
    return means[1:] / means[:-1]


@pytest.mark.parametrize("column", ["wolves", "breeding_pairs"])
@pytest.mark.parametrize("start", [{"start.wolves": 250}, {"start.packs": 50}])
@pytest.mark.parametrize(
    "biology",
    [{}, {"habitat.pack_size": 9}, {"mortality.pup": 0.3, "mortality.lone_yearling": 0.3}],
    ids=["defaults", "large packs", "fast growth"],
)
def test_the_first_year_grows_like_later_ones(start, biology, column):
    first, *later = growth(column, settings=OPEN | start | biology)
    assert first == pytest.approx(sum(later) / len(later), abs=0.15)


def test_a_full_habitat_starts_with_its_dispersers():
    yearly = wolfabm.run(
        "field", replicates=20, settings={"start.packs": 30} | {"habitat.max_packs": 30}
    ).yearly
    first, last = (yearly.query(f"year == {year}").mean(numeric_only=True) for year in (0, 25))
    assert first.wolves == pytest.approx(last.wolves, rel=0.1)
    assert first.resident_share == pytest.approx(last.resident_share, abs=0.05)


def test_strategies_share_their_start_and_replicates_do_not():
    def start(replicate=0, **more):
        settings = OPEN | {"start.wolves": 60} | more
        wolves = WolfModel("field", settings=settings, replicate=replicate).population.wolves
        return [(wolf.sex, wolf.age, wolf.role) for wolf in wolves]

    assert start() == start(**{"culling.fraction": 0.5, "immigration.counts": [9]}) != start(1)


def test_a_life_cycle_that_dies_out_still_gets_its_start():
    deadly = {"mortality.adult": 1, "mortality.adult_sd": 0, "mortality.disperser": 1}
    model = WolfModel("field", settings=OPEN | deadly | {"start.wolves": 31, "mortality.pup": 1})
    assert model.population.size == 31


def test_as_many_wolves_fit_as_the_habitat_really_holds():
    assert WolfModel("alps", settings={"start.wolves": 187}).population.size == 187
    with pytest.raises(InputError, match=r"start\.wolves is 400, or about \d+ packs, but"):
        WolfModel("alps", settings={"start.wolves": 400})


@pytest.mark.parametrize(
    "start",
    [{"start.wolves": 40}, {"population": pd.DataFrame({"pack": list("ABC"), "size": 5})}, {}],
    ids=["numbers", "packs", "wolves"],
)
def test_founders_have_the_stated_kinship_and_immigrants_none(start):
    pop = WolfModel("field", settings=OPEN | start | {"start.inbreeding": 0.25}).population
    pack = next(pack for pack in pop.packs if pack.has_pair)
    one, other = pack.breeders
    assert (one.inbreeding, pop.relatedness(one, other)) == (0.25, 0.5)
    sister, brother = pop.bear(pack, 2, wolfabm.Stream(1))
    # Kinship is f + (1 − f) times that of an outbred pedigree.
    assert (sister.inbreeding, pop.relatedness(sister, brother)) == (0.25, 2 * (0.25 + 0.75 / 4))
    assert pop.registry.mean_kinship([one, other]) == (0.625 + 0.25) / 2
    stranger = pop.arrive("M", 3)
    assert (stranger.inbreeding, pop.relatedness(stranger, sister)) == (0, 0)


def test_founders_that_the_papers_limit_would_keep_apart_are_refused():
    with pytest.raises(InputError, match="none could take another"):
        WolfModel("alps", settings={"start.inbreeding": 0.25})
