"""One island's whole work: the fit, the hindcast on the way, and the futures at the end."""

import itertools
from dataclasses import dataclass, field

import numpy as np

from .._core.garbage import collecting_rarely
from .._run.workers.job import Job
from .._run.workers.progress import tell_share
from .._wolves.start.fitted import population_rows
from .counts.hindcast import origins
from .counts.series import Array, Series
from .futures import Futures, chances_of_decline, ladder, search, spaced
from .particles import Particles
from .priors import HEADROOM, MAX_PACKS, WALK, Priors
from .question import Question

_FIT_SHARE = 0.5  # of the time, for the progress bar
_HINDCAST_SHARE = 0.15
# Quotas are bisected to this share of the last count, and then interpolated.
_RESOLUTION = 0.06
# The populations that an island stores hold about this many living wolves together.
_WOLVES_STORED = 20_000


@dataclass(frozen=True)
class Task:
    """What every island is given. `job` has the life cycle that is fitted."""

    job: Job
    priors: Priors
    series: Series
    question: Question
    stores_populations: bool


@dataclass
class Island:
    """What an island found, as plain data. Dictionaries by year go by its position."""

    #: The particles' wolves, and their mean shortfall, once that year's count is known.
    wolves: list[Array] = field(default_factory=list)
    shortfalls: list[float] = field(default_factory=list)
    effective_sizes: dict[int, float] = field(default_factory=dict)
    quantiles: dict[int, dict[str, float]] = field(default_factory=dict)
    hindcasts: dict[int, Array] = field(default_factory=dict)
    #: The particles' parameters at the last count.
    z: Array = field(default_factory=lambda: np.zeros(0))
    values: dict[str, Array] = field(default_factory=dict)
    #: `Futures.under` for each plan, and for no removals.
    plans: list[Array] = field(default_factory=list)
    unharvested: Array = field(default_factory=lambda: np.zeros(0))
    #: The chance of decline at the horizon, by quota.
    curve: dict[int, float] = field(default_factory=dict)
    #: Stored populations, by their particle.
    populations: dict[int, Array] = field(default_factory=dict)


def fit_island(task: Task, number: int) -> Island:
    """Runs one island."""
    series, question, found = task.series, task.question, Island()
    tested = origins(series) if question.hindcast else {}
    paths = max(round(_HINDCAST_SHARE * question.particles), min(question.particles, 15))
    with collecting_rarely():
        particles = Particles(
            task.job.setup, task.priors, series, question.timing, question.particles, number
        )
        for at in range(series.last + 1):
            if at:
                particles.step()
            if at and at in series.counted:
                weights, found.quantiles[at] = particles.weigh()
                found.effective_sizes[at] = float(1 / (weights**2).sum())
                particles.resample(weights)
            found.wolves.append(particles.true["wolves"])
            found.shortfalls.append(float(particles.true["shortfall"].mean()))
            if at in tested:
                removed = series.after(at, tested[at])[0]
                found.hindcasts[at] = Futures(particles, paths, tested[at]).counts(removed)
            tell_share(number, _FIT_SHARE * (at / series.last) ** 2)
        _look_ahead(particles, question, found, number)
        _keep_the_fit(particles, task.stores_populations, found)
        particles.close()
    return found


def quotas_to_show(series: Series, question: Question) -> list[int]:
    """Those asked for, the latest year's, and the rungs of a ladder between and above them."""
    count = series.sizes[series.last]
    asked = {0, *question.quotas, int(series.removed[series.last])}
    near = _RESOLUTION * count / 2
    rungs = [rung for rung in ladder(count) if all(abs(rung - quota) > near for quota in asked)]
    return sorted({*asked, *rungs})


def _look_ahead(particles: Particles, question: Question, found: Island, number: int) -> None:
    series, futures = particles.series, Futures(particles, question.paths, question.years)
    tried = itertools.count()

    def chance(quota: int) -> float:
        tell_share(number, 1 - (1 - _FIT_SHARE) * 0.8 ** next(tried))
        return float(chances_of_decline(futures.under(np.full(question.years, quota))[0])[-1])

    count = series.sizes[series.last]
    within = max(1, round(_RESOLUTION * count))
    found.curve = search(chance, quotas_to_show(series, question), question.risk, count, within)
    found.plans = [futures.under(plan) for plan in question.plans(series)]
    found.unharvested = futures.under(np.zeros(question.years, int))[0]


def _keep_the_fit(particles: Particles, stores_populations: bool, found: Island) -> None:
    found.z, found.values = particles.z, particles.values | {WALK: particles.walk}
    if HEADROOM in found.values:
        packs = [len(model.population.packs) for model in particles.models]
        found.values[MAX_PACKS] = np.array(
            [particles.settings(k, held)[MAX_PACKS] for k, held in enumerate(packs)]
        )
    if stores_populations:
        wanted = np.clip(_WOLVES_STORED // (found.wolves[-1].mean() + 1), 25, 75)
        for at in spaced(particles.size, min(int(wanted), particles.size)).tolist():
            found.populations[at] = population_rows(particles.models[at].population)
