"""`assign` and `panel`, and what their tables feed."""

import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import wolfabm
from wolfabm import InputError, Notice
from wolfabm.recapture import read_histories

pytestmark = pytest.mark.filterwarnings("ignore::wolfabm.Notice")
GROUPS = ("--wolves", "wolves", "--dogs", "dogs")
QUICK = ("--animals", 50, "--jobs", 1)


def test_assign_writes_its_tables_and_a_command_that_repeats_them(cli, kennel_file, monkeypatch):
    done = cli("assign", kennel_file, *GROUPS, *QUICK, "--rule", "A", "--rule", "0.9,0.99")
    assert "rule A gives: 1 hybrid, 1 unclassed, 1 wolf" in done.stdout
    assert "No q for 'blank'" in done.stderr
    monkeypatch.chdir("results/kennel-assign")
    q = pd.read_csv("q.csv", index_col="id")
    assert list(q.columns[:3]) == ["q", "lower", "upper"]
    assert q.loc["pure", "q"] > 0.997
    assert q.loc["cross", "lower"] < 0.5 < q.loc["cross", "upper"] < 0.8
    assert np.isnan(q.loc["blank", "q"])
    assert list(pd.read_csv("diversity.csv")["group"]) == ["wolves", "dogs", "field", "all"]
    command = Path("report.html").read_text("utf-8").split("<code>")[1].split("</code>")[0]
    assert cli(*shlex.split(command)[1:], "--jobs", 1, "--out", "again").returncode == 0
    for name in ("q.csv", "power.csv"):
        assert Path("again", name).read_text() == Path(name).read_text()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--wolves", "wolfs", "--dogs", "dogs"), "no group 'wolfs' for the wolves. Did you mean"),
        (("--wolves", "wolves"), "--dogs GROUP"),
        (("--wolves", "wolves", "--dogs", "field"), "2 genotyped animal(s), too few"),
        (("--wolves", "wolves,dogs", "--dogs", "dogs"), "both wolves and dogs"),
        ((*GROUPS, "--rule", "C"), "rule is 'C'"),
        ((*GROUPS, "--dropout", 0.3), "--amplifications 4"),
        ((*GROUPS, "--prior", "nan"), "prior is nan"),
        ((*GROUPS, "--rows", 2), "for STRUCTURE"),
    ],
)
def test_assign_refuses_with_the_cause(refused, kennel_file, options, message):
    assert message in refused("assign", kennel_file, *options)
    assert not Path("results").exists()


def test_groups_that_are_alike_are_refused(kennel_file):
    frame = pd.read_csv(kennel_file)
    frame.loc[:14, "group"] = "tame"
    with pytest.raises(InputError, match="cannot tell the wolves from the dogs"):
        wolfabm.assign(frame, "wolves", "tame")
    table = pd.DataFrame({"locus": "a", "allele": [1, 2], "wolf": [0.5, 0.5], "dog": [0.4, 0.6]})
    with pytest.raises(InputError, match="cannot tell the wolves from the dogs"):
        wolfabm.panel(table)


def test_a_long_number_names_a_group_or_a_column(kennel_file):
    frame = pd.read_csv(kennel_file)
    by_name = wolfabm.assign(frame, "wolves", "dogs", animals=10).table("q")
    frame["group"] = frame["group"].map({"wolves": 2024001, "dogs": 2024002, "field": 2024003})
    frame = frame.rename(columns={"group": "20240101"})
    found = wolfabm.assign(frame, 2024001, 2024002.0, columns={"group": 20240101.0}, animals=10)
    assert found.table("q")["q"].equals(by_name["q"])


def test_a_dog_among_the_reference_wolves_is_named(kennel_file):
    frame = pd.read_csv(kennel_file)
    frame.loc[30, "group"] = "wolves"
    with pytest.warns(Notice, match="over a fifth of the other kind: 'D0'"):
        wolfabm.assign(frame, "wolves", "dogs", animals=10)


def test_the_synthetic_panel_has_the_expected_power():
    power = wolfabm.panel(aims={}, animals=4000).table().set_index(["rule", "class"]) * 100
    assert power.loc["A", "hybrid"][:7].tolist() == pytest.approx(
        [0.4, 99.9, 99.6, 87, 49, 21, 8], abs=3
    )
    assert power.loc["B", "hybrid"][:7].tolist() == pytest.approx(
        [1.7, 100, 99.8, 93, 65, 36, 19], abs=3
    )
    assert power.loc["B", "unclassed"][:7].tolist() == pytest.approx(
        [17, 0, 0.1, 5, 21, 29, 27], abs=3
    )


def test_an_aim_is_met_by_the_markers_found_and_not_by_calling_every_wolf_a_hybrid():
    found = wolfabm.panel(aims="BC1=95%", rules="A", animals=300)
    markers = int(found.findings[-1].split("needs about ")[1].split()[0])
    shares = found.table("markers").pivot(index="markers", columns="class", values="hybrid")
    assert markers == shares.index[(shares["BC1"] >= 0.95) & (shares["wolf"] <= 0.05)].min()
    assert 12 < markers < 39


def test_an_aim_beyond_the_threshold_is_said_to_be(monkeypatch):
    monkeypatch.setattr("wolfabm._genetics.study.aims.MOST_MARKERS", 16)
    found = wolfabm.panel(aims={"BC4": 0.9}, rules="A", animals=50)
    assert "more markers will not do" in found.findings[-1]


@pytest.mark.parametrize(
    ("file", "alleles"), [("genotypes.gen", 12), ("genotypes.ped", 2)], ids=["genepop", "plink"]
)
def test_saved_genotypes_give_back_their_q(tmp_path, file, alleles):
    options = {"loci": 40, "alleles": alleles, "amplifications": 3, "animals": 10, "aims": {}}
    saved = wolfabm.panel(**options, save=["genepop", "plink"], out=tmp_path / "saved")
    truth = saved.table("truth")
    q = wolfabm.assign(
        saved.folder / file, "reference_wolves", "reference_dogs", animals=10
    ).table()
    assert list(q["id"][:800]) == list(truth["id"])
    assert q["q"][:800].tolist() == pytest.approx(truth["q"].tolist(), abs=1e-9)


def test_q_is_joined_to_samples(cli, kennel_file):
    q = wolfabm.assign(kennel_file, "wolves", "dogs", animals=10).table()
    animals = ["Pure", "cross", "blank", "stranger"] * 2
    samples = pd.DataFrame({"animal": animals, "date": ["2020-01-05"] * 4 + ["2020-03-20"] * 4})
    with pytest.warns(Notice, match="1 of 4 animals are not in .* 'stranger'"):
        histories = read_histories(samples, q=q)
    assert dict(zip(histories.ids, histories.events[:, 0], strict=True)) == {
        "Pure": 1, "cross": 2, "blank": 3, "stranger": 3
    }  # fmt: skip
    samples.to_csv("samples.csv", index=False)
    q.assign(id="x" + q["id"]).to_csv("q.csv", index=False)
    assert "none of its ids" in cli("prevalence", "samples.csv", "--q", "q.csv").stderr
    with pytest.raises(InputError, match="'cross' is on line 63 too"):
        read_histories(samples, q=pd.concat([q, q[61:62].assign(q=0.9)]))
