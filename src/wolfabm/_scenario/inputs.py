"""How each input file of a scenario was read."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from .._core.parameters import parameters_of
from .._core.setup import Setup
from .._io.account import Account, accounts_of
from .._io.source import InputFile

DRAWS = "table of draws"


def input_accounts(setups: Iterable[Setup]) -> list[dict[str, Any]]:
    """An account of each reading of a file, as plain data. `used_for` lists the keys that name it.

    A file that its step opens only during the run has no account before, and is listed as such.
    """
    found: list[tuple[dict[str, Any], list[str]]] = []
    for setup in setups:
        parameters = (*parameters_of(setup.settings, ""), *setup.parameters())
        values = {each.key: each.value for each in parameters}
        values |= {key: draw.written for key, draw in setup.draws.items()}
        values |= {key: series.written for key, series in setup.by_year.items()}
        parts = [(key, part) for key, value in values.items() for part in _parts(value)]
        texts = {part.strip() for _, part in parts if isinstance(part, str)}
        for key, file in parts:
            if isinstance(file, InputFile):
                unread = Account(file.name, "not read before the run")
                for account in _joined(accounts_of(file, texts)) or [unread]:
                    _add(found, account.as_dict(), key)
    return [account | {"used_for": keys} for account, keys in found]


def _joined(accounts: list[Account]) -> list[Account]:
    """A table of draws is read once for each of its columns, but accounted for once."""
    draws = [each for each in accounts if each.kind == DRAWS]
    if len(draws) < 2:
        return accounts
    columns = {ours: theirs for each in draws for ours, theirs in each.columns.items()}
    joined = replace(
        draws[0],
        columns=columns,
        columns_left_out=[c for c in draws[0].columns_left_out if c not in columns.values()],
        assumed=list(dict.fromkeys(text for each in draws for text in each.assumed)),
    )
    return [joined, *(each for each in accounts if each.kind != DRAWS)]


def _add(found: list[tuple[dict[str, Any], list[str]]], account: dict[str, Any], key: str) -> None:
    keys = next((keys for known, keys in found if known == account), None)
    if keys is None:
        found.append((account, [key]))
    elif key not in keys:
        keys.append(key)


def _parts(value: Any) -> Iterator[Any]:
    if isinstance(value, Mapping | list | tuple):
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from _parts(item)
    else:
        yield value
