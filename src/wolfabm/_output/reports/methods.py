"""What was run, in words and rows: the steps, the parameters and each variant's changes."""

from collections.abc import Mapping
from difflib import SequenceMatcher

import pandas as pd

from ..._core.validation import as_text
from ..page.report import Section
from ..record import Declaration, Record, Rule, Variant


class StepRow(Rule):
    name: str
    when: str


class ParameterRow(Declaration):
    key: str
    value: str

    @property
    def is_changed(self) -> bool:
        return "." in self.key and self.value != self.default


def step_rows(record: Record, variant: Variant) -> list[StepRow]:
    return [
        StepRow(name=name, when=_when(variant, name), **record.rules[use].model_dump())
        for name, use in variant.steps.items()
    ]


def parameter_rows(record: Record, variant: Variant) -> list[ParameterRow]:
    rows = []
    for key, value in variant.shown_values().items():
        declared = record.declarations[variant.declaration_key(key)]
        if value != []:
            rows.append(ParameterRow(key=key, value=value_text(value), **declared.model_dump()))
    return rows


def step_section(title: str, rows: list[StepRow], *paragraphs: str) -> Section:
    cells = [
        (row.name, f"{row.rule}\n{row.details}{row.citation and f' ({row.citation})'}", row.when)
        for row in rows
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
    title: str, record: Record, base: Variant, others: Mapping[str, Variant]
) -> Section:
    cells = [(label, "; ".join(changes(record, base, v)) or "none") for label, v in others.items()]
    table = pd.DataFrame(cells, columns=["Variant", "Differences"])
    return Section("", title, shown=table, text_columns=2)


def added_elsewhere(
    record: Record, base: Variant, others: list[Variant]
) -> tuple[list[StepRow], list[ParameterRow]]:
    """The steps and parameters that only other variants have, as the first of those has them."""
    steps = {row.name: row for other in reversed(others) for row in step_rows(record, other)}
    rows = {row.key: row for other in reversed(others) for row in parameter_rows(record, other)}
    return (
        [row for name, row in steps.items() if name not in base.steps],
        [row for key, row in rows.items() if key not in base.values],
    )


def changes(record: Record, base: Variant, other: Variant) -> list[str]:
    """How one variant differs from another."""
    before, after = list(base.steps), list(other.steps)
    found = [f"without {name}" for name in before if name not in after]
    blocks = SequenceMatcher(None, before, after, autojunk=False).get_matching_blocks()
    in_place = {name for block in blocks for name in after[block.b : block.b + block.size]}
    for position, name in enumerate(after):
        if name not in in_place:
            place = f"after {after[position - 1]}" if position else "first"
            found.append(f"{name} {'moved' if name in before else 'added'} {place}")
        if other.steps[name] != base.steps.get(name, name):
            found.append(f"{name} follows the rule of {other.steps[name]}")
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


def _when(variant: Variant, name: str) -> str:
    first, last, every = (
        variant.values.get(f"{name}.{k}") for k in ("from_year", "to_year", "every")
    )
    parts = ["every year" if every == 1 else f"every {value_text(every)} years"]
    parts += [f"from year {value_text(first)}"] if first != 1 else []
    parts += [f"to year {value_text(last)}"] if last is not None else []
    return " ".join(parts)
