"""The particle filter of one island. A particle is a whole population with its own parameters."""

from itertools import pairwise
from random import Random
from typing import Any

import numpy as np

from .._core.setup import Setup
from .._wolves.forking import change, discard
from .._wolves.limits import MAX_PACKS as MOST_TERRITORIES
from .._wolves.model import WolfModel
from .._wolves.start.fit_folder import FIT
from .counts.series import WOLVES_A_PACK, Array, Series, count_spread
from .particle_year import counted_packs, live_a_year
from .priors import COUNT_ERROR, DRIFT_SD, HEADROOM, LEVEL, MAX_PACKS, WALK, YEAR_SD, Priors

#: Degrees of freedom of the count error. Its heavy tails keep one bad count from ruling the fit.
FREEDOM = 4
_SHRINKAGE = 0.95
_WOLVES_A_TERRITORY = 6
_TRUTHS = ("wolves", "packs", "shortfall")
_PURPOSES = ("start", "year", "resampling", "paths", "count error")


class Particles:
    """They stand at one year's count, and know nothing of later counts."""

    def __init__(
        self, setup: Setup, priors: Priors, series: Series, timing: str, size: int, island: int
    ) -> None:
        self.priors, self.series, self.timing, self.size = priors, series, timing, size
        self.at = 0
        self._seed = [setup.settings.seed, island]
        rng = self.rng("start")
        self.z = rng.standard_normal((size, len(priors.is_smooth)))
        self.values = priors.values(self.z)
        self.walk = self.values[WALK].astype(float)
        self._needed = self._territories_needed()
        wolves, packs = self._first_numbers(rng)
        #: Each particle's "wolves", "packs" and this year's "shortfall".
        self.true = dict(zip(_TRUTHS, np.array([wolves, packs, [0] * size]), strict=True))
        #: The copies that resampling has chosen are one object until they step.
        self.models = [
            WolfModel(
                setup.with_values(self.settings(k, p) | {"start.wolves": n, "start.packs": p}),
                replicate=island * size + k,
                keep_events=False,
            )
            for k, (n, p) in enumerate(zip(wolves, packs, strict=True))
        ]

    def rng(self, purpose: str) -> np.random.Generator:
        """A generator of this island, year and purpose, which no other draw can shift."""
        return np.random.default_rng([*self._seed, self.at, _PURPOSES.index(purpose)])

    def settings(self, particle: int, packs: int) -> dict[str, Any]:
        """The parameters of the life cycle that are fitted, for a particle with so many packs."""
        values = {key: each[particle].item() for key, each in self.values.items()}
        if HEADROOM in values:
            territories = round(values[HEADROOM] * self._needed)
            values[MAX_PACKS] = min(max(territories, packs, 1), MOST_TERRITORIES)
        return {key: value for key, value in values.items() if not key.startswith(f"{FIT}.")}

    def shifts(self, particles: Array, years: int, rng: np.random.Generator) -> tuple[Array, Array]:
        """x and the walk in the coming years, with a row a year."""
        steps, luck = rng.standard_normal((years, 2, len(particles))).swapaxes(0, 1)
        level, year_sd, drift_sd = (self.values[k][particles] for k in (LEVEL, YEAR_SD, DRIFT_SD))
        walk = self.walk[particles] + drift_sd * steps.cumsum(axis=0)
        return level + walk + year_sd * luck, walk

    def fork(self, particle: int, seed: int) -> WolfModel:
        """A copy of a particle's population, with its parameters and with new streams."""
        model = self.models[particle]
        return model.fork(seed, self.settings(particle, len(model.population.packs)))

    def step(self) -> None:
        """Takes every particle through the next year.

        Copies are made only here, while their original is in the processor's cache.
        """
        rng = self.rng("year")
        (shifts,), (self.walk,) = self.shifts(np.arange(self.size), 1, rng)
        moved = int(self.series.removed[self.at + 1]), int(self.series.released[self.at + 1])
        *seeds, seed_of_picks = rng.integers(2**63, size=self.size + 1).tolist()
        picks, rows = Random(seed_of_picks), []
        for k, (model, following) in enumerate(pairwise([*self.models, None])):
            assert model is not None
            del model.history[:-1]
            if following is model:
                model = self.models[k] = self.fork(k, seeds[k])
            else:
                change(model, settings=self.settings(k, len(model.population.packs)))
            shortfall = live_a_year(model, shifts[k], *moved, self.timing, picks)
            rows.append((model.population.size, counted_packs(model.population), shortfall))
        self.true = dict(zip(_TRUTHS, np.array(rows).T, strict=True))
        self.at += 1
        self._needed = self._territories_needed()

    def weigh(self) -> tuple[Array, dict[str, float]]:
        """Each particle's weight by this year's counts, and each count's predictive quantile."""
        logs, quantiles = np.zeros(self.size), {}
        stated = {"wolves": self.series.stated_error[self.at], "packs": 0.0}
        for unit, counts in (("wolves", self.series.wolves), ("packs", self.series.packs)):
            if np.isfinite(count := counts[self.at]):
                true = self.true[unit]
                spread = count_spread(self.values[COUNT_ERROR], true, stated[unit])
                t = (np.log1p(count) - np.log1p(true)) / spread
                logs -= np.log(spread) + (FREEDOM + 1) / 2 * np.log1p(t**2 / FREEDOM)
                quantiles[unit] = float(_t_distribution(t).mean())
        weights = np.exp(logs - logs.max())
        return weights / weights.sum(), quantiles

    def resample(self, weights: Array) -> None:
        """Keeps particles by their weights, and moves their parameters (Liu and West 2001)."""
        rng = self.rng("resampling")
        marks = (rng.random() + np.arange(self.size)) / self.size
        kept = np.minimum(np.searchsorted(weights.cumsum(), marks), self.size - 1)
        state = np.column_stack([self.z, self.walk])
        moves = np.append(self.priors.is_smooth, True)
        moved = state[kept]
        moved[:, moves] = jittered(state[:, moves], weights, kept, rng)
        self.z, self.walk = moved[:, :-1], moved[:, -1]
        self.values = self.priors.values(self.z)
        for lost in set(range(self.size)).difference(kept.tolist()):
            discard(self.models[lost])
        self.models = [self.models[k] for k in kept]
        self.true = {unit: numbers[kept] for unit, numbers in self.true.items()}

    def close(self) -> None:
        """Frees the populations."""
        for model in dict.fromkeys(self.models):
            discard(model)

    def _territories_needed(self) -> float:
        seen = slice(self.at + 1)
        wolves, packs = self.series.wolves[seen] / _WOLVES_A_TERRITORY, self.series.packs[seen]
        return float(np.fmax.reduce(np.fmax(wolves, packs), initial=2))

    def _first_numbers(self, rng: np.random.Generator) -> tuple[list[int], list[int]]:
        """Wolves and packs, drawn from the count error around the first counts."""

        def around(count: float, stated: float) -> Array:
            spread = count_spread(self.values[COUNT_ERROR], count, stated)
            # The tail is cut, as one population of a million would fill the memory.
            error = np.clip(spread * rng.standard_t(FREEDOM, self.size), -3, 1.5)
            return np.expm1(np.log1p(count) + error)

        series = self.series
        wolves = np.maximum(around(series.sizes[0], series.stated_error[0]).round(), 2)
        has_both = np.isfinite(series.wolves[0] + series.packs[0])
        packs = around(series.packs[0], 0) if has_both else wolves / WOLVES_A_PACK
        packs = np.clip(packs.round(), 1, wolves // 2)
        return wolves.astype(int).tolist(), packs.astype(int).tolist()


def jittered(state: Array, weights: Array, kept: Array, rng: np.random.Generator) -> Array:
    """The kept rows, shrunk toward the mean and given noise that restores their covariance."""
    mean = (weights[:, None] * state).sum(axis=0)
    root = _root(np.einsum("k,ki,kj->ij", weights, state - mean, state - mean))
    noise = np.einsum("kj,ij->ki", rng.standard_normal((len(kept), len(mean))), root)
    return np.asarray(mean + _SHRINKAGE * (state[kept] - mean) + np.sqrt(1 - _SHRINKAGE**2) * noise)


def _root(covariance: Array) -> Array:
    """Cholesky's factor. Unlike LAPACK's it allows no spread, and has the same bits everywhere."""
    root, rest = np.zeros_like(covariance), covariance.copy()
    for at in range(len(rest)):
        if rest[at, at] > 1e-12:
            root[at:, at] = rest[at:, at] / np.sqrt(rest[at, at])
            rest -= np.outer(root[:, at], root[:, at])
    return root


def _t_distribution(t: Array) -> Array:
    from scipy.special import stdtr

    return np.asarray(stdtr(FREEDOM, t))
