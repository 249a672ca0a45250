"""Applies layers in turn, remembering which one set each value."""

import re
from collections.abc import Mapping
from typing import Any

from .._core.building import Path as Key
from .._core.building import alternatives_to
from .._core.catalogue import PLACEMENT_KEYS, StepShelf
from .._core.model_type import ModelType
from .._core.parameters import Parameter, Parameters, snake_case
from .._core.regions import REGIONS
from .._core.step import Step
from .._errors import InputError, suggest
from .arrangement import Arrangement
from .layers import Layer, leaves, parameters_in
from .names import Names
from .plan import PLAN_TABLES
from .regions import RegionDraft, implied_steps

FILE_KEYS = ("format", "extends", "model", "rules", "description", "reference", "variants", "grid")
_ORDER_KEYS = ("life_cycle", "without")
#: The name under which the top-level settings are kept among the tables.
TOP = ""


class Draft:
    """One variant while it is being resolved."""

    def __init__(self, model: ModelType, shelf: StepShelf) -> None:
        self.model = model
        self.order = Arrangement(model.life_cycle, lambda name: self.step_class(name).default_after)
        self.uses: dict[str, str] = {}
        self.shared = {snake_case(kind.__name__): kind for kind in model.shared_tables}
        self.values: dict[str, dict[Key, tuple[Any, Layer]]] = {TOP: {}}
        #: The last layer to touch each table.
        self.touched_by: dict[str, Layer] = {}
        #: The last file to set values in a table that it neither uses nor takes out of use.
        self.set_in_vain: dict[str, Layer] = {}
        #: The layers with [aims], [costs] or [search], each under that name.
        self.plan_layers: list[tuple[str, Layer]] = []
        #: The model's optional tables that the scenario has written.
        self._optional: dict[str, type[Parameters]] = {}
        self.regions = RegionDraft(model, self.table_class)
        self._shelf = shelf
        self._names = Names(model, [*FILE_KEYS, *_ORDER_KEYS], self.has_step)
        for name in shelf.handed_in:
            self.step_class(name)

    def step_class(self, name: str) -> type[Step]:
        rule = self.uses.get(name, name)
        kind = self._shelf.get(rule)
        self._names.admit(rule, kind)
        return kind

    def table_class(self, name: str) -> type[Parameters]:
        if name == TOP:
            return self.model.settings
        return self.step_class(name) if self.has_step(name) else self.shared[name]

    def is_taken(self, name: str) -> bool:
        """Whether the name means something in a scenario already."""
        return name in self._names.reserved or self.has_step(name) or self._find_shared_table(name)

    def names(self) -> list[str]:
        """Of every known table and step."""
        return [*self.shared, *self._step_names()]

    def shared_in_use(self) -> dict[str, type[Parameters]]:
        optional = [kind for name, kind in self._optional.items() if name in self.values]
        of_steps = [k for name in self.order.names() for k in self.step_class(name).shared_tables]
        return {
            snake_case(k.__name__): k for k in (*optional, *self.model.shared_tables, *of_steps)
        }

    def tables_in_use(self) -> set[str]:
        return {*self.order.names(), *self.shared_in_use()}

    def keys_set(self, *, shipped: bool) -> frozenset[str]:
        """The dotted keys that a shipped scenario set, or else the user's own files and options."""
        return frozenset(
            ".".join((name, *path)).lstrip(".")
            for name, values in self.values.items()
            for path, (_, layer) in values.items()
            if layer.is_shipped == shipped
        )

    def apply(self, layer: Layer) -> None:
        self._refuse_foreign_names(layer)
        tables: dict[str, dict[str, Any]] = {TOP: {}}
        for name, value in layer.values.items():
            is_copy = isinstance(value, Mapping) and isinstance(value.get("use"), str)
            if is_copy and (meaning := self._names.reserved.get(name)):
                raise layer.error(
                    (name,), f"'{name}' cannot name a step, as it is {meaning}. Rename the step."
                )
            if name in self.model.settings.model_fields:
                tables[TOP][name] = value
            elif name in FILE_KEYS or name in _ORDER_KEYS or self._is_regions(name, value):
                continue
            elif name in PLAN_TABLES:
                self.plan_layers.append((name, layer))
            elif isinstance(value, Mapping):
                tables[name] = dict(value)
                self._note_use(layer, name, value.get("use"))
            else:
                raise self._unknown_key(layer, name)
        before = set(self.order.names())
        for name, table in tables.items():
            self._set_values(layer, name, table)
        self._clear_what_is_replaced(layer, tables)
        steps = {name: table for name, table in tables.items() if self.has_step(name)}
        self._add_unasked_steps(layer, steps)
        self.order.apply(layer, steps, {key: self._step_list(layer, key) for key in _ORDER_KEYS})
        if not layer.prefix and before <= set(self.order.names()):
            self.set_in_vain |= dict.fromkeys(tables.keys() - self.tables_in_use(), layer)

    def take_published_values(self) -> None:
        """Gives the paper's value to each parameter that has one and that no layer has set."""
        layer = Layer({}, "the papers' rules", is_shipped=True)
        self.shared |= self.shared_in_use()
        for name in self.tables_in_use():
            kind = self.table_class(name)
            for key, field in kind.model_fields.items():
                value = Parameter(key, None, field).published
                rivals = {(key,), *alternatives_to(kind, (key,))}
                if value is not None and rivals.isdisjoint(self.values.get(name, ())):
                    self.values.setdefault(name, {})[key,] = value, layer

    def check_every_step_has_a_place(self, placed_elsewhere: set[str]) -> None:
        for name in self.values:
            if self.has_step(name) and name not in self.order.ever_placed | placed_elsewhere:
                raise self.touched_by[name].error(
                    (name,),
                    f"step '{name}' has no place in the life cycle. "
                    f'Add after = "STEP" or before = "STEP" to its table.',
                )

    def has_step(self, name: str) -> bool:
        return name in self.uses or name in self._shelf

    def _is_regions(self, name: str, value: Any) -> bool:
        return name == REGIONS and isinstance(value, Mapping) and bool(self.model.regional_keys)

    def _add_unasked_steps(self, layer: Layer, steps: dict[str, dict[str, Any]]) -> None:
        """Reads the layer's regions. Their tables place a step, as a map places `movement`."""
        known = {*steps, *self.order.ever_placed, *self._step_list(layer, "life_cycle")}
        if self._is_regions(REGIONS, layer.values.get(REGIONS)):
            self._find_shared_table("")  # Finds all that there are.
            for name in set(named := self.regions.read(layer, [*self._step_names(), *self.shared])):
                if name not in known:
                    self.regions.added.add(name)
                self.values.setdefault(name, {})
                self.touched_by.setdefault(name, layer)
            steps |= {name: {} for name in named if name not in known}
        for name in implied_steps(self.model, layer):
            if name not in known:
                steps[name] = {}
        self.regions.added -= set(self.model.brings.values())

    def _refuse_foreign_names(self, layer: Layer) -> None:
        known = {name.lower(): ours for name, ours in self.model.foreign_names.items()}
        own = {key: layer.values[key] for key in layer.values if key not in ("variants", "grid")}
        for key, _ in leaves(own):
            if (ours := known.get(key[-1].lower())) and not self._declares(key):
                problem = f"'{key[-1]}' is the R program's name. In wolfabm, set {ours}."
                raise layer.error(key, problem)

    def _declares(self, key: Key) -> bool:
        name = key[0]
        known = len(key) == 2 and (self.has_step(name) or name in self.shared)
        return known and key[1] in self.table_class(name).model_fields

    def _note_use(self, layer: Layer, name: str, use: Any) -> None:
        if use is None:
            return
        if not isinstance(use, str) or use not in self._shelf:
            raise self._unknown_step(layer, (name, "use"), use, self._shelf.names())
        if name in self.shared or not re.fullmatch(r"\w[\w-]*", name):
            raise layer.error((name,), f"'{name}' cannot name a step. Use a word of your own.")
        if use != self.uses.get(name, name):
            # Another rule under this name: what was inherited does not apply to it.
            self.values.pop(name, None)
            self.regions.forget(name)
        self.uses[name] = use

    def _set_values(self, layer: Layer, name: str, table: dict[str, Any]) -> None:
        if name != TOP and not self.has_step(name) and not self._find_shared_table(name):
            raise self._unknown_table(layer, name)
        try:
            kind = self.table_class(name)
        except InputError as error:
            raise layer.error((name,), str(error)) from None
        if self.has_step(name):
            table = {key: value for key, value in table.items() if key not in PLACEMENT_KEYS}
            self.regions.take_from(layer, name, table)
        new = dict(parameters_in(kind, table))
        values = self.values.setdefault(name, {})
        for key in new:
            if name != TOP and key[0] in self._top_keys():
                self._refuse_misplaced(layer, name, key[0], kind)
            for other in alternatives_to(kind, key):
                values.pop(other, None)
        values |= {key: (value, layer) for key, value in new.items()}
        self.touched_by[name] = layer

    def _refuse_misplaced(self, layer: Layer, name: str, key: str, kind: type[Parameters]) -> None:
        if key not in kind.model_fields and kind.model_config.get("extra") == "forbid":
            raise layer.error(
                (name, key), f"'{key}' stands under [{name}]. Move it above the first [table]."
            )

    def _find_shared_table(self, name: str) -> bool:
        """Looks among the tables that steps bring, those of the steps in use first."""
        for step in (*self.uses, *self.order.positions, *self._shelf.names()):
            if name in self.shared:
                break
            try:
                kinds = self.step_class(step).shared_tables
            except InputError:
                continue  # A broken plugin is reported only to those who use it.
            self.shared = {snake_case(kind.__name__): kind for kind in kinds} | self.shared
        for kind in self.model.optional_tables:
            if name == snake_case(kind.__name__):
                self.shared[name] = self._optional[name] = kind
        return name in self.shared

    def _clear_what_is_replaced(self, layer: Layer, tables: dict[str, dict[str, Any]]) -> None:
        for name, kind in self._optional.items():
            key = getattr(kind, "in_place_of", "")
            beside: set[str] = getattr(kind, "beside_it", set())
            replaces = name in tables and not (tables[name] and tables[name].keys() <= beside)
            if replaces and key in tables[TOP]:
                raise layer.error((name,), f"both {key} and [{name}] are set. Keep only one.")
            if replaces:
                self.values[TOP].pop((key,), None)
            elif key in tables[TOP]:
                kept = {k: v for k, v in self.values.pop(name, {}).items() if k[0] in beside}
                self.values |= {name: kept} if kept else {}

    def _step_list(self, layer: Layer, key: str) -> list[str]:
        names = layer.values.get(key, [])
        names = [names] if isinstance(names, str) else names
        if not isinstance(names, list):
            raise layer.error((key,), f'{key} must be a list of steps, such as ["budding"].')
        for name in names:
            if not isinstance(name, str) or not self.has_step(name):
                raise self._unknown_step(layer, (key,), name, self._step_names())
        return names

    def _top_keys(self) -> list[str]:
        return [*self.model.settings.model_fields, *_ORDER_KEYS, *FILE_KEYS]

    def _step_names(self) -> list[str]:
        return list(dict.fromkeys([*self._shelf.names(), *self.uses]))

    def _unknown_step(self, layer: Layer, key: Key, name: Any, known: list[str]) -> InputError:
        return layer.error(key, f"{key[-1]} names no step '{name}'. {suggest(str(name), known)}")

    def _unknown_table(self, layer: Layer, name: str) -> InputError:
        if layer.prefix[:1] == ("variants",) and name[:1].isdigit():
            whole = f"{layer.prefix[1]}.{name}"
            return layer.error((name,), f'a name with a dot needs quotes: [variants."{whole}"].')
        optional = [snake_case(kind.__name__) for kind in self.model.optional_tables]
        known = [*{**self.shared, **dict.fromkeys(optional)}, *self._step_names(), *FILE_KEYS[-2:]]
        return layer.error(
            (name,),
            f"'{name}' is neither a step nor a table. {suggest(name, known)} For a copy of a step "
            'under this name, add use = "STEP". A step of your own needs --plugin FILE.py.',
        )

    def _unknown_key(self, layer: Layer, name: str) -> InputError:
        if self.has_step(name) or self._find_shared_table(name):
            return layer.error((name,), f"'{name}' is a table. Set its parameters as {name}.NAME.")
        tables = [*self.shared, *self.order.names()]
        owners = [table for table in tables if name in self.table_class(table).model_fields]
        if owners:
            keys = " or ".join(f"{table}.{name}" for table in owners[:3])
            return layer.error((name,), f"'{name}' belongs in a table. Write {keys}.")
        known = self._top_keys()
        return layer.error((name,), f"'{name}' is not a scenario key. {suggest(name, known)}")
