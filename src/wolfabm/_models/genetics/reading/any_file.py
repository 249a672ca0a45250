"""Tells the formats apart, and reads a file of genotypes or of frequencies."""

import re
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path, PurePath

from ...._errors import InputError, suggest
from ...._files.account import Account, keep_account
from ...._files.cells import Line, quote
from ...._files.delimited import split_text
from ...._files.grid import read_grid
from ...._files.source import InputFile
from ...._files.text import decode_text
from ...._files.workbooks.sheets import is_workbook
from ..genotypes import Genotypes
from . import genalex
from .frequencies import Frequencies, read_frequencies, wanted_columns
from .genepop import is_genepop, read_genepop
from .plink import read_plink
from .sheet import Sheet, finished
from .structure import Layout, read_structure

FORMATS = ("genalex", "genepop", "structure", "plink", "frequencies")
_BY_SUFFIX = {".gen": "genepop", ".ped": "plink", ".str": "structure", ".stru": "structure"}
_SAMPLE_LINES = 24


def read_markers(
    file: InputFile,
    format: str | None = None,
    map_file: InputFile | None = None,
    layout: Layout | None = None,
    columns: Mapping[str, str] | None = None,
) -> Genotypes | Frequencies:
    """Reads any of the `FORMATS`. Without one, the file's content and name decide."""
    layout, columns = layout or Layout(), columns or {}
    if not file.content.strip():
        raise InputError(f"{file} is empty. Check that it is the right file, and that it is saved.")
    if format is not None and (format := format.lower()) not in FORMATS:
        raise InputError(f"there is no format {quote(format)}. {suggest(format, FORMATS)}")
    format = format or ("plink" if map_file else format_of(file, columns))
    format = format or ("structure" if layout != Layout() else _last_resort(file))
    if format != "structure" and layout != Layout():
        raise InputError(
            f"{file} is read as {format}, and rows, header rows, leading columns and missing are "
            "for STRUCTURE. Leave them out, or give the format as structure."
        )
    if format == "frequencies":
        return read_frequencies(read_grid(file, wanted_columns(columns).score), columns)
    if columns and format != "genalex":
        raise InputError(f"{file} is read as {format}, whose columns go by position, not by name.")
    genotypes = finished(_read_genotypes(file, format, map_file, layout, columns), str(file))
    keep_account(file, genotypes.account, "genotypes")
    return genotypes


def format_of(file: InputFile, columns: Mapping[str, str]) -> str | None:
    """The format that the file's content or its name shows, if either does."""
    wanted = wanted_columns(columns)

    def score(lines: Sequence[Line]) -> int:
        return max(genalex.score(columns, lines), wanted.score(lines))

    by_name = _BY_SUFFIX.get(PurePath(file.name).suffix.lower())
    if is_workbook(file):
        lines = read_grid(file, score).lines
    else:
        text = decode_text(file, _Silent())
        if is_genepop(text):
            return "genepop"
        if by_name:
            return by_name
        head = "\n".join(line[:2000] for line in text.split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES])
        separator, lines = split_text(str(file), head.replace('"', ""), score)
        if separator == " " and genalex.score(columns, lines) == 2:
            return None  # STRUCTURE may have such a header.
    if wanted.score(lines) > max(genalex.score(columns, lines), 1) and wanted.score(lines) > 2:
        return "frequencies"
    return "genalex" if genalex.score(columns, lines) else None


def with_map(file: InputFile, map_file: InputFile | None) -> tuple[InputFile, InputFile | None]:
    """Either of PLINK's two files finds the other beside it on the disk."""
    path = Path(file.path).expanduser()
    other = {".ped": ".map", ".map": ".ped"}.get(path.suffix.lower())
    if map_file or not other:
        return file, map_file
    places = [path.with_suffix(suffix) for suffix in (other, other.upper())]
    if not (found := next(filter(Path.is_file, places), None)):
        if other == ".ped":
            raise InputError(f"{file} is PLINK's map, and needs {places[0].name} beside it.")
        return file, None
    partner = InputFile.read(found, encoding=file.encoding)
    return (file, partner) if other == ".map" else (partner, file)


class _Silent(Account):
    """For a first look, so that what is assumed is said once."""

    def assume(self, message: str, *, quietly: bool = False) -> None:
        pass


def _last_resort(file: InputFile) -> str:
    """STRUCTURE has no mark of its own, but its rows end in whole numbers."""
    last = "" if is_workbook(file) else decode_text(file, _Silent()).rstrip().rpartition("\n")[2]
    if re.search(r"\s-?[0-9]+\s+-?[0-9]+$", last[-100:]) and "," not in last:
        return "structure"
    raise InputError(
        f"{file} does not look like GenAlEx, Genepop, STRUCTURE or PLINK text, or a table with the "
        "columns locus, allele, wolf and dog. To learn what is wrong, name its format, as with "
        f"--format genepop. Choose from: {', '.join(FORMATS)}."
    )


def _read_genotypes(
    file: InputFile,
    format: str,
    map_file: InputFile | None,
    layout: Layout,
    columns: Mapping[str, str],
) -> Genotypes:
    if format == "genalex":
        return genalex.read_genalex(read_grid(file, partial(genalex.score, columns)), columns)
    sheet = Sheet(str(file), Account(file.name))
    text = decode_text(file, sheet.account)
    if format == "genepop":
        return read_genepop(text, sheet)
    if format == "structure":
        return read_structure(text, sheet, layout)
    if map_file is None:
        name = PurePath(file.name).with_suffix(".map").name
        raise InputError(
            f"{file} needs PLINK's map of its SNPs. Put {name} beside it, or name the map with "
            f'--map. In a scenario, always name it: map = "{name}" under [genetics].'
        )
    return read_plink(text, sheet, map_file)
