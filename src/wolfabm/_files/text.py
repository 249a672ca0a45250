"""From the bytes of a user's file to text, whatever program saved it."""

import codecs
import re

from .._errors import InputError
from .account import Account
from .cells import quote
from .encodings import EAST_ASIAN, NAMES, guess_encoding
from .source import InputFile, how_to_give

# UTF-32 comes first, as its mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an Office file (.xls, .doc)",
    b"PK\x03\x04": "a zip archive or an office document",
    b"\x1f\x8b": "a compressed file (.gz, .rds, .RData)",
    b"%PDF-": "a PDF",
    b"{\\rtf": "rich text (.rtf)",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1b]")
_NOT_UTF8 = re.compile(r"[\udc80-\udcff]")
_WORD_WITH_ACCENT = re.compile(r"\w{0,20}[^\x00-\x7f]\w{0,20}")


def decode_text(file: InputFile, account: Account | None = None) -> str:
    """The file's text, with no byte-order mark and with every line ending as "\\n"."""
    for start, kind in _OTHER_FORMATS.items():
        if file.content.startswith(start):
            raise _not_text(file, f"is {kind}")
    account = account or Account(file.name)
    if file.sheet:
        account.assume(f"{file} is text and has no sheets, so {quote(file.sheet)} is not used.")
    # DOS programs end a file with Ctrl-Z, and joined files have marks in the middle.
    text = _decode(file, account).rstrip("\x1a\x00").replace("\ufeff", "")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise _not_text(file, f"holds binary data (line {line})")
    return text


def _decode(file: InputFile, account: Account) -> str:
    if file.encoding:
        account.encoding = file.encoding
        return _decode_as_told(file, file.encoding)
    encoding = _wide_encoding(file.content)
    account.encoding = (encoding or "utf-8").upper()
    try:
        return file.content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding or _CONTROL.search(file.content.rstrip(b"\x1a\x00").decode("latin-1")):
            raise _not_text(file, "is damaged or holds binary data") from None
        return _decode_legacy(file, account)


def _decode_as_told(file: InputFile, encoding: str) -> str:
    try:
        return file.content.decode(encoding)
    except UnicodeDecodeError as error:
        line = file.content.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{file}, line {line}: this is not {quote(encoding)} text. "
            "Name another encoding, or none to have it guessed."
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            f"{file}: there is no encoding {quote(encoding)}. Usual ones are utf-8, "
            f"{', '.join(NAMES)}."
        ) from None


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


def _decode_legacy(file: InputFile, account: Account) -> str:
    """Nothing in a file names its code page, so the user is shown what we made of it."""
    lines = file.content.splitlines(keepends=True)
    # A file that two programs have written to may be UTF-8 in part.
    decoded = [line.decode("utf-8", "surrogateescape") for line in lines]
    legacy = [index for index, text in enumerate(decoded) if _NOT_UTF8.search(text)]
    sample = b"".join(lines[index] for index in legacy)[:100_000]
    page = guess_encoding(sample)
    for index in legacy:
        if page in EAST_ASIAN:
            decoded[index] = lines[index].decode(page, "replace")
        else:
            decoded[index] = _repair(decoded[index], page)
    word = _WORD_WITH_ACCENT.findall(decoded[legacy[0]])[0]
    account.encoding = NAMES[page]
    account.assume(
        f"{file} is not UTF-8, so it was read as {NAMES[page]}: line {legacy[0] + 1} has "
        f"'{word}'. If that looks wrong, save the file as UTF-8, or name its encoding, as in "
        f"{how_to_give(file, 'encoding', page)}."
    )
    return "".join(decoded)


def _repair(line: str, page: str) -> str:
    """Reads the line in the code page, or only its stray bytes if it is mostly UTF-8."""

    def recode(text: str) -> str:
        return text.encode("utf-8", "surrogateescape").decode(page, "replace")

    if 2 * len(_NOT_UTF8.findall(line)) > sum(not letter.isascii() for letter in line):
        return recode(line)
    return _NOT_UTF8.sub(lambda byte: recode(byte[0]), line)


def _not_text(file: InputFile, problem: str) -> InputError:
    return InputError(
        f"{file} {problem}, and cannot be read as text. "
        "Save it as plain UTF-8 text, or a table as CSV or .xlsx."
    )
