"""What one browser tab holds, and all that its user can do."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from .._core.labels import BASE
from .._core.parameters import Parameter, parameters_of
from .._errors import InputError, StepError
from .comparison import Comparison
from .controls import read_value
from .download import Download, download
from .edited_scenario import Design, Source
from .lessons import lessons
from .watched_model import Watch

EXAMPLE = "alps"
RUN_SETTINGS = ("seed", "years", "replicates")
_ACTIONS: dict[str, Callable[..., None]] = {}


def _action(method: Callable[..., None]) -> Callable[..., None]:
    _ACTIONS[method.__name__] = method
    return method


class Session:
    def __init__(self, home: Source) -> None:
        self.sources = {name: Source(name) for name in (EXAMPLE, *lessons())} | {home.name: home}
        self.message = ""
        self.is_error = False
        self.file: Download | None = None
        self.open(home.name)

    def act(self, name: str, *arguments: Any) -> None:
        """Does what the page asks. Bad input leaves a message, and all else as it was."""
        if name != "compare_more":
            self.message, self.is_error = "", False
        self.file = None
        try:
            _ACTIONS[name](self, *arguments)
        except (InputError, StepError) as error:
            self.message, self.is_error = str(error), True

    @property
    def original(self) -> Watch:
        """The unchanged model, which is run only when it is looked at."""
        self._original.keep_up_with(self.watch)
        return self._original

    @property
    def picked_from(self) -> Watch:
        return self.original if self.picked_side == "original" else self.watch

    def run_parameters(self) -> list[Parameter]:
        every = {p.key: p for p in parameters_of(self.design.changed.settings, "")}
        return [every[key] for key in RUN_SETTINGS]

    # The scenario and its changes

    @_action
    def open(self, name: str) -> None:
        source = self.sources[name]
        lesson = lessons().get(source.name)
        reference = source.scenario.reference
        variant = lesson.variant if lesson and lesson.variant else reference
        self._start(_fresh_design(source, reference, variant))
        self.lesson = lesson
        self.view, self.colour = (lesson.view, lesson.colour) if lesson else ("packs", None)
        self.panel, self.table = "story", "habitat"
        self.measures: dict[int, str] = {}

    @_action
    def choose_variants(self, reference: str, variant: str) -> None:
        """Also the way to undo every change. Another original leaves the changed model as it is."""
        if variant == self.design.variant and reference != self.design.reference:
            return self._change(self.design.beside(reference))
        design = _fresh_design(self.design.source, reference, variant)
        self._change(replace(design, values=self.design.run_values))

    @_action
    def switch(self, name: str, on: bool) -> None:
        design = self.design.switched(name, on)
        if design.problem:
            self.panel, self.table = "rules", name
        self._change(design)

    @_action
    def move(self, name: str, position: int) -> None:
        self._change(self.design.moved(name, position))

    @_action
    def add(self, name: str) -> None:
        self._change(self.design.with_step(name))
        self.panel, self.table = "rules", name

    @_action
    def set_value(self, key: str, text: str) -> None:
        table, text = self.design.table_of(key), text.strip()
        known = self.design.parameters(table) if "." in key else self.run_parameters()
        known += [parameter for _, parameter in self.design.regional(table).values()]
        parameter = next(parameter for parameter in known if parameter.key == key)
        if text:
            design = self.design.with_value(key, read_value(parameter, text))
        elif key in self.design.values or parameter.default is not None:
            design = self.design.without_values(key)
        else:
            design = self.design.with_value(key, None)
        if table in design.off:
            # A step that still lacks a value may take several before it can run.
            switched_on = design.switched(table, True)
            if not self.design.switched(table, True).problem and switched_on.problem:
                raise InputError(switched_on.problem)
        self._change(design)

    def _change(self, design: Design) -> None:
        """Lives the same years again under the new rules, so that a download repeats the page."""
        self._start(design, self.watch.whole_years)
        if years := self.watch.whole_years:
            self.message = f"The model has been run again up to year {years} with your change."

    def _start(self, design: Design, years: int = 0) -> None:
        if design.problem:
            raise InputError(design.problem)
        self._rewind(design, years)
        self.comparison: Comparison | None = None

    def _rewind(self, design: Design, years: int, steps: int = 0) -> None:
        watch, original = Watch(design.changed), Watch(design.original)
        watch.run_to(years, steps)
        self.design, self.watch, self._original = design, watch, original
        self.picked: list[int] = []
        self.picked_side = "changed"

    # Time

    @_action
    def step(self) -> None:
        self.watch.step()

    @_action
    def year(self) -> None:
        self.watch.year()

    @_action
    def back(self) -> None:
        """Undoes the last step, or the last year if that was run whole."""
        years, steps = self.watch.position
        steps_a_year, side, picked = len(self.watch.order), self.picked_side, self.picked
        if steps > 1:
            self._rewind(self.design, years, steps - 1)
        elif years and self.watch.last_step:
            self._rewind(self.design, years - 1, steps_a_year - (0 if steps else 1))
        else:
            self._rewind(self.design, years if steps else years - 1)
        self._keep_picked(side, picked)

    @_action
    def reset(self) -> None:
        if self.watch.position == (0, 0):
            self.message = "This is year 0 already. Reset keeps your changes; Undo all drops them."
        self._rewind(self.design, 0)

    # Looking

    @_action
    def show(self, choices: dict[str, str]) -> None:
        for name in ("view", "panel", "table", "colour"):
            setattr(self, name, choices.get(name, getattr(self, name)))
        if "view" in choices:
            self.panel = "story"
            if self.view == "packs" and self.picked_side == "original":
                self.picked, self.picked_side = [], "changed"

    @_action
    def pick(self, side: str, wolf: int) -> None:
        """The first wolf stays picked while others are tried beside it. A second click lets go."""
        picked = self.picked if side == self.picked_side else []
        if wolf in picked:
            self.pick_these(side, [other for other in picked if other != wolf])
        else:
            self.pick_these(side, [*picked[:1], wolf])

    @_action
    def pick_these(self, side: str, wolves: list[int]) -> None:
        self._keep_picked(side, wolves)
        self.panel = "wolf" if self.picked else "story"

    def _keep_picked(self, side: str, wolves: list[int]) -> None:
        self.picked_side = side
        self.picked = [wolf for wolf in wolves if wolf in self.picked_from.model.registry.pedigree]

    @_action
    def find(self, name: str) -> None:
        watch = self.picked_from
        for wolf in watch.model.registry.pedigree:
            if watch.chronicle.wolf_name(wolf).casefold() == name.strip().casefold():
                return self.pick(self.picked_side, wolf)
        raise InputError(f"No wolf is called '{name}'. Point at a wolf to see its name or number.")

    # Many runs, and taking the set-up away

    @_action
    def compare(self) -> None:
        self.comparison = Comparison(self.design.original, self.design.changed)
        self.compare_more()

    @_action
    def compare_more(self) -> None:
        comparison, self.comparison = self.comparison, None
        if comparison:
            comparison.run_more()  # If a step raises, the comparison is dropped.
            self.comparison = comparison

    @_action
    def measure(self, position: int, name: str) -> None:
        self.measures[position] = name

    @_action
    def save(self, both: bool = False) -> None:
        design = self.design
        setups = {"original": design.original, "changed": design.changed}
        self.file = download(design.source, setups if both else {BASE: design.changed})
        self.message = f"Downloaded {self.file.name}. {self.file.advice}"

    @_action
    def dismiss(self) -> None:
        """`act` clears the message."""


def _fresh_design(source: Source, reference: str, variant: str) -> Design:
    """A plugin's step that the scenario does not place goes into the changed model."""
    design = Design.of(source, reference, variant)
    in_use = {use for setup in source.scenario.setups.values() for use in setup.uses.values()}
    for name in source.shelf.handed_in:
        if name not in in_use:
            design = design.with_step(name)
    return design
