"""Reading a sites table."""

import math
import random
from contextlib import suppress
from pathlib import Path

import pytest

from wolfabm import InputError, InputFile
from wolfabm._landscape.sites import read_sites


def read(text):
    return read_sites(InputFile("sites.csv", text.encode()))


def test_defaults():
    sites = read("id,x,y\na,0,0\nb,10,0\n")
    assert (sites.cell_km, sites.regions, sites.lattice.tolist()) == (
        10,
        (None,) * 2,
        [[0, 0], [1, 0]],
    )
    for values in (sites.quality, sites.territory, sites.entry, sites.resistance):
        assert values.tolist() == [1, 1]


def test_a_european_spreadsheet_in_metres():
    sites = read(
        "Site;x_m;y_m;Quality;Territory;Region;Entry;Resistance\n"
        "007;4305000;3195000;0,25;nein;04;nein;Inf\n7;4315000;3195000;1;ja;2A;ja;2,5\n"
    )
    assert (sites.ids, sites.regions, sites.xy[1].tolist()) == (
        ("007", "7"),
        ("04", "2A"),
        [4315, 3195],
    )
    assert (sites.quality.tolist(), sites.resistance.tolist()) == ([0.25, 1], [math.inf, 2.5])
    assert (sites.territory.tolist(), sites.entry.tolist()) == ([0, 1], [0, 1])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,x,y\na,4305000,3195000\nb,4315000,3195000", "look like metres"),
        ("id,x,y\na,0,0\nb,5000,0\nc,0,5000\nd,5000,5000", "look like metres"),
        ("id,x,y\na,10.1,52.1\nb,10.2,52.1", "degrees"),
        ("id,lon,lat\na,10.1,52.1", "projected first"),
        ("id,x,y\na,0,0\na,10,0", "line 2 too"),
        ("id,x,y,quality\na,0,0,-9999", "outside 0 to 1"),
        ("id,x,y,resistance\na,0,0,0.5", "below 1"),
        ("id,x,y,cell_km\na,0,0,10000\nb,10,0,10000", "both in km"),
        ("id,x,y,crs\na,0,0,EPSG:3035\nb,10,0,EPSG:2154", "must share one"),
        ("id,x,y,territory\na,0,0,yes\nb,10,0,", "line 3, column 'territory'.*empty"),
        ("id,x,y,entry\na,0,0,yes\nb,10,0,NA", "line 3, column 'entry'.*no value"),
        ("id,x,y,region\na,0,0,Süd\nb,10,0,Sud", "look like one"),
        ("id,x,y,HSI\na,0,0,0.2\nb,10,0,0.9", '--ignore "HSI"'),
        ("id,x,y\na,0,\nb,1,1", "empty"),
    ],
)
def test_traps_are_named(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_region_that_lost_its_zero_is_the_same_region():
    assert read("id,x,y,region\na,0,0,04\nb,10,0,4").regions == ("04", "04")


def test_an_empty_quality_is_asked_for_and_capitals_make_no_new_region():
    text = (Path(__file__).parent / "cases/sites-blank-and-case.csv").read_text()
    with pytest.raises(InputError, match="line 3, column 'quality': the cell is empty"):
        read(text)
    assert read(text.replace(",,", ",0.4,")).regions == ("North", "North", "South", "South")


def test_a_column_that_is_ignored_is_not_the_quality():
    file = InputFile("sites.csv", b"id,x,y,slope\na,0,0,0.2\nb,10,0,0.9", ignore=("slope",))
    assert read_sites(file).quality.tolist() == [1, 1]


@pytest.mark.filterwarnings("ignore::wolfabm.Notice")
def test_fuzzed_tables_are_read_or_refused():
    original = "id,x,y,quality,region,cell_km\na,0,0,0.8,North,10\nb,10,0,0.2,South,10\n"
    pieces = [*'019 ,;\t\n".-é²', "NA", "inf", "1e999", "1e-300", "9" * 30, ""]
    rng, accepted = random.Random(1), 0
    for _ in range(400):
        text = original
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(text))
            text = text[:at] + rng.choice(pieces) + text[at + rng.choice([0, 1, 1, 5]) :]
        with suppress(InputError):
            quality = read(text).quality
            assert 0 <= quality.min() <= quality.max() <= 1
            accepted += 1
    assert 0 < accepted < 400
