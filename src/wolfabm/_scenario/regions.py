"""What a scenario's layers say of regions: their own values, and steps that serve only some."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from .._core.building import alternatives_to
from .._core.catalogue import PLACEMENT_KEYS
from .._core.model_type import ModelType
from .._core.parameters import Parameters
from .._core.regions import REGIONS, RegionalKey, check_regional, parse_regional
from .._core.step import Step
from .._errors import InputError, notice
from .layers import Layer, leaves, parameters_in


class RegionDraft:
    """The regional part of a `Draft`."""

    def __init__(self, model: ModelType, table_class: Callable[[str], type[Parameters]]) -> None:
        self.values: dict[RegionalKey, tuple[Any, Layer]] = {}
        #: Each step's `regions`, where its table has them.
        self.confined: dict[str, tuple[Any, Layer]] = {}
        #: The steps that are in the life cycle only because a region has a table for them.
        self.added: set[str] = set()
        self._model, self._table_class = model, table_class

    def read(self, layer: Layer, tables: list[str]) -> list[str]:
        """Takes the layer's `regions`, and returns the steps that they name."""
        found: dict[tuple[str, str], dict[str, Any]] = {}
        for parts, value in leaves(layer.values[REGIONS]):
            try:
                key = parse_regional(parts, tables, self._model.regional_keys)
                self._check(key)
            except InputError as error:
                raise layer.error((REGIONS, *parts), str(error)) from None
            inner = found.setdefault((key.region, key.table), {})
            for part in key.path[:-1]:
                inner = inner.setdefault(part, {})
            inner[key.path[-1]] = value
        for (region, table), values in found.items():
            kind = self._table_class(table)
            new = dict(parameters_in(kind, values))
            for other in (other for path in new for other in alternatives_to(kind, path)):
                self.values.pop(RegionalKey(region, table, other), None)
            self.values |= {RegionalKey(region, table, k): (v, layer) for k, v in new.items()}
        return [table for _, table in found if issubclass(self._table_class(table), Step)]

    def take_from(self, layer: Layer, step: str, table: dict[str, Any]) -> None:
        """Removes `regions` from a step's own table."""
        kind = self._table_class(step)
        if self._model.regional_keys and REGIONS in table:
            self.confined[step] = table.pop(REGIONS), layer
        elif step in self.added:
            own = {key.path for key in self.values if key.table == step}
            own.update(other for path in list(own) for other in alternatives_to(kind, path))
            if own & {(name,) for name in table}:
                self.added.remove(step)
            elif table:
                notice(
                    layer.locate((step,)) + f"'{step}' still serves only the regions that have a "
                    f"table for it. To run it elsewhere too, list the regions in {step}.regions."
                )

    def forget(self, step: str) -> None:
        self.values = {key: value for key, value in self.values.items() if key.table != step}
        self.confined.pop(step, None)

    def confinements(self) -> Iterator[tuple[str, Any, Layer]]:
        """Each step that serves only some regions, with their names as written, and where."""
        for step in sorted(self.added - self.confined.keys()):
            own = {key.region: at for key, (_, at) in self.values.items() if key.table == step}
            if own:
                yield step, list(own), next(iter(own.values()))
        for step, (names, layer) in self.confined.items():
            if names is not None:
                listed = names if isinstance(names, list) else [names]
                yield step, [str(name) if type(name) is int else name for name in listed], layer

    def _check(self, key: RegionalKey) -> None:
        check_regional(self._model, key)
        if key.path[0] in PLACEMENT_KEYS and issubclass(self._table_class(key.table), Step):
            raise InputError(
                f"all regions share one order of steps. Move '{key.path[0]}' to [{key.table}]."
            )


def implied_steps(model: ModelType, layer: Layer) -> Iterator[str]:
    """The steps that the layer's values bring with them, unless it lists the steps itself."""
    for key, step in model.brings.items():
        name, _, parameter = key.partition(".")
        table = layer.values.get(name)
        is_set = isinstance(table, Mapping) and table.get(parameter) is not None
        if is_set and "life_cycle" not in layer.values:
            yield step
