"""Finding the table and its columns in a text file."""

import pytest

from wolfabm._errors import InputError, Notice
from wolfabm._io.columns import parse_column_options
from wolfabm._io.grid import read_grid
from wolfabm._io.source import InputFile
from wolfabm._io.table import read_table

pytestmark = pytest.mark.filterwarnings("error")

CLEAN = "id,mother,ancestry\nA,,0.5\nB,A,0.75\n"
ROWS = [("A", None, 0.5), ("B", "A", 0.75)]


def file(text):
    return InputFile("f.csv", text.encode())


def read(text, **columns):
    optional = {"mother": ["dam", "mum"], "ancestry": []}
    table = read_table(file(text), ["id"], optional, columns=columns)
    return [(r.text("id"), r.text("mother", None), r.number("ancestry", None)) for r in table]


FORMS = {
    "clean": CLEAN,
    "semicolons": "id;mother;ancestry\nA;;0,5\nB;A;0,75",
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "declared": "sep=:\n" + CLEAN.replace(",", ":"),
    "spaces": "  id  mother ancestry\n  A   NA\t0,5\n  B   A  0,75\n",
    "quoted decimal commas": 'id,mother,ancestry\nA,,"0,5"\nB,A,"0,75"\n',
    "stray spaces": ' ID , Dam\xa0,"Ancestry" \n A ,  , 0.5\n "B" , A\u200b, 0.75 \n',
    "titles": "Wolves, by pack, 2024\nid\n\n# id of the mother\n" + CLEAN,
    "empty rows and columns": ",,,,\n,id,,mother,ancestry\n\n,A,,,0.5\n,,,,\n,B,,A,0.75,,\n",
    "short rows": "ancestry,id,mother\n0.5,A\n0.75,B,A\n",
    "write.csv": '"","id","mother","ancestry"\n"1","A",NA,0.5\n"2","B","A",0.75\n',
    "write.table": '"id" "mother" "ancestry"\n"7" "A" NA 0.5\n"9" "B" "A" 0.75\n',
    "printed by R": "  id mother ancestry\n1  A   <NA>     0.50\n2  B      A     0.75\n",
    "joined files": "id,mother,ancestry\nA,,0.5\nid,mother,ancestry\nB,A,0.75\n",
    "markdown": "```\n|id|mother|ancestry|\n|---|---|---|\n|A||0.5|\n|B|A|0.75|\n```\n",
    "lines in one cell": '"id,mother,ancestry"\n"A,,0.5"\n"B,A,0.75"\n',
    "remarks": 'id,mother,Ancestry (0-1),other\nA,,50%,"seen; shy,\nand thin"\nB,A,75%,a;b;c\n',
    "exact name wins": "id,dam,Mother,ancestry\nA,X,,0.5\nB,X,A,0.75\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_rows(form):
    assert read(FORMS[form]) == ROWS


@pytest.mark.parametrize(
    "footer", ["Total,,1.25", "Source: Smith, 2020", "(2 rows)", "# C,A,1", "Kept by the park,,"]
)
def test_a_footer_is_skipped_with_a_notice(footer):
    with pytest.warns(Notice, match="line 5: skipped"):
        assert read(f"{CLEAN}\n{footer}\n") == ROWS


@pytest.mark.parametrize("name", ["Luna", "Old Grey", "#1", "Summer"])
def test_a_last_row_with_only_a_name_is_no_footer(name):
    assert read(f"{CLEAN}\n{name}\n") == [*ROWS, (name, None, None)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" \n,,\n", "f.csv is empty"),
        ("1,2\n3,4\n", "line 1: there is no header.*: id"),
        ("wolf,mother\nA,B\n", "no column 'id' among 'wolf', 'mother'.*--column id="),
        ("id,dam,mum\nA,B,C\n", r"'dam' \(column 2\) and 'mum' \(column 3\) could each be"),
        ("id,id\nA,B\n", "Rename or remove one"),
        ("id,ancestery\nA,1\n", "is the column 'ancestery' meant to be 'ancestry'"),
        ("id,ancestry\n1,0,5\n2,0,7\n", "line 2: there are 3 cells, but the header has 2"),
        ("id mother ancestry\nA NA 1\nB 1\nC A 1\n", "line 3: there are 2 cells.*write NA"),
        ('id,mother\nA,B\nC,"D\nE,F\n', "line 3: a quotation mark"),
        ('id,mother\nA,"B', "line 2: a quotation mark"),
        ('id,mother,note\nA,B,"\nC,D,"\n', "line 2: a quotation mark"),
        ('id,note,ancestry\nA,"x\ny",1\n\nB,,much\n', "line 5, column 'ancestry': 'much'"),
        ("id,mother\nA,#REF!\n", "line 2, column 'mother': #REF!"),
        ("id,mother\n,A\n", "line 2, column 'id': the cell is empty"),
    ],
)
def test_bad_tables_are_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_the_user_can_name_a_column_or_none():
    assert read("Tier,mother,Mutter\nB,X,A\n", id="tier", Mother="Mutter") == [("B", "A", None)]
    assert read("id,ancestery\nA,old\n", ancestry="") == [("A", None, None)]


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"mother": "Muter"}, "no column 'Muter'.*Did you mean 'Mutter'"),
        ({"mothr": "Mutter"}, "Did you mean 'mother'"),
        ({"mother": "Mutter", "id": "Mutter"}, "named twice"),
    ],
)
def test_bad_column_names_are_refused(columns, message):
    with pytest.raises(InputError, match=message):
        read("id,Mutter\nB,A\n", **columns)


def test_column_options():
    assert parse_column_options(["mother=a=b", "sex="]) == {"mother": "a=b", "sex": ""}
    with pytest.raises(InputError, match="mother=Mutter"):
        parse_column_options(["Mutter"])


def test_a_column_that_may_be_ours_stops_unless_it_is_empty():
    with pytest.raises(InputError, match="'dog ancestry' meant to be 'ancestry'"):
        read("id,dog ancestry\nA,0.1\n")
    assert read("id,dog ancestry\nA,0.1\n", ancestry="") == [("A", None, None)]
    assert read("id,dog ancestry\nA,\n") == [("A", None, None)]


def test_a_heading_is_found_by_its_words():
    assert read("ID number,Dam No.,ancestry_of_the_wolf\nA,,0.5\nB,A,0.75") == ROWS
    assert read("id,dam location,ancestry\nA,Zoo,0.5") == ROWS[:1]


def test_a_unit_that_changes_the_meaning_is_not_dropped():
    with pytest.raises(InputError, match="no column 'age'"):
        read_table(file("id,Age (months)\nA,14\n"), ["age"])


@pytest.mark.parametrize(
    "text", ["Draws\nb,a\n2,0.5\n3,1\n", "b a\n2 0,5\n3 1,0\n", "Rates,,\nb,a,\n2,0.5,\n3,1,\n"]
)
def test_columns_need_not_be_known_beforehand(text):
    table = read_table(file(text))
    assert (table.header, len(table)) == (("b", "a"), 2)
    assert [row.number("A") for row in table] == [0.5, 1]
    assert table.unread == ("b",)
    assert not table.has("c")
    with pytest.raises(InputError, match="no column 'c'"):
        next(iter(table)).number("c", None)


def test_a_header_in_two_rows():
    assert read_table(file("When,Rain,\nyear,a,b\n1990,1,2\n")).header == ("year", "a", "b")


def test_a_row_makes_errors_that_name_its_place():
    [row] = read_table(file("\nid,DAM\nB,A\n"), {"mother": ["dam"]})
    assert str(row.error("too young.", "mother")) == "f.csv, line 3, column 'DAM': too young."


@pytest.mark.parametrize("separator", [" ", "\t", ",", ";"])
def test_the_grid_keeps_leading_zeros(separator):
    grid = read_grid(file(f"0010{separator}3\n\n0110{separator}1\n"))
    assert [(line.number, line.filled) for line in grid.lines] == [
        (1, ["0010", "3"]),
        (3, ["0110", "1"]),
    ]


def test_field_tables(shared):
    culls = read_table(shared / "data/france-counts-and-culls.csv", {"quota": ["harvest"]})
    assert [row.whole_number("quota") for row in culls][-1] == 204
    assert len(read_table(shared / "data/salamander-posterior.csv")) == 500
    histories = read_grid(shared / "data/apennine-wolves-histories.txt").lines
    assert [len(line.cells) for line in histories] == [5] * 39
