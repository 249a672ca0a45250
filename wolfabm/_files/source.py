"""A user's file, held in memory so that it can travel with a job and be stored with results."""

import re
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path, PurePath

from .._errors import InputError

MAX_FILE_BYTES = 100 * 2**20


def storable(name: str) -> str:
    """A file's name without the bytes that are no text, as an old archive can leave them."""
    return re.sub(r"[\ud800-\udfff]", "_", name)


@dataclass(frozen=True)
class InputFile:
    """The bytes of a file, and the path by which messages name it."""

    path: str
    content: bytes = field(repr=False)

    @property
    def name(self) -> str:
        return storable(PurePath(self.path).name)

    def __str__(self) -> str:
        return self.path

    @classmethod
    def read(cls, path: "str | PathLike[str] | InputFile") -> "InputFile":
        if isinstance(path, InputFile):
            return path
        try:
            file = Path(path).expanduser()
            if file.is_dir():
                raise InputError(f"{path} is a folder. Name a file.")
            with file.open("rb") as stream:
                content = stream.read(MAX_FILE_BYTES + 1)
        except FileNotFoundError:
            raise InputError(f"{path}: no such file. Check the name and the folder.") from None
        except OSError as error:
            raise InputError(f"{path} cannot be read: {error.strerror}.") from None
        except InputError:
            raise
        except (ValueError, RuntimeError):
            raise InputError(f"{str(path)!r} is not a possible file name.") from None
        if len(content) > MAX_FILE_BYTES:
            raise InputError(
                f"{path} is past the limit on file size, {MAX_FILE_BYTES // 2**20} MB. "
                "Keep only the rows and columns that are needed."
            )
        return cls(str(path), content)
