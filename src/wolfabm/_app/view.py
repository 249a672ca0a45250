"""All that the page shows of a session, as plain values."""

from base64 import b64encode
from dataclasses import asdict
from pathlib import PurePath
from typing import Any

import numpy as np

from .._core.labels import BASE
from .._core.setup import Setup
from .._core.step import citation_of, rule_of
from .._core.wording import percent
from .._report.render import readable
from .._scenario.writing import InputNames, setup_values
from .board import Board, colour_key
from .charts import Line, line_chart
from .controls import control
from .edited_scenario import Design
from .family import Family
from .lessons import lessons
from .narration import story
from .session import Session
from .watched_model import Watch
from .words import shortened, title

_COUNTS = {
    "wolves": ("wolf", "wolves"),
    "packs": ("pack", "packs"),
    "territories": ("territory", "territories"),
    "breeding_pairs": ("pair", "pairs"),
    "related_pairs": ("close pair", "close pairs"),
    "dispersers": ("disperser", "dispersers"),
}


def view_of(session: Session) -> dict[str, Any]:
    watch, design, file = session.watch, session.design, session.file
    has_hybrids = any(row["mean_ancestry"] not in (1, None) for row in watch.model.history)
    colour = session.colour or ("ancestry" if has_hybrids else "sex")
    sides = {"original": session.original} if session.view == "both" else {}
    sides |= {"changed": watch} if session.view != "runs" else {}
    return {
        "scenario": _scenario(session),
        "lesson": _lesson(session),
        "message": {"text": session.message, "error": session.is_error},
        "clock": {
            "year": watch.pop.year,
            "years": design.changed.settings.years,
            "started": watch.position != (0, 0),
            "can_go_on": watch.can_go_on,
        },
        "shown": {"view": session.view, "panel": session.panel, "colour": colour},
        "has_hybrids": has_hybrids,
        "cautions": [
            *design.cautions,
            *(session.comparison.cautions if session.comparison else ()),
        ],
        "cycle": _cycle(design, watch),
        "key": colour_key(watch, colour),
        "sides": [_side(side, each, colour, has_hybrids) for side, each in sides.items()],
        "trends": _trends(watch, _measures(session)[:2] or ["wolves", "packs"]),
        "picked": {"side": session.picked_side, "wolves": session.picked},
        "family": _family(session, colour) if session.panel == "wolf" else None,
        "rules": _rules(session) if session.panel == "rules" else None,
        "runs": _runs(session) if session.view == "runs" else None,
        "file": file and {"name": file.name, "content": b64encode(file.content).decode()},
    }


def _lesson(session: Session) -> dict[str, Any] | None:
    if session.lesson is None:
        return None
    # The step may have been switched off.
    found = [p for p in session.design.changed.parameters() if p.key == session.lesson.control]
    return asdict(session.lesson) | {"controls": [control(p, p.value) for p in found]}


def _measures(session: Session) -> list[str]:
    return session.lesson.measures if session.lesson else []


def _scenario(session: Session) -> dict[str, Any]:
    design, scenario = session.design, session.design.source.scenario
    choices = {name: f"Explore: {PurePath(name).name}" for name in session.sources}
    for number, (name, lesson) in enumerate(lessons().items(), 1):
        choices[name] = f"Lesson {number}: {lesson.title}"
    return {
        "name": design.source.name,
        "choices": [{"name": name, "label": label} for name, label in choices.items()],
        "variants": [{"name": name, "note": note} for name, note in scenario.notes.items()],
        "reference": design.reference,
        "variant": design.variant,
    }


def _cycle(design: Design, watch: Watch) -> dict[str, Any]:
    edited = set(map(design.table_of, design.values))
    done = watch.order[: watch.steps_done]
    steps = [
        {
            "name": name,
            "label": title(name),
            "rule": rule_of(design.step_class(name))[0],
            "on": name not in design.off,
            "edited": name in edited,
            "done": name in done,
            "current": name == watch.last_step,
            "next": watch.can_go_on and name == watch.model.next_step,
        }
        for name in design.order
    ]
    spare = [name for name in design.source.shelf.names() if name not in design.order]
    return {"steps": steps, "spare": [{"name": name, "label": title(name)} for name in spare]}


def _side(side: str, watch: Watch, colour: str, has_hybrids: bool) -> dict[str, Any]:
    census = watch.pop.count()
    counts = [
        {"name": name, "label": words[census[name] != 1], "value": readable(census[name])}
        for name, words in _COUNTS.items()
    ]
    if has_hybrids and (share := census["prevalence"]) is not None:
        counts.append({"name": "prevalence", "label": "hybrids", "value": percent(share)})
    label = watch.model.setup.label
    return {
        "side": side,
        "variant": "" if label == BASE else shortened(label, 24),
        **_heading(watch),
        "counts": counts,
        "alert": _alert(watch),
        "board": Board(watch, colour).picture(),
        "story": story(watch),
    }


def _trends(watch: Watch, names: list[str]) -> list[dict[str, Any]]:
    setup, history = watch.model.setup, watch.model.history
    columns, years = setup.columns(), setup.settings.years
    return [
        line_chart([Line(np.array([row[name] for row in history], float))], years, height=58)
        | {"help": f"{columns[name].label}, by year"}
        for name in names
        if watch.whole_years
    ]


def _heading(watch: Watch) -> dict[str, str]:
    if name := watch.last_step:
        return {"title": title(name), "rule": rule_of(type(watch.model.life_cycle[name]))[0]}
    if watch.position == (0, 0):
        rule = "Step runs one rule of the life cycle. Click a wolf to meet it."
        return {"title": "The starting population", "rule": rule}
    return {"title": f"The end of year {watch.pop.year}", "rule": ""}


def _alert(watch: Watch) -> str:
    if watch.failure:
        return f"{watch.failure}. Change the step or switch it off to go on."
    if not watch.pop.size:
        return "The population is extinct. Press Reset, or change a rule or the seed."
    if not watch.can_go_on:
        return f"The run ends with year {watch.whole_years}. To go on, raise Years under Rules."
    return ""


def _family(session: Session, colour: str) -> dict[str, Any]:
    family, picked = Family(session.picked_from, colour), session.picked
    if len(picked) == 2:
        return {"pair": family.pair(*picked)}
    return {"one": family.portrait(picked[0])} if picked else {}


def _rules(session: Session) -> dict[str, Any]:
    design = session.design
    tables = [*design.changed.tables, *design.order]
    table = session.table if session.table in tables else tables[0]
    kind = design.table_class(table)
    original = {parameter.key: parameter.value for parameter in design.original.parameters()}
    controls = [
        control(p, original.get(p.key, p.value), _varying(design.changed, p.key))
        for p in design.parameters(table)
    ]
    regional = [
        control(p, original.get(p.key, p.value), _varying(design.changed, p.key))
        | {"label": f"{title(key.path[-1])} in {key.region}"}
        for key, p in design.regional(table).values()
    ]
    return {
        "table": table,
        "tables": [{"name": name, "label": title(name)} for name in tables],
        "rule": " ".join(rule_of(kind)),
        "citation": citation_of(kind),
        "off": table in design.off,
        "problem": design.switched(table, True).problem if table in design.off else "",
        "groups": [
            {"title": "Where regions differ", "controls": regional},
            {
                "title": "Elsewhere" * bool(regional),
                "controls": [c for c in controls if not c["schedule"]],
            },
            {"title": "When it runs", "controls": [c for c in controls if c["schedule"]]},
            {
                "title": "For both models",
                "controls": [control(p, p.value) for p in session.run_parameters()],
            },
        ],
    }


def _varying(setup: Setup, key: str) -> str:
    if key in setup.by_year:
        return "Changes by year, until you set it."
    return "Drawn anew in each run, until you set it." if key in setup.draws else ""


def _runs(session: Session) -> dict[str, Any]:
    design, comparison = session.design, session.comparison
    runs = {"total": design.changed.settings.replicates, "changes": _changes(design), "done": 0}
    if comparison is None:
        return runs
    usual = comparison.first_choices(_measures(session))
    names = [session.measures.get(at, name) for at, name in enumerate(usual)]
    return runs | {
        "done": comparison.done,
        "collapse": comparison.collapse(),
        "measures": [
            {"name": k, "label": column.label} for k, column in comparison.columns.items()
        ],
        "charts": [comparison.chart(name) for name in names if name in comparison.columns],
    }


def _changes(design: Design) -> list[str]:
    """How the changed model differs from the original."""
    setups = (design.original, design.changed)
    before, after = (setup_values(setup, InputNames("inputs")) for setup in setups)
    old, new = before.pop("life_cycle"), after.pop("life_cycle")
    changes = [f"without {title(name).lower()}" for name in old if name not in new]
    changes += [f"with {title(name).lower()}" for name in new if name not in old]
    if [name for name in old if name in new] != [name for name in new if name in old]:
        changes.append("another order of steps")
    one_sided = set(old) ^ set(new)
    for key, value in after.items():
        if before.get(key) != value and key.partition(".")[0] not in one_sided:
            changes.append(f"{title(key.replace('.', ' ')).lower()} {value}")
    return changes
