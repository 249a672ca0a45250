"""Opens a stored result folder."""

import hashlib
import json
from os import PathLike
from pathlib import Path

from pydantic import ValidationError

from ..._errors import InputError
from ..._version import check_format
from .record import Record
from .results import Results
from .tables import damaged

RECORD = "run.json"


def load(folder: str | PathLike[str]) -> Results:
    """The results that a finished run stored in a folder."""
    path = Path(folder).expanduser()
    record = read_record(path)
    if not record.complete:
        raise InputError(f"The run in {folder} is unfinished. Repeat its command with --resume.")
    return Results(record, path.absolute())


def read_record(folder: Path) -> Record:
    path = folder / RECORD
    if not path.is_file():
        raise InputError(
            f"{folder} is not a result folder: it has no {RECORD}. "
            "Name one that `wolfabm run` wrote."
        )
    try:
        content = json.loads(path.read_bytes())
        found = content["format"]
    except (ValueError, KeyError, TypeError, RecursionError):
        raise damaged(path, "it is not a run's record in JSON") from None
    check_format(found, f"{path}: ")
    try:
        return Record.model_validate(content)
    except ValidationError as error:
        problem = error.errors()[0]
        raise damaged(path, f"{'.'.join(map(str, problem['loc']))}: {problem['msg']}") from None


def digest_of(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
