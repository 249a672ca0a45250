"""Stacks the replicates' rows into a run's tables, and takes them apart again to extend it."""

import csv
import io
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, groupby

from .._errors import InputError, damaged
from .._io.writing import as_bytes, format_rows, unguard
from .._run.folder import Folder
from .._run.record import Record, is_copy, listed_files
from .._run.replicates import Part, Product
from .._run.results.results import Results
from .._run.results.summary import summarise
from .._run.results.tables import open_stored, table_text

_REPLICATES_A_PART = 200


def write_tables(folder: Folder, products: Callable[[], Iterator[Product]]) -> Results:
    """Writes them aside. It holds one product in memory at a time, so it reads them repeatedly."""
    headers: dict[str, dict[str, None]] = {}
    for product in products():
        for name, (header, _) in product.parts.items():
            headers.setdefault(name, {})[header] = None
        for name, text in product.files.items():
            folder.swap.write(name, [as_bytes(text)], durably=False)
    for name, own in headers.items():
        parts = (product.parts[name] for product in products() if name in product.parts)
        folder.swap.write(f"{name}.csv", map(str.encode, _stacked(own, parts)))
    record = folder.record.model_copy(update={"tables": dict.fromkeys(sorted(headers), "")})
    assert isinstance(record, Record)
    with open_stored(folder.swap.aside / "yearly.csv", iterator=True) as reader:
        summary = table_text(summarise(record, reader.get_chunk))
    folder.swap.write("summary.csv", [summary.encode()])
    return Results(record, folder.swap.aside.absolute())


def take_in(folder: Folder) -> None:
    """Enters the tables of a complete run in the journal, so that it can be extended."""
    if (earlier := folder.resumed) is None:
        return
    for label, variant in earlier.variants.items():
        if folder.record.variants[label].replicates < variant.replicates:
            raise InputError(
                f"The run in {folder.path} has {variant.replicates} replicates, and resuming "
                f"cannot drop any. Pass --replicates {variant.replicates} or more."
            )
    if not earlier.complete:
        return
    tables = {name: folder.path / f"{name}.csv" for name in earlier.tables}
    files = {name: folder.path / name for name in listed_files(earlier, folder.path)}
    files = {name: path for name, path in files.items() if "/" in name and not is_copy(name)}
    for path in (*tables.values(), *files.values()):
        if not path.is_file():
            raise damaged(path, "it was removed after the run")
    keys = {label: (0, position) for position, label in enumerate(earlier.variants)}

    def entries() -> Iterator[tuple[tuple[int, int], range, Product]]:
        for name, path in tables.items():
            with path.open(encoding="utf-8", newline="") as stream:
                header = stream.readline()
                for (label, _), rows in groupby(_records(stream), _block_of):
                    part = (header, "".join(text for _, text in rows))
                    yield keys[label], range(0), Product(parts={name: part})
        for name, path in files.items():
            yield (0, 0), range(0), Product(files={name: path.read_bytes().decode()})

    done = [(keys[label], range(v.replicates), Product()) for label, v in earlier.variants.items()]
    folder.journal().add(chain(entries(), done))


def _stacked(headers: Iterable[str], parts: Iterable[Part]) -> Iterator[str]:
    """A table's text in pieces. Variants with different columns get all of them."""
    columns = list(dict.fromkeys(name for header in headers for name in _cells(header)[0]))
    whole_header = format_rows([list(map(unguard, columns))])
    yield whole_header
    for header, body in parts:
        if header == whole_header:
            yield body
        else:
            rows = (dict(zip(_cells(header)[0], row, strict=True)) for row in _cells(body))
            yield format_rows([_retyped(row.get(c, "")) for c in columns] for row in rows)


def _records(lines: Iterable[str]) -> Iterator[tuple[list[str], str]]:
    """Each row's cells with its exact text, which may span lines."""
    text: list[str] = []

    def remembered() -> Iterator[str]:
        for line in lines:
            text.append(line)
            yield line

    for cells in csv.reader(remembered()):
        yield cells, "".join(text)
        text.clear()


def _block_of(record: tuple[list[str], str]) -> tuple[str, int]:
    label, replicate = record[0][:2]
    return unguard(label), int(replicate) // _REPLICATES_A_PART


def _cells(text: str) -> list[list[str]]:
    return list(csv.reader(io.StringIO(text, newline="")))


def _retyped(cell: str) -> str | float:
    """A written cell as a value that is written the same way again."""
    if cell.startswith("-"):
        return float(cell) if "e" in cell or "inf" in cell else cell
    return unguard(cell)
