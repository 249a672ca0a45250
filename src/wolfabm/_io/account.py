"""The account of how a file was read, which `wolfabm check` prints and reports carry."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from .._errors import Message, notice
from .cells import listing
from .source import InputFile


@dataclass
class Account:
    """How one reader took one file. Readers add to it as they go.

    Attributes:
        file: The file's name, without its folder.
        kind: What it was read as, such as "pedigree".
        format: How it is stored, such as "text with commas".
        sheet: The sheet of a workbook.
        encoding: The encoding of a text file.
        rows: How many rows of data were read.
        columns: The file's name for each column that was read, under its role.
        columns_left_out: The columns that were not read.
        rows_left_out: The titles, notes and totals that were skipped.
        assumed: A sentence for each thing that the file left open.
        facts: Whatever else the reader found, as plain values under a label.
    """

    file: str = ""
    kind: str = "table"
    format: str = ""
    sheet: str | None = None
    encoding: str | None = None
    rows: int | None = None
    columns: dict[str, str] = field(default_factory=dict)
    columns_left_out: list[str] = field(default_factory=list)
    rows_left_out: list[str] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)
    facts: dict[str, Any] = field(default_factory=dict)

    def assume(self, message: str, *, quietly: bool = False) -> None:
        """Records an assumption, and tells the user unless it is an everyday one."""
        # The account is forwarded with reports, so it leaves out the user's folders.
        start, *others = Message(message).parts
        has_file = self.file and isinstance(start, str)
        folders, found, rest = str(start).partition(self.file) if has_file else ("", "", "")
        short = rest.lstrip(",: ") if rest[:1] in ",:" else found + rest
        short = Message(short, *others) if others else short
        is_prefix = found and folders[-1:] in ("", "/", "\\")
        if (entry := short if is_prefix else message) not in self.assumed:
            self.assumed.append(entry)
            if not quietly:
                notice(message)

    def as_dict(self) -> dict[str, Any]:
        """The account as plain data, ready for JSON."""
        return asdict(self)


def account_lines(account: Mapping[str, Any]) -> list[tuple[str, str]]:
    """An account's `as_dict()` as labels and texts. A label is empty where it would repeat."""
    roles = [
        ours if ours == theirs else f"{ours} = '{theirs}'"
        for ours, theirs in account["columns"].items()
    ]
    parts = {
        "Read as": account["kind"],
        "Format": account["format"],
        "Sheet": account["sheet"],
        "Encoding": account["encoding"],
        "Rows": account["rows"],
        "Columns read": ", ".join(roles),
        "Columns left out": listing(account["columns_left_out"], 40),
        "Rows left out": account["rows_left_out"],
        **account["facts"],
        "Assumed": account["assumed"],
    }
    return [
        ("" if at else label, _as_text(each))
        for label, value in parts.items()
        for at, each in enumerate(value if isinstance(value, list) else [value])
        if each not in (None, "")
    ]


def _as_text(value: Any) -> str:
    if isinstance(value, str):
        return value
    return f"{value:,}" if type(value) is int else str(value)


# By the file's value, not its identity, so that a cached reader's account is found too.
_KEPT: dict[Hashable, dict[Hashable, dict[frozenset[str], Account]]] = {}


def keep_account(
    file: InputFile, account: Account, asked_for: Hashable = (), named: Iterable[str] = ()
) -> None:
    """`asked_for` tells one reader from another. `named` are the user's own column names."""
    readings = _KEPT.setdefault(_key(file), {}).setdefault(asked_for, {})
    readings.pop(frozenset(named), None)
    readings[frozenset(named)] = account


def accounts_of(file: InputFile, named: Iterable[str] = ()) -> list[Account]:
    """An account from each reader of the file: the one that best fits the names in use."""
    in_use = set(named)
    return [
        readings[max(reversed(readings), key=lambda own: len(own) if own <= in_use else -1)]
        for readings in _KEPT.get(_key(file), {}).values()
    ]


def _key(file: InputFile) -> Hashable:
    return file.path, hash(file)
