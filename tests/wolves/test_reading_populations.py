from datetime import date

import pytest
from openpyxl import Workbook

from wolfabm._errors import InputError, Notice
from wolfabm._io.source import InputFile
from wolfabm._wolves.start.reading.wolf_table import StartingAnimal, read_population

pytestmark = pytest.mark.filterwarnings("error")

HEADER = "id,sex,age,pack,breeder,mother,father,ancestry,has_bred,alive,disp"
R_HEADER = "ID,sex,age,alpha,packID,disp,motherID,fatherID,wolfPureness"


def read(rows, header=HEADER, **columns):
    text = "\n".join([header, *rows.split()])
    return read_population(InputFile("w.csv", text.encode()), columns).animals


def test_a_small_population():
    assert read("C,?,1..2,N,no,A,X,0.5 A,?,1,N,yes,,,1 D,male,2-4,,,,,0.75,no") == (
        StartingAnimal("X", False, "M", (0, 0), None, False, None, None, 1, True),
        StartingAnimal("A", True, "F", (1, 1), "N", True, None, None, 1, True),
        StartingAnimal("C", True, None, (1, 2), "N", False, 1, 0, 0.5, None),
        StartingAnimal("D", True, "M", (2, 4), None, False, None, None, 0.75, False),
    )


def test_the_dead_are_only_ancestors():
    old, young = read("A,F,,N,yes,,,0.5,,dead B,F,3,N,yes,A,,1")
    assert (old.alive, old.pack, old.breeder, old.ancestry) == (False, None, False, 0.5)
    assert (young.alive, young.mother) == (True, 0)


@pytest.mark.parametrize(
    ("rows", "sexes"),
    [
        ("A,?,3,N,yes B,F,3,N,yes", ["M", "F"]),
        ("A,?,3,N,yes B,?,3,N,yes C,?,1,N,no,A", ["F", "M", None]),
        ("A,?,3,N,yes B,?,3,S,yes", [None, None]),
    ],
)
def test_a_breeder_of_unknown_sex(rows, sexes):
    assert [animal.sex for animal in read(rows)] == sexes


def test_the_columns_of_the_r_programs_with_ids_and_packs_from_zero():
    rows = "0,F,5,1,0,0,NA,NA,1 1,M,5,1,0,0,NA,NA,0.5 2,F,1,0,0,0,0,1,0.75 3,M,2,0,NA,1,NA,NA,1"
    with pytest.warns(Notice, match="took '0' for the animal"):
        animals = read(rows, R_HEADER)
    assert [animal.pack for animal in animals] == ["0", "0", "0", None]
    assert animals[2] == StartingAnimal("2", True, "F", (1, 1), "0", False, 0, 1, 0.75, None)


def test_disp_tells_when_pack_zero_means_none():
    assert read("1,F,2,0,0,1,NA,NA,1", R_HEADER)[0].pack is None


@pytest.mark.parametrize(
    ("rows", "field", "values", "message"),
    [
        ("A,F,2,0,no", "pack", [None], "taken for dispersers"),
        ("A,F,2,0,yes", "pack", ["0"], "taken for a pack"),
        ("A,F,2,North,yes B,M,2,north,no", "pack", ["North"] * 2, "took 'north' for the pack"),
        ("A,F,2,,,,,0.5 B,M,2", "ancestry", [0.5, 1], "line 3.*empty ancestry was taken as 1"),
        ("A,F,2,,,,,,no B,M,1,,,A", "has_bred", [True, None], "taken to have bred"),
    ],
)
def test_what_is_assumed_is_pointed_out(rows, field, values, message):
    with pytest.warns(Notice, match=message):
        assert [getattr(animal, field) for animal in read(rows)] == values


def test_an_age_of_zero_stops_until_it_is_confirmed():
    with pytest.raises(InputError, match="--column age=age"):
        read("A,F,0,,no", "id,sex,Alter,pack,breeder", age="Alter")
    assert read("A,F,0,,no", age="age")[0].age == (0, 0)


def test_other_columns_that_resemble_ours_do_not_stop_the_reading():
    assert read("A,F,2,,no,grey,3", "id,sex,age,pack,breeder,breed,parity")[0].ancestry == 1


def test_a_column_of_parents_stops_until_it_is_named():
    header, rows = "id,sex,age,pack,breeder,Mutter", "A,F,4,,no, B,F,2,,no,A"
    with pytest.raises(InputError, match="'Mutter' holds the ids"):
        read(rows, header)
    assert read(rows, header, mother="Mutter")[-1].mother == 0
    assert read(rows, header, mother="")[-1].mother is None


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("", "no animals"),
        ("A,F,2,,,,,,,no", "no living animals"),
        ("A,F,3,N,yes B,F,3,N,yes", r"line 3: pack 'N' has two breeding females: 'A' \(line 2\)"),
        ("A,M,3,N,yes B,?,3,N,yes C,F,1,N,no,,B", "two breeding males"),
        ("A,F,3,N,yes B,M,3,N,yes C,?,3,N,yes", "line 4.*more than two breeders"),
        ("A,?,3,N,yes B,?,3,N,yes", "two breeders of unknown sex"),
        ("A,F,3,NA,yes", "line 2: 'A' is a breeder but has no pack"),
        ("A,1,3", "column 'sex': '1' is not understood"),
        ("A,F,3,N,maybe", "column 'breeder'.*yes or no"),
        ("A,F,3,,,,,87.5", "percentage, write 0.875"),
        ("A,F,3,,,,,-0.1", "outside 0 to 1"),
        ("A,F,", "age is missing"),
        ("A,F,-1", "not an age"),
        ("A,F,2.5", "not an age"),
        ("A,F,3..1", "Write 1..3"),
        ("A,F,2019", "year of birth"),
        ("A,F,01-Feb", "Excel"),
        ("A,F,2/1/2024", "Excel"),
        ("A,F,45323", "Excel"),
        ("A,F,3,N,no,,,,,,1", "is a disperser but lives in pack 'N'"),
        ("A,F,3,,no,,,,,,0", "is no disperser but has no pack"),
    ],
)
def test_bad_populations_are_refused(rows, message):
    with pytest.raises(InputError, match=message):
        read(rows)


def test_an_age_range_that_a_workbook_holds_as_a_date(tmp_path):
    book = Workbook()
    book.active.append(HEADER.split(","))
    book.active.append(["A", "F", date(2024, 2, 1)])
    book.save(tmp_path / "w.xlsx")
    with pytest.raises(InputError, match=r"row 2, column 'age'.*write it as 1\.\.2"):
        read_population(InputFile.read(tmp_path / "w.xlsx"), {})
