"""Tables whose headings once decided against their data."""

import re
import shlex
from pathlib import Path

import pandas as pd
import pytest

import wolfabm
from wolfabm import InputError, InputFile
from wolfabm._forecast.counts.reading import read_counts
from wolfabm._wolves.start.reading.pack_table import read_start

pytestmark = pytest.mark.filterwarnings("ignore::wolfabm.Notice")

FILES = Path(__file__).parent / "files"
WOLVES = [44, 52, 61, 70, 83, 97, 110]
PACKS = [1, 1, 0.875, 0.75, 1]


def counts(name, columns=None, ignore=None):
    return read_counts(InputFile.read(FILES / f"counts-{name}.csv", ignore=ignore), columns)[0]


def packs(file, **columns):
    return [row.ancestry[0] for row in read_start(InputFile.read(FILES / file), columns).rows]


@pytest.mark.parametrize(
    ("file", "options", "message"),
    [
        ("counts-individuals-are-loners.csv", "", "'Individuals', 'Total wolves' could each be"),
        ("counts-removals-in-french.csv", "", '--column removed="Prélèvements"'),
        ("counts-releases-in-german.csv", "", '--ignore "Ausgesetzt"'),
        ("counts-removals-unknown.csv", "", r"line 4.*'\?' leaves it unknown"),
        ("packs-dog-share.csv", "--column 'ancestry=Dog ancestry'", "gives the share that is dog"),
        ("packs-dog-share-unnamed.csv", "", "Is it the share that is dog"),
        ("packs-dog-share-unnamed.csv", "--column ancestry=Ancestry", "share that is dog"),
        ("population-status-roadkill.csv", "", "'status' has 'roadkill'"),
        ("population-class-hybrid.csv", "", "'class' has 'hybrid'"),
        ("pedigree-few-parents-sampled.csv", "", '--column id="Book_no"'),
        ("pedigree-unknown-in-french.csv", "", "'Inconnu' has no row, and does not look like"),
    ],
)
def test_the_message_names_the_choice(refused, file, options, message):
    assert re.search(message, refused("check", FILES / file, *shlex.split(options)))


def test_counts_are_read():
    assert counts("wolf-population").wolves.tolist() == WOLVES
    assert counts("range-with-thousands").wolves[::3].tolist() == [528, 840, 1320]
    assert counts("releases-in-german", {"released": "Ausgesetzt"}).released.sum() == 50


def test_the_flags_of_the_message_choose_the_whole_population(refused):
    message = refused("check", FILES / "counts-individuals-are-loners.csv")
    named = dict(re.findall(r'--column (wolves)="(.*?)"', message))
    ignored = re.findall(r'--ignore "(.*?)"', message)
    assert counts("individuals-are-loners", named, ignored).wolves.tolist() == WOLVES


def test_check_shows_the_removals_and_the_hybrids(cli):
    french = FILES / "counts-removals-in-french.csv"
    assert "33 after the first" in cli("check", french, "--column", "removed=Prélèvements").stdout
    assert "none, as no column" in cli("check", french, "--ignore", "Prélèvements").stdout
    assert "12 of 31: 'Lago', 'Cava'" in cli("check", FILES / "packs-dog-share.csv").stdout


def test_the_share_that_is_dog():
    assert packs("packs-dog-share.csv") == PACKS
    assert packs("packs-dog-share-unnamed.csv", dog_ancestry="Ancestry") == PACKS
    assert packs("packs-dog-share-unnamed.csv", dog_ancestry="") == [0, 0, 0.125, 0.25, 0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("pack,adults,Welpen\nA,2,4", '--column pups="Welpen"'),
        ("pack,adults,pups\nA,2,4\nB,2,?", "line 3.*'pups'.*Write 0"),
        ("pack,size,ancestry\nA,5,1\nB,4,0.75\nC,4,", "line 4: the ancestry is not given"),
    ],
)
def test_a_doubtful_table_of_packs_stops(text, cause):
    with pytest.raises(InputError, match=cause):
        read_start(InputFile("p.csv", text.encode()), {})


def test_the_id_column_that_holds_the_parents(cli):
    file = FILES / "pedigree-few-parents-sampled.csv"
    cli("pedigree", file, "--column", "id=Book_no", "--out", "f.csv")
    inbreeding = pd.read_csv("f.csv", index_col="id")["inbreeding"]
    assert inbreeding[131] == inbreeding.sum() == 0.25


@pytest.mark.parametrize("way", ["flag", "python", "key", "file"])
def test_a_result_folder_keeps_the_columns_that_were_ignored(cli, way):
    file = FILES / "population-status-roadkill.csv"
    written = {
        "key": f"population = '{file}'\nignore = ['status']",
        "file": f"population = {{ file = '{file}', ignore = 'status' }}",
    }
    quick = ("--years", 1, "--replicates", 1, "--jobs", 1, "--no-report", "--out", "out")
    if way == "flag":
        cli("run", "alps", "--population", file, "--ignore", "status", *quick)
    elif way == "python":
        wolfabm.run("alps", population=file, ignore="status", years=1, replicates=1, out="out")
    else:
        Path("s.toml").write_text(f"extends = 'alps'\n{written[way]}", encoding="utf-8")
        cli("run", "s.toml", *quick)
    account = wolfabm.check("out")[1]
    assert (account["columns_left_out"], account["facts"]["Living animals"]) == (["status"], 4)
