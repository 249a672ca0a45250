"""Values that the user set, but that a run shows to have had little or no effect."""

from collections.abc import Mapping
from functools import cache, partial

import numpy as np
import pandas as pd

from ..._core.cautions import cautions_after_run, of_variants
from ..._core.setup import Setup
from ..._errors import notice
from .results import Results

# Enough to judge by, and memory stays flat.
_REPLICATES = 1000


def note_idle_parameters(results: Results, setups: Mapping[str, Setup]) -> None:
    """Tells the user, and adds the sentences to the record for the report."""

    @cache
    def by_variant(name: str) -> dict[object, pd.Series]:
        rows = pd.concat(c[c["replicate"] < _REPLICATES] for c in results._chunks([name]))
        return dict(list(rows.groupby("variant")[name]))

    def yearly(label: str, name: str) -> np.ndarray:
        values = by_variant(name)[label].to_numpy(float)
        return values.reshape(-1, setups[label].settings.years + 1)

    found = of_variants({k: cautions_after_run(s, partial(yearly, k)) for k, s in setups.items()})
    for text in found:
        notice(text)
    cautions = [*results._record.cautions, *found]
    results._record = results._record.model_copy(update={"cautions": cautions})
