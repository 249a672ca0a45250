import gzip

import pytest

from wolfabm._errors import InputError, Notice
from wolfabm._io.source import InputFile
from wolfabm._io.table import read_table
from wolfabm._io.text import decode_text

TEXT = "id,pack\nLéa,Vésubie\nVolk,Пояс\n"


def decode(content):
    return decode_text(InputFile("f.csv", content))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
def test_unicode_in_every_form(encoding, mark, ending):
    assert decode((mark + TEXT.replace("\n", ending)).encode(encoding)) == TEXT


@pytest.mark.parametrize(
    ("page", "word"),
    [
        ("cp1252", "Vésubie"),
        ("cp1250", "Białowieża"),
        ("cp1251", "Волчица"),
        ("mac_roman", "Vésubie"),
        ("cp850", "Müller"),
    ],
)
def test_a_legacy_code_page_is_read_and_shown(page, word):
    with pytest.warns(Notice, match=f"f.csv is not UTF-8.*line 2 has '{word}'"):
        assert decode(f"pack\n{word}\n".encode(page)) == f"pack\n{word}\n"


def test_mixed_encodings_are_refused():
    with pytest.raises(InputError, match="mixes two encodings: line 2 is UTF-8"):
        decode("id\nLéa\n".encode() + "Zoë\nLéa".encode("cp1252"))


@pytest.mark.filterwarnings("error")
def test_an_accent_far_down_a_long_file_is_read():
    assert decode(("W1,F,3\n" * 100_000 + "Léa").encode()).endswith("Léa")


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("packs.DBF", b"\x03\x7f\x01\x02", "dBase table.*Excel or QGIS, and save it as CSV"),
        ("packs.rds", gzip.compress(b"X", mtime=0), "write.csv"),
        ("packs.docx", b"PK\x03\x04", "Copy the table"),
        ("packs.xls", b"<html><table>", "web page.*Open it in a spreadsheet"),
        ("packs.shp", b"\0\0\x27\x0a", "wolfabm map"),
    ],
)
def test_other_formats_are_named_with_the_way_to_convert_them(name, content, message):
    with pytest.raises(InputError, match=message):
        read_table(InputFile(name, content))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gzip.compress(b"id", mtime=0), "compressed"),
        (b"\xd0\xcf\x11\xe0rest", r"\.xls"),
        (b"%PDF-1.4", "PDF"),
        (bytes(range(256)), "binary"),
        (b"id\nsome\x00thing\n", "binary"),
        ("id\n".encode("utf-16")[:-1], "damaged"),
    ],
)
def test_binary_files_are_refused(content, message):
    with pytest.raises(InputError, match=message):
        decode(content)


@pytest.mark.parametrize(
    ("text", "header"),
    [
        ("a,b,note\n1,2,x; y\n3,4,z; w\n", ("a", "b", "note")),
        ("a,b\nWolf 1,0110\nWolf 2,1100\n", ("a", "b")),
        ("Wolves, by pack\nof 2024\na;b\n1,5;2\n3;4,5\n5,5;6\n", ("a", "b")),
    ],
)
def test_marks_within_cells_are_not_the_separator(text, header):
    assert read_table(InputFile("f.csv", text.encode())).header == header
