import json
from pathlib import Path

import pandas as pd
import pytest
from openpyxl import Workbook

import wolfabm
from wolfabm._check.api import check

WOLVES = [["id", "sex", "age", "pack", "breeder"], ["A", "F", 3, "N", "yes"]]


@pytest.fixture
def book(tmp_path):
    sheets = {
        "2023": [*WOLVES, ["B", "M", 3, "N", "yes"]],
        "2024": WOLVES,
        "quotas": [["Jahr", "quota", "old"], [1, 0, 1]],
        "draws": [["pup", "other"], [0.5, 1]],
    }
    book = Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "w.xlsx")
    return tmp_path / "w.xlsx"


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("id,sex,age,pack,breeder\nA,F,3,N,yes", "population"),
        ("id,dam,sire,sex\nA,,,F", "pedigree"),
        ("Jahr;Quota\n2024;3", "quotas"),
        ("dec_jan_mm,oct_jun_mm\n10,200", "rainfall"),
        ("animal,date,q\nA,2024-01-15,0.999\nA,2024-05-15,0.999", "samples"),
        ("id,t1,t2,t3\nA,1,0,1\nB,0,1,1", "histories"),
        ("id,t1,t2,t3\nA,1,NA,1\nB,0,NA,1", "histories"),
        ("/* A */ 101 1;\n011 2;", "histories"),
        ("year,wolf population\n2020,4\n2021,5\n2022,7\n2023,9", "counts"),
    ],
)
def test_the_columns_tell_the_kind(text, kind):
    [account] = check(wolfabm.InputFile("f.txt", text.encode()))
    assert kind in account["kind"]


def test_a_table_of_no_known_kind_is_refused_until_it_is_named(cli, refused):
    Path("draws.csv").write_text("pup,adult\n0.5,0.2")
    assert "--kind table" in refused("check", "draws.csv")
    assert cli("check", "draws.csv", "--kind", "table").returncode == 0


def test_the_account_of_a_pedigree(cli):
    text = "Studbook\nName;Mutter;sire;coat\nLéa;;;grey\nBo;Léa;X9;grey\nTotal: 2"
    Path("p.csv").write_bytes(text.encode("cp1252"))
    [account] = json.loads(json.dumps(check(Path("p.csv").resolve(), columns={"mother": "Mutter"})))
    assert account["columns"] == {"id": "Name", "mother": "Mutter", "father": "sire"}
    assert (account["rows"], account["columns_left_out"]) == (2, ["coat"])
    assert account["rows_left_out"] == ["line 1: 'Studbook'", "line 5: 'Total: 2'"]
    assert len(account["assumed"]) == 2  # the encoding and the total
    assert str(Path.cwd()) not in str(account)
    done = cli("check", "p.csv", "--column", "mother=Mutter")
    assert done.stderr == ""
    for shown in ("Windows-125", "semicolons", "father = 'sire'", "X9 (1)"):
        assert shown in done.stdout


def test_the_questions_about_histories_can_be_answered(cli):
    Path("h.csv").write_text("id,t1,t2,t3\n" + "".join(f"W{n},1,0,1\n" for n in range(9)))
    done = cli("check", "h.csv", "--not-searched", "2", "--intervals", "equal")
    assert done.returncode == 0, done.stderr
    assert cli("check", "h.csv").returncode == 2


def test_a_kind_can_be_forced(refused):
    frame = pd.DataFrame([[*WOLVES[1], "X"]], columns=[*WOLVES[0], "mother"])
    assert check(frame)[0]["kind"] == "population"
    assert check(frame, kind="pedigree", columns={"father": ""})[0]["columns_left_out"] == [
        "age",
        "pack",
        "breeder",
    ]
    frame.assign(age="old").to_csv("w.csv", index=False)
    assert "--kind population" in refused("check", "w.csv")
    assert "Did you mean 'pedigree'" in refused("check", "w.csv", "--kind", "pedigre")


def test_every_input_of_a_scenario_also_from_a_cached_reader(book):
    scenario = book.with_name("s.toml")

    def inputs(more=""):
        scenario.write_text(
            'extends = "alps"\nyears = 1\npopulation = { file = "w.xlsx", sheet = 2024 }\n'
            'mortality.pup = { table = { file = "w.xlsx", sheet = "draws" }, column = "pup" }\n'
            f'[culling]\nquota = {{ file = "w.xlsx", sheet = "quotas" }}\n{more}'
        )
        return {
            each["used_for"][0]: (each["sheet"], each["columns"]) for each in check(scenario)[1:]
        }

    first = inputs()
    assert first["population"][0] == "2024"
    assert first["mortality.pup"] == ("draws", {"pup": "pup"})
    assert first["culling.quota"] == ("quotas", {"year": "Jahr", "quota": "quota"})
    assert inputs('quota_column = "old"')["culling.quota"][1]["quota"] == "old"
    assert inputs() == first


def test_a_result_folder_keeps_the_sheet_or_the_data_frame(book, tmp_path):
    frame = pd.DataFrame(WOLVES[1:], columns=WOLVES[0])
    for out, given in {
        "a": {"population": book, "sheet": "2024"},
        "b": {"population": frame},
    }.items():
        wolfabm.run("alps", years=1, replicates=1, jobs=1, out=tmp_path / out, **given)
        assert check(tmp_path / out)[1]["rows"] == 1
