"""The keys through which regions differ: `regions.NAME.TABLE.PARAMETER` and `STEP.regions`.

A set-up keeps their values as written, and lays them over its other values on request. So a
region follows every change of what it inherits.
"""

from collections.abc import Collection, Iterator, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from .._errors import InputError, suggest
from .building import Path, alternatives_to
from .parameters import Field, Parameter, Parameters, field_at, snake_case

if TYPE_CHECKING:
    from .model_type import ModelType
    from .setup import Setup

REGIONS = "regions"


class RegionalKey(NamedTuple):
    region: str
    table: str
    path: Path

    @property
    def inner(self) -> str:
        """The dotted key that it overrides."""
        return ".".join((self.table, *self.path))

    def __str__(self) -> str:
        return f"{REGIONS}.{self.region}.{self.inner}"


class Confinement(Parameters):
    """What any step's table may hold."""

    regions: list[str] = Field(min_length=1, description="The only regions that the step serves")


def parse_regional(parts: Path, tables: Collection[str], short: Collection[str]) -> RegionalKey:
    """From what follows `regions`. A name may have dots, and the `short` keys need no table."""
    for at in range(1, len(parts) - 1):
        if parts[at] in tables:
            return RegionalKey(".".join(parts[:at]), parts[at], parts[at + 1 :])
    for key in short:
        table, _, name = key.partition(".")
        if name in parts[1:]:
            at = parts.index(name, 1)
            return RegionalKey(".".join(parts[:at]), table, parts[at:])
    written = ".".join((REGIONS, *parts))
    if len(parts) < 3:
        raise InputError(f"{written}: name a region and a step, as in [regions.north.STEP].")
    raise InputError(f"{written}: there is no step '{parts[-2]}'. {suggest(parts[-2], tables)}")


def regional_key(setup: "Setup", key: str) -> RegionalKey | None:
    """A dotted key's parts, if it is a region's."""
    if not key.startswith(f"{REGIONS}.") or not setup.model.regional_keys:
        return None
    tables = [*setup.tables, *setup.steps]
    found = parse_regional(tuple(key.split(".")[1:]), tables, setup.model.regional_keys)
    check_regional(setup.model, found)
    return found


def check_regional(model: "ModelType", key: RegionalKey) -> None:
    own = {snake_case(kind.__name__) for kind in (*model.shared_tables, *model.optional_tables)}
    if key.table in own and f"{key.table}.{key.path[0]}" not in model.regional_keys:
        raise InputError(
            f"{key.table}.{key.path[0]} cannot differ between regions. A region can set the "
            f"parameters of steps, and {', '.join(model.regional_keys)}."
        )


def regional_parameters(setup: "Setup") -> Iterator[Parameter]:
    tables = {**setup.tables, **setup.steps}
    for key, value in setup._regional.items():
        if declared := field_at(type(tables[key.table]), key.path):
            yield Parameter(str(key), value, declared)


def regional_values(setup: "Setup") -> Mapping[RegionalKey, Any]:
    """What regions set for themselves, in the order written."""
    return setup._regional


def has_regional_values(setup: "Setup") -> bool:
    return bool(setup._regional or setup._confined)


def confinement(setup: "Setup", step: str) -> list[str] | None:
    """The only regions that a step serves, or None if it serves all."""
    return setup._confined[step].regions if step in setup._confined else None


def own_parameters(setup: "Setup", step: str) -> dict[str, frozenset[str]]:
    """The regions in which a step has other values, each with the step's parameters that it sets.

    A region also differs if it changes a table that the step shares.
    """
    kind, own = type(setup.steps[step]), dict[str, set[str]]()
    shared = {snake_case(table.__name__) for table in kind.shared_tables}
    for key in setup._regional:
        if key.table == step:
            paths = (key.path, *alternatives_to(kind, key.path))
            own.setdefault(key.region, set()).update(path[0] for path in paths)
        elif key.table in shared and key.inner not in setup.model.regional_keys:
            own.setdefault(key.region, set())
    return {region: frozenset(names) for region, names in own.items()}
