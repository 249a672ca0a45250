"""The shipped series of counts, which is simulated."""

from importlib.resources import files
from pathlib import Path

from .._io.source import InputFile, Source

EXAMPLE, EXAMPLE_FILE = "example", "simulated-counts.csv"
NOT_REAL = (
    "These counts were simulated with the pack model, which gives it an unfair start in the "
    "hindcast. They are of no real wolves."
)


def example_or_file(counts: Source) -> Source:
    """The shipped series for "example", unless the user has a file of that name."""
    if isinstance(counts, str) and counts == EXAMPLE and not Path(counts).is_file():
        return InputFile(EXAMPLE_FILE, _example())
    return counts


def is_example(file: InputFile) -> bool:
    """Whether it is the shipped series, under any name."""
    return file.content == _example()


def _example() -> bytes:
    return (files("wolfabm.scenarios") / EXAMPLE_FILE).read_bytes()
