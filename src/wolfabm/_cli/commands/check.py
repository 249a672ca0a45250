"""`wolfabm check`: how an input file would be read."""

import shutil
import textwrap
from typing import Annotated, Any

import typer

from .. import options
from ..marker_options import FileLayout
from ..options import also_taking, argument, option

AsForPrevalence = Annotated[str | None, option("TEXT", "As for `prevalence`.")]


def register(app: typer.Typer) -> None:
    app.command()(check)


@also_taking(FileLayout)
def check(
    file: Annotated[
        str, argument("FILE", "A table, a workbook, genotypes, a MARK file or a scenario.")
    ],
    kind: Annotated[
        str | None,
        option(
            "KIND",
            "Read it as a population, pedigree, counts, quotas, samples, scenario...",
            "--kind",
        ),
    ] = None,
    columns: options.ColumnNames = None,
    sheet: options.Sheet = None,
    encoding: options.Encoding = None,
    ignore: options.Ignore = None,
    plugins: options.Plugins = None,
    rule: AsForPrevalence = None,
    period: AsForPrevalence = None,
    date_order: AsForPrevalence = None,
    occasion_columns: AsForPrevalence = None,
    not_searched: AsForPrevalence = None,
    intervals: AsForPrevalence = None,
    assignment: AsForPrevalence = None,
    **shared: Any,
) -> None:
    """Show how a file would be read, and what would be assumed."""
    from ..._check.api import check as read
    from ..._io.account import account_lines

    accounts = read(
        file,
        kind=kind,
        columns=options.parse_columns(columns),
        sheet=sheet,
        encoding=encoding,
        ignore=ignore,
        plugins=plugins or (),
        rule=rule,
        period=period,
        date_order=date_order,
        occasion_columns=occasion_columns,
        not_searched=not_searched,
        intervals=intervals,
        assignment=assignment,
        **shared,
    )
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
