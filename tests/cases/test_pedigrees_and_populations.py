"""Files in the forms that ecologists' files take, each of which was once misread."""

import csv
import re
import tracemalloc
from pathlib import Path

import pytest

from wolfabm import InputFile, read_table

FILES = Path(__file__).parent / "files"
RUN = ("run", "alps", "--years", 1, "--replicates", 1, "--save", "wolves", "--out", "out")


def rows(path):
    with Path(path).open(encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


@pytest.mark.parametrize(
    ("file", "options", "animal", "inbreeding", "note"),
    [
        ("studbook-two-id-columns.csv", "--column id=STUD_ID", "7", 0.25, None),
        ("studbook-number-and-name.csv", "", "Cy", 0.25, "'Studbook No' holds 4 of the 4"),
        ("parent-error-italian.csv", "", "Cy", 0, "'#N/D'"),
        ("parent-error-german.csv", "", "Cy", 0, "'#NV'"),
        ("parent-question-marks.csv", "", "Cy", 0, None),
        ("parent-without-hyphen.csv", "", "M-03", 0.25, "'F01' for 'F-01'"),
        ("parent-six-decimals.csv", "", "5", 0.25, None),
        (
            "pedigree-no-header.fam",
            "--column id=2 --column father=3 --column mother=4",
            *("5", 0.25, "has no header"),
        ),
        ("pedigree-odd-sex.csv", "", "Cy", 0.25, "'h' for an unknown sex"),
        ("pedigree.xls", "", "Cy", 0.25, None),
        ("pedigree.ods", "", "Cy", 0.25, None),
        ("pedigree-two-sheets.xlsx", "--sheet 2024", "Cy", 0.25, None),
        ("colony.ParentPair", "", "Cy", 0.25, None),
        ("pedigree-fid-mid.ped", "", "5", 0.25, None),
    ],
)
def test_a_pedigree_is_read(cli, file, options, animal, inbreeding, note):
    done = cli("pedigree", FILES / file, "--out", "f.csv", *options.split())
    assert {row["id"]: float(row["inbreeding"]) for row in rows("f.csv")}[animal] == inbreeding
    assert note in done.stderr if note else done.stderr == ""


@pytest.mark.parametrize(
    ("file", "message"),
    [
        ("studbook-two-id-columns.csv", "'ID' or to 'STUD_ID'.*--column id=\"STUD_ID\""),
        ("formula-parents-without-value.xlsx", "'=A2' in B4 was never calculated"),
        ("parent-unbekannt.csv", "'unbekannt' has no row"),
        ("parent-not-assigned.csv", "'not assigned' has no row"),
        ("parent-mult.csv", "'MULT' has no row"),
        ("parent-doubtful.csv", r"'Otto\?' the same animal as 'Otto'"),
        ("parent-chip-rounded.csv", "has lost digits"),
        ("pedigree-no-header.fam", "there is no header"),
        ("pedigree-two-sheets.xlsx", "'2023' or '2024'.*--sheet"),
    ],
)
def test_a_pedigree_is_refused_for_its_cause(refused, file, message):
    assert re.search(message, refused("pedigree", FILES / file))


@pytest.mark.parametrize(
    ("encoding", "names"),
    [("shift-jis", ["さくら", "太郎"]), ("gbk", ["小白", "大灰"]), ("turkish", ["Işık", "Doğan"])],
)
def test_names_survive_their_encoding(cli, encoding, names):
    file = FILES / f"pedigree-{encoding}.csv"
    assert "--encoding" in cli("pedigree", file, "--out", "guessed.csv").stderr
    told = encoding.replace("turkish", "cp1254")
    assert cli("pedigree", file, "--out", "told.csv", "--encoding", told).stderr == ""
    # Two Japanese names are too few for a guess, so there the note must do.
    for out in ["told.csv"] + ["guessed.csv"] * (encoding != "shift-jis"):
        assert [row["id"] for row in rows(out)[:2]] == names


@pytest.mark.parametrize(
    ("file", "column", "values", "note"),
    [
        ("population-parents-by-name.csv", "inbreeding", {"Cy": "0.25"}, "'Name' was used"),
        ("pack-error.csv", "pack", {"Rolf": "", "Kai": ""}, "'#N/D'"),
        ("population-status-dead.csv", "sex", {"Otto": "M", "Rex": None}, "'status' was read"),
        ("ancestry-only-for-the-dead.csv", "ancestry", {"Ada": "0.625"}, "pure wolf (1 of 2"),
        ("ancestry-blank-pup.csv", "ancestry", {"Pup": "0.625"}, "mean of the parents"),
    ],
)
def test_a_population_is_read(cli, file, column, values, note):
    done = cli(*RUN, "--no-report", "--jobs", 1, "--population", FILES / file)
    start = {row["name"]: row[column] for row in rows("out/wolves.csv") if row["year"] == "0"}
    assert {name: start.get(name) for name in values} == values
    assert note in done.stderr


@pytest.mark.parametrize("file", ["formula-stored-as-zero.xlsx", "formula-without-value.xlsx"])
def test_an_ancestry_that_was_never_calculated(refused, file):
    assert "'=1-0.1' in F2" in refused(*RUN, "--population", FILES / file)


def test_a_backslash_in_a_path(refused):
    assert r'in "data\north.csv", a backslash' in refused("show", FILES / "windows-path.toml")


def test_empty_cells_with_a_colour_take_no_memory():
    file = InputFile.read(FILES / "styled-far-right.xlsx")
    tracemalloc.start()
    try:
        assert len(read_table(file, ["id"])) == 1300
        assert tracemalloc.get_traced_memory()[1] < 10e6
    finally:
        tracemalloc.stop()
