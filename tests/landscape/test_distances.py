"""Nearness, barriers and the movement kernel, against the known answers."""

from collections import Counter

import numpy as np
import pytest

from wolfabm import InputFile, Stream
from wolfabm._landscape import distances as ground
from wolfabm._landscape import land
from wolfabm._landscape.moves import Moves
from wolfabm._landscape.scores import average_precision, brier_score
from wolfabm._landscape.sites import read_sites
from wolfabm.submodels.movement import _Gamma, _Lognormal

LOGNORMAL, GAMMA = _Lognormal(100, 0.8), _Gamma(0.814, 0.005)


def file_of(picture):
    """10 km cells: . is open, 5 costs five times as much, # is a wall and a space a gap."""
    costs = {".": 1, "5": 5, "#": "inf"}
    rows = [
        f"{x}-{y},{10 * x},{10 * y},{costs[mark]}"
        for y, line in enumerate(picture)
        for x, mark in enumerate(line)
        if mark != " "
    ]
    return InputFile("sites.csv", "\n".join(["id,x,y,resistance", *rows]).encode())


def distances(picture, origin="0-0"):
    sites = read_sites(file_of(picture))
    found, km = ground.Ground(sites).within(sites.positions[origin], 1000)
    return {sites.ids[at]: value for at, value in zip(found, km, strict=True)}


@pytest.fixture(scope="module")
def plain():
    return file_of(["." * 121] * 121)


def test_81_sites_are_near_on_an_even_grid(plain):
    assert len(land.land_of(plain, 50).near(121**2 // 2)) == 81


@pytest.mark.parametrize(("kernel", "mean"), [(LOGNORMAL, 129.0), (GAMMA, 150.5)])
def test_the_mean_move_on_an_even_grid(plain, kernel, mean):
    sites, centre = land.land_of(plain, 50).map, 121**2 // 2
    moves = Moves(sites, kernel, 600)
    found, totals = moves.choices(centre)
    listed = np.hypot(*(sites.xy[found] - sites.xy[centre]).T)
    for km, running in ((listed, totals), (10 * np.hypot(moves.east, moves.north), moves.totals)):
        assert np.average(km, weights=np.diff(running, prepend=0)) == pytest.approx(mean, abs=0.05)


@pytest.mark.parametrize("far", ["200,0", "141.42136,141.42136"], ids=["grid", "scattered"])
def test_three_sites_draw_their_known_shares(world, far):
    sites = f"id,x,y,quality o,0,0,1 a,50,0,1 b,100,0,0.5 c,{far},1"
    pop = world(sites, ["F 3 - o"]).population
    assert (pop._places.land.map.lattice is None) == ("." in far)
    totals = Moves(pop._places.land.map, LOGNORMAL, 600).choices(0)[1]
    known = [0.8036, 0.1462, 0.0502]
    assert np.diff(totals / totals[-1], prepend=0) == pytest.approx(known, abs=5e-5)
    wolves = [pop.arrive("F", 3, site="o") for _ in range(10_000)]
    pop.scatter(wolves, LOGNORMAL, 600, Stream(1))
    drawn = Counter(pop.site_of(wolf).id for wolf in wolves)
    assert [drawn[name] / len(wolves) for name in "oabc"] == pytest.approx([0, *known], abs=0.016)


@pytest.mark.parametrize(
    ("quality", "max_km", "end"), [(1, 9, "a"), (0, 600, "a"), (1e-9, 600, "b")]
)
def test_a_disperser_stays_only_if_it_has_nowhere_to_go(world, quality, max_km, end):
    sites = f"id,x,y,quality a,0,0,1 b,10,0,{quality}"
    model = world(sites, ["F 3 - a", "M* 3 p a"], ["movement"], movement__max_km=max_km)
    model.step()
    assert [model.population.site_of(wolf).id for wolf in model.population.wolves] == [end, "a"]


def test_a_step_costs_its_length_times_the_mean_resistance():
    assert distances([".5."]) == {"0-0": 0, "1-0": 30, "2-0": 60}
    assert distances([".5.", "..."])["2-0"] == pytest.approx(20 * 2**0.5)


@pytest.mark.parametrize(
    "picture", [["..#", ".#.", "#.."], [".. ", "5 .", " .."], ["..#", ". .", "#.."]]
)
def test_no_path_crosses_a_diagonal_of_walls_or_gaps(picture):
    assert set(distances(picture)) == {"0-0", "1-0", "0-1"}


def test_on_open_ground_a_path_is_at_most_8_percent_longer():
    found = distances(["." * 13] * 12 + ["." * 12 + "#"])
    ratios = [km / np.hypot(*map(float, at.split("-"))) / 10 for at, km in found.items() if km]
    assert (min(ratios), max(ratios)) == pytest.approx((1, 1.082), abs=0.001)


def test_caches_are_bounded_and_change_no_result(world, monkeypatch):
    sites = file_of([".....5....", ".....#....", ".........."]).content.decode()

    def history():
        land.land_of.cache_clear(), ground.ground_of.cache_clear()
        model = world(sites, ["F* 3 p 0-0", "M* 3 p 0-0"], None)
        for _ in range(10):
            model.step()
        return model.history, model.population._places.land

    usual = history()[0]
    monkeypatch.setattr(ground, "CACHE_BYTES", 2000)
    monkeypatch.setattr(land, "MOST_NEAR_KEPT", 40)
    again, used = history()
    assert again == usual and usual[-1]["packs"] > 1
    assert len(ground.ground_of(used.map)._kept) <= 3
    assert sum(len(near) for near in used.known_near if near) <= 40


def test_scores():
    chances, occupied = np.array([0.9, 0.5, 0.5, 0.1]), np.array([True, True, False, False])
    assert average_precision(chances, occupied) == pytest.approx(0.5 * 1 + 0.5 * 2 / 3)
    assert brier_score(chances, occupied) == pytest.approx((0.01 + 0.25 + 0.25 + 0.01) / 4)
