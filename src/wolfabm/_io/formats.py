"""Formats that users send and that are not read, each with the way to convert it."""

from pathlib import PurePath

from .._errors import InputError
from .source import InputFile

_UNPACK = "Unpack it, and give the file that it holds."
_COPY = "Copy the table into a spreadsheet, and save it as CSV or .xlsx."
_EXPORT = "Export the table from that program as CSV."
_SAVE = "Open it in a spreadsheet, and save it as CSV or .xlsx."
_FOR_MAP = "Turn it into a table of sites with `wolfabm map`, or export its table from QGIS as CSV."

# What it is, the endings of its name, its first bytes, and the fix. Names are tried first.
_FORMATS: tuple[tuple[str, str, tuple[bytes, ...], str], ...] = (
    ("a dBase table (.dbf)", ".dbf", (), "Open it in Excel or QGIS, and save it as CSV."),
    ("a map", ".shp .shx .gpkg .tif .tiff", (b"II*\0", b"MM\0*"), _FOR_MAP),
    ("a file of R objects", ".rds .rda .rdata", (), "In R, save the table with write.csv()."),
    ("an SPSS file", ".sav", (b"$FL2",), _EXPORT),
    ("a Stata file", ".dta", (b"<stata_dta>",), _EXPORT),
    ("a SAS file", ".sas7bdat", (), _EXPORT),
    ("an Access database", ".mdb .accdb", (), _EXPORT),
    ("an SQLite database", ".sqlite", (b"SQLite format 3\0",), _EXPORT),
    ("an Apple Numbers file", ".numbers", (), _EXPORT),
    ("a Parquet or Feather file", ".parquet .feather", (), "Read it in R, and use write.csv()."),
    ("a binary Excel workbook (.xlsb)", ".xlsb", (), _SAVE),
    ("a web page or XML", "", (b"<html", b"<!DOCTYPE", b"<?xml", b"<table"), _SAVE),
    ("a text document", ".doc .docx .odt .rtf", (b"{\\rtf",), _COPY),
    ("a PDF", ".pdf", (b"%PDF-",), _COPY),
    ("a compressed file", ".zip .7z .rar .bz2 .xz", (b"\x1f\x8b",), _UNPACK),
)


def refuse_other_formats(file: InputFile) -> None:
    suffix = PurePath(file.name).suffix.lower()
    by_name = [each for each in _FORMATS if suffix in each[1].split()]
    by_content = [each for each in _FORMATS if file.content.startswith(each[2])]
    for kind, _, _, fix in by_name or by_content:
        raise InputError(f"{file} is {kind}, which cannot be read here. {fix}")
