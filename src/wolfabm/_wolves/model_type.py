"""The wolf model as the runner sees it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, cast

# First, because Mesa inspects the stack as it starts, which is slow from deep in other imports.
import mesa  # noqa: F401
import numpy as np

from .._core.garbage import collecting_rarely
from .._core.model_type import ModelType
from .._core.outputs import Analysis, Column, Columns, Outcome, Premise
from .._core.setup import Setup
from .._core.step import is_shipped
from .._errors import StepError, notice
from .._kinship.kernel import COMPILED
from .._landscape.land import Site
from .._landscape.tables import TABLES as MAP_TABLES
from .._scenario.amending import AmendsDrafts
from .._scenario.draft import Draft
from .._scenario.layers import Layer
from .columns import COLUMNS, HYBRID_COLUMNS
from .fit_step import Fit
from .forking import discard
from .gives_genes import GivesGenes
from .hooks import doubts_about_hooks
from .model import PlainStartModel, WolfModel
from .parameters import Census, Habitat, Mating, ParentalCare, Start, WolfSettings
from .population.events import Event
from .population.population import Population
from .population.registry import PEDIGREE_COLUMNS
from .population.wolf import Wolf
from .r_names import R_NAMES
from .report.description import describe_wolves, explain_drawn_start
from .report.premises import wolf_premises
from .report.viability_measures import RUNS, Vitals
from .space.land import check_land, check_map, land_for
from .space.map_tables import Recorder
from .start.fit_folder import apply_fit, start_from_extended_fit
from .start.own_habitat import complete_habitat
from .start.start import check_start
from .submodel import SubModel
from .unheeded_hooks import check_hooks_are_obeyed

if TYPE_CHECKING:
    from .._run.results.results import Results

_WOLF_COLUMNS = (
    *("year", "id", "name", "sex", "age", "pack", "pack_name", "breeder"),
    *("mother", "father", "ancestry", "inbreeding", "has_bred", "fertile"),
)
_TAKEN = {"variant", "replicate", *_WOLF_COLUMNS}


class Wolves(ModelType, AmendsDrafts):
    """Wolves are followed one by one, with their packs and their whole pedigree. Each year they
    go through the steps of the life cycle in order, and are then counted."""

    name = "wolf"
    citation = "Bauduin et al. (2020), Ecological Modelling"
    settings = WolfSettings
    shared_tables = (Habitat, Mating, ParentalCare, Census)
    optional_tables = (Start,)
    step_base = SubModel
    steps = (Fit,)
    analysis_tables = ("realised_rates",)
    foreign_names = R_NAMES
    changes_by_year = True
    regional_keys = ("habitat.max_packs",)
    brings = {"habitat.sites": "movement"}
    life_cycle = (
        *("reproduction", "aging", "mortality", "dissolution", "female_replacement", "dispersal"),
        *("immigration", "emigration", "adoption", "disperser_replacement", "pairing", "budding"),
        *("lone_settlement", "male_replacement"),
    )
    headline = (
        *("wolves", "breeding_pairs", "new_packs", "resident_share", "pair_relatedness"),
        "prevalence",
    )

    def after_files(self, draft: Draft, files: list[Layer]) -> None:
        start_from_extended_fit(draft, files)

    def before_building(self, draft: Draft) -> Callable[[Setup], None] | None:
        return apply_fit(draft)

    def columns(self, setup: Setup) -> Mapping[str, Column]:
        return COLUMNS | (HYBRID_COLUMNS if setup.table(Census).hybrids else {})

    def complete(self, setup: Setup) -> Setup:
        return complete_habitat(setup)

    def check(self, setup: Setup) -> None:
        if not COMPILED:
            notice(
                "wolfabm was installed without a C compiler, so it runs slower, with the same "
                "results. For full speed, install a compiler and then wolfabm again."
            )
        for name, step in setup.steps.items():
            for doubt in doubts_about_hooks(type(step)):
                notice(f"Step '{name}': {doubt}")
            if isinstance(step, GivesGenes):
                step.check_years(name, setup)
        check_land(setup)
        check_map(setup)
        check_start(setup, PlainStartModel)
        for name in setup.steps:
            check_hooks_are_obeyed(setup, name)

    def regions(self, setup: Setup) -> Sequence[str]:
        return land.regions if (land := land_for(setup)) else ()

    def sites(self, setup: Setup) -> Sequence[Site]:
        return land.sites if (land := land_for(setup)) else ()

    def describe(self, setup: Setup) -> Mapping[str, Sequence[str]]:
        return describe_wolves(setup)

    def describe_assumptions(self, setup: Setup) -> Sequence[Premise]:
        return wolf_premises(setup)

    def analyse(self, results: "Results") -> Sequence[Analysis]:
        from .._landscape.sections import place_sections  # pandas is slow to import
        from .report.realised_rates import realised_rates
        from .report.viability import viability

        return [
            *realised_rates(results),
            *viability(results),
            *place_sections(results),
            *explain_drawn_start(results),
        ]

    @collecting_rarely()
    def simulate(self, setup: Setup, replicate: int) -> Outcome:
        save = cast(WolfSettings, setup.settings).save
        model = WolfModel(setup, replicate=replicate, keep_events="events" in save)
        pop = model.population
        wolves: list[tuple[Any, ...]] = []
        states: list[dict[str, Any]] = []
        recorder = Recorder(setup, replicate) if pop.sites else None
        vitals = Vitals(pop) if "viability" in save else None
        for year in range(setup.settings.years + 1):
            if year:
                model.step()
            if recorder:
                recorder.record(pop)
            if "wolves" in save:
                wolves += _wolf_rows(pop)
                states += (_place_and_state(pop, wolf) for wolf in pop.wolves)

        outcome = Outcome(_transpose(list(model.history[0]), map(dict.values, model.history)))
        if vitals:
            outcome.tables[RUNS] = vitals.table(pop, model.history)
        if "wolves" in save:
            outcome.tables["wolves"] = {**_transpose(_WOLF_COLUMNS, wolves), **_columns(states)}
        if "events" in save:
            outcome.tables["events"] = _transpose(Event._fields, pop.events(all_years=True))
        if "pedigree" in save:
            outcome.tables["pedigree"] = _transpose(
                PEDIGREE_COLUMNS, model.registry.pedigree_rows()
            )
        if recorder:
            outcome.tables |= recorder.tables(pop)
        taken = {*outcome.tables, RUNS, *self.analysis_tables, *(MAP_TABLES if recorder else ())}
        ours = dict(outcome.tables)
        for running in model._cycle:
            running.finish(pop, outcome)
            for name in sorted(taken):
                if outcome.tables.get(name) is not ours.get(name):
                    raise StepError(
                        f"Step '{running.name}' wrote a table called '{name}', but the wolf model "
                        "uses that name already. Rename the table."
                    )
        # A user's step may have kept a hold of the population.
        if all(map(is_shipped, setup.steps.values())):
            discard(model)
        return outcome


def _wolf_rows(pop: Population) -> Iterable[tuple[Any, ...]]:
    for wolf in pop.wolves:
        pack = (wolf.pack.id, wolf.pack.name) if wolf.pack else (None, None)
        yield (
            *(pop.year, wolf.unique_id, wolf.name, wolf.sex, wolf.age, *pack, wolf.is_breeder),
            *(wolf.mother_id, wolf.father_id, wolf.ancestry, wolf.inbreeding),
            *(wolf.has_bred, wolf.is_fertile),
        )


def _place_of(pop: Population, wolf: Wolf) -> dict[str, Any]:
    if (site := pop.site_of(wolf)) is None:
        return {}
    place = {} if site.x is None else {"site": site.id}
    return place | ({"region": site.region} if pop.regions else {})


def _place_and_state(pop: Population, wolf: Wolf) -> dict[str, Any]:
    """Its place, then the numbers, truth values and text in its state, under free names."""
    plain = _place_of(pop, wolf)
    taken = _TAKEN | plain.keys()
    for key, held in vars(wolf).get("state", {}).items():
        value = held.item() if isinstance(held, np.generic) else held
        if isinstance(key, str) and key and isinstance(value, int | float | str):
            name = key
            while name in taken or (name != key and name in wolf.state):
                name = f"state_{name}"
            plain[name] = value
    return plain


def _columns(rows: list[dict[str, Any]]) -> Columns:
    names = dict.fromkeys(name for row in rows for name in row)
    return {name: [row.get(name) for row in rows] for name in names}


def _transpose(names: Sequence[str], rows: Iterable[Iterable[Any]]) -> Columns:
    columns = list(zip(*rows, strict=True)) or [()] * len(names)
    return dict(zip(names, columns, strict=True))
