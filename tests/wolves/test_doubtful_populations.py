import pytest

from wolfabm import InputError, InputFile, Notice
from wolfabm._wolves.start.reading.wolf_table import read_population


def read(column, *rows):
    text = "\n".join([f"id,sex,age,pack,breeder,{column}", *rows])
    return read_population(InputFile("w.csv", text.encode()), {})


@pytest.mark.parametrize(
    ("column", "rows", "cause"),
    [
        ("father", ["a,F,0,A,no,"], "add 1 to every age"),
        ("father", ["Bruno,M,5,A,yes,", "b,F,1,A,no,Brunno"], "line 3.*Did you mean 'Bruno'"),
        ("father", ["a,F,3,0,no,", "b,M,3,,no,"], "pack 0 has no breeder"),
        ("ancestry", ["a,F,3,,no,1", "b,M,3,,no,0.75", "c,M,3,,no,"], "line 4.*is not given"),
        ("ancestry", ["a,F,3,,no,?", "b,M,3,,no,0.75"], "line 2.*is not given"),
        ("Fate", ["a,F,3,,no,", "b,M,3,,no,roadkill"], "'Fate' has 'roadkill'"),
        ("Cause", ["a,F,3,,no,", "b,M,3,,no,shot illegally"], "'Cause' has 'shot illegally'"),
        ("genetic class", ["a,F,3,,no,P", "b,M,3,,no,F1"], "has 'F1'"),
        ("Proportion of dog ancestry", ["a,F,3,,no,25"], "percentage, write 0.25"),
        ("Dog ancestry (%)", ["a,F,3,,no,0.5"], "a share or a percentage"),
        ("Tila", ["a,F,3,,no,vivo", "b,M,3,,no,atropellado"], "'Tila' has 'atropellado'"),
        ("Typ", ["a,F,3,,no,Wolf", "b,M,3,,no,Mischling"], "'Typ' has 'Mischling'"),
        ("Hundeanteil", ["a,F,3,,no,0", "b,M,3,,no,0.25"], 'dog_ancestry="Hundeanteil"'),
        ("Hundeanteil", ["a,F,3,,no,0%", "b,M,3,,no,25%"], 'dog_ancestry="Hundeanteil"'),
        ("ancestry", ["a,F,3,,no,0", "b,M,3,,no,0.25"], "Is it the share that is dog"),
        ("ancestry,dog share", ["a,F,3,,no,0.9,0.25"], "do not add up to 1"),
        ("Mutter", ["W1,F,3,,no,W90", "W2,M,3,,no,W90"], "'Mutter' holds the ids"),
    ],
)
def test_a_likely_slip_stops(column, rows, cause):
    with pytest.raises(InputError, match=cause):
        read(column, *rows)


def test_an_unknown_ancestry_gets_a_note():
    with pytest.warns(Notice, match="taken as 1"):
        read("ancestry", "a,F,3,A,yes,NA")


@pytest.mark.filterwarnings("error")
def test_the_extra_columns_of_a_studbook_are_quiet():
    start = read(
        "birth date,birthplace,site,inbreeding,MK,kg,chip,collar,last seen alive,rearing,notes",
        "Luna,F,4,A,yes,2020-05-01,Berlin,North,0,0.21,31,9851,C12,2024-01-05,Parent,fed by a dog",
        "Otto,M,5,A,yes,2019-05-01,,North,0.125,0.18,38.5,9852,,2024-01-07,Hand,",
    )
    assert [(animal.alive, animal.ancestry) for animal in start.animals] == [(True, 1)] * 2


def test_values_of_q_that_may_be_of_the_dog_cluster():
    wolves = InputFile("w.csv", b"id,sex,age,pack,breeder\nW-1,F,3,,no")

    def ancestry(text):
        start = read_population(wolves, {}, q_values=InputFile("q.csv", text))
        return start.animals[0].ancestry

    with pytest.raises(InputError, match="more dog than wolf"):
        ancestry(b"id,q\nW-1,0.01")
    assert ancestry(b"id,q wolf\nW-1,0.01") == 0.01
    two = InputFile("w.csv", wolves.content + b"\nW-2,M,3,,no")
    with pytest.raises(InputError, match="'W2' the same animal as 'W-2'"):
        read_population(two, {}, q_values=InputFile("q.csv", b"id,q\nW-1,1\nW2,0.7"))


@pytest.mark.parametrize("word", ["n.d.", "Not sampled"])
def test_a_placeholder_is_no_shared_parent(word):
    animals = read("mother", f"a,F,3,A,yes,{word}", f"b,M,3,A,yes,{word}").animals
    assert [animal.mother for animal in animals] == [None, None]


@pytest.mark.parametrize(("cell", "ends"), [("0.25", None), ("25%", None), ("0..0.5", (0.5, 1))])
def test_the_dog_share_is_the_rest_of_the_wolf_share(cell, ends):
    start = read("dog_ancestry", f"a,F,3,A,yes,{cell}", "b,M,3,A,yes,0")
    assert [(a.ancestry, a.ancestry_range) for a in start.animals] == [(0.75, ends), (1, None)]
    assert start.account.facts["Hybrids (ancestry below 1)"] == "1 of 2: 'a'"
