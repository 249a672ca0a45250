"""A validation's folder: its table and its page."""

from functools import partial
from math import isnan
from pathlib import Path

from ..._files.writing import check_writable, write_csv, write_text
from ..._output.page.figures import embed_figure
from ..._output.page.render import render_page
from . import plots, wording
from .checks import Plot, Row
from .runner import Validation
from .targets import Figure, Verdict

PAGE, TABLE = "validation.html", "validation.csv"
_COLUMNS = (
    *("model", "section", "source", "result", "published", "ours", "standard_error"),
    *("held_to", "tolerance", "verdict", "reason"),
)


def check_folder(folder: Path, *, overwrite: bool) -> None:
    for name in (PAGE, TABLE):
        check_writable(folder / name, overwrite=overwrite)


def write_folder(validation: Validation, folder: Path, *, overwrite: bool) -> None:
    rows = [
        (part.model, part.section.title, part.section.source, *_record(row))
        for part in validation.parts
        for row in part.rows
    ]
    write_csv(folder / TABLE, _COLUMNS, rows, overwrite=overwrite)
    write_text(folder / PAGE, _page(validation), overwrite=overwrite)


def _record(row: Row) -> tuple[object, ...]:
    check, ours = row.check, row.ours
    published, target = (
        given.value if isinstance(given, Figure) and not given.or_more else given.text
        for given in (check.published, row.target)
    )
    published = published if check.is_published else None
    value, se, tolerance = (ours.value, ours.se, row.target.tolerance(ours)) if ours else [None] * 3
    reason = check.known.reason if check.known else None
    return check.what, published, value, se, target, tolerance, row.verdict.lower(), reason


def _page(validation: Validation) -> str:
    gaps = _gaps(validation)
    return render_page(
        __package__,
        PAGE,
        validation=validation,
        wording=wording,
        failed=[row for row in validation.rows if row.verdict is Verdict.DISAGREES],
        overview=gaps and embed_figure(partial(plots.gaps, gaps), 1.2 + 0.45 * len(gaps)),
        figures=[_figure(part.section.plot, validation) for part in validation.parts],
    )


def _figure(plot: Plot | None, validation: Validation) -> str | None:
    if plot is None or not all(run in validation.found for run in plot.runs):
        return None
    results = [validation.found[run] for run in plot.runs]
    return embed_figure(lambda figure: plot.draw(figure, *results))


def _gaps(validation: Validation) -> dict[str, list[tuple[float, Verdict]]]:
    gaps: dict[str, list[tuple[float, Verdict]]] = {}
    for part in validation.parts:
        for row in part.rows:
            published = row.check.published
            if row.ours and row.check.is_published and isinstance(published, Figure):
                gap = published.gap(row.ours) / max(published.tolerance(row.ours), 1e-12)
                gaps.setdefault(part.model, []).extend([] if isnan(gap) else [(gap, row.verdict)])
    return gaps
