"""A user's file, held in memory so that it can travel with a job and be stored with results."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path, PurePath
from typing import TYPE_CHECKING, TypeAlias

from .._errors import InputError, Message, Phrase
from .cells import as_words
from .frames import frame_as_csv, is_data_frame

if TYPE_CHECKING:
    from pandas import DataFrame

Source: TypeAlias = "str | PathLike[str] | InputFile | DataFrame"

MAX_FILE_BYTES = 100 * 2**20
#: What a user can say of how a file is to be read.
READING_OPTIONS = ("sheet", "encoding", "ignore")


def storable(name: str) -> str:
    """A file's name without the bytes that are no text, as an old archive can leave them."""
    return re.sub(r"[\ud800-\udfff]", "_", name)


def study_name(file: str) -> str:
    """What a study of this file is called. A stored scenario.toml goes by its folder's name."""
    path = Path(file)
    return storable(path.resolve().parent.name if path.name == "scenario.toml" else path.stem)


@dataclass(frozen=True)
class InputFile:
    """The bytes of a file, and the path by which messages name it.

    Attributes:
        path: The path as the user gave it.
        content: The file's bytes.
        sheet: The sheet to read, if it is a workbook. With None the reader finds it.
        encoding: Its encoding, if it is text. With None the reader finds it.
        ignore: The columns of its table that are left out on purpose.
    """

    path: str
    content: bytes = field(repr=False)
    sheet: str | None = None
    encoding: str | None = None
    ignore: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        """The file's name without its folder."""
        return storable(PurePath(self.path).name)

    def __str__(self) -> str:
        return self.path

    @classmethod
    def read(
        cls,
        path: Source,
        *,
        sheet: str | int | None = None,
        encoding: str | None = None,
        ignore: Iterable[str] | None = None,
    ) -> "InputFile":
        """Takes a file into memory.

        Args:
            path: A file's path, a pandas data frame, or a file that was read before.
            sheet: The name of a workbook's sheet, or its number from 1.
            encoding: The encoding of a text file, such as "gbk".
            ignore: The names of columns to leave out.

        Returns:
            The file, which passes these choices on to every reader.
        """
        if isinstance(path, InputFile):
            file = path
        elif isinstance(path, str | PathLike):
            file = cls._from_disk(path)
        elif is_data_frame(path):
            file = cls("data-frame.csv", frame_as_csv(path))
        else:
            raise InputError(f"Give a file's name or a data frame, not a {type(path).__name__}.")
        if sheet is not None:
            file = replace(file, sheet=str(sheet))
        if names := as_words(ignore or ()):
            file = replace(file, ignore=tuple(map(str, names)))
        return file if encoding is None else replace(file, encoding=str(encoding))

    @classmethod
    def _from_disk(cls, path: "str | PathLike[str]") -> "InputFile":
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


def how_to_give(file: InputFile, option: str, value: str) -> Message:
    """How a user names a sheet or an encoding."""
    text = (
        f'--{option} "{value}" (in a scenario, write the file as '
        f'{{ file = "{file.name}", {option} = "{value}" }})'
    )
    return Message(Phrase("menu", text, option))
