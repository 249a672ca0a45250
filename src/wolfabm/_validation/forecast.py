"""The count models of `wolfabm forecast`. benchmarks/forecast.py has the pack model's scores."""

from functools import partial

import numpy as np

from .._forecast.counts.reading import read_counts
from .._forecast.counts.state_space import fit_state_space
from .._forecast.futures import chances_of_decline
from .._io.source import InputFile
from .checks import DataFile, Options, Run, Section
from .targets import Figure

FRENCH_COUNTS = DataFile("counts/france.csv", "OFB and CNRS", "Cyril-Milleret/SaisineLoup2025")
_AGENCY = {55: "0.24", 105: "0.33", 185: "0.54", 205: "0.59", 305: "0.82"}
# A rounding is half of the last digit, so this allows 0.03.
_ROUNDINGS = 6


def sections(options: Options) -> list[Section]:
    run, allowed = Run(_chances, [FRENCH_COUNTS]), partial(Figure, roundings=_ROUNDINGS)
    checks = [
        run.check(f"chance of decline in 2025, {removed} removed", allowed(chance), removed)
        for removed, chance in _AGENCY.items()
    ]
    method = (
        "The state-space model on the French counts of 1996 to 2024. The agency's count error has "
        "another form, so 0.03 is allowed."
    )
    return [Section("French wolves: risk of decline", "Duchamp et al. 2025", method, checks)]


def _chances(file: InputFile) -> dict[int, float]:
    series, _ = read_counts(file)
    belief = fit_state_space(series, 1, [series.last])[series.last]
    paths = {removed: belief.paths(np.array([removed]), np.zeros(1)) for removed in _AGENCY}
    return {removed: float(chances_of_decline(own)[0]) for removed, own in paths.items()}
