"""MARK .inp files: records of a history, a count for each group and any covariates."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ..._errors import InputError
from ..._io.account import Account
from ..._io.cells import clean, quote
from ..._io.source import InputFile
from ..._io.text import decode_text
from ..histories import Histories
from .codes import Schedule, make_histories

_COMMENT = re.compile(r"/\*.*?(\*/|\Z)", re.DOTALL)
_COUNT = re.compile(r"[+-]?\d{1,15}(?:\.0*)?", re.ASCII)
_OPENING = re.compile(rb"\A\s*+/\*|^ *+[\d.]{3,}+(?:[ \t]++-?[\d.]++)++[ \t]*+;[ \t]*+\r?$", re.M)


class _Record(NamedTuple):
    line: int
    history: str
    fields: list[str]


def is_mark_file(file: InputFile) -> bool:
    opening = file.content[:4096]
    if re.search(rb"^ *H:", opening, re.M):  # E-SURGE's headed format has the same comments
        return False
    return file.name.lower().endswith(".inp") or bool(_OPENING.search(opening) and b";" in opening)


def read_mark(
    file: InputFile, groups: int | Sequence[str] | None, account: Account, schedule: Schedule
) -> Histories:
    records = _split_records(file, account)
    account.format, account.rows = "MARK .inp", len(records)
    _check_widths(file, records)
    names = _name_groups(file, records, _count_groups(file, records) if groups is None else groups)
    rows = []
    for record in records:
        for name, field in zip(names, record.fields, strict=False):
            if not _COUNT.fullmatch(field):
                raise InputError(
                    f"{file}, line {record.line}: the count {quote(field)} is not a whole number. "
                    "Correct it. If it is a covariate, give the number of groups with --groups."
                )
            rows.append((record.history, name, float(field), f"line {record.line}"))
    if covariates := len(records[0].fields) - len(names):
        account.assume(
            f"{file}: the last {covariates} value(s) of each record are covariates, not used."
        )
    histories, group, counts, places = zip(*rows, strict=True)
    named = group if len(names) > 1 else None
    account.facts["Groups"] = ", ".join(names) if named else None
    return make_histories(
        histories, places, str(file), account, schedule, groups=named, counts=counts
    )


def _split_records(file: InputFile, account: Account) -> list[_Record]:
    text = decode_text(file, account)

    def blank(comment: re.Match[str]) -> str:
        if not comment[1]:
            line = text.count("\n", 0, comment.start()) + 1
            raise InputError(f"{file}, line {line}: a comment is not closed. End it with */.")
        return " " + "\n" * comment[0].count("\n")

    records: list[_Record] = []
    words: list[str] = []
    start = 0
    for number, line in enumerate(_COMMENT.sub(blank, text).split("\n"), 1):
        for word in clean(line).replace(";", " ; ").split():
            if word != ";":
                start = start if words else number
                words.append(word)
            elif words:
                records.append(_Record(start, words[0], words[1:]))
                words = []
    if words:
        raise InputError(
            f"{file}, line {start}: the record {quote(' '.join(words[:20]))} has no end. "
            "End each record with a semicolon, and put notes between /* and */."
        )
    if not records:
        raise InputError(f"{file} holds no records. Write each like this: 10110 1;")
    return records


def _check_widths(file: InputFile, records: list[_Record]) -> None:
    widths = Counter(len(record.fields) for record in records)
    usual = max(widths, key=lambda width: (widths[width], -width))
    length = Counter(len(record.history) for record in records).most_common(1)[0][0]
    for line, history, fields in records:
        if history[0].isalpha() and (len(history) != length or len(fields) != usual):
            problem = f"{quote(history)} is not a history. Put names and notes between /* and */."
        elif not fields:
            problem = "the history has no count. Write each record like this: 10110 1;"
        elif len(fields) != usual and usual:
            problem = (
                f"the history has {len(fields)} values after it, where others have {usual}. "
                "Look for a missing semicolon or count."
            )
        else:
            continue
        raise InputError(f"{file}, line {line}: {problem}")


def _name_groups(file: InputFile, records: list[_Record], groups: int | Sequence[str]) -> list[str]:
    if isinstance(groups, str):
        text = groups.strip()
        groups = int(text) if re.fullmatch(r"-?[0-9]{1,9}", text) else text.split(",")
    width = len(records[0].fields)
    size = groups if isinstance(groups, int) else len(groups)
    if not 1 <= size <= width:
        raise InputError(
            f"{file}, line {records[0].line}: there are {width} values after the history, so there "
            f"cannot be {size} groups. Give --groups from 1 to {width}."
        )
    names = [str(n).strip() for n in (range(1, size + 1) if isinstance(groups, int) else groups)]
    if len(set(filter(None, names))) < size:
        raise InputError("--groups: give each group its own name, as in --groups males,females.")
    return names


def _count_groups(file: InputFile, records: list[_Record]) -> int:
    """The one number of groups with which counts are whole and each record holds an animal."""
    width = len(records[0].fields)
    if width == 1:
        return 1
    fewest, most = 1, width
    for record in records:
        whole = next((at for at, f in enumerate(record.fields) if not _COUNT.fullmatch(f)), width)
        filled = (at + 1 for at, field in enumerate(record.fields[:whole]) if float(field))
        fewest, most = max(fewest, next(filled, 1)), min(most, whole)
    if fewest < most:
        raise InputError(
            f"{file}, line {records[0].line}: of the {width} values after each history, the first "
            f"{fewest} to {most} could be counts for groups, and the rest covariates. Say how many "
            f"groups there are, as in --groups {fewest}."
        )
    return fewest
