"""Which legacy encoding some bytes are in. Nothing in a file says so."""

import re

NAMES = {
    "cp1252": "Western European (Windows-1252)",
    "cp1250": "Central European (Windows-1250)",
    "cp1251": "Cyrillic (Windows-1251)",
    "mac_roman": "Mac Roman",
    "cp850": "Western European (DOS 850)",
    "cp1254": "Turkish (Windows-1254)",
    "cp932": "Japanese (Shift JIS)",
    "gb18030": "Chinese (GBK)",
    "cp949": "Korean (Windows-949)",
    "big5": "Chinese (Big5)",
}
_ALPHABETIC = ("cp1252", "cp1250", "cp1251", "mac_roman", "cp850")
EAST_ASIAN = ("cp932", "gb18030", "cp949", "big5")
_TURKISH_ONLY, _TURKISH_TOO = set("ğışĞİŞ"), set("çöüâîÇÖÜ")


def guess_encoding(sample: bytes) -> str:
    letters = set(re.findall(r"[^\W\x00-\x7f]", sample.decode("cp1254", "replace")))
    if len(letters & _TURKISH_ONLY) > 1 and letters <= _TURKISH_ONLY | _TURKISH_TOO:
        return "cp1254"
    # charset-normalizer needs running text to tell alphabets apart, and a table has only names.
    page = min(_ALPHABETIC, key=lambda page: _oddness(sample.decode(page, "replace")))
    return (_oddness(sample.decode(page, "replace")) and _east_asian(sample)) or page


def _east_asian(sample: bytes) -> str | None:
    from charset_normalizer import from_bytes

    fits = []
    for rank, encoding in enumerate(EAST_ASIAN):
        for match in from_bytes(sample, cp_isolation=[encoding]):
            text = str(match)
            whole_words = re.findall(r"[\u3040-\u30ff\u4e00-\u9fff\uac00-\ud7af]{2,}", text)
            if 2 * len("".join(whole_words)) > sum(not letter.isascii() for letter in text):
                fits.append((round(match.chaos, 1), -match.coherence, rank))
    return EAST_ASIAN[min(fits)[2]] if fits else None


def _oddness(text: str) -> int:
    """The wrong code page leaves gaps, and words that no language has."""
    inner = re.findall(r"(?<=[a-zA-Z])[^\x00-\x7f\xa0’–](?=[a-z])", text)
    all_accents = re.findall(r"[\x80-\u03ff\u2000-\uffff]{4}", text)
    two_alphabets = re.findall(r"[a-zA-Z][\u0400-\u04ff]|[\u0400-\u04ff][a-zA-Z]", text)
    broken = re.findall(r"[\u0430-\u045f][\u0400-\u042f]|[\u0400-\u04ff][\xa1-\xbf]\w", text)
    symbols_or_capitals = [letter for letter in inner if not letter.islower()]
    signs = symbols_or_capitals + all_accents + two_alphabets + broken
    return 10 * text.count("\ufffd") + len(signs)
