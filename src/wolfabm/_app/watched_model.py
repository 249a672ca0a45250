"""One model as the page follows it: where it stands in the year, and what it last did."""

from collections.abc import Callable

from .._core.setup import Setup
from .._errors import InputError, StepError
from .._landscape.sites import sites_in
from .._wolves.model import WolfModel
from .event_history import Chronicle, Entry
from .map_terrain import MapTerrain
from .terrain import Terrain


class Watch:
    """The first replicate of a set-up, as `wolfabm run` gives it."""

    def __init__(self, setup: Setup) -> None:
        try:
            self.model = WolfModel(setup, keep_events=False)
        except StepError as error:
            raise InputError(str(error)) from None
        self.pop = self.model.population
        self.order = list(setup.steps)
        self.chronicle = Chronicle(self.model)
        self.terrain = self._terrain()
        #: How many of this year's steps have run; 0 between years.
        self.steps_done = 0
        #: The step that has just run, or None after a whole year.
        self.last_step: str | None = None
        #: What happened in that step or year.
        self.news: list[Entry] = []
        self.all_aged = False
        #: Why the model cannot go on, if a step has raised.
        self.failure = ""
        self._this_year: list[Entry] = []
        self._absorb()

    @property
    def whole_years(self) -> int:
        return len(self.model.history) - 1

    @property
    def position(self) -> tuple[int, int]:
        return self.whole_years, self.steps_done

    @property
    def can_go_on(self) -> bool:
        return not self.failure and self.whole_years < self.model.setup.settings.years

    def step(self) -> None:
        """Runs one step of the life cycle."""
        if self.can_go_on:
            name, ages = self.model.next_step, [(wolf, wolf.age) for wolf in self.pop.wolves]
            self._run(self.model.advance)
            self.last_step = name
            self.all_aged = bool(ages) and all(wolf.age == age + 1 for wolf, age in ages)

    def year(self) -> None:
        """Runs a year, or the rest of this one."""
        if self.can_go_on:
            self._run(self.model.step)
            self.last_step, self.all_aged, self.news = None, False, self._this_year

    def run_to(self, years: int, steps: int = 0) -> None:
        while self.can_go_on and self.whole_years < years:
            self.year()
        for _ in range(steps - self.steps_done):
            self.step()

    def keep_up_with(self, leader: "Watch") -> None:
        """Follows a model whose order may differ, never running a step before the leader has."""
        years = leader.whole_years
        if leader.last_step and not leader.steps_done and self.whole_years < years:
            # The leader has just taken a year's last step, so show a single step here too.
            self.run_to(years - 1, len(self.order))
        self.run_to(years)
        done = leader.order[: leader.steps_done]
        # A step that the leader lacks is shown beside one that only the leader has.
        swapped = leader.last_step not in self.order
        reach = 0
        for position, name in enumerate(self.order[:-1], 1):
            if name in done or (done and swapped and name not in leader.order):
                reach = position
            elif name in leader.order:
                break
        self.run_to(years, reach)

    def _terrain(self) -> Terrain | MapTerrain:
        if file := self.pop.habitat.sites:
            return MapTerrain(sites_in(file))
        years = self.model.setup.distinct_years().values()
        limits = [then.value("habitat.max_packs") for then in years]
        # Linked regions have limits of their own.
        now = len(self.pop.packs) + self.pop.vacancies
        return Terrain(now if self.pop.sites else max(now, *limits))

    def _run(self, action: Callable[[], None]) -> None:
        years = self.whole_years
        if not self.steps_done:
            self._this_year = []
        try:
            action()
        except (InputError, StepError) as error:
            self.failure = str(error)
        self.steps_done = self.steps_done + 1 if self.whole_years == years else 0
        self._absorb()

    def _absorb(self) -> None:
        events = self.pop.events()[len(self._this_year) :]
        self.news = [self.chronicle.record(event) for event in events]
        self._this_year += self.news
        self.terrain.follow(events, self.pop)
