"""STRUCTURE text, whose layout the file does not state."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import takewhile

from ..._errors import InputError
from ..._io.cells import quote
from ..genotypes import Genotypes
from .answers import IN_A_SCENARIO
from .sheet import Sheet, text_lines

_WHOLE = re.compile(r"[-+]?[0-9]{1,9}")
_PHASE = re.compile(r"[01]|0?\.[0-9]+|1\.0*")


@dataclass(frozen=True)
class Layout:
    """What the user says of a STRUCTURE file, and of any file's mark for a missing allele.

    What is None is worked out, where that is safe.
    """

    rows: int | None = None
    header_rows: int | None = None
    leading_columns: int | None = None
    missing: int | None = None

    def __post_init__(self) -> None:
        limits = {"rows": (1, 2), "header_rows": (0, 3), "leading_columns": (0, 1000)}
        for name, (low, high) in limits.items():
            if getattr(self, name) not in (None, *range(low, high + 1)):
                raise InputError(f"{name} is {getattr(self, name)}. Give {low} to {high}.")


@dataclass(frozen=True)
class _Row:
    number: int
    text: str
    width: int
    #: Only the first words, as a file may hold millions.
    start: list[str]


def read_structure(text: str, sheet: Sheet, given: Layout) -> Genotypes:
    """The first leading column is the id, and the second the group."""
    lines = [
        _Row(number, line, len(words), words[:50])
        for number, line in text_lines(text)
        if line[0] != "#" and (words := line.split())
    ]
    if not lines:
        raise sheet.error(0, "it is empty. Check that it is the right file, and that it is saved.")
    skipped = _header_rows(lines) if given.header_rows is None else given.header_rows
    header, body = lines[:skipped], lines[skipped:]
    _check_widths(sheet, body)
    rows = _rows_an_animal(sheet, body, given)
    leading = given.leading_columns
    if leading is None:
        leading = _leading_columns(sheet, header, body, rows)
    names = _locus_names(sheet, header, body[0], rows, leading)
    for at in range(0, len(body) - rows + 1, rows):
        _add_animal(sheet, body[at : at + rows], leading)
    if len(body) % rows:
        raise sheet.error(body[-1].number, "the last animal lacks its second row. Add it.")
    layout = f"--rows {rows} --header-rows {skipped} --leading-columns {leading}"
    sheet.account.format = f"STRUCTURE, as with {layout}"
    return sheet.genotypes(names, ["-9", "0"] if is_from_stacks(text) else ["-9"])


def is_from_stacks(text: str) -> bool:
    """Stacks names itself in a comment, and writes 0 for a missing allele."""
    return bool(re.match(r"\s*#\s*Stacks.*Structure", text[:200]))


def _header_rows(lines: list[_Row]) -> int:
    """Header rows have no leading columns, or else have names where the alleles stand."""
    width, first = _usual_width(lines[3:] or lines[-1:]), lines[0]
    if _WHOLE.fullmatch(first.text.rsplit(maxsplit=1)[-1]) or first.text.endswith(" NA"):
        # Numbers name loci only if each is new. An animal that lacks alleles is no header.
        words = first.text.split()
        is_series = all(map(_WHOLE.fullmatch, words)) and len(set(words)) == len(words)
        if first.width == width or not is_series or words[:1] == lines[:2][-1].start[:1]:
            return 0
    further = takewhile(lambda line: line.width == first.width != width, lines[1:3])
    return 1 + len(list(further))


def _usual_width(rows: list[_Row]) -> int:
    counts = Counter(row.width for row in rows)
    return max(counts, key=lambda width: (counts[width], width))


def _check_widths(sheet: Sheet, body: list[_Row]) -> None:
    if not body:
        raise sheet.error(0, "there are no animals below the header rows. Check --header-rows.")
    usual = _usual_width(body)
    for period in (2, 3):
        phases = body[period - 1 :: period]
        if phases and all(
            row.width < usual and all(map(_PHASE.fullmatch, row.start)) for row in phases
        ):
            raise sheet.error(
                phases[0].number,
                "this looks like a row of phases, which cannot be read. Remove them.",
            )
    for row in body:
        if row.width != usual:
            raise sheet.error(
                row.number,
                f"there are {row.width:,} values, but other rows have {usual:,}. Give every animal "
                "the same loci, with -9 for a missing allele. For a header, use --header-rows.",
            )


def _rows_an_animal(sheet: Sheet, body: list[_Row], given: Layout) -> int:
    ids = [row.start[0] for row in body]
    pairs = sum(one == other for one, other in zip(ids[::2], ids[1::2], strict=False))
    different = len(set(ids))
    is_paired = 2 * pairs == len(ids) and different > pairs / 2
    if given.rows == 1 and is_paired and different == pairs > 1:
        raise sheet.error(body[1].number, "each id stands on two rows. Give --rows 2.")
    if given.rows:
        return given.rows
    if given.leading_columns != 0 and (is_paired or different == len(ids)):
        return 1 + is_paired
    if pairs and 2 * different in (len(ids) + 1, len(ids) + 2):
        return 2  # A row is missing, and is reported at its place.
    raise sheet.error(
        0,
        "the first column does not show whether an animal has one row or two. State the STRUCTURE "
        f"layout with --rows, --leading-columns and --header-rows.{IN_A_SCENARIO}",
    )


def _leading_columns(sheet: Sheet, header: list[_Row], body: list[_Row], rows: int) -> int:
    width = body[0].width
    if header and header[0].width != width:
        loci = len(_named(header[0].text.split(), rows))
        if 0 <= (leading := width - loci * (3 - rows)) <= 6:
            return leading
    elif rows == 2:
        # The two rows repeat the leading columns, but so they do a locus with no heterozygote.
        pairs = list(zip(body[::2], body[1::2], strict=False))
        pairs = [(one, other) for one, other in pairs if one.start[0] == other.start[0]]
        differ = (any(a.start[at] != b.start[at] for a, b in pairs) for at in range(min(width, 4)))
        leading = next((at for at, differs in enumerate(differ) if differs), 0)
        if leading in (1, 2) or (leading == 3 and _has_flags(body)):
            return leading
    raise sheet.error(
        body[0].number,
        f"it is unclear how many columns stand before the alleles in {quote(body[0].text)}. State "
        "the STRUCTURE layout with --leading-columns: 2 for an id and a group, and one more for "
        f"each flag, location or other column.{IN_A_SCENARIO}",
    )


def _has_flags(body: list[_Row]) -> bool:
    """Whether the third column is of 0 and 1, and cannot be a SNP that tells groups apart."""
    third, fourth = ({row.start[at] for row in body} for at in (2, 3))
    return third <= {"0", "1"} and (len(third) == 1 or not fourth <= {"0", "1", "-9"})


def _named(words: list[str], rows: int) -> list[str]:
    """The loci of a header, which may name both of a locus's columns."""
    pairs = zip(words[::2], words[1::2], strict=False)
    is_twice = all(
        a == b or re.fullmatch(rf"{re.escape(a[:-1])}(?<=[._-])[2bB]", b) for a, b in pairs
    )
    return words[::2] if rows == 1 and len(words) % 2 == 0 and is_twice else words


def _locus_names(sheet: Sheet, header: list[_Row], first: _Row, rows: int, lead: int) -> list[str]:
    loci, is_odd = divmod(first.width - lead, 3 - rows)
    if loci < 1 or is_odd:
        raise sheet.error(
            first.number,
            f"{lead} leading columns leave {first.width - lead} for alleles, which is not "
            f"{('two', 'one')[rows - 1]} for each locus. Check --leading-columns and --rows.",
        )
    if not header:
        return [f"L{locus + 1}" for locus in range(loci)]
    words = header[0].text.split()
    words = words[lead:] if len(words) in (first.width, lead + loci) else words
    words = words[::2] if rows == 1 and len(words) == 2 * loci else words
    if len(words) != loci:
        raise sheet.error(
            header[0].number,
            f"the header has {len(words):,} loci, but the rows have {loci:,}. Check --rows, "
            "--leading-columns and --header-rows.",
        )
    return words


def _add_animal(sheet: Sheet, rows: list[_Row], leading: int) -> None:
    words = rows[0].text.split()
    start, alleles = words[:leading], words[leading:]
    if rows[1:]:
        second = rows[1].text.split()
        if second[:leading] != start:
            raise sheet.error(
                rows[1].number,
                f"it should begin {quote(' '.join(start))}, as the animal's first row does. Check "
                "that each animal has two rows, and --leading-columns.",
            )
        alleles = alleles * 2
        alleles[::2], alleles[1::2] = words[leading:], second[leading:]
    name = start[0] if start else str(len(sheet.ids) + 1)
    sheet.add(rows[0].number, name, start[1] if start[1:] else "1", alleles)
