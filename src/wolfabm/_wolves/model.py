"""One replicate of the wolf model."""

from collections.abc import Iterable, Mapping
from os import PathLike
from typing import Any, Self

from .._core.catalogue import Plugin
from .._core.setup import Setup
from .._core.step import Step
from .._core.whole_numbers import check_whole
from .._errors import InputError
from .._scenario.scenario import load_scenario
from .columns import HYBRID_COLUMNS
from .forking import fork_of, seed_from
from .gives_genes import GivesGenes
from .hooks import Hooks, hooks_of
from .mesa_model import MesaModel
from .parameters import Census, WolfSettings
from .population.population import Population
from .space.regional_census import count_regions
from .start.first_wolves import populate
from .start.reading.wolf_table import StartingPopulation
from .start.start import founders_inbreeding, place_wolves, starting_population

_LAST_REPLICATE = 2**63 - 1


class WolfModel(MesaModel):
    """A population that `step()` takes through one year.

    It lives exactly as the same replicate of the same variant does in `wolfabm.run`.

    Args:
        config: A scenario's name or path, or a `Setup`.
        rng: The seed, or a numpy generator to draw one from. Left out, it is the scenario's.
        replicate: Which of that seed's replicates it is, from 0.
        variant: The variant's label, if the scenario has several.
        settings: Other values of parameters, by dotted key, as `--set` gives them.
        without: The names of steps to leave out.
        population: A table of the wolves in year 0, in place of the scenario's.
        plugins: Further steps: their classes, or Python files.
        keep_events: Whether to keep past years' events, for `pop.events(all_years=True)`.

    Attributes:
        setup: Its settings, tables and steps.
        population: The wolves and their packs.
        registry: The packs and the pedigree.
        history: The census of each year so far, as column -> value.
    """

    def __init__(
        self,
        config: str | PathLike[str] | Setup = "alps",
        *,
        rng: Any = None,
        replicate: int = 0,
        variant: str | None = None,
        settings: Mapping[str, Any] | None = None,
        without: Iterable[str] = (),
        population: str | PathLike[str] | None = None,
        plugins: Iterable[Plugin] = (),
        keep_events: bool = True,
    ) -> None:
        replicate = check_whole("replicate", replicate, 0, _LAST_REPLICATE)
        setup = _setup(
            config,
            variant,
            seed_from(rng),
            settings,
            without,
            population=population,
            plugins=plugins,
        )
        setup = self.setup = setup.for_replicate(replicate)
        # Mesa's own generators are left to users' code; no step draws from them.
        super().__init__(rng=setup.stream(replicate, "mesa").getrandbits(63))
        at_first = setup.in_year(0)
        pop = self.population = Population(self, at_first, replicate, keep_events)
        self.registry = pop.registry
        start = self._draw_start(setup, replicate)
        populate(pop, start, founders_inbreeding(setup), setup.stream(replicate, "start"))
        if pop.sites:
            place_wolves(pop, start, at_first, setup.stream(replicate, "starting places"))
        pop._log.step = "user"
        self.history = []
        self._cycle = at_first.start_steps(replicate)
        self._counts_hybrids = at_first.table(Census).hybrids
        self._counting = [running for running in self._cycle if running.step.census_columns]
        for running in self._counting:
            if isinstance(running.step, GivesGenes):
                pop._take_genes(running.step.make_genes(pop, running, pop._setup))
        if any(hooks_of(type(step)) for step in setup.steps.values()):
            pop._hooks = Hooks(self._cycle)
            pop._plan_hooks()
        self._steps_done: int | None = None  # None between years
        self._close_year()
        is_chosen = rng is not None or replicate > 0 or "seed" in (settings or ())
        self._note_seed(setup.settings.seed, replicate, is_chosen)

    @property
    def year(self) -> int:
        """The year that is running, or that has just been counted."""
        return self.population.year

    @property
    def life_cycle(self) -> dict[str, Step]:
        """The steps in their order, by name."""
        return {running.name: running.step for running in self._cycle}

    @property
    def next_step(self) -> str | None:
        """The name of the step that `advance` would run."""
        return self._cycle[self._steps_done or 0].name if self._cycle else None

    def step(self) -> None:
        """Runs a year, or the rest of one that `advance` began, and takes the census."""
        self._run_steps(len(self._cycle))
        self._close_year()

    def advance(self) -> None:
        """Runs one step of the life cycle. The census follows the year's last."""
        upcoming = (self._steps_done or 0) + 1
        if upcoming >= len(self._cycle):
            self.step()
        else:
            self._collect_year()
            self._run_steps(upcoming)

    def fork(self, rng: Any = None, settings: Mapping[str, Any] | None = None) -> Self:
        """Copies the living model, between years or between two steps of one.

        The copy shares nothing that can change. It has its own copies of what steps keep in their
        private attributes and in the `state` of wolves, packs and the population.

        Args:
            rng: A seed, or a numpy generator to draw one from, for new random streams. Forks
                made at the same moment with the same seed get the same streams. Left out, the
                copy lives as the original would.
            settings: Other values of parameters, by dotted key. They apply from now on.

        Returns:
            The copy.
        """
        return fork_of(self, rng, settings)

    def _draw_start(self, setup: Setup, replicate: int) -> StartingPopulation:
        return starting_population(setup, replicate, PlainStartModel)

    def _adopt(self, setup: Setup) -> None:
        """Puts a year's parameter values in force."""
        if setup is not self.population._setup:
            self.population._use(setup)
            for running in self._cycle:
                running.adopt(setup)
            self.population._plan_hooks()

    def _run_steps(self, until: int) -> None:
        pop = self.population
        if self._steps_done is None:
            self._adopt(self.setup.in_year(pop.year + 1))
            pop._start_year()
        log, year, regional = pop._log, pop.year, pop._regional
        due = self._cycle[self._steps_done or 0 : until]
        if due:
            pop._take_stock(due[0].rng)  # Of what the user did between steps.
        for running in due:
            log.step = running.name
            if regional is None or running.name not in regional.parts:
                running.run(pop, year)
            else:
                regional.run(running, pop)
            pop._take_stock(running.rng)
        log.step = "user"  # Whatever happens between steps.
        self._steps_done = until
        if self._registered is not None:
            self._register_living()

    def _close_year(self) -> None:
        pop = self.population
        row = pop._close_year()
        of_steps: dict[str, float | None] = {}
        if self._counts_hybrids:
            of_steps.update(zip(HYBRID_COLUMNS, pop._count_hybrids(), strict=True))
        for running in self._counting:
            of_steps |= running.census(pop, pop.year)
        row |= of_steps
        if pop.regions:
            pop._regional_history.append(count_regions(pop, row, of_steps))
        self.history.append(row)
        self._steps_done = None
        self.running = pop.year < self.setup.settings.years
        self._after_census()


class PlainStartModel(WolfModel):
    """The model that finds the structure of a drawn start, and so cannot begin with it."""

    def _draw_start(self, setup: Setup, replicate: int) -> StartingPopulation:
        return starting_population(setup, replicate)


def _setup(
    config: str | PathLike[str] | Setup,
    variant: str | None,
    seed: Any,
    settings: Mapping[str, Any] | None,
    without: Iterable[str],
    **more: Any,
) -> Setup:
    if isinstance(config, Setup):
        if variant or without or any(more.values()):
            raise InputError("A resolved set-up takes only rng, replicate and settings.")
        changes = {**(settings or {}), **({} if seed is None else {"seed": seed})}
        setup = config.with_values(changes) if changes else config
    else:
        scenario = load_scenario(
            config, seed=seed, settings=settings, without=without, variants=variant or (), **more
        )
        setup = scenario.setup()
    if not isinstance(setup.settings, WolfSettings):
        raise InputError(f"{config} is for the {setup.model.name} model. Use wolfabm.run for it.")
    return setup
