"""The sections that end the report of every study."""

import pandas as pd

from .._io.account import account_lines
from .._report.page import Section
from .record import StudyRecord


def closing_sections(record: StudyRecord, command: str, *, folds_inputs: bool) -> list[Section]:
    """How the inputs were read, and what it takes to repeat the study."""
    read = [
        (account["file"] if at == 0 else "", *line)
        for account in record.inputs
        for at, line in enumerate(account_lines(account))
    ]
    table = pd.DataFrame(read, columns=["File", "", "How it was read"])
    versions = ", ".join(f"{name} {number}" for name, number in record.versions.items())
    how = "In the result folder, this command gives the same numbers again:"
    return [
        Section(
            "",
            "How the input files were read" if read else "",
            shown=table,
            text_columns=3,
            is_folded=bool(read) and folds_inputs,
        ),
        Section(
            "",
            "Repeating this" if command else "",
            [how] if command else [],
            command=command,
            notes=[f"Run with {versions}."],
        ),
    ]
