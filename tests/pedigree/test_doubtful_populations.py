import pytest

from wolfabm import InputError, InputFile, Notice
from wolfabm._pedigree.population import read_population


def read(column, *rows):
    text = "\n".join([f"id,sex,age,pack,breeder,{column}", *rows])
    return read_population(InputFile("w.csv", text.encode()), {})


@pytest.mark.parametrize(
    ("column", "rows", "note"),
    [
        ("father", ["a,F,0,A,no,"], "add 1 to every age"),
        ("father", ["Bruno,M,5,A,yes,", "b,F,1,A,no,Brunno"], "line 3.*Did you mean 'Bruno'"),
        ("ancestry", ["a,F,3,A,yes,NA"], "taken as 1"),
    ],
)
def test_a_likely_slip_gets_a_note(column, rows, note):
    with pytest.warns(Notice, match=note):
        read(column, *rows)


@pytest.mark.parametrize("word", ["n.d.", "Not sampled"])
def test_a_placeholder_is_no_shared_parent(word):
    animals = read("mother", f"a,F,3,A,yes,{word}", f"b,M,3,A,yes,{word}").animals
    assert [animal.mother for animal in animals] == [None, None]


def test_the_dog_share_is_not_mistaken_for_ancestry():
    with pytest.raises(InputError, match="1 minus it"), pytest.warns(Notice):
        read("dog_ancestry", "a,F,3,A,yes,0.25")
