"""Tables for the terminal."""

import math
import shutil
import textwrap
from collections.abc import Iterable, Sequence
from pathlib import Path

import pandas as pd
from rich.console import Console
from rich.table import Table

from .._core.outputs import Analysis
from .._decision.report.decisive import Decisive
from .._report.render import readable
from .._run.results.results import Results
from .._run.results.summary import absent_columns

_MOST_VARIANTS_SHOWN = 40
_MOST_SECTIONS_SHOWN = 5
_WIDTH_IN_A_FILE = 150


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]], title: str = "") -> None:
    console = Console(markup=False, highlight=False, emoji=False)
    if not console.is_terminal:
        console.width = _WIDTH_IN_A_FILE
    table = Table(box=None, pad_edge=False, show_header=any(header))
    for name in header:
        table.add_column(name, overflow="fold")
    for row in rows:
        table.add_row(*row)
    if title:
        console.print(title, style="bold")
    console.print(table)


def print_findings(findings: Iterable[str], folder: Path, table: str) -> None:
    print("\n\n".join(findings))
    print(f"\nTable:  {folder / table}\nReport: {folder / 'report.html'}")


def print_outcome(results: Results, analyses: Sequence[Analysis]) -> None:
    """The headline figures in each variant's last year, and the analyses' first findings."""
    record = results.record
    summary = results.summary.set_index(["variant", "metric", "year"]).sort_index()
    shown = list(record.variants.items())[:_MOST_VARIANTS_SHOWN]
    absent = absent_columns(record, results.summary)
    headline = [name for name in record.headline if name not in absent]
    rows = []
    for label, variant in shown:
        last = [summary.loc[label, name, variant.years] for name in headline]
        rows.append(
            [label, str(variant.years), *(_mean_and_sd(s, variant.replicates) for s in last)]
        )
    print_table(["variant", "year", *headline], rows, "Mean (sd) over the replicates")
    if len(shown) < len(record.variants):
        print(f"... and {len(record.variants) - len(shown)} more variants in summary.csv")
    telling = [analysis for analysis in analyses if analysis.findings]
    answer = [analysis for analysis in telling if isinstance(analysis, Decisive)]
    rest = [analysis for analysis in telling if not isinstance(analysis, Decisive)]
    # Aims, and a model's own findings, matter more than the differences from the reference.
    own = [analysis for analysis in rest if analysis.name != "comparison"]
    has_aims = any(variant.plan.aims for variant in record.variants.values())
    _print_findings([*answer, *(own if own or has_aims else rest)])


def _print_findings(analyses: Sequence[Analysis]) -> None:
    width = min(shutil.get_terminal_size().columns, 100)
    for analysis in analyses[:_MOST_SECTIONS_SHOWN]:
        print(f"\n{analysis.title}")
        for text in (*analysis.findings, *getattr(analysis, "warnings", ())):
            print(textwrap.fill(text, width, initial_indent="- ", subsequent_indent="  "))
    if len(analyses) > _MOST_SECTIONS_SHOWN:
        print("\nThe report has more findings.")


def _mean_and_sd(found: pd.Series, replicates: int) -> str:
    spread = "" if math.isnan(found["sd"]) else f" ({readable(found['sd'])})"
    few = f" n={found['n']:.0f}" if 0 < found["n"] < replicates else ""
    return readable(found["mean"]) + spread + few
