"""What only looks like a value, in every format."""

import re
from datetime import date
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

import pandas as pd
import pytest
from openpyxl import Workbook

from wolfabm import InputError, InputFile, Notice, read_table
from wolfabm.plugins.salamander._readers import read_rainfall
from wolfabm.submodels._quotas import read_quotas

pytestmark = pytest.mark.filterwarnings("error")


def text(content):
    return InputFile("f.csv", content.encode())


def xlsx(rows, edit=lambda sheet: None, changes=()):
    book, saved, changed = Workbook(), BytesIO(), BytesIO()
    for row in rows:
        book.active.append(row)
    edit(book.active)
    book.save(saved)
    with ZipFile(saved) as old, ZipFile(changed, "w") as new:
        for name in old.namelist():
            part = old.read(name).decode()
            for pattern, replacement in changes:
                part = re.sub(pattern, replacement, part)
            new.writestr(name, part)
    return InputFile("f.xlsx", changed.getvalue())


def ods(rows):
    spaces = "".join(
        f' xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    saved = BytesIO()
    with ZipFile(saved, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content{spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="wolves">{"".join(rows)}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return InputFile("f.ods", saved.getvalue())


def ods_row(*cells, more=""):
    return f"<table:table-row {more}>{''.join(cells)}</table:table-row>"


def ods_cell(shown="", more='office:value-type="string"'):
    inner = f"<text:p>{shown}</text:p>" if shown else ""
    return (
        f"<table:table-cell {more if shown or 'formula' in more else ''}>{inner}</table:table-cell>"
    )


def marked(suffix, hidden=False):
    """One table, away from the corner, in each format."""
    if suffix == "xls":
        return Path(__file__).with_name("hidden-row.xls" if hidden else "marked.xls")
    if suffix == "xlsx":

        def edit(sheet):
            sheet["B3"].number_format = "000"
            sheet.merge_cells("C3:C4")
            sheet.row_dimensions[5].hidden = hidden

        rows = [["id", "pack", "father", "seen"], [7, "North", None, date(2024, 3, 14)]]
        rows += [["B", None, "#REF!"], ["C", "South"]]
        return xlsx([[], *([None, *row] for row in rows)], edit)
    gap = ods_cell()
    return ods(
        [
            ods_row(gap),
            ods_row(gap, *map(ods_cell, ["id", "pack", "father", "seen"])),
            ods_row(
                gap,
                ods_cell("007", 'office:value-type="float" office:value="7"'),
                ods_cell("North", 'office:value-type="string" table:number-rows-spanned="2"'),
                gap,
                ods_cell("14.3.", 'office:value-type="date" office:date-value="2024-03-14"'),
            ),
            ods_row(
                *(gap, ods_cell("B"), "<table:covered-table-cell/>"),
                ods_cell("#REF!", 'office:value-type="string" office:string-value=""'),
            ),
            ods_row(
                gap, ods_cell("C"), ods_cell("South"), more='table:visibility="filter"' * hidden
            ),
            ods_row(gap, more='table:number-rows-repeated="1048000"'),
        ]
    )


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_every_format_shows_its_marks(suffix):
    with pytest.raises(InputError, match=r"row 5 is hidden.*clear the filter"):
        read_table(marked(suffix, hidden=True))
    rows = list(read_table(marked(suffix), ["id", "pack", "father", "seen"]))
    found = [(row.line, row["id"], row["pack"]) for row in rows]
    assert found == [(3, "007", "North"), (4, "B", "North"), (5, "C", "South")]
    assert rows[0].date("seen") == date(2024, 3, 14)
    with pytest.raises(InputError, match="row 4, column 'father': #REF!"):
        rows[1].text("father", None)


def test_a_stored_zero_is_believed_only_of_a_calculated_workbook():
    rows, zero = [["year", "quota"], [1, "=2-2"]], (r"<v ?/>|<v></v>", "<v>0</v>")
    with pytest.raises(InputError, match="'=2-2' in B2 was never calculated"):
        read_quotas(xlsx(rows, changes=[zero]), None, None)
    assert read_quotas(xlsx(rows, changes=[zero, ('fullCalcOnLoad="1"', "")]), None, None) == {1: 0}


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("counts-raised-footnote.xlsx", "row 5, column 'Removed': .*'3¹'"),
        ("counts-formulas-without-values.xls", "column 'removed': .* in C2 was never calculated"),
    ],
)
def test_removals_that_only_look_like_numbers(name, message):
    table = read_table(Path(__file__).with_name(name), ["removed"])
    with pytest.raises(InputError, match=message):
        [row.number("removed", 0) for row in table]


def test_a_formula_matters_only_where_it_is_read():
    assert read_quotas(xlsx([["year", "quota", "x"], [1, 4, "=B2*2"]]), None, None) == {1: 4}
    formula = ods_cell(more='table:formula="of:=[.A2]*2"')
    file = ods([ods_row(ods_cell("year"), ods_cell("quota")), ods_row(ods_cell("1"), formula)])
    with pytest.raises(InputError, match=r"'=A2\*2' in B2"):
        read_quotas(file, None, None)


def test_a_huge_sheet_is_refused_before_it_is_held():
    far = xlsx([["id"], [1]], changes=[('r="A2"', 'r="XFD900000"'), ('r="2"', 'r="900000"')])
    wide = ods_cell("x", 'office:value-type="string" table:number-columns-repeated="1000"')
    for file in (far, ods([ods_row(wide, more='table:number-rows-repeated="900000"')])):
        with pytest.raises(InputError, match="past the limit"):
            read_table(file)


def test_a_workbook_from_r_may_point_at_a_drawing_that_it_lacks():
    saved = BytesIO(xlsx([["id"], ["A"]]).content)
    home = "http://schemas.openxmlformats.org"
    with ZipFile(saved, "a") as archive:
        archive.writestr(
            "xl/worksheets/_rels/sheet1.xml.rels",
            f'<Relationships xmlns="{home}/package/2006/relationships"><Relationship Id="rId1" '
            f'Type="{home}/officeDocument/2006/relationships/drawing" '
            'Target="../drawings/drawing1.xml"/></Relationships>',
        )
    assert read_table(InputFile("f.xlsx", saved.getvalue())).cells_of("id") == ["A"]


def test_a_sheet_by_name_or_number():
    file = xlsx([["id"], ["A"]], lambda sheet: sheet.parent.create_sheet("Old Data").append(["x"]))
    assert [read_table(file, sheet=name).header for name in ("old data", 2, 1)] == [
        *[("x",)] * 2,
        ("id",),
    ]
    with pytest.raises(InputError, match=r"no sheet 'New'.*Sheet, Old Data"):
        read_table(file, sheet="New")


def test_only_the_digits_that_a_spreadsheet_keeps_are_believed():
    whole, rounded = read_table(xlsx([["chip"], [985121004567891], [9851210045678910]]))
    assert whole.text("chip") == "985121004567891"
    with pytest.raises(InputError, match="lost digits"):
        rounded.text("chip")


def dates(*cells):
    table = read_table(xlsx([["id", "date"], *(["A", cell] for cell in cells)]), ["date"])
    return [str(row.date("date")) for row in table]


def test_half_converted_dates():
    for middle in (date(2024, 9, 2), "2024-09-02"):
        with pytest.raises(InputError, match="may have swapped"):
            dates("1/15/2024", middle, "3/20/2024")
    with pytest.raises(InputError, match="may have swapped"):
        dates("15/01/2024", date(2024, 2, 9), "20/03/2024")
    assert dates("15/01/2024", date(2024, 2, 9), date(2024, 2, 19))[1] == "2024-02-09"


@pytest.mark.parametrize("last", [",60,900", "Yhteensä,60,900", "Keskiarvo,20,300", ",20.0,300"])
def test_a_row_of_sums_or_means_is_no_year_of_rain(last):
    file = text(f"year,dec_jan_mm,oct_jun_mm\n2001,10,200\n2002,20,250\n2003,30,450\n{last}")
    with pytest.warns(Notice, match="line 5: skipped"):
        assert len(read_rainfall(file)) == 3


@pytest.mark.parametrize("rows", ["1,0\n0,1\n0,0\n1,1", "1,2\n2,3\n3,5", "A,4\nB,6\nC,10"])
def test_a_row_that_adds_up_by_chance_is_kept(rows):
    assert len(read_table(text(f"a,b\n{rows}"), ["a"])) == rows.count("\n") + 1


def test_a_code_for_no_value_stops():
    with pytest.raises(InputError, match=r"line 3.*'9999'.*code for no value.*write 10000"):
        read_rainfall(text("dec_jan_mm,oct_jun_mm\n10,200\n20,9999"))
    assert len(read_rainfall(text("dec_jan_mm,oct_jun_mm\n10,800\n20,999"))) == 2


def test_a_second_column_of_quotas_stops_until_one_is_named():
    file = text("year,quota,extra quota\n1,4,2")
    with pytest.raises(InputError, match=r"'extra quota' may hold quotas too.*quota_column"):
        read_quotas(file, None, None)
    assert read_quotas(file, None, "quota") == {1: 4}


def test_weighted_draws_stop_until_the_weights_are_left_out():
    file = text("dec_jan_mm,oct_jun_mm,weight\n10,200,1\n20,250,3")
    with pytest.raises(InputError, match='ignore = "weight"'):
        read_rainfall(file)
    assert len(read_rainfall(InputFile.read(file, ignore="weight"))) == 2


@pytest.mark.parametrize("header", ["", "Tier,Gewicht\n", "id,kg\n"])
def test_columns_by_number(header, recwarn):
    table = read_table(text(f"{header}A,2\nB,1"), ["id", "kg"], columns={"id": "1", "kg": "2"})
    assert [(row["id"], row["kg"]) for row in table] == [("A", "2"), ("B", "1")]
    assert len(recwarn) == (not header)


@pytest.mark.parametrize(
    ("encoding", "message"),
    [("klingon", "no encoding"), ("hex", "no encoding"), ("ascii", "line 2")],
)
def test_a_wrong_encoding_is_refused(encoding, message):
    with pytest.raises(InputError, match=message):
        read_table(text("id\nLéa"), encoding=encoding)


def test_a_data_frame_is_a_table():
    frame = pd.DataFrame(
        {
            "mother": [7.0, None],
            "q": [1.234, 0.5],
            "litter": pd.array([-(2**31), 3], "int32"),
            "seen": pd.to_datetime(["2024-02-01 10:30", None]),
            "note": pd.Categorical(["a, b", None]),
        },
        index=pd.Index(["007", "B"], name="id"),
    )
    one, other = read_table(frame, ["id"])
    assert (one["id"], one["mother"], one.number("q"), one["litter"]) == ("007", "7", 1.234, "")
    assert one.date("seen") == date(2024, 2, 1)
    assert [other[name] for name in ("mother", "litter", "seen", "note")] == ["", "3", "", ""]
