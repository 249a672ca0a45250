"""From the bytes of a user's file to text, whatever program saved it."""

import codecs
import re

from .._errors import InputError, notice
from .source import InputFile

# UTF-32 comes first, as its mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_CODE_PAGES = {
    "cp1252": "Western European (Windows-1252)",
    "cp1250": "Central European (Windows-1250)",
    "cp1251": "Cyrillic (Windows-1251)",
    "mac_roman": "Mac Roman",
    "cp850": "Western European (DOS 850)",
}
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office file (.xls, .doc)",
    b"PK\x03\x04": "a zip archive or an office document",
    b"\x1f\x8b": "a compressed file (.gz, .rds, .RData)",
    b"%PDF-": "a PDF",
    b"{\\rtf": "rich text (.rtf)",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1b]")
_NOT_UTF8 = re.compile(r"[\udc80-\udcff]")
_WORD_WITH_ACCENT = re.compile(r"\w{0,20}[^\x00-\x7f]\w{0,20}")


def decode_text(file: InputFile) -> str:
    """The file's text, with no byte-order mark and with every line ending as "\\n"."""
    for start, kind in _OTHER_FORMATS.items():
        if file.content.startswith(start):
            raise _not_text(file, f"is {kind}")
    # DOS programs end a file with Ctrl-Z, and joined files have marks in the middle.
    text = _decode(file).rstrip("\x1a\x00").replace("\ufeff", "")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise _not_text(file, f"holds binary data (line {line})")
    return text


def _decode(file: InputFile) -> str:
    encoding = _wide_encoding(file.content)
    try:
        return file.content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding or _CONTROL.search(file.content.rstrip(b"\x1a\x00").decode("latin-1")):
            raise _not_text(file, "is damaged or holds binary data") from None
        return _decode_legacy(file)


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    # Without a mark, digits and separators betray the encoding by where their zero bytes fall.
    sample = content[:4096]
    zeros = [sample[start::4].count(0) / max(1, len(sample[start::4])) for start in range(4)]
    if min(zeros[2:]) > 0.9 and zeros[0] < 0.1:
        return "utf-32-le"
    if min(zeros[:2]) > 0.9 and zeros[3] < 0.1:
        return "utf-32-be"
    even, odd = (zeros[0] + zeros[2]) / 2, (zeros[1] + zeros[3]) / 2
    if max(even, odd) > 0.2 and min(even, odd) < 0.05:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decode_legacy(file: InputFile) -> str:
    """Nothing in a file names its code page, so the user is shown what we made of it."""
    lines = file.content.splitlines(keepends=True)
    # A file that two programs have written to may be UTF-8 in part.
    decoded = [line.decode("utf-8", "surrogateescape") for line in lines]
    legacy = [index for index, text in enumerate(decoded) if _NOT_UTF8.search(text)]
    sample = b"".join(lines[index] for index in legacy)[:100_000]
    page = min(_CODE_PAGES, key=lambda page: _oddness(sample.decode(page, "replace")))
    for index in legacy:
        decoded[index] = _repair(decoded[index], page)
    word = _WORD_WITH_ACCENT.findall(decoded[legacy[0]])[0]
    notice(
        f"{file} is not UTF-8, so it was read as {_CODE_PAGES[page]}: line {legacy[0] + 1} has "
        f"'{word}'. If that looks wrong, save the file as UTF-8."
    )
    return "".join(decoded)


def _repair(line: str, page: str) -> str:
    """Reads the line in the code page, or only its stray bytes if it is mostly UTF-8."""

    def recode(text: str) -> str:
        return text.encode("utf-8", "surrogateescape").decode(page, "replace")

    if 2 * len(_NOT_UTF8.findall(line)) > sum(not letter.isascii() for letter in line):
        return recode(line)
    return _NOT_UTF8.sub(lambda byte: recode(byte[0]), line)


def _oddness(text: str) -> int:
    """The wrong code page leaves gaps, and words that no language has."""
    inner = re.findall(r"(?<=[a-zA-Z])[^\x00-\x7f\xa0’–](?=[a-z])", text)
    all_accents = re.findall(r"[\x80-\u03ff\u2000-\uffff]{4}", text)
    two_alphabets = re.findall(r"[a-zA-Z][\u0400-\u04ff]|[\u0400-\u04ff][a-zA-Z]", text)
    symbols_or_capitals = [letter for letter in inner if not letter.islower()]
    return 10 * text.count("\ufffd") + len(symbols_or_capitals + all_accents + two_alphabets)


def _not_text(file: InputFile, problem: str) -> InputError:
    return InputError(
        f"{file} {problem}, and cannot be read as text. "
        "Save it as plain UTF-8 text, or a table as CSV or .xlsx."
    )
