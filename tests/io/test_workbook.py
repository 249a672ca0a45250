from datetime import date, datetime
from pathlib import Path

import pytest
from openpyxl import Workbook

from wolfabm._errors import InputError
from wolfabm._io.cells import StoredNumber
from wolfabm._io.grid import read_grid
from wolfabm._io.table import read_table

WOLVES = [["id", "pack"], ["A", "North"], ["B", None]]


@pytest.fixture
def workbook(tmp_path):
    def save(edit=lambda book: None, **sheets):
        book = Workbook()
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        edit(book)
        book.save(tmp_path / "f.xlsx")
        return tmp_path / "f.xlsx"

    return save


def packs(path):
    return [row.text("pack", None) for row in read_table(path, ["id", "pack"])]


def test_typed_cells_below_a_title(workbook):
    rows = [
        ["Survey"],
        [],
        [None, "ID", "q", "seen", "ok"],
        [None, 7, 1.234, datetime(2024, 2, 1), True],
    ]
    [row] = read_table(workbook(data=rows), ["id"])
    assert (row["id"], row.number("q"), row.yes_no("ok")) == ("7", 1.234, True)
    assert row.date("seen", order="mdy") == date(2024, 2, 1)
    with pytest.raises(InputError, match=r"f\.xlsx, row 4, column 'seen': '2024-02-01' is a date"):
        row.number("seen")


def test_the_sheet_with_the_columns_is_read(workbook):
    assert packs(workbook(about=[["id", "the name"], ["sex", "F or M"]], data=WOLVES)) == [
        "North",
        None,
    ]


def test_two_fitting_sheets_are_refused_unless_one_is_hidden(workbook):
    sheets = {"old": [["id", "pack"], ["A", "South"]], "new": WOLVES}
    with pytest.raises(InputError, match="sheet 'old' or 'new'"):
        packs(workbook(**sheets))
    path = workbook(lambda book: setattr(book["old"], "sheet_state", "hidden"), **sheets)
    assert packs(path) == ["North", None]


def test_a_merged_cell_belongs_to_each_of_its_rows(workbook):
    assert packs(workbook(lambda book: book["a"].merge_cells("B2:B3"), a=WOLVES)) == ["North"] * 2


def test_a_formula_without_a_result_is_not_taken_for_empty(workbook):
    with pytest.raises(InputError, match=r"'=1\+1' in B2 was never calculated"):
        packs(workbook(a=[["id", "pack"], ["A", "=1+1"]]))


def test_lines_pasted_into_one_column(workbook):
    assert packs(workbook(a=[["id;pack"], ["A;North"]])) == ["North"]


def test_the_grid_tells_where_leading_zeros_may_be_lost(workbook):
    def pad(book):
        book["a"]["A2"].number_format = "0000"

    cells = [line.cells[0] for line in read_grid(workbook(pad, a=[["0011"], [11], [11]])).lines]
    assert cells == ["0011", "0011", "11"]
    assert [isinstance(cell, StoredNumber) for cell in cells] == [False, False, True]


def test_damaged_and_empty_workbooks_are_refused(workbook):
    path = workbook()
    with pytest.raises(InputError, match="is empty"):
        read_table(path)
    path.write_bytes(path.read_bytes()[:500])
    with pytest.raises(InputError, match="is damaged"):
        read_table(path)


def test_rows_that_a_filter_hides_are_asked_about():
    file = Path(__file__).parents[1] / "cases/files/population-filtered-rows.xlsx"
    with pytest.raises(InputError, match="row 4 is hidden"):
        read_table(file)
