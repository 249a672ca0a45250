"""What was run, in words and rows: the steps, the parameters and each variant's changes."""

from collections.abc import Mapping
from difflib import SequenceMatcher

import pandas as pd

from ..._core.building import as_text
from ..._report.page import Section
from ..record import Declaration, Record, Rule, VariantRecord

ORIGINS = (
    "A step's origin is where its rule comes from. The steps, their order and their values are "
    "this scenario's, and can differ from those that were published."
)


class StepRow(Rule):
    name: str
    #: The name of its rule, which differs from `name` if a scenario swaps or copies a step.
    use: str
    when: str

    @property
    def title(self) -> str:
        return self.name if self.use == self.name else f"{self.name} (with the rule {self.use})"

    @property
    def stated(self) -> str:
        return self.rule or "Its class has no docstring, so its rule cannot be stated here."


class ParameterRow(Declaration):
    key: str
    value: str

    @property
    def is_changed(self) -> bool:
        return "." in self.key and self.value != self.default


def step_rows(record: Record, variant: VariantRecord) -> list[StepRow]:
    return [
        StepRow(name=name, use=use, when=_when(variant, name), **record.rules[use].model_dump())
        for name, use in variant.steps.items()
    ]


def parameter_rows(record: Record, variant: VariantRecord) -> list[ParameterRow]:
    rows = []
    for key, value in variant.shown_values().items():
        declared = record.declarations[variant.declaration_key(key)]
        if value != []:
            rows.append(ParameterRow(key=key, value=value_text(value), **declared.model_dump()))
    return rows


def step_section(title: str, rows: list[StepRow], *paragraphs: str) -> Section:
    cells = [
        (r.title, f"{r.stated}\n{r.details}{r.citation and f' Origin: {r.citation}.'}", r.when)
        for r in rows
    ]
    table = pd.DataFrame(cells, columns=["Step", "Rule", "When"])
    return Section("", title, paragraphs, shown=table, text_columns=3)


def parameter_section(title: str, rows: list[ParameterRow], *paragraphs: str) -> Section:
    cells = [
        (r.key, r.value + f" (default: {r.default})" * r.is_changed, r.description, r.source)
        for r in rows
    ]
    table = pd.DataFrame(cells, columns=["Parameter", "Value", "Meaning", "Source of the default"])
    marks = ["shaded" if row.is_changed else "" for row in rows]
    return Section("", title, paragraphs, shown=table, text_columns=4, marks=marks)


def change_section(
    title: str, record: Record, base: VariantRecord, others: Mapping[str, VariantRecord]
) -> Section:
    cells = [(label, "; ".join(changes(record, base, v)) or "none") for label, v in others.items()]
    table = pd.DataFrame(cells, columns=["Variant", "Differences"])
    return Section("", title, shown=table, text_columns=2)


def added_elsewhere(
    record: Record, base: VariantRecord, others: list[VariantRecord]
) -> tuple[list[StepRow], list[ParameterRow]]:
    """The steps and parameters that only other variants have, as the first of those has them."""
    steps = {(r.name, r.use): r for other in reversed(others) for r in step_rows(record, other)}
    rows = {
        (row.key, other.declaration_key(row.key)): row
        for other in reversed(others)
        for row in parameter_rows(record, other)
    }
    known = {(key, base.declaration_key(key)) for key in base.values}
    return (
        [row for step, row in steps.items() if step not in base.steps.items()],
        [row for key, row in rows.items() if key not in known],
    )


def step_changes(before: Mapping[str, str], after: Mapping[str, str]) -> list[str]:
    """How one life cycle differs from another. Each is its steps' names, with their rules'."""
    names = list(after)
    found = [f"without {name}" for name in before if name not in after]
    blocks = SequenceMatcher(None, list(before), names, autojunk=False).get_matching_blocks()
    in_place = {name for block in blocks for name in names[block.b : block.b + block.size]}
    for position, name in enumerate(names):
        if name not in in_place:
            place = f"after {names[position - 1]}" if position else "first"
            found.append(f"{name} {'moved' if name in before else 'added'} {place}")
        if after[name] != before.get(name, name):
            found.append(f"{name} follows the rule of {after[name]}")
    return found


def changes(record: Record, base: VariantRecord, other: VariantRecord) -> list[str]:
    """How one variant differs from another."""
    found = step_changes(base.steps, other.steps)
    for key, value in other.values.items():
        default = record.declarations[other.declaration_key(key)].default
        if value_text(value) != (value_text(base.values[key]) if key in base.values else default):
            found.append(f"{key} = {value_text(value)}")
    return found


def value_text(value: object) -> str:
    if isinstance(value, Mapping) and "by_year" in value:
        return f"from year 1: {', '.join(map(value_text, value['by_year']))} (the last holds)"
    if isinstance(value, Mapping) and "by" in value:
        return f"by year, from column {value['column']} of {value['table']}"
    if isinstance(value, Mapping) and "table" in value:
        return f"drawn from column {value['column']} of {value['table']}"
    if isinstance(value, Mapping) and "distribution" in value:
        numbers = ", ".join(f"{k} {as_text(v)}" for k, v in value.items() if k != "distribution")
        return f"drawn from a {value['distribution']} distribution ({numbers})"
    # JSON has no infinity, so the record holds it as text.
    return str(value) if value in ("inf", "-inf") else as_text(value)


def _when(variant: VariantRecord, name: str) -> str:
    first, last, every = (
        variant.values.get(f"{name}.{k}") for k in ("from_year", "to_year", "every")
    )
    parts = ["every year" if every == 1 else f"every {value_text(every)} years"]
    parts += [f"from year {value_text(first)}"] if first != 1 else []
    parts += [f"to year {value_text(last)}"] if last is not None else []
    return " ".join(parts)
