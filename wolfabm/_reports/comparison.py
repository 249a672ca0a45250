"""The report's section that compares variants with a reference."""

from .._core.outputs import Analysis
from .._results.results import Results


def analyse_comparison(results: Results) -> list[Analysis]:
    return []
