"""`wolfabm check`: how an input file would be read."""

import shutil
import textwrap
from typing import Annotated

import typer

from .. import marker_options as markers
from ..forwarding import forward
from ..options import ColumnNames, Encoding, Plugins, Sheet

_FOR_HISTORIES = ("rule", "period", "date_order", "occasion_columns")

AsForPrevalence = Annotated[str | None, typer.Option(metavar="TEXT", help="As for `prevalence`.")]


def register(app: typer.Typer) -> None:
    app.command()(check)


def check(
    file: Annotated[
        str,
        typer.Argument(
            metavar="FILE", help="A table, a workbook, genotypes, a MARK file or a scenario."
        ),
    ],
    kind: Annotated[
        str | None,
        typer.Option(
            "--kind",
            metavar="KIND",
            help="Read it as a population, pedigree, counts, quotas, samples, scenario...",
        ),
    ] = None,
    columns: ColumnNames = None,
    sheet: Sheet = None,
    encoding: Encoding = None,
    plugins: Plugins = None,
    rule: AsForPrevalence = None,
    period: AsForPrevalence = None,
    date_order: AsForPrevalence = None,
    occasion_columns: AsForPrevalence = None,
    format: markers.Format = None,
    map: markers.Map = None,
    rows: markers.Rows = None,
    header_rows: markers.HeaderRows = None,
    leading_columns: markers.LeadingColumns = None,
    missing: markers.Missing = None,
) -> None:
    """Show how a file would be read, and what would be assumed."""
    from ..._files.account import account_lines
    from ..._studies.check.api import check as read
    from ..._studies.check.markers import OPTIONS as FOR_GENOTYPES

    accounts = forward(read, locals(), (*_FOR_HISTORIES, *FOR_GENOTYPES))
    blocks = []
    for account in accounts:
        use = f" (for {', '.join(account['used_for'])})" if "used_for" in account else ""
        blocks.append("\n".join([account["file"] + use, *_aligned(account_lines(account))]))
    print("\n\n".join(blocks))


def _aligned(lines: list[tuple[str, str]]) -> list[str]:
    margin = max(len(label) for label, _ in lines) + 4
    width = max(min(shutil.get_terminal_size((100, 24)).columns, 120), margin + 30)
    return [
        textwrap.fill(
            text,
            width,
            initial_indent=f"  {label}".ljust(margin),
            subsequent_indent=" " * margin,
            break_on_hyphens=False,
            break_long_words=False,
        )
        for label, text in lines
    ]
