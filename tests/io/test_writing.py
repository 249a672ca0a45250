import csv
import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wolfabm._errors import InputError
from wolfabm._io.table import read_table
from wolfabm._io.writing import check_writable, csv_text, format_rows, unguard, write_text


def test_each_kind_of_value():
    rows = [
        [1, 2.0, 0.1, -0.0, None, float("nan"), True, 'a "b", c'],
        [np.int64(3), np.float64(4), np.float32(0.5), np.nan, np.False_, np.str_("=x"), pd.NA],
        [None],
    ]
    assert format_rows(rows) == '1,2,0.1,0,,,TRUE,"a ""b"", c"\n3,4,0.5,,FALSE,\'=x,\n""\n'
    assert format_rows([]) == ""


@given(st.floats(allow_nan=False))
def test_floats_read_back_exactly(value):
    assert float(format_rows([[value]])) == value


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "'=1"])
def test_formulas_are_guarded(text):
    assert format_rows([[text]]) == f"'{text}\n"


def test_numbers_and_plain_text_are_not_guarded():
    assert format_rows([[-1.5, "-1", "'t Hart", "<b>"]]) == "-1.5,-1,'t Hart,<b>\n"


@given(st.lists(st.text("'=+-@ \t\r\n\",;1a"), min_size=1))
def test_any_text_reads_back(texts):
    [row] = csv.reader(io.StringIO(format_rows([texts]), newline=""))
    assert [unguard(cell) for cell in row] == texts


def test_the_table_reader_reads_our_output(tmp_path):
    path = tmp_path / "new" / "folder" / "out.csv"
    write_text(path, csv_text(["id", "x"], [["=1+1", 1.234], ["Léa", None]]), overwrite=False)
    assert path.read_bytes() == "id,x\n'=1+1,1.234\nLéa,\n".encode()
    rows = [(row.text("id"), row.number("x", None)) for row in read_table(path)]
    assert rows == [("=1+1", 1.234), ("Léa", None)]


def test_a_file_is_replaced_only_when_asked(tmp_path):
    path = tmp_path / "out.csv"
    path.write_text("old")
    with pytest.raises(InputError, match="--overwrite"):
        write_text(path, "new", overwrite=False)
    assert path.read_text() == "old"
    write_text(path, "new", overwrite=True)
    assert path.read_text() == "new"


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def locked(self, target):
        raise PermissionError(13, "Permission denied")

    path = tmp_path / "out.csv"
    path.write_text("old")
    monkeypatch.setattr(type(path), "replace", locked)
    with pytest.raises(InputError, match="Close it if it is open"):
        write_text(path, "new", overwrite=True)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("name", "message"), [(".", "is a folder"), ("file/x.csv", "not a folder"), ("a\0", "name")]
)
def test_impossible_places_are_refused(tmp_path, name, message):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match=message):
        check_writable(tmp_path / name, overwrite=True)
