"""Notes on scenarios that follow the rules, but probably not their author's intent."""

from collections.abc import Mapping

from .._core.setup import Setup
from .._errors import Message, Phrase, notice
from .draft import TOP, Draft
from .layers import Layer

_CALENDAR_YEARS = range(1900, 2200)


def note_unplaced_plugin(handed_in: list[str], drafts: Mapping[str, Draft]) -> None:
    used = {d.uses.get(name, name) for d in drafts.values() for name in d.order.positions}
    if handed_in and used.isdisjoint(handed_in):
        name = handed_in[0]
        advice = (
            f"The plugin's step '{name}' is not in the life cycle, so it does nothing. Place it "
            f'with a table [{name}] that has after = "STEP", or with --set {name}.after=STEP.'
        )
        notice(Message(Phrase("aside", advice)))


def spare_controls(drafts: Mapping[str, Draft], flags: Layer) -> None:
    """A flag or grid key for a step that some variants have is for those alone."""
    gained: dict[str, list[str]] = {}
    for label, draft in drafts.items():
        for name, layer in draft.order.added_by.items():
            if layer is flags or layer.prefix[:1] == ("grid",):
                gained.setdefault(name, []).append(label)
    for name, labels in gained.items():
        if any(name in drafts[label].order.names() for label in drafts.keys() - set(labels)):
            for label in labels:
                drafts[label].order.take_back(name)


def note_unused_tables(
    drafts: Mapping[str, Draft], setups: Mapping[str, Setup], flags: Layer
) -> None:
    """Values for a step that no variant runs, or for a table that no step reads."""
    in_use = {TOP, *(name for draft in drafts.values() for name in draft.tables_in_use())}
    notes = {}
    for draft in (drafts[label] for label in setups):
        for name in (name for name in draft.values if name not in in_use):
            for key, (_, layer) in draft.values[name].items():
                # Whoever removes a step knows that its earlier values go with it.
                if (
                    layer is flags
                    or layer.prefix[:1] == ("grid",)
                    or layer is draft.set_in_vain.get(name)
                ):
                    why = "no step in the life cycle reads that table"
                    why = why if name in draft.shared else "that step is not in the life cycle"
                    notes[name] = f"{'.'.join((name, *key))} has no effect: {why}."
    for note in notes.values():
        notice(note)


def note_idle_steps(draft: Draft, setup: Setup) -> None:
    for name, values in draft.values.items():
        setters = [layer for _, layer in values.values() if layer.prefix[:1] == ("variants",)]
        is_removed = name in draft.order.positions and name not in setup.steps
        if setters and is_removed and name not in setters[-1].values.get("without", ()):
            notice(
                setters[-1].locate((name,)) + f"'{name}' is left out by `without`, so these "
                'values do nothing. Add after = "STEP" to bring it back.'
            )
    years = setup.settings.years
    for name, step in setup.steps.items():
        ends = draft.values.get(name, {}).get(("to_year",), (None, None))[1]
        is_calendar = step.to_year in _CALENDAR_YEARS and years < _CALENDAR_YEARS[0]
        if ends and is_calendar and step.from_year <= years:
            said = (
                f"{name}.to_year is {step.to_year}, so the step would never stop. Count from the "
                "start of the run, not in calendar years."
            )
            if "format" not in ends.values:  # A stored scenario must run as it did.
                raise ends.error((name, "to_year"), said)
            notice(said)
        if step.from_year > years > 0 and f"{name}.from_year" not in setup.draws:
            layer = draft.values.get(name, {}).get(("from_year",), (None, None))[1]
            if layer and step.from_year in _CALENDAR_YEARS:
                raise layer.error(
                    (name, "from_year"),
                    f"{name}.from_year is {step.from_year}, but the run has years 1 to {years}. "
                    "Count from the start of the run, not in calendar years.",
                )
            notice(f"'{name}' never runs: it starts in year {step.from_year} of only {years}.")
