"""The lessons. Each belongs to the shipped scenario of the same name."""

import tomllib
from dataclasses import dataclass, field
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
    #: The census columns that its questions are about, which are charted first.
    measures: list[str] = field(default_factory=list)
    #: The parameter that the last task changes. Its control stands beside that task.
    control: str | None = None


@cache
def lessons() -> dict[str, Lesson]:
    text = files(__package__).joinpath("lessons.toml").read_text(encoding="utf-8")
    return {name: Lesson(**table) for name, table in tomllib.loads(text).items()}
