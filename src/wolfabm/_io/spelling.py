"""Ids as people and spreadsheets change them: other spellings, slips and words for "unknown"."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable

from .cells import is_missing

# The commonest words for an unknown animal. `odd_names` finds the others by their form.
_UNKNOWN = {"0", "-1", "-9", "-99", "-999", "*", "u", "wild", "founder", "immigrant", "missing"}
_UNKNOWN |= {"nd", "n.d", "n.d.", "n.a.", "unk", "not sampled", "unsampled", "not known"}
_UNSAMPLED = re.compile(r"[*#]\d+")
_LEADING_ZEROS = re.compile(r"(?<!\d)0+(?=\d)")
_NO_NUMBER = re.compile(r"9{2,12}|-\d{1,12}")
_SHORTEST_WITH_A_SLIP = 4


def plain_number(name: str) -> str:
    """7 for 7.0, as pandas writes it in a column with a gap, and 100000 for R's 1e+05."""
    if name.isalnum():
        return name
    if re.fullmatch(r"\d(?:\.\d{1,15})?[eE]\+\d\d", name) and not lost_digits(name):
        return str(int(float(name))) if float(name).is_integer() else name
    # Three zeros may group thousands.
    number = re.fullmatch(r"(-?\d+)[.,](?:0{1,2}|0{4,})", name)
    return number[1] if number else name


def loose_name(name: str) -> str:
    """The same for names that are surely one: capitals, spacing and leading zeros aside."""
    name = " ".join(plain_number(name).casefold().split())
    return name.lstrip("0") or "0" if name.isdigit() else name


def bare_name(name: str) -> str:
    """The same for names that are probably one: F-01, F01, "f 1" and "F01?"; Léa and Lea."""
    if name.isascii() and name.isalnum():
        return _LEADING_ZEROS.sub("", name.lower())
    if is_unsampled(name) or re.fullmatch(r"-\d+", name):
        return name
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", loose_name(name)))
    # A mark between two numbers stays, as 1-12 is not 11-2.
    plain = _LEADING_ZEROS.sub("", plain)
    parts = re.split(r"(?<=\d)[\W_]+(?=\d)", plain)
    return " ".join("".join(filter(_is_spoken, part)) for part in parts) or name


def _is_spoken(letter: str) -> bool:
    # Many scripts write their vowels as marks.
    return letter.isalnum() or unicodedata.category(letter)[0] == "M"


def is_unsampled(name: str) -> bool:
    """COLONY's *1 and #1 are real parents, which nobody has sampled."""
    return bool(_UNSAMPLED.fullmatch(name))


def means_unknown(name: str) -> bool:
    """Whether it is one of the usual ways to write that the animal is not known."""
    return is_missing(name) or loose_name(name) in _UNKNOWN


def lost_digits(name: str) -> bool:
    """Whether it is a long number that a spreadsheet has rounded, such as 9.85121E+14."""
    short = re.fullmatch(r"\d(?:[.,](\d+))?[eE]\+(\d\d)", name)
    return bool(short and int(short[2]) >= 11 and len(short[1] or "") < int(short[2]))


LOST_DIGITS = (
    "is a long number that a spreadsheet has rounded, so it has lost digits and may stand for "
    "several animals. Go back to the original, and format the column as text."
)


def odd_names(names: Iterable[str], ids: Collection[str]) -> list[str]:
    """Those `names` whose form sets them apart from `ids`, as "failed" among W01 and W02.

    `ids` may hold the names themselves. They are probably words for "unknown", not animals.
    """
    suspects = [name for name in names if _may_be_a_word(name)]
    if not suspects:
        return []
    ids = set(ids)
    forms = Counter(map(form_of, ids))
    numbers = sorted(int(name) for name in ids if name.isdecimal() and len(name) < 20)

    def is_odd(name: str) -> bool:
        own = name in ids
        if name.lstrip("-").isdecimal():
            others = numbers[: len(numbers) - own]
            return not others or name[0] == "-" or int(name) > 2 * others[-1]
        return len(ids) - own >= 2 and forms[form_of(name)] - own <= 0.05 * len(ids)

    return [name for name in suspects if is_odd(name)]


def _may_be_a_word(name: str) -> bool:
    return not re.search(r"\d", name) or bool(_NO_NUMBER.fullmatch(name))


def form_of(name: str) -> str:
    """The look of a name: "numbered", "signs", "lower", "upper" or "name"."""
    if _NO_NUMBER.fullmatch(name):
        return "signs"
    if re.search(r"\d", name):
        return "numbered"
    if not re.search(r"\w", name) or re.search(r"[?#!<>()\[\]/]", name):
        return "signs"
    return "lower" if name[0].islower() else "upper" if name.isupper() else "name"


class Slips:
    """Finds the ids that are one slip away from a name, in a time that their number hardly changes.

    Numbered ids such as F12 and F13 are alike without being slips, so digits must agree.
    """

    def __init__(self, ids: Iterable[str]) -> None:
        self._by_key: dict[str, list[str]] = defaultdict(list)
        for name in ids:
            for key in _slip_keys(name):
                self._by_key[key].append(name)

    def near(self, name: str) -> list[str]:
        """The ids that differ from it by one letter, two swapped letters, or O for 0."""
        found = (other for key in _slip_keys(name) for other in self._by_key.get(key, ())[:5])
        return [other for other in dict.fromkeys(found) if other != name]


def _slip_keys(name: str) -> list[str]:
    word = name.casefold()
    if len(word) > 40:
        return []
    keys = [word.translate(_LOOKALIKES) if re.search(r"\d", word) else word]
    for run in re.finditer(rf"[^\W\d_]{{{_SHORTEST_WITH_A_SLIP},}}", word):
        keys += [word[:at] + word[at + 1 :] for at in range(run.start() + 1, run.end())]
    return keys


_LOOKALIKES = str.maketrans("oli", "011")
