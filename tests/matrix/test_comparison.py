"""The matrix that a simulation's event log gives."""

import shutil
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal
from pytest import approx

import wolfabm
from wolfabm._matrix.comparison import rates
from wolfabm._matrix.comparison import transitions as ledger
from wolfabm._matrix.comparison.transitions import (
    ARRIVED,
    BORN,
    BREEDER,
    DIED,
    DISPERSER,
    EMIGRATED,
    PUP,
)
from wolfabm.matrix import compare

EVENTS = {"save": ["events"]}


@pytest.fixture(scope="module")
def alps():
    return wolfabm.run("alps", years=12, replicates=30, settings=EVENTS)


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    folder = tmp_path_factory.mktemp("runs") / "alps"
    settings = {"save": ["events", "wolves"]}
    return wolfabm.run("alps", years=6, replicates=4, settings=settings, out=folder, report=False)


def test_a_log_written_by_hand():
    log = [
        (0, "present", 1, 5, "breeder"),
        (0, "present", 2, 4, "breeder"),
        (0, "present", 3, 1, "subordinate"),
        (0, "present", 4, 3, "disperser"),
        (1, "born", 5, 0, "subordinate"),
        (1, "born", 6, 0, "subordinate"),
        (1, "died", 6, 1, "subordinate"),
        (1, "sterilised", 1, 6, "breeder"),
        (1, "died", 2, 5, "breeder"),
        (1, "dispersed", 3, 2, "subordinate"),
        (1, "pack_founded", None, None, None),
        (1, "settled", 3, 2, "disperser"),
        (1, "emigrated", 4, 4, "disperser"),
        (1, "arrived", 7, 3, "disperser"),
    ]
    events = pd.DataFrame(log, columns=["year", "kind", "wolf", "age", "role"])
    moves = ledger.count_moves(events, 1)[1]
    assert moves.sum() == 7
    assert set(zip(*moves.nonzero(), strict=True)) == {
        *((BREEDER, BREEDER), (BREEDER, DIED), (PUP, BREEDER), (DISPERSER, EMIGRATED)),
        *((BORN, PUP), (BORN, DIED), (ARRIVED, DISPERSER)),
    }
    found = rates.vital_rates(moves)
    assert found["breeders", "births"] == (1, 2)
    assert found["newborns", "survival"] == (0.5, 2)
    assert found["dispersers", "survival"] == found["dispersers", "emigration"] == (1, 1)
    matrix = rates.projection_matrix(moves)
    assert matrix.tolist() == [[0, 0, 0, 0.5], [0] * 4, [0] * 4, [1, 0, 0, 0.5]]
    projected = rates.project(matrix, rates.arrivals(moves), np.array([1, 0, 1, 2]), 1)
    assert projected[1].tolist() == [1, 0, 1, 2]


def test_the_log_gives_the_stages_that_the_census_saw(stored, monkeypatch):
    monkeypatch.setattr(ledger, "_CHUNK_ROWS", 700)
    wolves = stored.table("wolves")
    classes = [wolves["breeder"], wolves["age"] <= 1, wolves["pack"].isna()]
    stage = np.select(classes, ["breeders", "pups", "dispersers"], "subordinates")
    seen = pd.crosstab([wolves["replicate"], wolves["year"]], stage)[list(ledger.STAGES)]
    counts = ledger.read_ledger(stored, "base").counts
    assert np.array_equal(counts.reshape(seen.shape), seen)


def test_the_estimates_find_the_simulations_parameters(alps):
    found = compare(alps).rates.set_index(["stage", "rate"])
    truth = {"newborns": 1 - 0.602, "dispersers": 1 - 0.31, "breeders": 1 - 0.18}
    for stage, survival in truth.items():
        row = found.loc[stage, "survival"]
        binomial = np.sqrt(survival * (1 - survival) / row["wolf_years"])
        assert binomial / 2 < row["se"] < 2 * binomial
        assert row["estimate"] == approx(survival, abs=4 * row["se"])


def test_they_agree_in_early_growth_and_part_when_territories_fill(alps):
    comparison = compare(alps)
    totals = comparison.trajectories.query("stage == 'all'").set_index("year")
    ratio = totals["matrix"] / totals["simulation"]
    assert list(ratio.loc[:5]) == approx([1] * 6, abs=0.2)
    assert ratio[12] > 1.5
    assert totals.loc[12, "occupied"] > 0.95
    settling = comparison.rates.set_index(["stage", "rate"]).loc["dispersers", "to_breeders"]
    assert settling["later"] < settling["estimate"]
    assert "stay more than 10% apart" in comparison.findings[2]


def test_held_out_replicates_do_not_enter_the_estimate(alps):
    comparison = compare(alps, fit_years=3)
    first_half = wolfabm.run("alps", years=4, replicates=15, settings=EVENTS)
    assert_frame_equal(comparison.matrix, compare(first_half, hold_out="years", fit_years=3).matrix)
    second_half = alps.yearly.query("replicate >= 15").groupby("year")["wolves"].mean()
    assert list(comparison.trajectories.query("stage == 'all'").simulation) == list(second_half)


def test_held_out_years_start_from_the_last_fitted_census(alps):
    first = compare(alps, hold_out="years", fit_years=3).trajectories.iloc[0]
    assert first["year"] == 3
    assert first["matrix"] == approx(alps.yearly.query("year == 3")["wolves"].mean())


def test_a_population_that_dies_out_gives_empty_rates(tmp_path):
    settings = EVENTS | {"mortality.max_age": 0}
    results = wolfabm.run("alps", years=4, replicates=1, settings=settings, without=["immigration"])
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        comparison = compare(results, out=tmp_path)
    assert comparison.growth_rate == 0
    assert comparison.rates[["se", "later"]].isna().all(axis=None)
    assert "nan" not in " ".join(comparison.findings) + (tmp_path / "vital_rates.csv").read_text()


def test_the_command_writes_beside_the_run_and_replaces_nothing_unasked(cli, refused, stored):
    shutil.copytree(stored.folder, "run")
    assert "The matrix has λ" in cli("compare-matrix", "run/").stdout
    written = pd.read_csv("run-matrix/trajectories.csv")
    assert_frame_equal(written, compare(stored).trajectories, check_dtype=False)
    assert Path("run-matrix/comparison.html").read_text().count("<figure>") == 2
    assert "--overwrite" in refused("compare-matrix", "run")
    assert cli("compare-matrix", "run", "--overwrite").returncode == 0


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--fit-years", 7], "from 1 to 6"),
        (["--fit-years", 0], "from 1 to 6"),
        (["--fit-years", 6, "--hold-out", "years"], "a year must be left"),
        (["--hold-out", "packs"], "replicates or years"),
        (["--variant", "other"], "no variant 'other'"),
    ],
)
def test_bad_flags_are_refused(refused, stored, flags, message):
    assert message in refused("compare-matrix", stored.folder, "--out", "new", *flags)
    assert not Path("new").exists()


@pytest.mark.parametrize(
    ("run", "flags", "message"),
    [
        (["alps", "--years", 2], [], "--save events"),
        (["dolphins-null"], [], "run of the wolf model"),
        (["alps", "--years", 1, "--save", "events"], [], "Run more years"),
        (["alps", "--years", 2, "--save", "events"], ["--hold-out", "replicates"], "one replicate"),
    ],
)
def test_runs_that_cannot_be_compared(cli, refused, run, flags, message):
    cli("run", *run, "--replicates", 1, "--out", "run", "--no-report")
    assert message in refused("compare-matrix", "run", *flags)


def test_a_log_that_was_cut_short_is_refused(refused, stored):
    shutil.copytree(stored.folder, "run")
    log = Path("run/events.csv")
    log.write_text("\n".join(log.read_text().splitlines()[:-200]))
    assert "events.csv is not as wolfabm wrote it" in refused("compare-matrix", "run")
