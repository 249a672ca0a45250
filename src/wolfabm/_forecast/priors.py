"""What is fitted, and what is believed of it before the counts."""

from collections.abc import Collection
from dataclasses import dataclass
from math import exp
from statistics import NormalDist

import numpy as np

from .._core.draws import Draw
from .._core.setup import Setup
from .._wolves.start.fit_folder import FIT
from .counts.series import Array, Series
from .counts.state_space import COUNT_ERROR_PRIOR, log_uniform

LEVEL, YEAR_SD, DRIFT_SD, WALK, COUNT_ERROR, HEADROOM = (
    f"{FIT}.{name}" for name in ("level", "year_sd", "drift_sd", "walk", "count_error", "headroom")
)
MAX_PACKS, PACK_SIZE = "habitat.max_packs", "habitat.pack_size"


@dataclass(frozen=True)
class _Normal(Draw):
    mean: float
    sd: float

    def quantile(self, share: float) -> float:
        return NormalDist(self.mean, self.sd).inv_cdf(share)


@dataclass(frozen=True)
class _LogNormal(Draw):
    median: float
    log_sd: float

    def quantile(self, share: float) -> float:
        return self.median * exp(NormalDist(0, self.log_sd).inv_cdf(share))


@dataclass(frozen=True)
class _LogUniform(Draw):
    ends: tuple[float, float]

    def quantile(self, share: float) -> float:
        return float(log_uniform(self.ends, share))


_USUAL: dict[str, Draw] = {
    LEVEL: _Normal({}, LEVEL, -0.3, 0.7),
    YEAR_SD: _LogUniform({}, YEAR_SD, (0.1, 1)),
    DRIFT_SD: _LogUniform({}, DRIFT_SD, (0.02, 0.3)),
    COUNT_ERROR: _LogUniform({}, COUNT_ERROR, COUNT_ERROR_PRIOR),
    HEADROOM: _LogUniform({}, HEADROOM, (1, 20)),
    PACK_SIZE: _LogNormal({}, PACK_SIZE, 4.405, 0.35),
}


@dataclass(frozen=True)
class Priors:
    """A particle holds each fitted value as z, the standard Normal score of its prior quantile.

    Attributes:
        draws: The priors, by dotted key. Columns of one table share a z.
        fixed: The values of the step `fit` that the user has set.
    """

    draws: dict[str, Draw]
    fixed: dict[str, float]

    @property
    def axes(self) -> dict[str, int]:
        """Which z each key has."""
        names = list(dict.fromkeys(draw.stream_name for draw in self.draws.values()))
        return {key: names.index(draw.stream_name) for key, draw in self.draws.items()}

    @property
    def is_smooth(self) -> Array:
        """For each z, whether a small move is a small change. The rows of a table have no order."""
        smooth = {
            draw.stream_name: not draw.written.keys() & {"table", "values"}
            for draw in self.draws.values()
        }
        return np.array(list(smooth.values()), bool)

    def values(self, z: Array) -> dict[str, Array]:
        """Each parameter's value for each row of z."""
        from scipy.special import ndtr

        shares = np.clip(ndtr(z), 1e-9, 1 - 1e-9)
        drawn = {
            key: np.array([self.draws[key].quantile(share) for share in shares[:, axis].tolist()])
            for key, axis in self.axes.items()
        }
        return {key: np.full(len(z), value) for key, value in self.fixed.items()} | drawn


def priors_of(setup: Setup, own_keys: Collection[str], series: Series) -> Priors:
    """The usual priors, but for what the user has fixed or given a distribution."""
    given = dict(setup.steps.get(FIT, {}))
    # The start is drawn once, by the model itself.
    draws = {key: draw for key, draw in setup.draws.items() if not key.startswith("start.")}
    fixed = {WALK: 0.0} | {
        key: value
        for key in (*_USUAL, WALK)
        if (value := given.get(key.removeprefix(f"{FIT}."))) is not None and key not in draws
    }
    usual = {key: draw for key, draw in _USUAL.items() if key not in fixed}
    if MAX_PACKS in own_keys or MAX_PACKS in setup.by_year:
        for where in (usual, fixed, draws):
            where.pop(HEADROOM, None)
    else:
        draws.pop(MAX_PACKS, None)
    if PACK_SIZE in own_keys or not (np.isfinite(series.wolves) & np.isfinite(series.packs)).any():
        del usual[PACK_SIZE]
    return Priors(usual | draws, fixed)
