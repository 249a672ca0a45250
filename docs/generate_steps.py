"""Writes steps.md from the declarations. Run it after changing a wolf step."""

from pathlib import Path

from wolfabm._core.assumption import Assumption
from wolfabm._core.building import as_text
from wolfabm._core.catalogue import DEFAULT_MODEL, Catalogue
from wolfabm._core.parameters import Parameter, Parameters, snake_case
from wolfabm._core.step import SCHEDULE, rule_of
from wolfabm._io.cells import as_words

INTRODUCTION = """\
# Steps and parameters of the wolf model

`python docs/generate_steps.py` writes this page from the code; `wolfabm show STEP` prints an entry.
Every step also has `from_year`, `to_year` and `every` ([schedules](scenarios.md#schedules)).
Sources of defaults are given as the models' own papers cite them. "Papers" marks a value that
[the papers' rules](life-cycle.md#two-sets-of-rules) take in place of the default.
"""


def reference() -> str:
    catalogue = Catalogue()
    model = catalogue.model(DEFAULT_MODEL)
    shelf = catalogue.steps(model)
    steps = {name: shelf.get(name) for name in shelf.names()}
    steps = {name: kind for name, kind in steps.items() if kind.__module__.startswith("wolfabm.")}
    shared = [*model.shared_tables, *(t for kind in steps.values() for t in kind.shared_tables)]
    parts = [INTRODUCTION, "## Shared tables\n"]
    parts += [_entry(snake_case(table.__name__), table, "") for table in dict.fromkeys(shared)]
    parts.append("## The life cycle, in order\n")
    parts += [_entry(name, steps[name], steps[name].citation) for name in model.life_cycle]
    parts.append("## Steps that a scenario can add\n")
    for name in sorted(steps.keys() - set(model.life_cycle)):
        notes = [
            steps[name].citation,
            f"its table alone adds it, after `{steps[name].default_after}`",
        ]
        parts.append(_entry(name, steps[name], "; ".join(filter(None, notes))))
    return "\n".join(parts)


def _entry(name: str, table: type[Parameters], note: str) -> str:
    text = " ".join(filter(None, [*rule_of(table), f"({note})" if note else ""]))
    lines = [f"### `{name}`", "", text, ""]
    if assumed := getattr(table, "assumes", ()):
        lines += [f"Assumes: {'; '.join(map(_in_words, assumed))}.", ""]
    declared = [
        Parameter(key, None, f) for key, f in table.model_fields.items() if key not in SCHEDULE
    ]
    if declared:
        lines += ["| parameter | default | meaning | valid | source |", "|---|---|---|---|---|"]
        lines += [
            f"| `{p.key}` | {_default(p)} | {p.description} | {p.expected} | {p.source} |"
            for p in declared
        ]
        lines.append("")
    return "\n".join(lines)


def _default(parameter: Parameter) -> str:
    differs = parameter.published not in (None, parameter.default)
    return as_text(parameter.default) + f"; papers: {as_text(parameter.published)}" * differs


def _in_words(assumption: Assumption) -> str:
    sides = {"after": assumption.after, "before": assumption.before, "with": assumption.needs}
    parts = [f"{k} `{'` or `'.join(as_words(names))}`" for k, names in sides.items() if names]
    in_one_year = bool(assumption.after) != bool(assumption.before)
    return " and ".join(parts) + " in the same year" * in_one_year


if __name__ == "__main__":
    Path(__file__).with_name("steps.md").write_text(reference(), encoding="utf-8")
