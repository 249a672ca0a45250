from pathlib import Path

import pandas as pd
import pytest

from wolfabm._cli.commands import pedigree as command

SIBLINGS = "id,dam,sire\n=1+1,C,D\nC,A,B\nD,A,B\nA,0,0\n"


@pytest.fixture
def file(tmp_path):
    (tmp_path / "p.csv").write_text(SIBLINGS)
    return "p.csv"


def test_a_row_for_each_row_of_the_file(cli, file):
    done = cli("pedigree", file, "--out", "out.csv")
    assert "Parents with no row  1" in done.stdout
    assert Path("out.csv").read_text() == (
        "id,mother,father,sex,inbreeding,n_offspring,known_generations\n"
        "'=1+1,C,D,,0.25,0,2\nC,A,B,F,0,1,1\nD,A,B,M,0,1,1\nA,,,F,0,2,0\n"
    )
    assert cli("pedigree", "out.csv").stdout in done.stdout


def test_a_pair_is_explained(cli, file):
    printed = cli("pedigree", file, "--pair", "C", "D").stdout
    assert "Relatedness of C and D: 0.5\n" in printed
    assert "  B\n    B > C\n    B > D\n" in printed
    assert "no common ancestor" in cli("pedigree", file, "--pair", "A", "B").stdout


def test_all_pairs(cli, refused, file, monkeypatch):
    cli("pedigree", file, "--relatedness", "pairs.csv")
    assert list(pd.read_csv("pairs.csv").relatedness) == [0.75, 0.75, 0.5, 0.5, 0.5, 0.5]
    monkeypatch.setattr(command, "MAX_ANIMALS_FOR_ALL_PAIRS", 3)
    assert "limit of 3" in refused("pedigree", file, "--relatedness", "more.csv")


def test_naming_columns(cli, refused):
    Path("p.csv").write_text(SIBLINGS.replace("dam,sire", "Mutter,Vater"))
    assert "--column mother=" in refused("pedigree", "p.csv")
    done = cli("pedigree", "p.csv", "--column", "mother=Mutter", "--column", "father=Vater")
    assert "(sum 0.2500)" in done.stdout


def test_nothing_is_overwritten_unasked(cli, refused, file):
    Path("out.csv").write_text("mine")
    assert "--overwrite" in refused(
        "pedigree", file, "--out", "new.csv", "--relatedness", "out.csv"
    )
    assert not Path("new.csv").exists()
    assert Path("out.csv").read_text() == "mine"
    assert cli("pedigree", file, "--out", "out.csv", "--overwrite").returncode == 0
    assert Path("out.csv").read_text().startswith("id,")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--out", "p.csv", "--overwrite"], "the pedigree itself"),
        (["--out", "a.csv", "--relatedness", "./a.csv"], "both --out and --relatedness"),
        (["--out", "a.xlsx"], "End its name in .csv"),
        (["--pair", "C", "DD"], "no animal 'DD'. Did you mean 'D'?"),
    ],
)
def test_bad_options_are_refused(refused, file, options, message):
    assert message in refused("pedigree", file, *options)


def test_the_gazelle_studbook(cli, shared):
    cli("pedigree", shared / "data/gazelle-pedigree.csv", "--out", "out.csv")
    inbreeding = pd.read_csv("out.csv").inbreeding
    assert inbreeding.sum() == pytest.approx(197.2809, abs=5e-5)
    assert inbreeding.max() == pytest.approx(0.4277344, abs=5e-8)


def test_colony_output(cli, shared):
    colony = shared / "data/slovenian-wolves.BestConfig_Ordered"
    done = cli("pedigree", colony, "--out", "out.csv", "--pair", "M2AM8", "#6")
    assert "Relatedness of M2AM8 and #6: 0.5\n" in done.stdout
    assert len(pd.read_csv("out.csv")) == 65
