"""Opens the stored folder of any study."""

from os import PathLike
from pathlib import Path

from ..._errors import InputError, notice
from ..folder import JOURNAL
from ..locking import locked
from ..record import RUN, Record, StudyRecord, parse_record
from ..swap import is_half_swapped, recover
from .results import Results
from .stored import StudyResults

#: Release 1.0 kept no record of these studies: each by its main table, with its page.
_UNRECORDED = {
    "sensitivity": ("sensitivity", "report.html"),
    "prevalence": ("prevalence", "report.html"),
    "validation": ("validation", "validation.html"),
    "trajectories": ("matrix_comparison", "comparison.html"),
}


def load(folder: str | PathLike[str]) -> Results | StudyResults:
    """Opens the folder that a finished study wrote. It runs no code from there.

    Args:
        folder: The study's `--out`.

    Returns:
        `Results` for a run, and `StudyResults` for any other study.
    """
    path = Path(folder).expanduser()
    if is_half_swapped(path):
        with locked(path):
            recover(path)
    record, is_under_way = _record_in(path), (path / JOURNAL).exists()
    if record is None and not is_under_way:
        raise InputError(
            f"{folder} is not a result folder: it has no {RUN}.json or other study's record. "
            "Name one that wolfabm wrote."
        )
    if record is None or not record.complete:
        raise InputError(f"The work in {folder} is unfinished. Repeat its command with --resume.")
    if is_under_way:
        notice(f"{folder} also holds unfinished work. These are the last results to be finished.")
    if isinstance(record, Record):
        return Results(record, path.absolute())
    return StudyResults(record, path.absolute())


def load_run(source: Results | str | PathLike[str]) -> Results:
    results = source if isinstance(source, StudyResults) else load(source)
    if not isinstance(results, Results):
        raise InputError(f"{source} holds a {results.study} study. Name the folder of a run.")
    return results


def _record_in(folder: Path) -> StudyRecord | None:
    for path in sorted(folder.glob("*.json"), key=lambda path: (path.stem != RUN, path.stem)):
        with path.open("rb") as stream:
            if path.stem == RUN or f'"study": "{path.stem}"'.encode() in stream.read(200):
                return parse_record(path.read_bytes(), path)
    for table, (study, page) in _UNRECORDED.items():
        if (folder / f"{table}.csv").is_file() and (folder / page).is_file():
            notes = folder / f"{study}.json"
            known = parse_record(notes.read_bytes(), notes) if notes.is_file() else StudyRecord()
            entries = {"study": study, "name": folder.resolve().name, "page": page}
            return known.model_copy(update=entries | {"tables": {table: ""}, "complete": True})
    return None
