"""Writes an analysis into a folder: its tables, figure and page, and what it takes to repeat it."""

import base64
import json
import re
import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

from ..._core.validation import as_text
from ..._errors import InputError
from ..._output.page.render import render_page
from ..._output.results.record import library_versions
from ..._output.results.tables import table_text
from ..._scenario.variants import BASE
from ..._scenario.writing import InputNames, scenario_text
from ..._version import FORMAT_VERSION
from ..run.storing import claimed
from .figure import draw_figure
from .methods import METHODS
from .noise import by_output
from .study import Answer, Study

RECORD = "sensitivity.json"
_OWN_FILE = re.compile(
    r"(sensitivity|runs)\.csv|sensitivity\.png|report\.html|scenario\.toml|(inputs|plugins)/[^/\\]+"
)


@contextmanager
def reserved(folder: Path, *, overwrite: bool) -> Iterator[None]:
    """Refuses a folder that is taken before the runs begin, and holds it until they are written."""
    with claimed(folder, RECORD):
        if (folder / RECORD).exists() and not overwrite:
            raise InputError(
                f"{folder} holds a sensitivity analysis already. Choose another --out, or pass "
                "--overwrite to replace it."
            )
        yield


def write_folder(folder: Path, study: Study, answer: Answer) -> None:
    inputs, plugins = InputNames("inputs"), InputNames("plugins")
    command = _command(study, [plugins.add(f) for f in study.scenario.catalogue.files])
    alone = replace(
        study.scenario, setups={study.setup.label: study.setup}, reference=study.setup.label
    )
    figure = draw_figure(answer.table, study.outputs)
    files = {
        "scenario.toml": scenario_text(alone, inputs).encode(),
        "sensitivity.csv": table_text(answer.table).encode(),
        "runs.csv": table_text(study.runs).encode(),
        "report.html": _page(study, answer, figure, command).encode(),
    }
    files |= ({"sensitivity.png": figure} if figure else {}) | inputs.contents | plugins.contents
    record = {
        "format": FORMAT_VERSION,
        "method": study.method,
        "command": command,
        "versions": library_versions() | {name: version(name) for name in ("SALib", "statsmodels")},
        "ranges": {factor.key: [factor.low, factor.high] for factor in answer.factors},
        "findings": answer.findings,
        "notes": study.notes,
        "written": list(files),
    }
    for name in _written_before(folder):
        (folder / name).unlink(missing_ok=True)
    # The record goes first, so that --overwrite can mend a folder that a full disk left unfinished.
    for name, content in {RECORD: json.dumps(record, indent=1).encode(), **files}.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(content)


def _written_before(folder: Path) -> list[str]:
    """The files of the analysis that is being replaced. Others are the user's, and stay."""
    try:
        names = json.loads((folder / RECORD).read_bytes())["written"]
        return [name for name in names if _OWN_FILE.fullmatch(name) and (folder / name).is_file()]
    except (OSError, ValueError, KeyError, TypeError):
        return []


def _command(study: Study, plugins: list[str]) -> str:
    flags: list[tuple[str, object]] = [("method", study.method), ("replicates", study.replicates)]
    if METHODS[study.method].samples:
        flags.append(("samples", study.samples))
    if study.method == "oat":
        flags.append(("percent", as_text(study.percent)))
    if study.choice.names:
        flags.append(("parameter", ",".join(study.choice.names)))
    flags += [("range", f"{key}={low}..{high}") for key, (low, high) in study.choice.ranges.items()]
    flags += [("output", ",".join(study.outputs)), *(("plugin", name) for name in plugins)]
    words = [word for flag, value in flags for word in (f"--{flag}", str(value))]
    return shlex.join(["wolfabm", "sensitivity", "scenario.toml", *words])


def _page(study: Study, answer: Answer, figure: bytes | None, command: str) -> str:
    varied = set(answer.table.get("parameter", ())) | {factor.key for factor in answer.factors}
    tables = []
    for name, rows in by_output(answer.table):
        repeated = ["parameter", "direction", "value", "base_mean"] if "change" in rows else []
        shown = rows.drop(columns=["output", "rank", *repeated], errors="ignore").astype(object)
        cells = shown.where(shown.notna(), None).to_numpy().tolist()
        tables.append((study.outputs[name], list(shown), cells))
    return render_page(
        __package__,
        "sensitivity.html",
        name=study.scenario.name,
        description=study.scenario.description,
        method=METHODS[study.method],
        design=_design(study),
        findings=answer.findings,
        notes=study.notes,
        figure=figure and "data:image/png;base64," + base64.b64encode(figure).decode(),
        tables=tables,
        ranges=[(f.key, f.origin, f.low, f.high) for f in answer.factors],
        fixed=[key for key in study.choice.usual if key not in varied] if varied else [],
        command=command,
    )


def _design(study: Study) -> str:
    setup = study.setup
    variant = "" if setup.label == BASE else f" The variant is '{setup.label}'."
    moves = f", with moves of {study.percent:g}%" if study.method == "oat" else ""
    return (
        f"{study.in_words(len(study.runs))}{moves}.{variant} Outputs are those of the last year, "
        f"and the seed is {setup.settings.seed}."
    )
