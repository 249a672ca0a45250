"""A scenario, and the changes made to it on the page. The scenario loader checks every change."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

from .._core.building import alternatives_to
from .._core.catalogue import StepShelf
from .._core.cautions import cautions
from .._core.parameters import Parameter, Parameters
from .._core.regions import RegionalKey, regional_key
from .._core.setup import Setup
from .._core.step import Step
from .._errors import InputError, StepError, message_of
from .._io.source import InputFile
from .._scenario.scenario import Scenario, load_scenario
from .._wolves.parameters import WolfSettings
from .planning.wording import in_menus


@dataclass(frozen=True)
class Source:
    """What `wolfabm app` was asked to show."""

    name: str
    plugins: tuple[InputFile, ...] = ()
    population: InputFile | None = None
    settings: Mapping[str, Any] = field(default_factory=dict)

    @cached_property
    def scenario(self) -> Scenario:
        scenario = self._load({})
        if not isinstance(scenario.setup().settings, WolfSettings):
            raise InputError(
                f"{self.name} is for the {scenario.model.name} model, which has no packs to "
                "watch. Use `wolfabm run` for it."
            )
        return scenario

    @cached_property
    def shelf(self) -> StepShelf:
        return self.scenario.catalogue.steps(self.scenario.model)

    def setup(self, variant: str, settings: Mapping[str, Any]) -> Setup:
        try:
            return self._load(settings, variants=[variant], quiet=True).setup()
        except InputError as error:
            # The page has controls, not options.
            raise InputError(in_menus(message_of(error))) from None

    def _load(self, settings: Mapping[str, Any], **more: Any) -> Scenario:
        return load_scenario(
            self.name,
            settings={**self.settings, **settings},
            plugins=self.plugins,
            population=self.population,
            **more,
        )


@dataclass(frozen=True)
class Design:
    """The original model and the changed one. Each change gives a new design."""

    source: Source
    #: The variants that the original and the changed model start from.
    reference: str
    variant: str
    #: Every listed step, whether on or off.
    order: tuple[str, ...]
    off: frozenset[str]
    #: By dotted key. A key with no dot, such as the seed, holds for the original too.
    values: Mapping[str, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, source: Source, reference: str, variant: str) -> Self:
        """The variant as written, with the steps that only the original has switched off."""
        order = list(source.scenario.setup(variant).steps)
        off = set()
        previous = None
        for name in source.scenario.setup(reference).steps:
            if name not in order:
                order.insert(order.index(previous) + 1 if previous else 0, name)
                off.add(name)
            previous = name
        return cls(source, reference, variant, tuple(order), frozenset(off))

    @cached_property
    def changed(self) -> Setup:
        """Raises `InputError` if the changes do not fit together."""
        on = [name for name in self.order if name not in self.off]
        copies = {f"{name}.use": self._use(name) for name in on if self._use(name) != name}
        values = {k: v for k, v in self.values.items() if self.table_of(k) not in self.off}
        return self.source.setup(self.variant, {"life_cycle": on, **copies, **values})

    @cached_property
    def original(self) -> Setup:
        return self.source.setup(self.reference, self.run_values)

    @cached_property
    def problem(self) -> str:
        """Why the design cannot run, or nothing."""
        try:
            _ = self.changed, self.original
        except InputError as error:
            return str(error)
        return ""

    @cached_property
    def cautions(self) -> list[str]:
        """What the changed model's order breaks, and which of its values do nothing."""
        try:
            return cautions(self.changed)
        except StepError as error:
            return [str(error)]

    @property
    def run_values(self) -> dict[str, Any]:
        return {key: value for key, value in self.values.items() if "." not in key}

    def table_of(self, key: str) -> str:
        """The step or table that a key belongs to, also if it is a region's."""
        first = key.partition(".")[0]
        found = first not in self.order and regional_key(
            self.source.scenario.setup(self.variant), key
        )
        return found.table if found else first

    def step_class(self, name: str) -> type[Step]:
        return self.source.shelf.get(self._use(name))

    def parameters(self, table: str) -> list[Parameter]:
        """Those of a step or shared table. A step that cannot run yet shows its declarations."""
        design = self.switched(table, True) if table in self.off else self
        if not design.problem:
            return [p for p in design.changed.parameters() if p.key.startswith(f"{table}.")]
        fields = self.step_class(table).model_fields
        declared = [Parameter(f"{table}.{name}", None, info) for name, info in fields.items()]
        return [replace(p, value=self.values.get(p.key, p.default)) for p in declared]

    def regional(self, table: str) -> dict[str, tuple[RegionalKey, Parameter]]:
        """The values that regions have of their own for a step or table, by key."""
        keys = ((regional_key(self.changed, p.key), p) for p in self.changed.parameters())
        return {p.key: (key, p) for key, p in keys if key and key.table == table}

    def beside(self, reference: str) -> Self:
        """The same changed model, with another original."""
        fresh = self.of(self.source, reference, self.variant)
        order = [name for name in self.order if name in fresh.order or name not in self.off]
        off = self.off.intersection(order) | (set(fresh.order) - set(order))
        for at, name in enumerate(fresh.order):
            if name not in order:
                order.insert(at, name)
        gone = set(self.order) - set(order)
        values = {k: v for k, v in self.values.items() if self.table_of(k) not in gone}
        return replace(fresh, order=tuple(order), off=off, values=values)

    def switched(self, name: str, on: bool) -> Self:
        return replace(self, off=self.off - {name} if on else self.off | {name})

    def moved(self, name: str, position: int) -> Self:
        order = [other for other in self.order if other != name]
        order.insert(max(position, 0), name)
        return replace(self, order=tuple(order))

    def with_step(self, name: str) -> Self:
        """Lists a step at its default place, or last. It is off if it needs a value first."""
        anchor = self.step_class(name).default_after
        position = self.order.index(anchor) + 1 if anchor in self.order else len(self.order)
        design = self.moved(name, position)
        return design.switched(name, False) if design.problem else design

    def with_value(self, key: str, value: Any) -> Self:
        table, *path = key.split(".")
        is_plain = table in self.order or table in self.changed.tables
        others = alternatives_to(self.table_class(table), tuple(path)) if is_plain else []
        design = self.without_values(*(".".join((table, *other)) for other in others))
        return replace(design, values={**design.values, key: value})

    def without_values(self, *keys: str) -> Self:
        return replace(self, values={k: v for k, v in self.values.items() if k not in keys})

    def table_class(self, name: str) -> type[Parameters]:
        return self.step_class(name) if name in self.order else type(self.changed.tables[name])

    def _use(self, name: str) -> str:
        """The rule behind a step's name, which differs for a copy made with `use`."""
        setups = self.source.scenario.setups
        return {**setups[self.reference].uses, **setups[self.variant].uses}.get(name, name)
