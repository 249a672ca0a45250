"""Values that the user set, but that a run shows to have had little or no effect."""

from collections.abc import Iterable, Mapping
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

from .._core.cautions import cautions_after_run, of_variants
from .._core.setup import Setup
from .._errors import notice
from .._run.results.results import Results
from .._run.results.tables import INDEX

# Enough to judge by, and memory stays flat.
_REPLICATES = 1000


def note_idle_parameters(results: Results, setups: Mapping[str, Setup]) -> None:
    """Tells the user, and adds the sentences to the record for the report."""

    @cache
    def column(name: str) -> np.ndarray:
        if results.folder is None:
            chunks: Iterable[pd.DataFrame] = [results.yearly]
        else:
            chunks = results.yearly_chunks([name])
        parts = [c[name].to_numpy()[c["replicate"].to_numpy() < _REPLICATES] for c in chunks]
        return np.concatenate(parts)

    @cache
    def rows_by_variant() -> Any:
        if len(setups) == 1:
            return dict.fromkeys(setups, slice(None))
        labels = pd.Series(column("variant"))
        return labels.groupby(labels).indices

    def yearly(label: str, name: str) -> np.ndarray:
        results.check_columns({name} - set(INDEX))
        values = column(name)[rows_by_variant()[label]].astype(float)
        return values.reshape(-1, setups[label].settings.years + 1)

    found = of_variants({k: cautions_after_run(s, partial(yearly, k)) for k, s in setups.items()})
    for text in found:
        notice(text)
    cautions = [*results.record.cautions, *found]
    results.record = results.record.model_copy(update={"cautions": cautions})
