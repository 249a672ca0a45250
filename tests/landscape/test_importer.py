"""`wolfabm map`: the known answers, and the right result or a message for each trap."""

import json
import random
import re
import shutil
import sys
import warnings
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from wolfabm import InputError, Notice
from wolfabm._landscape.importer.api import make_sites
from wolfabm._landscape.sites import read_sites

rasterio = pytest.importorskip("rasterio")
pytestmark = pytest.mark.filterwarnings("ignore::wolfabm.Notice")

CASES = Path(__file__).with_name("cases")
WEST, NORTH = 4_300_000, 3_200_000  # in EPSG:3035, at about 52°N 10°E


@pytest.fixture
def raster(tmp_path):
    def write(values, pixel=1000, crs="EPSG:3035", corner=(WEST, NORTH), transform=None, **more):
        values = np.asarray(values)
        transform = transform or rasterio.Affine(pixel, 0, corner[0], 0, -pixel, corner[1])
        size = {"height": values.shape[0], "width": values.shape[1], "dtype": values.dtype}
        path = tmp_path / "habitat.tif"
        with rasterio.open(path, "w", count=1, crs=crs, transform=transform, **size, **more) as f:
            f.write(values, 1)
        return path

    return write


@pytest.fixture
def polygons(tmp_path):
    def write(rings, crs="EPSG:3035"):
        features = [
            {
                "type": "Feature",
                "properties": {"code": name},
                "geometry": {"type": "Polygon", "coordinates": [[*ring, ring[0]]]},
            }
            for name, ring in rings.items()
        ]
        named = {"crs": {"type": "name", "properties": {"name": crs}}} if crs else {}
        path = tmp_path / "regions.geojson"
        path.write_text(json.dumps({"type": "FeatureCollection", "features": features, **named}))
        return path

    return write


def box(west, south, east, north):
    return [(west, south), (east, south), (east, north), (west, north)]


def km_box(west, east):
    return box(WEST + west * 1000, NORTH - 20_000, WEST + east * 1000, NORTH)


@pytest.mark.parametrize(
    ("name", "cell", "options", "known"),
    [
        (
            "alps-suitability.asc",
            10,
            {"crs": 32632, "nodata": -1, "scale": 1000},
            (722, 0.6638, 563),
        ),
        ("germany-land-systems.tif", 10, {"classes": True}, (3568, 0.3676, 877)),
        ("germany-land-systems.tif", 15, {"classes": True}, (1587, 0.3665, 368)),
        ("france-forest.tif", 10, {}, (5753, 0.2430, 779)),
    ],
)
def test_known_answers(shared, name, cell, options, known):
    maps = shared / "data/maps"
    options = {"classes": maps / "germany-classes.csv"} if "classes" in options else options
    sites = make_sites(maps / name, cell_km=cell, **options)
    assert (len(sites), round(sites.quality.mean(), 4), sites.territory.sum()) == known


def test_the_real_traps_of_the_alps_are_named(shared, refused):
    file = shared / "data/maps/alps-suitability.asc"
    assert "--crs" in refused("map", file)
    assert "--nodata -1" in refused("map", file, "--crs", "EPSG:32632", "--scale", 1000)


def test_german_states(shared):
    maps = shared / "data/maps"
    files = {"classes": maps / "germany-classes.csv", "regions": maps / "germany-states.geojson"}
    with pytest.warns(Notice, match="18 sites lie in no region"):
        sites = make_sites(maps / "germany-land-systems.tif", cell_km=10, **files)
    # 184 centres lie inside it, and one of the 18 is nearest to it.
    assert (sites.region == "Sachsen").sum() == 185


def test_the_command_writes_a_table_that_reads_back_and_a_picture(cli, refused, raster, polygons):
    values = np.repeat([[0.2] * 10 + [0.7] * 10 + [np.nan] * 5 + [1] * 5], 10, axis=0)
    regions = polygons({"04": km_box(0, 10), "2A": km_box(10, 22)})
    words = ("map", raster(values.astype("float32")), "--regions", regions, "--cell-km", 10)
    assert "300 km²" in cli(*words, "--threshold", 0.7).stdout
    sites = read_sites("sites.csv")
    assert sites.xy.tolist() == [[4305, 3195], [4315, 3195], [4325, 3195]]
    assert (sites.quality.tolist(), sites.territory.tolist()) == ([0.2, 0.7, 1], [0, 1, 1])
    assert (sites.regions, sites.cell_km, sites.crs) == (("04", "2A", "2A"), 10, "EPSG:3035")
    with open("sites.png", "rb") as picture:  # noqa: PTH123
        assert picture.read(4) == b"\x89PNG"
    assert "--overwrite" in refused(*words)
    assert cli(*words, "--overwrite").returncode == 0
    Path("sites.png").write_text("mine")
    assert "not from an earlier map" in refused(*words, "--overwrite")
    assert Path("sites.png").read_text() == "mine"


@pytest.mark.parametrize(
    ("crs", "pixel", "corner", "km2"),
    [
        ("EPSG:4326", 0.04, (8, 54), 122_200),  # 4° by 4° around 52°N
        ("EPSG:3857", 4000, (900_000, 7_000_000), 160_000 / 1.624**2),
        ("EPSG:2263", 3280.833, (900_000, 400_000), 10_000),  # feet
    ],
)
def test_areas_are_true_in_any_projection(raster, crs, pixel, corner, km2):
    sites = make_sites(raster(np.ones((100, 100)), pixel, crs, corner), cell_km=5)
    assert len(sites) * 25 == pytest.approx(km2, rel=0.02)


def test_reprojecting_keeps_classes_and_both_kinds_of_nodata(raster):
    codes = np.repeat([[1] * 25 + [9] * 25 + [0] * 25 + [255] * 25], 100, axis=0).astype("uint8")
    classes = pd.DataFrame({"class": [1, 9], "quality": [1, 0]})
    file = raster(codes, 0.04, "EPSG:4326", (8, 54), nodata=0)
    sites = make_sites(file, classes=classes, nodata=255, cell_km=5)
    assert len(sites) * 25 == pytest.approx(122_200 / 2, rel=0.03)
    assert sites.quality.mean() == pytest.approx(0.5, abs=0.02)


@pytest.mark.parametrize("pixel", [6000, 20_000, 60_000])
def test_large_pixels_leave_no_holes(raster, pixel):
    side = 60_000 // pixel
    assert len(make_sites(raster(np.ones((side, side)), pixel), cell_km=10)) == 36


@pytest.mark.parametrize(
    "transform", [(1000, 0, WEST, 0, 1000, NORTH), (0, 1000, WEST, 1000, 0, NORTH)]
)
def test_rows_may_run_any_way(raster, transform):
    values = np.kron([[1.0, 0.5], [0.5, 0.0]], np.ones((10, 10)))
    sites = make_sites(raster(values, transform=rasterio.Affine(*transform)), cell_km=10)
    assert sites.set_index(["x", "y"]).quality[[(4305, 3205), (4315, 3215)]].tolist() == [1, 0]


def test_windows_add_up(raster):
    values = np.random.default_rng(1).random((1500, 1000))
    sites = make_sites(raster(values, 100), cell_km=10)
    means = values.reshape(15, 100, 10, 100).mean(axis=(1, 3))
    assert sites.quality.to_numpy() == pytest.approx(means.ravel(), abs=1e-6)


def test_a_huge_raster_is_refused_at_once(tmp_path):
    size = {"height": 200_000, "width": 200_000, "count": 1, "dtype": "uint8"}
    sparse = {"tiled": True, "sparse_ok": True, "blockxsize": 4096, "blockysize": 4096}
    place = {"crs": "EPSG:3035", "transform": rasterio.Affine(5, 0, WEST, 0, -5, NORTH)}
    rasterio.open(tmp_path / "huge.tif", "w", **size, **sparse, **place).close()
    with pytest.raises(InputError, match="40,000,000,000 pixels"):
        make_sites(tmp_path / "huge.tif")


@pytest.mark.parametrize(
    ("value", "file", "options", "message"),
    [
        (1, {"crs": None}, {}, "does not say which projection"),
        (1, {}, {"crs": "nonsense"}, "no such projection"),
        (1, {}, {"crs": 3857}, "measures up to 1.62 km"),
        (1, {"crs": "EPSG:4326"}, {}, "not degrees"),
        (1, {"crs": "EPSG:4326", "pixel": 0.1, "corner": (45, -110)}, {}, "swapped"),
        (1, {"pixel": 1, "corner": (4300, 3200)}, {}, "km or degrees, not metres"),
        (1, {}, {"cell_km": 10_000}, "in km, not metres"),
        (1, {}, {"threshold": 50}, "from 0 to 1"),
        (1, {}, {"band": 2}, "1 band"),
        (-9999, {}, {}, "--nodata -9999"),
        (255, {}, {"scale": 100}, "--nodata 255"),
        (41, {}, {}, "--classes"),
        (41, {}, {"classes": pd.DataFrame({"class": [1], "quality": [1]})}, "no class 41"),
        (1.5, {}, {"classes": pd.DataFrame({"class": [1], "quality": [1]})}, "been averaged"),
    ],
)
def test_traps_are_named(raster, value, file, options, message):
    with pytest.raises(InputError, match=message):
        make_sites(raster(np.full((20, 20), float(value)), **file), **options)


def test_a_scale_divides_unless_only_a_factor_makes_sense(raster):
    file = raster(np.full((10, 10), 250.0))
    assert [make_sites(file, cell_km=10, scale=s).quality[0] for s in (1000, 0.001)] == [0.25] * 2


def test_codes_that_are_scaled_get_a_remark(raster):
    with pytest.warns(Notice, match="codes of classes"):
        make_sites(raster(np.resize([11.0, 41, 80], (20, 20))), scale=100)


def test_polygons_alone_give_quality_one_where_they_cover_half_a_cell(polygons):
    file = polygons({"a": km_box(0, 10), "b": km_box(10, 24)}, crs=None)
    with pytest.raises(InputError, match="does not say which projection"):
        make_sites(regions=file)
    sites = make_sites(regions=file, cell_km=10, crs=3035)
    assert (sites.region.tolist(), set(sites.quality)) == (["a", "b", "a", "b"], {1})


def test_a_polygon_that_crosses_itself_keeps_both_halves(polygons):
    a, b, c, d = km_box(0, 100)
    with pytest.warns(Notice, match="repaired"):
        sites = make_sites(regions=polygons({"bow": [a, c, b, d]}), cell_km=2)
    assert len(sites) * 4 == pytest.approx(1000, rel=0.05)


def test_polygons_with_latitude_first_are_named(raster, polygons):
    file = raster(np.ones((20, 20)))
    with warnings.catch_warnings():
        warnings.simplefilter("error", Notice)
        regions = polygons({"a": box(9, 51, 11, 53)}, None)
        assert len(make_sites(file, regions=regions, cell_km=10)) == 4
    with pytest.raises(InputError, match="latitude first"):
        make_sites(file, regions=polygons({"a": box(51, 9, 53, 11)}, None))


@pytest.mark.parametrize("word", ["NA", "#N/A", "-", "null", "1.#INF"])
def test_a_word_in_a_grid_is_not_quality_zero(tmp_path, word):
    text, file = (CASES / "map-na-in-grid.asc").read_text(), tmp_path / "grid.asc"
    file.write_text(text.replace("NA", word))
    with pytest.raises(InputError, match=f"line 7: '{word}' is not a number"):
        make_sites(file, crs=3035, cell_km=10)


@pytest.mark.parametrize("mark", ["-9999", "nan", "NaN"])
def test_marks_of_no_data_in_a_grid(tmp_path, mark):
    text, file = (CASES / "map-na-in-grid.asc").read_text(), tmp_path / "grid.asc"
    file.write_text(text.replace("NA", mark))
    assert make_sites(file, crs=3035, cell_km=10).quality.tolist() == [0.8] * 6
    file.write_text(text.replace("NA", mark).replace("ncols 8", "ncols 7"))
    with pytest.raises(InputError, match="32 values, but its header gives 4 rows of 7"):
        make_sites(file, crs=3035, cell_km=10)


def test_fuzzed_grids_are_read_or_refused(tmp_path):
    original = (CASES / "map-na-in-grid.asc").read_text().replace("NA", "-9999")
    rng, file, accepted = random.Random(1), tmp_path / "grid.asc", 0
    for _ in range(150):
        at, piece = rng.randrange(len(original)), rng.choice([*"09 \n.,-eé", "nan", "1e999", ""])
        text = original[:at] + piece + original[at + rng.choice([0, 1, 5]) :]
        file.write_text(text, encoding="utf-8")
        with suppress(InputError):
            assert make_sites(file, crs=3035, cell_km=10).quality.between(0, 1).all()
            accepted += 1
    assert 0 < accepted < 150


def test_every_nodata_counts(cli):
    flags = ["--crs", 3035, "--cell-km", 10, "--scale", 100, "--nodata", 254, "--nodata", 255]
    cli("map", CASES / "map-two-nodata-codes.asc", *flags)
    assert read_sites("sites.csv").quality.tolist() == [0.8] * 6


def test_the_advice_on_a_scaled_band_works():
    with pytest.raises(InputError) as refusal:
        make_sites(CASES / "map-scaled-band.tif", cell_km=10)
    advised = float(re.search(r"--nodata (-?\d+)\.$", str(refusal.value))[1])
    assert set(make_sites(CASES / "map-scaled-band.tif", cell_km=10, nodata=advised).quality) == {
        0.8
    }


@pytest.mark.parametrize("west", [179, -181, 250])
def test_longitudes_past_180_give_the_same_sites(raster, west):
    with rasterio.open(CASES / "map-across-180.tif") as file:
        values = file.read(1)

    def sites(west):
        place = rasterio.Affine(0.02, 0, west, 0, -0.009, 66)
        return make_sites(raster(values, crs="EPSG:4326", transform=place), cell_km=20)

    found = make_sites(CASES / "map-across-180.tif", cell_km=20) if west == 179 else sites(west)
    assert found.quality.tolist() == pytest.approx(sites(100).quality.tolist(), abs=1e-3)


@pytest.mark.parametrize(
    ("encoding", "declared"), [("utf-8", 0), ("utf-8", 87), ("cp1252", 0), ("cp1252", 87)]
)
def test_names_in_a_shapefile_without_a_cpg(tmp_path, encoding, declared):
    for part in CASES.glob("map-utf8-without-cpg.*"):
        shutil.copy(part, tmp_path)
    table, names = tmp_path / "map-utf8-without-cpg.dbf", ["Grünwald", "Südheide"]
    content = bytearray(table.read_bytes())
    content[29] = declared
    for name in names:
        content = content.replace(name.encode(), name.encode(encoding).ljust(9))
    table.write_bytes(content)
    assert sorted(set(make_sites(regions=table.with_suffix(".shp"), cell_km=10).region)) == names


def test_doubts_about_regions_are_put_to_the_user(polygons):
    file = polygons({"state": km_box(0, 40), "park": km_box(10, 20)})
    with pytest.raises(InputError, match="2 of the 2 sites in 'park' also lie in 'state'"):
        make_sites(regions=file, cell_km=10)
    file = polygons({"a": km_box(0, 10)})
    file.write_text(file.read_text().replace('"code"', '"area": 200, "code"'))
    with pytest.raises(InputError, match="which of the fields 'area', 'code'"):
        make_sites(regions=file, cell_km=10)
    assert set(make_sites(regions=file, cell_km=10, columns={"region": "code"}).region) == {"a"}


def test_a_column_of_classes_can_be_ignored(cli, raster):
    Path("classes.csv").write_text("code,value,quality\n1,7,0.25\n")
    file = raster(np.ones((10, 10)))
    cli("map", file, "--classes", "classes.csv", "--ignore", "value", "--cell-km", 10)
    assert read_sites("sites.csv").quality.tolist() == [0.25]


def test_files_that_are_no_maps(refused, raster, tmp_path):
    (tmp_path / "notes.txt").write_text("hello")
    assert "as a raster" in refused("map", "notes.txt")
    assert "as polygons" in refused("map", "--regions", "notes.txt")
    assert "no such file" in refused("map", "absent.tif")
    file = raster(np.ones((200, 200)))
    file.write_bytes(file.read_bytes()[:50_000])
    assert "cut short" in refused("map", file)


def test_without_the_extra_the_message_says_how_to_get_it(refused, monkeypatch):
    monkeypatch.setitem(sys.modules, "rasterio", None)
    assert 'pip install ".[maps]"' in refused("map", "habitat.tif")
