"""Histories, MARK files and samples, in the forms in which people save them."""

import contextlib
import datetime
import random

import openpyxl
import pytest

from wolfabm._errors import InputError, Notice
from wolfabm._recapture.histories import spell
from wolfabm.recapture import read_histories

pytestmark = pytest.mark.filterwarnings("ignore::wolfabm._errors.Notice")

HISTORIES = ["0103", "2030", "0033", "1300"]
SAMPLES = """animal,date,q,pack,dog_marker
W1,2015-08-14,0.998,North,no
W2,2015-09-30,0.85,South,no
W1,2015-10-01,0.998,north,no
W1,2015-11-23,,North,no
W3,2015-12-05,0.993,South,
W2,2016-03-30,0.85,South,no
W4,2016-02-11,0.999,,yes
"""
MARK = "/* two\ngroups */\n1101 1 0 ;\n0110 /* here too */ 0\n 2; 1000 -1 3;\n"


def lay_out(separator, header=None, before=""):
    rows = [before.format(n=n) + separator.join(row) for n, row in enumerate(HISTORIES, 1)]
    return "\n".join([header, *rows] if header else rows) + "\n"


@pytest.fixture
def read(tmp_path):
    def run(content, name="data.csv", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_histories(tmp_path / name, **options)

    return run


def spelled(histories):
    return [spell(row) for row in histories.events]


@pytest.mark.parametrize(
    "content",
    [
        *(lay_out(separator) for separator in ("", " ", "\t", ",", ";", " , ", ".0,")),
        lay_out("", "ch"),
        lay_out("", "My wolves"),
        lay_out("", "ID;History", "W{n};"),
        lay_out("", "wolf,encounters", "W{n},'"),
        lay_out("", None, "W{n} "),
        lay_out(",", None, "W{n},"),
        lay_out(",", None, "{n},"),
        lay_out(",", "1,2,3,4"),
        lay_out(",", "2015,2016,2017,2018"),
        lay_out(",", "id,1,2,3,4", "{n},"),
        lay_out(",", "id,sex,t1,t2,t3,t4", "W{n},1,"),
        lay_out(",", "Aug,Oct,Dec,Feb"),
        lay_out(",", "id,2015-08-01,2015-10-01,2015-12-01,2016-02-01", "W{n},"),
        lay_out(",", '"","V1","V2","V3","V4"', '"{n}",'),
        lay_out(" ", '"V1" "V2" "V3" "V4"', '"{n}" '),
        lay_out("\t", "Wolf survey 2023"),
        lay_out(" ", "# 1 wolf, 2 hybrid"),
        lay_out(";", "Survey 2021;;;;\n\nid;a;b;c;d", "W{n};") + ";;;;\nTotal;3;4;6;6\n",
        lay_out(",", "id,a,b,c,d", "W{n},").replace("0", ""),
        lay_out(",", "id,a,b,c,d", "W{n},").replace("\n", "\r\n").encode("utf-16"),
        lay_out("", "id,history", "Lupà{n},").encode("cp1252"),
        lay_out("").encode("utf-8-sig"),
        "t4,t3,t2,t1\n" + "".join(",".join(row[::-1]) + "\n" for row in HISTORIES),
    ],
)
def test_layouts_give_the_same_histories(read, content):
    histories = read(content)
    assert spelled(histories) == HISTORIES
    assert histories.animals == 4


def test_ids_packs_and_counts(read):
    histories = read("id,pack,history,freq\nA,North,101,2\nB,north.,020,-1\nC,,330,1\n")
    assert histories.ids == ("A", "B", "C")
    assert histories.groups == ("North", "North", "unknown")
    assert histories.counts.tolist() == [2, -1, 1]
    assert spelled(read(histories.to_frame().to_csv(index=False))) == ["101", "020", "330"]


def test_counts_with_thousands(read):
    assert read("ch;count\n101;1.250\n110;3\n").animals == 1253
    with pytest.raises(InputError, match="two ways"):
        read("ch;count\n101;1.000\n110;3\n")


def test_months_that_wrap_keep_their_order(read):
    assert spelled(read(lay_out(",", "m11,m12,m1,m2"))) == HISTORIES


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([["id", "history"], ["A", "011"], ["B", "200"]], ["011", "200"]),
        ([[0, 1, 1], [2, 0, 0]], ["011", "200"]),
        (
            [
                ["animal", "date", "q"],
                ["A", datetime.date(2020, 1, 2), 0.5],
                ["A", datetime.datetime(2020, 5, 1, 9), 0.5],
            ],
            ["203"],
        ),
    ],
)
def test_workbooks(tmp_path, rows, expected):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(tmp_path / "data.xlsx")
    assert spelled(read_histories(tmp_path / "data.xlsx")) == expected


@pytest.mark.parametrize(
    "content",
    [
        "1 0 1 2\n0 1 1 1\n0 2 0 1\n",
        "1 0 1 12\n0 1 1 40\n0 2 0 1\n",
        "t1,t2,t3,x\n1,0,1,2\n0,1,1,1\n0,2,0,1\n",
        "a,b,c,n\n1,0,1,2\n0,1,1,0\n0,2,0,1\n",
    ],
)
def test_a_column_that_may_be_a_count_is_asked_about(read, content):
    with pytest.raises(InputError, match="may be a count of animals or an occasion") as refusal:
        read(content)
    name = str(refusal.value).split('count="')[1].split('"')[0]
    counted = read(content, columns={"count": name})
    assert counted.events.shape[1] == 3 and counted.animals > len(counted.events)
    assert spelled(read(content, occasion_columns="1:3")) == ["101", "011", "020"]


def test_the_user_can_say_that_it_is_an_occasion(read):
    assert spelled(read("1 0 1\n0 1 1\n", occasion_columns="1:3")) == ["101", "011"]


def test_a_span_with_no_occasion_in_it_is_refused(read):
    with pytest.raises(InputError, match="'1:2', but those columns are empty or hold the id"):
        read("id,group,a,b,c\nx,wolf,1,0,1\ny,hybrid,0,1,1\n", occasion_columns="1:2")


def test_histories_with_no_detection_are_dropped_with_a_notice(read):
    with pytest.warns(Notice, match=r"dropped 1 history with no detection \(line 3\)"):
        assert read("id,ch\nA,101\nB,000\nC,020\n").ids == ("A", "C")


def test_mark_file(read):
    histories = read(MARK, "data.inp", groups=["males", "females"])
    assert spelled(histories) == ["1101", "0110", "1000", "1000"]
    assert histories.groups == ("males", "females", "males", "females")
    assert histories.counts.tolist() == [1, 2, -1, 3]
    assert read(MARK, "renamed.txt").groups == ("1", "2", "1", "2")


def test_mark_covariates_are_not_groups(read):
    assert read("101 1 0.5;\n011 2 1;", "a.inp").animals == 3
    with pytest.raises(InputError, match="Say how many groups"):
        read("101 1 0;\n011 2 1;", "a.inp")
    assert [read("101 1 0;\n011 2 1;", "a.inp", groups=n).animals for n in (1, 2)] == [3, 4]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, ["1300", "2003", "0030", "0002"]),
        ({"rule": "a"}, ["1300", "2003", "0010", "0002"]),
        ({"rule": (0.8, 0.9)}, ["1300", "3003", "0010", "0002"]),
        ({"rule": "0.999"}, ["2300", "2003", "0020", "0002"]),
        ({"assignment": "every"}, ["1100", "2002", "0030", "0002"]),
        ({"period": "3 months"}, ["130", "203", "030", "002"]),
        ({"period": "100d"}, ["130", "203", "030", "020"]),
        ({"start": "2015-09-15"}, ["2003", "1300", "0300", "0020"]),
    ],
)
def test_samples_are_pooled_and_classed(read, options, expected):
    assert spelled(read(SAMPLES, **options)) == expected


def test_samples_in_another_country_s_spelling(read):
    text = (
        "Individual;Date;Qw;Pack\nW1;14/08/2015;0,998;A\nW1;01/10/2015;0,998;A\nW2;2/9/2015;85%;\n"
    )
    histories = read(text)
    assert spelled(histories) == ["13", "20"]
    assert histories.occasions == ("2015-08-01", "2015-10-01")
    assert histories.groups == ("A", "unknown")


def test_a_date_that_reads_two_ways_needs_its_order(read):
    text = "animal,date,q\nA,01/02/2020,0.5\nA,01/04/2020,0.5\n"
    with pytest.raises(InputError, match=r"line 2.*2020-01-02 or 2020-02-01"):
        read(text)
    assert [spelled(read(text, date_order=order)) for order in ("dmy", "mdy")] == [["23"], ["2"]]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.txt", "101\n041\n110\n", "line 2: unknown code '4' at occasion 2"),
        ("a.txt", "1O1\n011\n110\n", "line 1: unknown code 'O'"),
        ("a.txt", "1 0 1\n0 1 0\n1 1 x\n1 0 0\n", "line 3: unknown code 'x'"),
        ("a.txt", "1 0 1\n0 1 0\n1 1 7\n1 0 0\n", "line 3: unknown code '7'"),
        ("a.txt", "1 0 1\n0 1\n1 1 0\n", "line 2: histories are of unequal length"),
        ("a.csv", "1,0,1\n0,1,0,1\n1,1,0\n", "line 2: histories are of unequal length"),
        ("a.csv", "a,b,c\n1,0,1\n0,1\n1,1,0\n", "line 3: an empty cell at occasion 3"),
        ("a.csv", "id,ch\nA,1010\nB,11\nC,1\n", "line 3: .*unequal length.*leading zeros"),
        ("a.txt", "1010\n1\n1\n2\n", "line 2: .*unequal length.*leading zeros"),
        ("a.csv", "id,ch\nA,101\nA,011\n", "line 3: 'A' is also on line 2"),
        ("a.csv", "id,ch\nA,101\nB,\n", "line 3: the history is missing"),
        ("a.csv", "ch,count\n101,1.5\n", "line 2: the count is 1.5"),
        ("a.txt", "101 3\n011 1\n", "column 2 may be a count"),
        ("a.csv", "id,history\n", "no rows"),
        ("a.txt", "Some notes\nand no data\n", "no rows|no histories"),
        ("a.inp", "101 1;\n011 1\n110 1;\n100 1;", "line 2: .*missing semicolon"),
        ("a.inp", "101 1;\n011 1\n", "line 2: .*has no end"),
        ("a.inp", "101 1;\n/* note\n011 1;", "line 2: a comment is not closed"),
        ("a.inp", "101 1;\n11 1;", "line 2: .*leading zeros"),
        ("a.inp", "101;\n011;", "line 1: the history has no count"),
        ("a.inp", "101 1;\n011 0.5;", "line 2: the count '0.5'"),
        ("a.csv", SAMPLES + "W1,2016-01-01,0.5,,\n", "line 9.*'W1' is classed both ways.*line 2"),
        ("a.csv", SAMPLES + "W-1,2016-01-01,0.998,,\n", "line 9.*look like one animal"),
        ("a.csv", SAMPLES + "W5,2016-01-01,99.8,,\n", "line 9.*from 0 to 1"),
        ("a.csv", SAMPLES + "W5,2106-01-01,0.5,,\n", "line 9.*limit of 200 occasions"),
        ("a.csv", "animal,date\nA,2020-01-01\n", "no column 'q'"),
    ],
)
def test_bad_files_name_the_row(read, name, content, message):
    with pytest.raises(InputError, match=f"{name}.*({message})"):
        read(content, name)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.txt", lay_out(" ")),
        ("a.txt", lay_out("")),
        ("a.csv", lay_out(",", "id,pack,count,t1,t2,t3,t4", "W{n},North,2,")),
        ("a.csv", lay_out("", "id;history", "W{n};")),
        ("a.inp", MARK),
        ("a.csv", SAMPLES),
    ],
)
def test_fuzzed_files_are_read_or_refused(read, name, content):
    rng = random.Random(content)
    pieces = [
        *"0123459 ,;\t\n\"'.-#*/",
        "/*",
        "*/",
        "NA",
        "1e999",
        "9" * 30,
        "é",
        "²",
        "٣",
        "",
        "id",
    ]
    accepted = 0
    for _ in range(250):
        text = content
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(text) + 1)
            text = text[:at] + rng.choice(pieces) + text[at + rng.choice([0, 1, 1, 5, 30]) :]
        with contextlib.suppress(InputError):
            events = read(text, name).events
            assert events.any(axis=1).all() and 0 <= events.min() <= events.max() <= 3
            accepted += 1
    assert 0 < accepted < 250
