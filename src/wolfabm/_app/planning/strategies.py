"""From packs or wolves to a strategy: the forms of a scenario for `wolfabm run`."""

from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import PurePath
from typing import Any

import tomli_w

from ..._core.model_type import Settings
from ..._core.outputs import Column
from ..._core.parameters import Field, Parameter, Parameters, parameters_of
from ..._core.step import SCHEDULE, rule_of
from ..._errors import InputError
from ..._scenario.layers import nest, written_file
from ..._scenario.plan import Aim, Costs, is_share
from ..._scenario.writing import InputNames
from ..edited_scenario import Source
from ..session import EXAMPLE
from ..words import title
from . import base_scenario as base
from .command import Command
from .form import Form, declared
from .upload import Upload

_MOST_ROWS = 12
_TERRITORIES = "habitat.max_packs"
#: Each is a step, and whether it is aimed at hybrids.
_MEASURES = {
    "Cull wolves": ("culling", False),
    "Cull hybrids": ("culling", True),
    "Sterilise hybrids": ("sterilisation", True),
    "Release wolves": ("translocation", False),
}
_AIMS = {
    "Number of wolves": {"column": "wolves"},
    "Number of pairs": {"column": "breeding_pairs"},
    "Few hybrids": {"column": "prevalence", "at_most": "0.1"},
    "No extinction": {"column": "extinct", "at_most": "0"},
}
#: What matters most to an answer, and so is in sight. Some keys need a label of their own.
_SETTING = {
    "years": "",
    "start_year": "",
    _TERRITORIES: "Territories",
    "immigration.counts": "Immigrants a year",
    "reproduction.from_year": "First litters in year",
    "census.admixed_up_to": "Hybrid up to",
    "replicates": "",
}
_FIRST_IN_SIGHT = ("fraction", "quota", "targeting", "max_ancestry")
_FOR_TABLES_OF_QUOTAS = ("quota_column", "year_column", "first_calendar_year")


class _Price(Parameters):
    price: float | None = Field(None, ge=0)


@dataclass
class _Strategy:
    name: str
    #: What was typed, for each of its steps.
    steps: dict[str, dict[str, str]] = field(default_factory=dict)


class Strategies:
    def __init__(self, home: Source) -> None:
        self._bases = base.bases(home)
        self._source = self._bases[0] if home not in self._bases or home.name == EXAMPLE else home
        self._numbers = count(1)
        self._strategies: dict[int, _Strategy] = {}
        self._aims: dict[int, dict[str, str]] = {}
        self._assumed: dict[str, str] = {}
        self._prices: dict[str, str] = {}

    @property
    def is_blank(self) -> bool:
        return not (self._strategies or self._aims or self._assumed or self._prices)

    def fill_in_example(self) -> None:
        """A question for the examples, which have hybrids. Prices are left to the user."""
        self._source = next(each for each in self._bases if each.name == "apennines")
        self._assumed |= {"years": "20", "replicates": "100"}
        for measure in ("Cull hybrids", "Sterilise hybrids"):
            self.add_strategy(measure)
        self.add_aim("Few hybrids")
        self._aims[next(self._numbers)] = _AIMS["Number of wolves"] | {"at_least": "60"}

    def choose_base(self, position: int) -> None:
        source = self._bases[position]
        steps = {step for strategy in self._strategies.values() for step in strategy.steps}
        for step in steps - set(source.shelf.names()):
            raise InputError(f"That model has no step '{step}'. Remove its strategy first.")
        self._source = source

    def add_strategy(self, measure: str, to: int | None = None) -> None:
        """A new strategy, or a second measure for one that there is."""
        step, is_for_hybrids = self._measures()[measure]
        texts = {}
        if is_for_hybrids:
            limit = base.setup_of(self._source).value("census.admixed_up_to")
            texts[f"{step}.max_ancestry"] = self._assumed.get("census.admixed_up_to", str(limit))
        if to is None:
            name = _unused(measure, [each.name for each in self._strategies.values()], " ")
            self._strategies[self._number(self._strategies)] = _Strategy(name, {step: texts})
        else:
            strategy = self._strategies[to]
            strategy.steps[step] = texts
            strategy.name += f" and {measure.lower()}"

    def add_aim(self, name: str) -> None:
        self._aims[self._number(self._aims)] = dict(_AIMS[name])

    def rename(self, number: int, name: str) -> None:
        self._strategies[number].name = " ".join(name.split())[:80]

    def remove(self, number: int) -> None:
        self._strategies.pop(number, None)
        self._aims.pop(number, None)

    def _number(self, rows: dict[int, Any]) -> int:
        if len(rows) >= _MOST_ROWS:
            raise InputError(f"The page has room for {_MOST_ROWS} of these. Remove one first.")
        return next(self._numbers)

    def _measures(self) -> dict[str, tuple[str, bool]]:
        return _MEASURES | {title(name): (name, False) for name in self._source.shelf.handed_in}

    def _steps(self) -> list[str]:
        return list(dict.fromkeys(s for each in self._strategies.values() for s in each.steps))

    def _columns(self) -> dict[str, Column]:
        columns = dict(base.setup_of(self._source).columns())
        for step in self._steps():
            kind = self._source.shelf.get(step)
            for name, column in kind.census_columns.items():
                known = column if isinstance(column, Column) else Column(column)
                columns[f"{step}_{name}" if kind.prefixes_columns else name] = known
        return columns

    # The forms, which are made anew from what was typed

    def forms(self) -> dict[str, Form]:
        setup, columns = base.setup_of(self._source), self._columns()
        top = [p for p in parameters_of(setup.settings, "") if p.key in Settings.model_fields]
        every = [*top, *(p for p in setup.parameters() if not p.expected.startswith("a file"))]
        setting = [p for p in every if p.key in _SETTING or "." not in p.key]
        if base.lacks_territories(self._source):
            setting = [replace(p, value=None) if p.key == _TERRITORIES else p for p in setting]
        forms = {"setting": Form("Setting", setting, self._assumed, main=_SETTING, labels=_SETTING)}
        for name, table in {**setup.tables, **setup.steps}.items():
            own = [p for p in every if p.key.startswith(f"{name}.") and p.key not in _SETTING]
            if own and name != "start":
                forms[f"rule-{name}"] = Form(title(name), own, self._assumed, type(table))
        for number, strategy in self._strategies.items():
            for step in strategy.steps:
                forms[f"{number}-{step}"] = self._step_form(strategy, step, every)
        for at, (number, texts) in enumerate(self._aims.items(), 1):
            shown = ("column", "at_least", "at_most", "chance", "every_year")
            is_a_share = texts.get("column") in columns and is_share(texts["column"], columns)
            forms[f"aim-{number}"] = Form(
                f"Aim {at}",
                declared(Aim, shown),
                texts,
                labels={"column": "Measure"},
                menus={"column": {name: column.label for name, column in columns.items()}},
                shares=("at_least", "at_most") if is_a_share else (),
            )
        return forms | {"prices": self._price_form(columns)}

    def _step_form(self, strategy: _Strategy, step: str, in_base: list[Parameter]) -> Form:
        kind, values = self._source.shelf.get(step), {p.key: p.value for p in in_base}
        names = [name for name in kind.model_fields if name not in _FOR_TABLES_OF_QUOTAS]
        names.sort(key=lambda name: name in SCHEDULE)
        parameters = [
            replace(p, key=f"{step}.{p.key}", value=values.get(f"{step}.{p.key}", p.value))
            for p in declared(kind, names)
        ]
        main = _FIRST_IN_SIGHT if set(_FIRST_IN_SIGHT) <= set(names) else names[:4]
        texts = strategy.steps[step]
        return Form(strategy.name, parameters, texts, kind, [f"{step}.{name}" for name in main])

    def _price_form(self, columns: dict[str, Column]) -> Form:
        efforts = [name for name, column in columns.items() if column.is_effort]
        labels = {name: f"Each wolf {columns[name].label.lower()}" for name in efforts}
        main = [*labels, "currency"]
        labels["screened"] = "Each genetic test"
        labels |= {f"fixed.{step}": f"Each year of {title(step).lower()}" for step in self._steps()}
        prices = [Parameter(key, None, _Price.model_fields["price"]) for key in labels]
        parameters = [*prices, *declared(Costs, ("currency", "discount"))]
        return Form("Prices", parameters, self._prices, main=main, labels=labels)

    def view(self) -> dict[str, Any]:
        shelf, measures = self._source.shelf, self._measures()
        return {
            "base": self._bases.index(self._source),
            "bases": list(map(base.label_of, self._bases)),
            "control": self._control(),
            "measures": list(measures),
            "strategies": [
                {
                    "number": number,
                    "name": each.name,
                    "steps": {f"{number}-{s}": rule_of(shelf.get(s))[0] for s in each.steps},
                    "more": [name for name, (s, _) in measures.items() if s not in each.steps],
                }
                for number, each in self._strategies.items()
            ],
            "aim_choices": list(_AIMS),
            "aims": list(self._aims),
        }

    def _control(self) -> str:
        return "No action" if base.is_shipped(self._source) else "No change"

    # The scenario

    def command(self, upload: Upload) -> Command:
        inputs, plugins = InputNames("inputs"), InputNames("plugins")
        path = inputs.add(upload.file)
        extends, files = base.files_of(self._source, inputs)
        values = {name: form.values() for name, form in self.forms().items()}
        if base.lacks_territories(self._source) and _TERRITORIES not in values["setting"]:
            raise InputError("Setting: fill in Territories, the number that your land can hold.")
        scenario: dict[str, Any] = {
            "description": f"The wolves of {upload.file.name}.",
            "extends": extends,
            "population": written_file(upload.file, path),
            "columns": dict(upload.columns),
        }
        for name in values:
            scenario |= values[name] if name.startswith(("setting", "rule-")) else {}
        scenario = nest(scenario) | {"variants": self._variants(values), "aims": {}}
        for number in self._aims:
            aim = values[f"aim-{number}"]
            if not aim.keys() & {"at_least", "at_most"}:
                raise InputError(f"Aim {len(scenario['aims']) + 1} needs an At least or At most.")
            scenario["aims"][_unused(aim.get("column", "aim"), scenario["aims"], "_")] = aim
        scenario["costs"] = nest(values["prices"])
        text = tomli_w.dumps({key: value for key, value in scenario.items() if value != {}})
        flags = [f"--plugin={plugins.add(file)}" for file in self._source.plugins]
        name = f"{PurePath(upload.file.name).stem}-plan.toml"
        files |= {name: text.encode(), path: upload.file.content, **plugins.contents}
        return Command(["run", name, *flags], files)

    def _variants(self, values: dict[str, dict[str, Any]]) -> dict[str, Any]:
        variants: dict[str, Any] = {self._control(): {}}
        for number, strategy in self._strategies.items():
            if not strategy.name or strategy.name in variants:
                raise InputError("Give each strategy a name of its own.")
            variants[strategy.name] = {
                step: self._place(step) | nest(values[f"{number}-{step}"]).get(step, {})
                for step in strategy.steps
            }
        return variants

    def _place(self, step: str) -> dict[str, str]:
        """A step that has no place of its own ends the year."""
        order = list(base.setup_of(self._source).steps)
        has_place = step in order or self._source.shelf.get(step).default_after in order
        return {} if has_place or not order else {"after": order[-1]}


def _unused(name: str, taken: Any, gap: str) -> str:
    numbered = (name if number == 1 else f"{name}{gap}{number}" for number in count(1))
    return next(each for each in numbered if each not in taken)
