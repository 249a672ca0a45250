"""Scenarios and steps, described for the terminal."""

from pathlib import Path

from .._core.building import as_text
from .._core.catalogue import Catalogue, StepShelf
from .._core.parameters import Parameter, Parameters, snake_case
from .._core.step import SCHEDULE, citation_of, rule_of
from .._errors import InputError
from .._run.record import make_record
from .._run.report import methods
from .._scenario.layers import read_layers, shipped_scenarios
from .._scenario.scenario import Scenario
from .._scenario.writing import InputNames
from .printing import print_table


def print_catalogue(catalogue: Catalogue) -> None:
    scenarios = [
        [name, read_layers(name)[-1].values.get("description", "")] for name in shipped_scenarios()
    ]
    print_table(["", ""], scenarios, "Scenarios")
    for name in catalogue.model_names():
        print()
        try:
            shelf = catalogue.steps(catalogue.model(name))
        except InputError as error:
            print(f"Not available: {error}")
            continue
        rows = [[step, _rule_or_problem(shelf, step)] for step in shelf.names()]
        print_table(["", ""], rows or [["none", ""]], f"Steps of the {name} model")
    print("\n`wolfabm show NAME` gives the parameters of a scenario or a step.")


def print_scenario(scenario: Scenario) -> None:
    record = make_record(scenario, InputNames("inputs"))
    base = record.variants[scenario.reference]
    others = {label: other for label, other in record.variants.items() if other is not base}
    print(f"{record.name}: {record.description}" if record.description else record.name)
    which = f" of {scenario.reference}" if others else ""
    steps = [
        [
            str(number),
            row.title,
            row.stated + ("" if row.when == "every year" else f" ({row.when})"),
        ]
        for number, row in enumerate(methods.step_rows(record, base), 1)
    ]
    if steps:
        print_table(["", "", ""], steps, f"\nLife cycle{which}")
    parameters = [
        [
            row.key,
            row.value.replace('"inputs/', '"') + (" *" if row.is_changed else ""),
            row.description + (f" ({row.source})" if row.source and not row.is_changed else ""),
        ]
        for row in methods.parameter_rows(record, base)
    ]
    print_table(["", "", ""], parameters, f"\nParameters{which} (* differs from the default)")
    if others:
        rows = [[name, "; ".join(methods.changes(record, base, v))] for name, v in others.items()]
        print_table(["", ""], rows, f"\nHow the other variants differ from {scenario.reference}")


def print_step_if_known(name: str, catalogue: Catalogue) -> bool:
    """`name` is a wolf step's, or MODEL.STEP. A scenario of the same name comes first."""
    if name in shipped_scenarios() or Path(name).exists() or Path(f"{name}.toml").exists():
        return False
    model, _, step = name.rpartition(".")
    if (model or "wolf") not in catalogue.model_names():
        return False
    shelf = catalogue.steps(catalogue.model(model or "wolf"))
    if step not in shelf:
        return False
    kind = shelf.get(step)
    print(f"{step}: {' '.join(rule_of(kind))}".strip())
    if citation := citation_of(kind):
        print(f"Source: {citation}.")
    if kind.default_after:
        print(f"Its table alone adds it, after {kind.default_after}.")
    for table_name, table in (
        (step, kind),
        *((snake_case(t.__name__), t) for t in kind.shared_tables),
    ):
        print_table(["parameter", "default", "meaning"], _declared(table), f"\n[{table_name}]")
    return True


def _declared(table: type[Parameters]) -> list[list[str]]:
    names = sorted(table.model_fields, key=lambda name: name in SCHEDULE)
    return [
        [
            parameter.key,
            as_text(parameter.default),
            f"{parameter.description}: {parameter.expected}".removeprefix(": ")
            + (f" ({parameter.source})" if parameter.source else ""),
        ]
        for parameter in (Parameter(name, None, table.model_fields[name]) for name in names)
    ]


def _rule_or_problem(shelf: StepShelf, name: str) -> str:
    try:
        return rule_of(shelf.get(name))[0]
    except InputError as error:
        return f"Not available: {error}"
