"""An analysis as text, as JSON and as a folder of results."""

import json
import os
import textwrap
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from ..._errors import InputError
from ..._files.writing import check_writable, write_csv, write_text
from ..._version import __version__
from .findings import cautions, describe_data, headline
from .wording import as_text, sections

if TYPE_CHECKING:
    from .analysis import Analysis

TABLES = ("prevalence", "models", "estimates", "unclassed", "goodness_of_fit")
_FILES = ("report.html", "result.json", "histories.csv", *(f"{name}.csv" for name in TABLES))


def summary(analysis: "Analysis") -> str:
    opening = f"{analysis.histories.source}\n{textwrap.fill(describe_data(analysis), 98)}"
    warnings = [textwrap.fill(f"Caution: {text}", 98) for text in cautions(analysis)]
    finding = textwrap.fill(headline(analysis), 98)
    return "\n\n".join([opening, finding, *warnings, *map(as_text, sections(analysis))])


def records(table: pd.DataFrame) -> list[dict[str, Any]]:
    """Rows of plain values, with None for what is missing."""
    rows: list[dict[str, Any]] = json.loads(table.to_json(orient="records", double_precision=15))
    return rows


def as_dict(analysis: "Analysis") -> dict[str, Any]:
    histories = analysis.histories
    return {
        "version": __version__,
        "file": histories.source,
        "animals": histories.animals,
        "occasions": len(histories.occasions),
        "detections": histories.detections,
        "assignment": analysis.assignment,
        "states": analysis.states,
        "model": str(analysis.best_model),
        "deviance": analysis.deviance,
        "aicc": analysis.aicc,
        "qaicc": analysis.qaicc,
        "c_hat": analysis.c_hat,
        "intervals": list(histories.intervals),
        "not_searched": list(histories.not_searched),
        "headline": headline(analysis),
        "mean_prevalence": records(
            pd.DataFrame([analysis.mean_prevalence], columns=["estimate", "lower", "upper"])
        )[0],
        "account": histories.account,
        "resamples": analysis.resamples,
        "failed_refits": analysis.failed_refits,
        "seed": int(analysis.seed),
        "cautions": cautions(analysis),
    } | {name: records(getattr(analysis, name)) for name in TABLES}


def check_folder(folder: str | os.PathLike[str], source: str, *, overwrite: bool) -> None:
    """Refuses before anything is computed or written."""
    for path in (Path(folder, name) for name in _FILES):
        check_writable(path, overwrite=True)
        if path.expanduser().resolve() == Path(source).expanduser().resolve():
            raise InputError(f"{path} is the data file itself. Choose another folder.")
        check_writable(path, overwrite=overwrite)


def write_table(path: str | os.PathLike[str], table: pd.DataFrame, *, overwrite: bool) -> None:
    rows = (
        ["; ".join(cell) if isinstance(cell, tuple) else cell for cell in row]
        for row in table.itertuples(index=False)
    )
    write_csv(path, list(table.columns), rows, overwrite=overwrite)


def write_folder(analysis: "Analysis", folder: str | os.PathLike[str], *, overwrite: bool) -> None:
    from .report import render_report  # matplotlib is slow to import

    check_folder(folder, analysis.histories.source, overwrite=overwrite)
    texts = {
        "report.html": render_report(analysis),
        "result.json": json.dumps(as_dict(analysis), indent=2) + "\n",
    }
    for name, text in texts.items():
        write_text(Path(folder, name), text, overwrite=overwrite)
    tables = {name: getattr(analysis, name) for name in TABLES}
    for name, table in (tables | {"histories": analysis.histories.to_frame()}).items():
        write_table(Path(folder, f"{name}.csv"), table, overwrite=overwrite)
