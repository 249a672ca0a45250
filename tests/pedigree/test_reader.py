import pytest

from wolfabm._errors import InputError, Notice
from wolfabm._io.source import InputFile
from wolfabm._pedigree.reader import read_pedigree

pytestmark = pytest.mark.filterwarnings("error")


def parents(rows, header="id,mother,father,sex"):
    text = "\n".join([header, *rows.split()])
    animals = read_pedigree(InputFile("p.csv", text.encode()), {}).animals
    return {name: (animal.mother, animal.father) for name, animal in animals.items()}


def test_parents_come_first_and_otherwise_the_file_keeps_its_order():
    found = parents("Z,, C,A,B A,, Y,A,")
    assert list(found) == ["Z", "B", "A", "C", "Y"]
    assert (found["C"], found["Y"]) == (("A", "B"), ("A", None))


@pytest.mark.parametrize(
    "unknown", ["", "0", "0.0", "NA", "n/a", "?", "-", "Unknown", "WILD", "-9"]
)
def test_ways_to_write_an_unknown_parent(unknown):
    assert parents(f"A,{unknown},{unknown}") == {"A": (None, None)}


def test_zero_is_an_animal_if_it_has_a_row():
    with pytest.warns(Notice, match="took '0' for the animal on line 2"):
        assert parents("0,NA,NA 1,0,NA")["1"] == ("0", None)


def test_numbers_as_pandas_and_r_write_them():
    assert parents("7,, 100000,, 8,7.0,1e+05")["8"] == ("7", "100000")


def test_a_parent_spelt_a_little_differently_is_matched_with_a_notice():
    with pytest.warns(Notice, match="line 4, column 'mother': took 'luna' for 'Luna'"):
        assert parents("Luna,, 007,, C,luna,7")["C"] == ("Luna", "007")


def test_one_parent_column_is_enough_but_is_pointed_out():
    with pytest.warns(Notice, match="no column 'father'"):
        assert parents("B,A,2020", "Animal,Dam,Born")["B"] == ("A", None)
    with pytest.raises(InputError, match='--column father="Vater"'):
        parents("B,A,X", "Animal,Dam,Vater")


def test_numbered_sexes_do_not_stop_a_pedigree():
    assert parents("A,0,0,2 B,A,0,1")["B"] == ("A", None)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("", "no animals"),
        ("A,, B,, A,,", "line 4: the id 'A' is repeated from line 2"),
        ("X,, A,A,", "line 3: 'A' is its own ancestor"),
        ("D,C, A,C, B,A, C,B,", r"'A' \(line 3\) > 'B' \(line 4\) > 'C' \(line 5\) > 'A'"),
        ("B,A, C,,A", "line 3, column 'father': 'A' is both a mother and a father.*line 2"),
        ("B,A,A", "both a mother and a father"),
        ("A,,,male B,A,", "line 2, column 'sex': 'A' is male, but is named as a mother on line 3"),
        ("0,0,0 1,0,0", "both as an id and for an unknown parent"),
        ("ab,, AB,, C,Ab,", "'Ab' could be 'ab' or 'AB'"),
    ],
)
def test_bad_pedigrees_are_refused(rows, message):
    with pytest.raises(InputError, match=message):
        parents(rows)
