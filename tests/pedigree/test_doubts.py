"""A reading is tested against the data, and clean files stay quiet."""

from pathlib import Path

import pandas as pd
import pytest

from wolfabm import InputError, InputFile, Notice
from wolfabm._pedigree.coefficients import Coefficients
from wolfabm._pedigree.reader import read_pedigree
from wolfabm._wolves.start.reading.wolf_table import read_population

pytestmark = pytest.mark.filterwarnings("error")

PEDIGREE = "id,mother,father"
POPULATION = "id,sex,age,pack,breeder"
PAIR = "Luna,F,4,North,yes,{} | Otto,M,5,North,yes,{}"


def table(header, rows):
    return InputFile("f.csv", "\n".join([header, *rows.split(" | ")]).encode())


def last_inbreeding(rows, header=PEDIGREE, **columns):
    pedigree = read_pedigree(table(header, rows), columns)
    return Coefficients(pedigree, "").inbreeding[pedigree.listed[-1].name]


def population(rows, more="", **columns):
    animals = read_population(table(POPULATION + more, rows), columns).animals
    return {animal.name: animal for animal in animals}


def half_siblings(father):
    return f"Luna,, | Mia,, | Ada,Luna,{father} | Bo,Mia,{father} | Cy,Ada,Bo"


def test_shipped_populations_are_quiet():
    tables = (Path(__file__).parents[2] / "scenarios").glob("*.csv")
    files = [file for file in tables if ",sex," in file.read_text(encoding="utf-8")]
    assert len(files) >= 5
    assert [read_population(file, {}).account.assumed for file in files] == [[]] * len(files)


@pytest.mark.parametrize("name", ["gazelle-pedigree.csv", "slovenian-wolves.BestConfig_Ordered"])
def test_real_pedigrees_are_quiet(shared, name):
    assert read_pedigree(shared / "data" / name, {}).account.assumed == []


def test_a_real_studbook_with_a_row_counter_for_its_id(shared):
    def total(frame):
        return sum(Coefficients(read_pedigree(frame, {}), "").inbreeding.values())

    book = pd.read_csv(shared / "data" / "gazelle-pedigree.csv").drop(columns="eeza_id")
    shuffled = book.sample(frac=1, random_state=1).rename(columns={"id": "STUD"})
    with pytest.warns(Notice, match="'STUD' was used as the id"):
        assert total(shuffled.assign(ID=range(1, len(book) + 1))) == pytest.approx(total(book))


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        (
            "id,Rufname,dam,sire",
            "1,Luna,, | 2,Otto,, | 3,Ada,Luna,Otto | 4,Bo,Luna,Otto | 5,,Ada,Bo",
        ),
        ("name,chip,dam,sire", "A,071,, | B,072,, | C,073,71,72 | D,074,71,72 | E,075,73,74"),
        ("name,No,dam,sire", "A,1,, | B,2,, | C,3,1,2 | D,4,1,2 | E,5,3,4"),
        ("name,SB,dam,sire", "Pup,7,, | Pup,8,, | C,9,7,8 | D,10,7,8 | E,11,9,10"),
        ("id,SB,dam,sire", "1,4,2,1 | 2,3,2,1 | 3,2,, | 4,1,, | 5,5,3,4"),
    ],
)
def test_parents_are_found_in_the_column_that_fits(header, rows):
    with pytest.warns(Notice, match=f"'{header.split(',')[1]}' was used"):
        assert last_inbreeding(rows, header) == 0.25


def test_parents_named_in_two_ways_stop_until_the_user_chooses():
    rows = "1,Luna,, | 2,Otto,, | 3,Ada,1,2 | 4,Bo,1,Otto | 5,Cy,3,4"
    with pytest.raises(InputError, match="'id' or to 'call'"):
        last_inbreeding(rows, "id,call,dam,sire")
    assert last_inbreeding(rows, "id,call,dam,sire", id="id") == 0.125


@pytest.mark.parametrize(
    ("extra", "cells"),
    [("row", "1 2 3 4 5"), ("mate", "2 1 5 4 -"), ("litter", "- - 1 1 2"), ("kg", "31 38 29 4 35")],
)
def test_other_columns_are_no_rivals(extra, cells):
    rows = zip(["1,,", "2,,", "4,1,2", "5,1,2", "7,4,5"], cells.split(), strict=True)
    assert last_inbreeding(" | ".join(map(",".join, rows)), f"{PEDIGREE},{extra}") == 0.25


@pytest.mark.parametrize("word", ["inconnu", "ONBEKEND", "no data", "(none)", "9999", "-2", "xx"])
def test_a_word_unlike_the_ids_stops_until_it_has_a_row(word):
    with pytest.raises(InputError, match=r"has no row.*father of 2 animals"):
        last_inbreeding(half_siblings(word))
    assert last_inbreeding(f"{word},, | {half_siblings(word)}") == 0.125


@pytest.mark.parametrize("word", ["Desconocido", "Not found", "不明", "MULT1"])
def test_a_shared_parent_that_may_be_real_stops_until_it_has_a_row(word):
    with pytest.raises(InputError, match=f"'{word}' has no row"):
        last_inbreeding(half_siblings(word))
    assert last_inbreeding(f"{word},, | {half_siblings(word)}") == 0.125


@pytest.mark.parametrize("word", ["#Н/Д", "#N/B", "#YOK"])
def test_not_available_in_any_language(word):
    with pytest.warns(Notice, match=word):
        assert last_inbreeding(half_siblings(word)) == 0


def test_a_numbered_stand_in_shows_by_its_mates():
    rows = [f"F{n},, | P{n},F{n},X0" for n in range(1, 9)]
    with pytest.raises(InputError, match="'X0' has no row, but is the father of 8 animals by 8"):
        last_inbreeding(" | ".join(rows))


@pytest.mark.parametrize("father", ["*1", "M17"])
def test_unsampled_parents_are_real(father):
    assert last_inbreeding(f"M2,, | {half_siblings(father)}") == 0.125


@pytest.mark.parametrize(
    ("own", "written"), [("M-01", "m 1"), ("José", "Jose"), ("Big Bo", "BigBo"), ("WF_7", "WF07")]
)
def test_another_spelling_is_the_same_animal(own, written):
    with pytest.warns(Notice, match=f"took '{written}' for '{own}'"):
        assert last_inbreeding(f"{own},, | A,,{own} | B,,{written} | C,A,B") == 0.125


@pytest.mark.parametrize(
    ("own", "written"), [("1-12", "11-2"), ("F12", "F13"), ("1", "#1"), ("राम", "रीमा")]
)
def test_other_numbers_are_other_animals(own, written):
    assert last_inbreeding(f"{own},, | A,,{own} | B,,{written} | C,A,B") == 0


@pytest.mark.parametrize(
    ("own", "written"),
    [("Bruno", "Burno"), ("W012", "WO12"), ("W12", "12"), ("Otto", "prob. Otto")],
)
def test_a_slip_stops(own, written):
    with pytest.raises(InputError, match=f"'{written}' has no row.*Did you mean '{own}'"):
        last_inbreeding(f"{own},, | A,,{written}")


@pytest.mark.parametrize(
    ("father", "message"),
    [
        ("(Otto)", "same animal as 'Otto'"),
        ("Otto*", "same animal as 'Otto'"),
        ("maybe Otto?", "may be 'Otto'"),
        ("Otto/Rex", "several animals"),
        ("Otto or Rex", "several animals"),
        ("#WERT!", "spreadsheet's error"),
        ("=A2", "is a formula"),
        ('"9,85E+14"', "lost digits"),
        ("985121000000000", "lost digits"),
    ],
)
def test_a_doubtful_parent_stops(father, message):
    with pytest.raises(InputError, match=message):
        last_inbreeding(f"Otto,, | Rex,, | A,,{father} | B,,{father}")


def test_a_parent_column_in_another_language_is_found_by_its_values():
    rows = "Luna,F,, | Otto,M,, | Ada,F,Luna,Otto"
    with pytest.raises(InputError, match=r"'padre' holds the ids.*--column father="):
        last_inbreeding(rows, "id,sex,mother,padre")
    assert last_inbreeding(rows, "id,sex,mother,padre", father="") == 0


@pytest.mark.parametrize(
    ("column", "cells", "role"),
    [
        ("death date", ("", "2023-01-05"), "alive"),
        ("dead", ("0", "1"), "alive"),
        ("fate", ("resident", "shot 2021"), "alive"),
        ("status", ("A", "D"), "alive"),
        ("hybrid", ("no", "yes"), "ancestry"),
        ("Anteil", ("1", "0.75"), "ancestry"),
        ("class", ("wolf", "hybrid"), "ancestry"),
        ("qw", ("0.99", "0.71"), "ancestry"),
    ],
)
def test_an_unread_column_that_changes_the_answer_stops(column, cells, role):
    with pytest.raises(InputError, match=f"'{column}'.*--column {role}= "):
        population(PAIR.format(*cells), f",{column}")
    assert len(population(PAIR.format(*cells), f",{column}", **{role: ""})) == 2


@pytest.mark.parametrize(
    ("column", "cells"),
    [
        ("coat", ("grey", "")),
        ("kg", ("31", "")),
        ("dead", ("no", "no")),
        ("status", ("alpha", "pup")),
    ],
)
def test_harmless_columns_are_quiet(column, cells):
    assert population(PAIR.format(*cells), f",{column}")["Otto"].alive


def test_life_and_death_in_another_language():
    with pytest.warns(Notice, match="'Zustand' was read as 'alive'"):
        assert not population(PAIR.format("lebend", "tot"), ",Zustand")["Otto"].alive


def test_a_pack_with_no_breeder_may_be_no_pack():
    def pack(name):
        return population(f"Luna,F,4,North,yes | Kai,F,2,{name},no")["Kai"].pack

    for name, cause in [
        ("keines", "'keines' has no breeder"),
        ("Nroth", "Did you mean 'North'"),
        ("Unbekannt", "has no breeder"),
    ]:
        with pytest.raises(InputError, match=cause):
            pack(name)
    with pytest.warns(Notice, match="for no pack"):
        assert pack("n.d.") is None
    assert population("Luna,F,4,North,yes, | Kai,F,2,South,no,no", ",disp")["Kai"].pack == "South"


def test_a_blank_ancestry_passes_down_the_generations():
    rows = "C,F,1,,,B,X, | B,F,3,,,A,, | A,F,6,,,,,0.5 | D,M,2,,,,Y,"
    with pytest.warns(Notice, match="empty ancestry"):
        start = read_population(table(f"{POPULATION},mother,father,ancestry", rows), {})
    found = {animal.name: animal.ancestry for animal in start.animals if animal.alive}
    assert found == {"A": 0.5, "B": 0.75, "C": 0.875, "D": 1}
    assert start.account.facts["Living animals taken as pure wolves"] == 1
