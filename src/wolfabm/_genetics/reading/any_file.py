"""Tells the formats apart, and reads a file of genotypes or of frequencies."""

import gzip
import re
import zlib
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from io import BytesIO
from pathlib import Path, PurePath

from ..._errors import InputError, suggest
from ..._io.account import Account, keep_account
from ..._io.cells import Line, listing, quote
from ..._io.delimited import split_text
from ..._io.grid import read_grid
from ..._io.source import MAX_FILE_BYTES, InputFile
from ..._io.text import decode_text
from ..._io.workbooks.sheets import is_workbook
from ..genotypes import Genotypes
from ..plausibility import plausible_frequencies, plausible_genotypes
from .answers import Answers
from .frequencies import Frequencies, read_frequencies, wanted_columns
from .genalex import counts_at, read_genalex
from .genepop import is_genepop, read_genepop
from .groups import with_groups
from .plain_table import header_at, read_plain_table
from .plink import read_plink
from .sheet import Sheet
from .structure import Layout, is_from_stacks, read_structure
from .vcf import is_vcf, read_vcf

FORMATS = ("genalex", "genepop", "structure", "plink", "vcf", "frequencies")
_BY_SUFFIX = {".gen": "genepop", ".ped": "plink", ".vcf": "vcf"}
_BY_SUFFIX |= dict.fromkeys((".str", ".stru", ".structure", ".strct_in"), "structure")
_SAMPLE_LINES = 36
_TO_GENEPOP = "Convert it to Genepop, for example with PGDSpider."
_TO_PED = "Make a .ped and a .map file with: plink --dog --bfile NAME --recode --out NAME"
#: How the formats that we do not read begin.
_OTHER_FORMATS = {
    rb"\s*(?:\d+[ \t]+){3}[123]\s*[\r\n]\S+[ \t]*[\r\n]": ("an FSTAT file", _TO_GENEPOP),
    rb"\s*NumIndivs\s": ("a NewHybrids file", _TO_GENEPOP),
    rb"\s*FID\s+IID\s+PAT\s+MAT\s+SEX\s+PHENOTYPE[ \t]+\S": ("PLINK's .raw format", _TO_PED),
    rb"\x6c\x1b[\x00\x01]": ("PLINK's binary .bed format", _TO_PED),
    rb"BCF\x02": ("a BCF file", "Convert it with: bcftools view NAME.bcf -o NAME.vcf"),
}


def read_markers(
    file: InputFile,
    format: str | None = None,
    map_file: InputFile | None = None,
    layout: Layout | None = None,
    columns: Mapping[str, str] | None = None,
    answers: Answers | None = None,
) -> Genotypes | Frequencies:
    """Reads any of the `FORMATS`, and checks that it is plausible.

    Without a format, the file's content and name decide.
    """
    layout, columns, answers = layout or Layout(), columns or {}, answers or Answers()
    sheet = Sheet(opened(file), answers, layout.missing)
    if not sheet.file.content.strip():
        raise InputError(f"{file} is empty. Check that it is the right file, and that it is saved.")
    if format is not None and (format := format.lower()) not in FORMATS:
        raise InputError(f"there is no format {quote(format)}. {suggest(format, FORMATS)}")
    has_layout = replace(layout, missing=None) != Layout()
    format = format or ("plink" if map_file else format_of(sheet.file, columns))
    format = format or ("structure" if has_layout else _last_resort(sheet.file))
    if format != "structure" and has_layout:
        raise InputError(
            f"{file} is read as {format}, and rows, header rows and leading columns are for "
            "STRUCTURE. Leave them out, or give the format as structure."
        )
    found = _read(sheet, format, map_file, layout, columns)
    if isinstance(found, Frequencies):
        if answers.group_table or answers.lone_allele or layout.missing is not None:
            raise sheet.error(0, "it has no animals, so leave out the options for genotypes.")
        return _with_facts(plausible_frequencies(found, sheet))
    sheet.check_ignored()
    found = plausible_genotypes(with_groups(found, sheet), sheet)
    keep_account(file, found.account, "genotypes")
    return _with_facts(found)


def opened(file: InputFile) -> InputFile:
    """The file, unpacked if it is gzipped. A format that we do not read is refused by its name."""
    if file.content.startswith(b"\x1f\x8b") and file.name.lower().endswith((".gz", ".bgz", ".bcf")):
        try:
            content = gzip.GzipFile(fileobj=BytesIO(file.content)).read(MAX_FILE_BYTES + 1)
        except (OSError, EOFError, zlib.error):
            raise InputError(f"{file} is damaged, and cannot be unpacked. Copy it again.") from None
        if len(content) > MAX_FILE_BYTES:
            raise InputError(
                f"{file} unpacks to more than the limit of {MAX_FILE_BYTES // 2**20} MB. Keep "
                "fewer SNPs, or only the field GT."
            )
        file = replace(file, content=content)
    for start, (name, fix) in _OTHER_FORMATS.items():
        if re.match(rb"(?:\xef\xbb\xbf)?" + start, file.content[:2000]):
            raise InputError(f"{file} is {name}, which wolfabm does not read. {fix}")
    return file


def format_of(file: InputFile, columns: Mapping[str, str]) -> str | None:
    """The format that the file's content or its name shows, if either does."""
    wanted = wanted_columns(columns)

    def score(lines: Sequence[Line]) -> int:
        return max(table_score(columns, lines), wanted.score(lines))

    if is_workbook(file):
        lines = read_grid(file, score).lines
    else:
        text = decode_text(file, _Silent())
        marks = {"vcf": is_vcf, "structure": is_from_stacks, "genepop": is_genepop}
        by_name = _BY_SUFFIX.get(PurePath(file.name.lower().removesuffix(".gz")).suffix)
        if found := next((name for name, fits in marks.items() if fits(text)), by_name):
            return found
        head = "\n".join(line[:2000] for line in text.split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES])
        separator, lines = split_text(str(file), head.replace('"', ""), score)
        if separator == " " and table_score(columns, lines) == 2 and _ends_in_numbers(text):
            return None  # STRUCTURE may have such a header.
    if wanted.score(lines) > max(table_score(columns, lines), 2):
        return "frequencies"
    return "genalex" if table_score(columns, lines) else None


def table_score(columns: Mapping[str, str], lines: Sequence[Line]) -> int:
    """Whether these lines begin a table of genotypes: 2 if so, and 3 with GenAlEx's counts."""
    return 3 if counts_at(lines) is not None else 2 * (header_at(lines, columns) is not None)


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
    if other == ".map":
        return file, InputFile.read(found, encoding=file.encoding)
    ped = InputFile.read(found, encoding=file.encoding, ignore=file.ignore)
    return ped, replace(file, ignore=())


class _Silent(Account):
    """For a first look, so that what is assumed is said once."""

    def assume(self, message: str, *, quietly: bool = False) -> None:
        pass


def _ends_in_numbers(text: str) -> bool:
    last = text.rstrip().rpartition("\n")[2]
    return bool(re.search(r"\s-?[0-9]+\s+-?[0-9]+$", last[-100:])) and "," not in last


def _last_resort(file: InputFile) -> str:
    """STRUCTURE has no mark of its own, but its rows end in whole numbers."""
    if not is_workbook(file) and _ends_in_numbers(decode_text(file, _Silent())):
        return "structure"
    raise InputError(
        f"{file} does not look like GenAlEx, Genepop, STRUCTURE, PLINK text or VCF. Nor is it a "
        "table with the columns id and group and then each locus's alleles, or one with locus, "
        "allele, wolf and dog. Name your own headings as in --column id=Probe --column group=Art. "
        f"To learn what is wrong, name its format with --format: {', '.join(FORMATS)}."
    )


def _read(
    sheet: Sheet,
    format: str,
    map_file: InputFile | None,
    layout: Layout,
    columns: Mapping[str, str],
) -> Genotypes | Frequencies:
    file, is_table = sheet.file, format in ("genalex", "frequencies")
    if is_table:
        wanted = wanted_columns(columns).score if format == "frequencies" else None
        grid = read_grid(file, wanted or partial(table_score, columns))
        sheet.name, sheet.account, sheet.line_word = grid.name, grid.account, grid.line_word
        if wanted:
            return read_frequencies(grid, sheet, columns)
        if counts_at(grid.lines) is None:
            return read_plain_table(grid, sheet, columns)
    if columns:
        raise InputError(f"{file} is read as {format}, whose columns go by position, not by name.")
    if is_table:
        return read_genalex(grid, sheet)
    text = decode_text(file, sheet.account)
    if format == "structure":
        return read_structure(text, sheet, layout)
    if format != "plink":
        return read_vcf(text, sheet) if format == "vcf" else read_genepop(text, sheet)
    if map_file is None:
        name = PurePath(file.name).with_suffix(".map").name
        raise InputError(
            f"{file} needs PLINK's map of its SNPs. Put {name} beside it, or name the map with "
            f'--map. In a scenario, always name it: map = "{name}" under [genetics].'
        )
    return read_plink(text, sheet, map_file)


def _with_facts(found: Genotypes | Frequencies) -> Genotypes | Frequencies:
    """Puts in the account what a user can verify at a glance."""
    account, loci = found.account, found.loci
    facts = {"Loci": len(loci.names), "Loci read": listing(loci.names, 50), "Alleles": loci.total}
    if isinstance(found, Genotypes):
        groups = [f"{group} ({size:,})" for group, size in Counter(found.groups).items()]
        more = f" and {len(groups) - 20:,} more" * (len(groups) > 20)
        account.kind, account.rows = "genotypes", len(found.ids)
        facts = {"Groups": ", ".join(groups[:20]) + more} | facts
        facts["Missing genotypes"] = int((found.calls[:, :, 0] < 0).sum())
    account.facts |= facts
    return found
