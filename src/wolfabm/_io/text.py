"""From the bytes of a user's file to text, whatever program saved it."""

import re

from .._errors import InputError
from .account import Account
from .cells import quote
from .formats import refuse_other_formats
from .source import InputFile, how_to_give
from .workbooks.sheets import is_workbook

_UNICODE = ["utf-8", "utf-8-sig"]
_UNICODE += ["utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be"]
_LATIN = {
    "cp1252": "Western European (Windows-1252)",
    "cp1250": "Central European (Windows-1250)",
    "cp1254": "Turkish (Windows-1254)",
    "mac-roman": "Mac Roman",
    "cp850": "Western European (DOS 850)",
}
_CODE_PAGES = _LATIN | {
    "cp1251": "Cyrillic (Windows-1251)",
    "cp932": "Japanese (Shift JIS)",
    "gb18030": "Chinese (GBK)",
    "cp949": "Korean (Windows-949)",
    "big5hkscs": "Chinese (Big5)",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1b]")
_ACCENT_IN_UTF8 = re.compile(rb"[\xc3-\xc5][\x80-\xbf]")
_WORD_WITH_ACCENT = re.compile(r"\w{0,20}[^\x00-\x7f]\w{0,20}")


def decode_text(file: InputFile, account: Account | None = None) -> str:
    """The file's text, with no byte-order mark and with every line ending as "\\n"."""
    refuse_other_formats(file)
    if is_workbook(file):
        raise _not_text(file, "is a workbook (.xlsx, .xls) or another Office file")
    account = account or Account(file.name)
    if file.sheet:
        account.assume(f"{file} is text and has no sheets, so {quote(file.sheet)} is not used.")
    encoding = file.encoding or detect_encoding(file.content)
    if encoding is None:
        raise _not_text(file, "is damaged or holds binary data")
    # DOS programs end a file with Ctrl-Z, and joined files have marks in the middle.
    text = _decode(file, encoding).rstrip("\x1a\x00").replace("\ufeff", "")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise _not_text(file, f"holds binary data (line {line})")
    account.encoding = file.encoding or encoding.upper().removesuffix("-SIG")
    if not file.encoding and encoding in _CODE_PAGES:
        _show_guess(file, encoding, text, account)
    return text


def detect_encoding(content: bytes) -> str | None:
    """The likeliest encoding, or None if the bytes are no text."""
    import chardet

    return chardet.detect(
        content.removesuffix(b"\x1a"),
        max_bytes=len(content) + 1,
        include_encodings=("ascii", *_UNICODE, *_CODE_PAGES),
        compat_names=False,
        prefer_superset=False,
    )["encoding"]


def _decode(file: InputFile, encoding: str) -> str:
    try:
        return file.content.decode(encoding)
    except UnicodeDecodeError as error:
        line = file.content.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{file}, line {line}: this is damaged, or is not {quote(encoding)} text. Save the "
            "file as UTF-8, or name its encoding, as in "
            + how_to_give(file, "encoding", "cp1252")
            + "."
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            f"{file}: there is no encoding {quote(encoding)}. Usual ones are utf-8, "
            f"{', '.join(_CODE_PAGES)}."
        ) from None


def _show_guess(file: InputFile, page: str, text: str, account: Account) -> None:
    """Nothing in a file names its code page, so the user is shown what we made of it."""
    account.encoding = _CODE_PAGES[page]
    # One name in two encodings would be two animals.
    if page in _LATIN and (mixed := _ACCENT_IN_UTF8.search(file.content)):
        line = len(file.content[: mixed.end()].splitlines())
        raise InputError(
            f"{file} mixes two encodings: line {line} is UTF-8, but other text is not. Open it in "
            "an editor, type the garbled letters again, and save it as UTF-8."
        )
    if word := _WORD_WITH_ACCENT.search(text):
        line = text.count("\n", 0, word.start()) + 1
        account.assume(
            f"{file} is not UTF-8, so it was read as {account.encoding}: line {line} has "
            f"'{word[0]}'. If that looks wrong, save the file as UTF-8, or name its encoding, as "
            "in " + how_to_give(file, "encoding", page) + "."
        )


def _not_text(file: InputFile, problem: str) -> InputError:
    return InputError(
        f"{file} {problem}, and cannot be read as text. "
        "Save it as plain UTF-8 text, or a table as CSV or .xlsx."
    )
