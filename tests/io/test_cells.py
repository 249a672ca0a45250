"""Numbers, words and dates as people write them."""

from datetime import date

import pytest

from wolfabm._errors import InputError
from wolfabm._io.source import InputFile
from wolfabm._io.table import read_table


def column(kind, *cells, separator=";", **options):
    text = "".join(f"a{separator}{cell}\n" for cell in ("x", *cells))
    table = read_table(InputFile("f.csv", text.encode()), ["x"])
    return [getattr(row, kind)("x", **options) for row in table]


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("0,125", 0.125),
        (".5", 0.5),
        ("−2", -2),
        ("1,5E-03", 0.0015),
        ("12,5 %", 0.125),
        ("1\u202f234,5", 1234.5),
        ("1'234", 1234),
        ("1.234,5", 1234.5),
        ("1,234,567", 1234567),
        ("１２", 12),
    ],
)
def test_numbers(cell, value):
    assert column("number", cell) == [value]


def test_other_numbers_settle_what_a_mark_means():
    assert column("number", "1,234", "0,5") == [1.234, 0.5]
    assert column("number", "1,234", "0.5") == [1234, 0.5]
    assert column("number", "1.234", "0,5") == [1234, 0.5]
    assert column("number", "1.234", separator=",") == [1.234]


def test_words():
    assert column("yes_no", "Yes", "FALSE", "1.0", "Sì", "NA", default=None) == [
        *(True, False, True, True, None)
    ]
    choices = {"A+": ["first class"], "A-": []}
    assert column("choice", "A-", "First_Class", choices=choices) == ["A-", "A+"]
    assert column("whole_number", "3,0", "1e3") == [3, 1000]


@pytest.mark.parametrize(
    "cell",
    [
        "2024-03-14",
        "2024/3/14 08:30",
        "2024-03-14T08:30:00Z",
        "20240314",
        "14.03.2024",
        "3/14/24 8:30 PM",
        "14-Mar-24",
        "14MAR2024",
        "Thursday, March 14th, 2024",
        "14. März 2024",
        "14 de marzo de 2024",
    ],
)
def test_dates(cell):
    assert column("date", cell) == [date(2024, 3, 14)]


def test_the_order_of_a_date_comes_from_its_column_or_the_user():
    assert column("date", "01/02/2024", "13/02/2024")[0] == date(2024, 2, 1)
    assert column("date", "01/02/2024", "02/13/2024")[0] == date(2024, 1, 2)
    assert column("date", "01/02/99", "2024-03-04", order="mdy") == [
        date(1999, 1, 2),
        date(2024, 3, 4),
    ]


@pytest.mark.parametrize(
    ("kind", "cells", "message"),
    [
        ("number", ["1,234"], "two ways. Write 1234 .* or 1,2340"),
        ("number", ["1.234"], "two ways"),
        ("number", ["1,234", "0,5", "0.5"], "two ways"),
        ("number", ["inf"], "not a number"),
        ("number", ["1_000"], "not a number"),
        ("number", ["1e999"], "too large"),
        ("number", ["NA"], "gives no value"),
        ("whole_number", ["2.5"], "not a whole number"),
        ("yes_no", ["-1"], "Write yes or no"),
        ("date", ["01/02/2024", "2024-02-13"], "2024-01-02 or 2024-02-01"),
        ("date", ["13/02/2024", "02/13/2024"], "one order"),
        ("date", ["2023-02-29"], "not a date"),
        ("date", ["45365"], "Format the column as dates"),
    ],
)
def test_bad_cells_name_their_place_and_value(kind, cells, message):
    with pytest.raises(InputError, match=f"f.csv, line 2, column 'x': '{cells[0]}' .*{message}"):
        column(kind, *cells)


def test_a_date_must_follow_the_stated_order():
    with pytest.raises(InputError, match="order that was stated"):
        column("date", "13/02/2024", order="mdy")
    with pytest.raises(InputError, match="Choose from: dmy"):
        column("date", "13/02/2024", order="day")
