"""One variant of a scenario, fully resolved: all that a model needs to run it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from typing import Any, TypeVar, cast

from .._errors import InputError, suggest
from .._io.source import InputFile
from .building import alternatives_to, build
from .by_year import ByYear, is_by_year, parse_by_year
from .draws import Draw
from .failures import describe_failure
from .labels import BASE
from .model_type import ModelType, Settings
from .outputs import Column
from .parameters import Parameter, Parameters, parameters_of, snake_case
from .regions import (
    REGIONS,
    Confinement,
    RegionalKey,
    confinement,
    own_parameters,
    regional_key,
    regional_parameters,
)
from .running_step import RunningStep
from .step import Step, column_names
from .stream import Stream, named_stream
from .whole_numbers import as_whole

Table = TypeVar("Table", bound=Parameters)


@dataclass(frozen=True)
class Setup:
    """The settings, shared tables and ordered steps of one variant.

    Attributes:
        label: What results call the variant: its name, then its grid cell.
        model: The kind of model that it is for.
        settings: The scenario's top-level keys.
        tables: The shared tables, by name. A parameter that changes by year has year 0's value.
        steps: The steps in their order, by name.
        name: The variant's name without its grid cell. Empty if the scenario has a grid alone.
        cell: Each of the grid's dotted keys, in order, with this variant's value as text.
    """

    label: str
    model: ModelType
    settings: Settings
    tables: Mapping[str, Parameters]
    steps: Mapping[str, Step]
    #: The registered name of each step's rule. It differs from the step's name after `use`.
    uses: Mapping[str, str]
    #: Parameters that are drawn once a replicate. Until then they hold a typical value.
    draws: Mapping[str, Draw] = field(default_factory=dict)
    name: str = BASE
    cell: Mapping[str, str] = field(default_factory=dict)
    by_year: Mapping[str, ByYear] = field(default_factory=dict)
    #: The keys whose values come from a shipped scenario, and so are not the user's.
    _shipped: frozenset[str] = field(default=frozenset(), compare=False)
    #: What regions set for themselves, and the steps that serve only some regions.
    _regional: Mapping[RegionalKey, Any] = field(default_factory=dict)
    _confined: Mapping[str, Confinement] = field(default_factory=dict)
    _regions: dict[str, "Setup"] = field(
        default_factory=dict, init=False, repr=False, compare=False
    )
    #: What `in_year` has built, by which of its values each changing parameter has.
    _years: dict[tuple[int, ...], "Setup"] = field(
        default_factory=dict, init=False, repr=False, compare=False
    )

    def table(self, kind: type[Table]) -> Table:
        """A shared table, by its class.

        Args:
            kind: The table's class, which the model or a step lists in `shared_tables`.

        Returns:
            The table with this set-up's values.
        """
        name = snake_case(kind.__name__)
        if name not in self.tables:
            raise LookupError(f"add {kind.__name__} to the step's shared_tables")
        return cast(Table, self.tables[name])

    def value(self, key: str) -> Any:
        """One parameter's value.

        Args:
            key: Its dotted key, such as "habitat.max_packs", or a top-level key.

        Returns:
            The value. For a parameter that changes by year, ask `in_year(year)` instead.
        """
        if regional := regional_key(self, key):
            return self.in_region(regional.region).value(regional.inner)
        name, path = self._split(key)
        found: Any = self._groups()[name]
        if self._confines(name, path):
            return self._confined[name].regions if name in self._confined else None
        for part in path:
            known = dict(found)
            if part not in known:
                raise InputError(f"{key} is not a parameter. {suggest(part, known)}")
            found = known[part]
        return found

    def stream(self, replicate: int, name: str) -> Stream:
        """A random stream that no step and no other name shares.

        Args:
            replicate: The replicate's number, from 0.
            name: What the stream is for.

        Returns:
            A new stream, which the seed, the replicate and the name fix.
        """
        return named_stream(self.settings.seed, as_whole(replicate), f"model/{name}")

    def start_steps(self, replicate: int) -> list[RunningStep]:
        """New instances of the steps for one replicate, each with its own stream.

        Args:
            replicate: The replicate's number, from 0.

        Returns:
            The steps in their order. Each has `run(pop, year)`, `census(pop, year)`,
            `finish(pop, outcome)`, and `adopt(setup)`, which takes on another year's values.
        """
        return [RunningStep(self, name, as_whole(replicate)) for name in self.steps]

    def parameters(self) -> Iterator[Parameter]:
        """Every parameter of the shared tables and the steps.

        Returns:
            Each with its dotted `key`, its `value` and its declaration.
        """
        for name, table in (*self.tables.items(), *self.steps.items()):
            yield from parameters_of(table, name)
            if name in self._confined:
                yield from parameters_of(self._confined[name], name)
        yield from regional_parameters(self)

    def in_region(self, region: str) -> "Setup":
        """The set-up as it holds in one region.

        Args:
            region: The region's name.

        Returns:
            A set-up with the values of `[regions.NAME]` laid over this one's. Where values change
            by year, ask `in_year` first.
        """
        if region not in self._regions:
            own = {key.inner: v for key, v in self._regional.items() if key.region == region}
            if not own:
                return self
            # It still knows which regions there are.
            kept = {k: v for k, v in self._regional.items() if k.inner in self.model.regional_keys}
            self._regions[region] = self._rebuilt(own, {}, f"{REGIONS}.{region}.", _regional=kept)
        return self._regions[region]

    def in_year(self, year: int) -> "Setup":
        """The set-up as it holds in one year.

        Args:
            year: The year of the run, from 0.

        Returns:
            A set-up in which nothing changes by year: this one, if nothing does in it. Years
            with the same values get the same object.
        """
        if not self.by_year:
            return self
        start = self.settings.start_year
        positions = tuple(series.position(year, start) for series in self.by_year.values())
        if positions not in self._years:
            values = {key: series.value(year, start) for key, series in self.by_year.items()}
            try:
                self._years[positions] = self._rebuilt(values, {})
            except InputError as error:
                when = f"year {year}" if start is None else f"{start + year} (year {year})"
                raise InputError(f"in {when}, {error}") from None
        return self._years[positions]

    def with_values(self, values: Mapping[str, Any]) -> "Setup":
        """A copy with other values, which are checked against their limits.

        Args:
            values: By dotted key. Each is a plain value, or values by year as a scenario has
                them, such as `{"by_year": [0.6, 0.8]}`. It replaces any draw or values by year.

        Returns:
            The new set-up.
        """
        groups, replaced, new = self._groups(), set(values), {}
        for key, value in values.items():
            name, path = self._split(key)
            kind: type = type(groups[name])
            table = key.removesuffix(".".join(path))
            replaced.update(table + ".".join(other) for other in alternatives_to(kind, path))
            if name and is_by_year(kind, path, value):
                try:
                    new[key] = parse_by_year(kind, path, value, _read_file)
                except InputError as error:
                    raise InputError(f"{key}: {error}") from None
        by_year = {k: series for k, series in self.by_year.items() if k not in replaced} | new
        draws = {key: draw for key, draw in self.draws.items() if key not in replaced}
        start = values.get("start_year", self.settings.start_year) if by_year else None
        start = start if isinstance(start, int) else None
        first = {key: series.value(0, start) for key, series in by_year.items()}
        changed = self._rebuilt(
            {**values, **first}, by_year, draws=draws, _shipped=self._shipped - replaced
        )
        if new or (by_year and values.keys() & {"start_year", "years"}):
            changed.check_years()
        return changed

    def known_as(self, name: str) -> set[str]:
        """A copy of a step, a subclass and another rule under its name all stand in for it."""
        kinds = type(self.steps[name]).__mro__
        return {name, self.uses[name], *(snake_case(kind.__name__) for kind in kinds)}

    def is_inherited(self, key: str) -> bool:
        """Whether the value comes from a shipped scenario, and so is not the user's."""
        return key in self._shipped

    def distinct_years(self) -> dict[int, "Setup"]:
        """The set-up in year 1, and in each later year of the run that brings other values."""
        start = self.settings.start_year
        years = {year for series in self.by_year.values() for year in series.run_years(start)}
        later = sorted(year for year in years if 1 < year <= self.settings.years)
        return {year: self.in_year(year) for year in (1, *later)}

    def drawn_values(self, replicate: int) -> dict[str, float]:
        seed = self.settings.seed
        return {key: draw.value(seed, replicate) for key, draw in self.draws.items()}

    def for_replicate(self, replicate: int) -> "Setup":
        """The set-up with this replicate's values of its uncertain parameters."""
        if not self.draws:
            return self
        try:
            drawn = self.with_values(self.drawn_values(replicate))
            drawn.distinct_years()
            return drawn
        except InputError as error:
            raise InputError(f"The draws for replicate {replicate} do not fit: {error}") from None

    def columns(self) -> dict[str, Column]:
        """The columns of `yearly.csv`: the model's, then those of its steps."""
        columns = dict(self.model.columns(self))
        for name, step in self.steps.items():
            for own, shown in column_names(type(step), name).items():
                column = step.census_columns[own]
                column = Column(column) if isinstance(column, str) else column
                if shown != own:
                    column = replace(column, label=f"{column.label} ({name})")
                columns.setdefault(shown, column)
        return columns

    def reordered(self, order: Sequence[str]) -> "Setup":
        """The set-up with only these of its steps, in this order."""
        dropped = self.steps.keys() - set(order)

        def kept(values: Mapping[str, Any]) -> dict[str, Any]:
            return {
                key: value for key, value in values.items() if self._split(key)[0] not in dropped
            }

        return replace(
            self,
            steps={name: self.steps[name] for name in order},
            uses={name: self.uses[name] for name in order},
            draws=kept(self.draws),
            by_year=kept(self.by_year),
            _regional={k: v for k, v in self._regional.items() if k.table not in dropped},
            _confined={k: v for k, v in self._confined.items() if k not in dropped},
        )

    def without_regions_or_draws(self) -> "Setup":
        """The set-up with its present values, the same everywhere and in every replicate."""
        return replace(self, _regional={}, _confined={}, draws={})

    def left_open(self, keys: Iterable[str]) -> "Setup":
        """For storing only: these keys are draws that nobody wrote, so no file will state them."""
        return replace(self, draws={**self.draws, **{key: Draw({}, key) for key in sorted(keys)}})

    def check(self, places: Mapping[str, str] | None = None) -> None:
        """The checks that span tables. `places` says where each step's table was written."""
        self.model.check(self)
        self._check_columns(places or {})
        for year, then in self.distinct_years().items():
            for name, step in then.steps.items():
                where = ""
                try:
                    own, served = own_parameters(then, name), confinement(then, name)
                    if served is None or not own.keys() >= set(served):
                        step.check(then)
                    for region in own:
                        where = f" in region '{region}'"
                        then.in_region(region).steps[name].check(then.in_region(region))
                except Exception as error:
                    place = (places or {}).get(name, "")
                    when = where + (f" with the values of year {year}" if year > 1 else "")
                    raise InputError(
                        place + f"step '{name}'{when}: {describe_failure(error)}"
                    ) from None

    def _check_columns(self, places: Mapping[str, str]) -> None:
        """Steps share a column only if they declare it alike, as the copies of a step do."""
        counting = {name: step for name, step in self.steps.items() if step.census_columns}
        if not counting:
            return
        taken = {"variant", "replicate", "year", "calendar_year", *self.model.columns(self)}
        first: dict[str, tuple[str, object]] = {}
        for name, step in counting.items():
            for own, shown in column_names(type(step), name).items():
                declared = (own, step.census_columns[own])
                other, theirs = first.setdefault(shown, (name, declared))
                where = f"{places.get(name, '')}step '{name}'"
                if shown in taken:
                    raise InputError(
                        f"{where}: yearly.csv has a column '{shown}' already. Rename yours."
                    )
                if declared != theirs:
                    raise InputError(
                        f"{where}: yearly.csv has a column '{shown}' already, from step "
                        f"'{other}'. Rename yours."
                    )

    def check_years(self) -> None:
        """Builds every year's values, so that none can fail once the run has begun."""
        start, last = self.settings.start_year, self.settings.years
        for key, series in self.by_year.items():
            if not self.model.changes_by_year:
                raise InputError(
                    f"{key}: in the {self.model.name} model no parameter can change by year. "
                    "Give one value."
                )
            regional = regional_key(self, key)
            holder = self.in_region(regional.region) if regional else self
            step = holder.steps.get(self._split(key)[0])
            series.check_years(key, max(step.from_year, 1) if step else 1, last, start)
            # Years past the run's last too, as a model can be stepped on.
            for year in series.run_years(start):
                self.in_year(max(year, 0))

    def _groups(self) -> dict[str, Any]:
        return {"": self.settings, **self.tables, **self.steps}

    def _confines(self, name: str, path: tuple[str, ...]) -> bool:
        return path == (REGIONS,) and name in self.steps and bool(self.model.regional_keys)

    def _split(self, key: str) -> tuple[str, tuple[str, ...]]:
        if regional := regional_key(self, key):
            return regional.table, regional.path
        name, *path = key.split(".") if "." in key else ("", key)
        if name and name not in self.tables and name not in self.steps:
            known = [*self.tables, *self.steps]
            raise InputError(f"{key}: no table '{name}'. {suggest(name, known)}")
        return name, tuple(path)

    def _rebuilt(
        self, values: Mapping[str, Any], by_year: Mapping[str, ByYear], at: str = "", **more: Any
    ) -> "Setup":
        """`at` stands before each table's name in a complaint."""
        groups, regional, confined = self._groups(), dict(self._regional), dict(self._confined)
        changes: dict[str, dict[tuple[str, ...], Any]] = {}
        for key, value in values.items():
            name, path = self._split(key)
            if own := regional_key(self, key):
                kind: type = type(groups[name])
                for other in alternatives_to(kind, path):
                    regional.pop(own._replace(path=other), None)
                regional[own] = value
            elif self._confines(name, path):
                confined[name] = build(Confinement, name, {path: value})
            else:
                changes.setdefault(name, {})[path] = value
        for name, new in changes.items():
            groups[name] = build(type(groups[name]), at + name, new, base=groups[name])
        rebuilt = replace(
            self,
            settings=groups[""],
            tables={name: groups[name] for name in self.tables},
            steps={name: groups[name] for name in self.steps},
            by_year=by_year,
            **{"_regional": regional, "_confined": confined, **more},
        )
        for each in () if at else rebuilt._regional:
            rebuilt.in_region(each.region)
        return rebuilt


def _read_file(value: Any) -> Any:
    return InputFile.read(value) if isinstance(value, str | PathLike) else value
