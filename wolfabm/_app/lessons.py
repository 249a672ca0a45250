"""The lessons. Each belongs to the shipped scenario of the same name."""

import tomllib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files


@dataclass(frozen=True)
class Lesson:
    title: str
    question: str
    #: What to do and look for, a screen at a time.
    tasks: list[str]
    answer: str
    #: The variant that the changed model starts from, if it is not the reference.
    variant: str | None = None
    view: str = "packs"
    colour: str | None = None


@cache
def lessons() -> dict[str, Lesson]:
    text = files(__package__).joinpath("lessons.toml").read_text(encoding="utf-8")
    return {name: Lesson(**table) for name, table in tomllib.loads(text).items()}
