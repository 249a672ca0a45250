"""Starting from a number of wolves, or from a row a pack."""

from pathlib import Path

import pytest
from builders import check_invariants

import wolfabm
from wolfabm import InputError, InputFile, Notice, WolfModel


def wolves_of(settings=None, rows=None, **options):
    file = InputFile("packs.csv", rows.replace(" ", "\n").encode()) if rows else None
    pop = WolfModel("alps", settings=settings, population=file, **options).population
    check_invariants(pop)
    return pop


@pytest.mark.parametrize(
    "given",
    [{"wolves": n} for n in (2, 3, 83)]
    + [{"packs": 4}, {"packs": 30}, {"wolves": 9, "packs": 4}, {"wolves": 60, "packs": 2}],
)
def test_the_numbers_are_those_asked_for(given):
    for replicate in range(10):
        pop = wolves_of({"start": given}, replicate=replicate)
        check_invariants(pop)
        census = pop.count()
        assert census.items() >= given.items()
        assert 1 <= census["breeding_pairs"] == given.get("packs", census["breeding_pairs"])
        assert census["territories"] <= 30


def test_kin_and_ancestry_are_drawn_as_the_report_says():
    pop = wolves_of({"start.packs": 800, "start.ancestry": "0.75..1", "habitat.max_packs": 800})
    ancestries = sorted(wolf.ancestry for pack in pop.packs for wolf in pack.breeders)
    assert ancestries[::400] == pytest.approx([0.75, 0.8125, 0.875, 0.9375], abs=0.01)
    for pack in pop.packs:
        assert pop.relatedness(*pack.breeders) == 0
        for wolf in pack.subordinates:
            is_young = all(wolf.age <= parent.age - 2 for parent in pack.breeders)
            assert pop.relatedness(wolf, pack.breeding_male) == 0.5 * is_young
            if is_young:
                assert wolf.ancestry == sum(parent.ancestry for parent in pack.breeders) / 2


def test_each_replicate_has_its_own_draw():
    ages = [[w.age for w in wolves_of({"start.wolves": 40}, replicate=r).wolves] for r in (0, 0, 1)]
    assert ages[0] == ages[1] != ages[2]


def test_start_and_population_clear_each_other_and_are_stored(load):
    Path("p.csv").write_text("pack,size\nA,3\n")
    load(
        'years = 1\nreplicates = 2\nstart.wolves = { distribution = "choice", values = [12] }\n'
        '[variants.drawn]\n[variants.packs]\npopulation = "p.csv"'
    )
    first = wolfabm.run("mine.toml", out="out", jobs=1).yearly
    assert list(first.query("year == 0")["wolves"]) == [12, 12, 3, 3]
    page = Path("out/report.html").read_text(encoding="utf-8")
    assert "sampled from a short simulation" in page
    assert list(wolfabm.run("out", jobs=1).yearly["wolves"]) == list(first["wolves"])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('population = "x.csv"\nstart.wolves = 9', "both population and"),
        ("start.ancestry = 0.9", "needs wolves or packs"),
        ("start = { wolves = 7, packs = 4 }", "at least 8 wolves"),
        ("start.wolves = 300", "or about 4. packs, but habitat.max_packs is 30"),
        ('start.packs = { distribution = "uniform", min = 5, max = 40 }', "reaches 40"),
        ("start.wolves = { by_year = [5, 6] }", "year 0 alone"),
        ('start = { wolves = 9, ancestry = "1..0.5" }', "runs backwards"),
        ('start = { wolves = 9, ancestry = "75..100" }', "outside 0 to 1"),
        ('start = { wolves = 9, ancestry = "pure" }', "is no range"),
        ("start = { wolves = 9, ancestry = 75 }", "start.ancestry is 75"),
        ("start = 80", "is a table"),
    ],
)
def test_a_bad_start_is_refused(load, text, words):
    with pytest.raises(InputError, match=words):
        load(text)


def test_a_row_a_pack_gives_its_classes():
    pop = wolves_of(rows="pack,adults,yearlings,pups A,3,1,2 B,1,0,2 C,0,2,0 dispersers,2,1,0")
    a, b, c = pop.packs
    assert sorted(min(wolf.age, 3) for wolf in a.subordinates) == [1, 1, 2, 3]
    assert min(wolf.age for wolf in a.breeders) >= 5
    assert [len(pack.breeders) for pack in pop.packs] == [2, 1, 0]
    assert pop.relatedness(*b.subordinates) == pop.relatedness(*c.members) == 0.5
    assert sorted(wolf.is_adult for wolf in pop.dispersers) == [False, True, True]


def test_a_size_is_filled_up_around_what_is_known():
    pop = wolves_of(rows="Pack;Size;Pups;Ancestry A;6;3;0,5..0,6 B;1;;1 C;9;;80-90%")
    a, b, c = pop.packs
    assert sorted(wolf.is_pup for wolf in a.subordinates) == [False, True, True, True]
    assert (b.size, len(b.breeders), c.size, c.has_pair) == (1, 1, 9, True)
    assert all(0.5 <= w.ancestry <= 0.6 for w in a.members)
    assert all(0.8 <= w.ancestry <= 0.9 for w in c.members)


def test_an_animals_ancestry_can_be_a_range_that_its_pups_follow():
    rows = "id,sex,age,pack,breeder,mother,father,ancestry f,F,4,A,yes,,,0..0.5 m,M,4,A,yes,,,1"
    with pytest.warns(Notice, match="mean of the parents"):
        mother, _, pup = wolves_of(rows=f"{rows} p,F,1,A,no,f,m,").wolves
    assert 0 < mother.ancestry < 0.5 and mother.ancestry != 0.25
    assert pup.ancestry == (mother.ancestry + 1) / 2


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("pack,year,size A,2020,4 A,2021,5", "line 2 too"),
        ("pack,size,adults,yearlings,pups A,9,2,1,1", "add up to 4"),
        ("pack,size ,5 A,4", "no name"),
        ("pack,size A,-1", "cannot be a number of wolves"),
        ("pack,size A,4.5", "whole number"),
        ("pack,size A,4 B,", "no size"),
        ("pack,pups A,4", "needs a column 'size'"),
        ("id,sex,pack,size a,F,A,4", "age"),
    ],
)
def test_a_bad_table_of_packs_is_refused(rows, words):
    with pytest.raises(InputError, match=words):
        wolves_of(rows=rows)


def test_check_knows_a_table_of_packs(cli):
    Path("p.csv").write_text("pack,size\nA,3\nB,6\n")
    assert "a row a pack" in cli("check", "p.csv").stdout
