"""The table of unclassed animals and their likeliest paths."""

from functools import cache

import numpy as np
import pandas as pd

from ..fit import Fit
from ..histories import Histories, spell
from ..states import best_paths, hybrid_share, in_doubt

_PATHS = 4
_COLUMNS = ["id", "history", "animals", "hybrid_probability", "rank", "path", "probability"]


def unclassed_table(histories: Histories, fit: Fit) -> pd.DataFrame:
    """`hybrid_probability` is the posterior chance of being a hybrid at first capture."""
    likelihood, free = fit.likelihood, fit.optimum[:, None]
    patterns = likelihood.patterns
    exits, totals = likelihood.exits(free)[..., 0], likelihood.chances(free)[:, 0]
    hybrid = hybrid_share(likelihood, free, "posterior")[..., 0]

    @cache
    def describe(pattern: int) -> list[tuple[float, int, str, float]]:
        first = int(patterns.first[pattern])
        paths = best_paths(exits[:, :, pattern], first, _PATHS)
        share, total = hybrid[first if likelihood.moving else 0, pattern], totals[pattern]
        return [(share, rank, path, chance / total) for rank, (path, chance) in enumerate(paths, 1)]

    listed = patterns.unclassed(likelihood.moving)[patterns.of_row] & (not in_doubt(fit))
    rows = [
        (histories.ids[row], spell(histories.events[row]), abs(histories.counts[row]), *path)
        for row in np.flatnonzero(listed)
        for path in describe(patterns.of_row[row])
    ]
    return pd.DataFrame(rows, columns=_COLUMNS)
