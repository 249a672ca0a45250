"""The version of the package, and of the scenario and result formats that it writes."""

from ._errors import InputError

__version__ = "1.2.0"
FORMAT_VERSION = 2


def check_format(found: object, where: str) -> None:
    """Refuses a file from a later release, whose meaning this one cannot know."""
    if type(found) is not int or found < 1:
        raise InputError(f"{where}format is {found!r}, but must be a whole number, such as 1.")
    if found > FORMAT_VERSION:
        raise InputError(
            f"{where}this is format version {found}, but wolfabm {__version__} reads up to "
            f"version {FORMAT_VERSION}. Install a newer wolfabm."
        )
