"""`wolfabm pedigree`: inbreeding and relatedness in a user's own pedigree."""

from collections.abc import Collection
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated

import typer

from ..._errors import InputError
from ..options import Encoding, Ignore, Sheet, argument, option

MAX_ANIMALS_FOR_ALL_PAIRS = 3_000


def register(app: typer.Typer) -> None:
    app.command()(pedigree)


def pedigree(
    file: Annotated[str, argument("FILE", "A text table or workbook with id, mother, father.")],
    out: Annotated[str | None, option("CSV", "Write each animal's inbreeding here.")] = None,
    pair: Annotated[
        tuple[str, str] | None,
        option("ID ID", "Show how closely two animals are related, and why."),
    ] = None,
    relatedness: Annotated[
        str | None, option("CSV", "Write the relatedness of every pair here.")
    ] = None,
    column: Annotated[
        list[str] | None, option("OURS=THEIRS", "Name a column, as in mother=Mutter. Repeatable.")
    ] = None,
    sheet: Sheet = None,
    encoding: Encoding = None,
    ignore: Ignore = None,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace existing files.")] = False,
) -> None:
    """Work out inbreeding and relatedness from a pedigree."""
    from ..._io.columns import parse_column_options
    from ..._io.source import InputFile
    from ..._io.writing import csv_text, write_files
    from ..._pedigree import summary
    from ..._pedigree.coefficients import Coefficients
    from ..._pedigree.reader import read_pedigree

    source = InputFile.read(file, sheet=sheet, encoding=encoding, ignore=ignore)
    _check_outputs(file, [path for path in (out, relatedness) if path is not None], overwrite)
    tree = read_pedigree(source, parse_column_options(column or []))
    for name in pair or ():
        _check_id(file, name, tree.animals)
    paired = [animal.name for animal in tree.listed] if relatedness else []
    if len(paired) > MAX_ANIMALS_FOR_ALL_PAIRS:
        raise InputError(
            f"{file} has {len(paired):,} animals, past the limit of {MAX_ANIMALS_FOR_ALL_PAIRS:,} "
            "for --relatedness. Ask for one pair at a time with --pair."
        )
    coefficients = Coefficients(tree, file, keep=[*paired, *(pair or ())])
    lines = summary.describe_pedigree(tree, coefficients)
    if pair:
        lines += ["", *summary.describe_pair(tree, coefficients, *pair)]
    tables = {}
    if out:
        tables[out] = csv_text(summary.ANIMAL_COLUMNS, summary.animal_rows(tree, coefficients))
        lines += ["", f"Wrote each animal's inbreeding to {out}"]
    if relatedness:
        tables[relatedness] = csv_text(summary.PAIR_COLUMNS, coefficients.all_pairs(paired))
        lines += ["", f"Wrote the relatedness of every pair to {relatedness}"]
    write_files(tables, overwrite=overwrite)
    print("\n".join(lines))


def _check_outputs(file: str, outputs: list[str], overwrite: bool) -> None:
    from ..._io.writing import check_writable, is_among

    for path in outputs:
        check_writable(path, overwrite=True)
        if is_among(path, [file]):
            raise InputError(f"{path} is the pedigree itself. Choose another name.")
        if Path(path).suffix.lower() in (".xlsx", ".xls", ".ods"):
            raise InputError(f"{path}: the output is CSV, which Excel opens. End its name in .csv.")
        check_writable(path, overwrite=overwrite)
    if len({Path(path).expanduser().resolve() for path in outputs}) < len(outputs):
        raise InputError(
            f"{outputs[0]} is named for both --out and --relatedness. Choose another name."
        )


def _check_id(file: str, name: str, names: Collection[str]) -> None:
    if name not in names:
        nearest = get_close_matches(name, names, n=1)
        fix = f"Did you mean '{nearest[0]}'?" if nearest else "Write the id as the file has it."
        raise InputError(f"--pair: {file} has no animal '{name}'. {fix}")
