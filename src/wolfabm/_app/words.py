"""Small pieces of English."""

from collections import Counter
from collections.abc import Iterable

from .._core.wording import capital, joined

SEX: dict[str | None, str] = {"F": "female", "M": "male"}
THEIR: dict[str | None, str] = {"F": "her", "M": "his"}
THEM: dict[str | None, str] = {"F": "her", "M": "him"}
AGE_CLASSES = ("adult", "yearling", "pup")


def age_class(age: int | None) -> str:
    return "pup" if (age or 0) <= 1 else "yearling" if age == 2 else "adult"


def count(number: int, thing: str, plural: str = "") -> str:
    if number == 1:
        return f"{'an' if thing[0] in 'aeiou' else 'a'} {thing}"
    return f"{number:,} {plural or thing + 's'}"


def by_age(ages: Iterable[int | None]) -> str:
    """Such as "an adult and 3 pups"."""
    classes = Counter(map(age_class, ages))
    return joined([count(classes[name], name) for name in AGE_CLASSES if name in classes])


def shortened(name: str, longest: int) -> str:
    return name if len(name) <= longest else name[: longest - 1] + "…"


def title(name: str) -> str:
    """A step's or parameter's name, for people."""
    return capital(name.replace("_", " "))
