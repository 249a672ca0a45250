"""Stacks the replicates' rows into a run's tables, and takes them apart again to extend it."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, groupby

from ..._errors import InputError, damaged
from ..._files.writing import format_rows, unguard
from ..._output.folder import Folder, digest_of, replicate_files
from ..._output.record import Record
from ..._output.results.results import Results
from ..._output.results.summary import summarise
from ..._output.results.tables import open_stored, table_text
from ..._output.study import Study
from .replicates import Part, Product

_REPLICATES_A_PART = 200


def write_tables(study: Study, products: Callable[[], Iterator[Product]]) -> Results:
    """It holds one product in memory at a time, so it reads them once for each table."""
    folder, record = study.folder, study.record
    assert folder is not None and isinstance(record, Record)
    headers: dict[str, dict[str, None]] = {}
    subfolders: set[str] = set()
    for product in products():
        for name, (header, _) in product.parts.items():
            headers.setdefault(name, {})[header] = None
        subfolders.update(name.partition("/")[0] for name in product.files)
    study.begin_writing([*(f"{name}.csv" for name in headers), *subfolders, "summary.csv"])
    for name, own in headers.items():
        parts = (product.parts[name] for product in products() if name in product.parts)
        folder.write(f"{name}.csv", map(str.encode, _stacked(own, parts)))
    for product in products() if subfolders else ():
        for name, text in product.files.items():
            folder.write(name, [text.encode("utf-8", "backslashreplace")], durably=False)
    with open_stored(folder.path / "yearly.csv", iterator=True) as reader:
        folder.write("summary.csv", [table_text(summarise(record, reader.get_chunk)).encode()])
    digests = {name: digest_of(folder.path / f"{name}.csv") for name in sorted(headers)}
    folder.update(complete=True, tables=digests)
    return Results(record.model_copy(update={"tables": digests}), folder.path.absolute())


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
    for name, path in tables.items():
        if not path.is_file() or digest_of(path) != earlier.tables[name]:
            raise damaged(path, "it was changed or removed after the run")
    keys = {label: (0, position) for position, label in enumerate(earlier.variants)}

    def entries() -> Iterator[tuple[tuple[int, int], range, Product]]:
        for name, path in tables.items():
            with path.open(encoding="utf-8", newline="") as stream:
                header = stream.readline()
                for (label, _), rows in groupby(_records(stream), _block_of):
                    part = (header, "".join(text for _, text in rows))
                    yield keys[label], range(0), Product(parts={name: part})
        for name in (name for name in earlier.written if re.fullmatch(r"[\w-]+", name)):
            for path in replicate_files(folder.path / name):
                text = path.read_bytes().decode("utf-8", "replace")
                yield (0, 0), range(0), Product(files={f"{name}/{path.name}": text})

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
