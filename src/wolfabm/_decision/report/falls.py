"""The words for a population that falls, in a brief, a report and the app alike."""

from collections.abc import Iterable

from ..._run.results.collapse import MOST, PopulationSizes
from .words import of_futures, rounded

RULE = "A population collapses if it dies out, or ends with under half of its starting number."


def collapse_verb(fates: Iterable[PopulationSizes]) -> str:
    """Where most futures keep the population, its mean may well rise."""
    return "collapses" if all(each.collapsed.mean() >= MOST for each in fates) else "may collapse"


def collapse_text(fates: PopulationSizes) -> str:
    """Such as "collapses in 29 of 30 futures"."""
    return "collapses" + f" in {of_futures(fates.collapsed)}" * (len(fates.end) > 1)


def far_fewer_text(fates: PopulationSizes, other: PopulationSizes, other_name: str) -> str:
    start, end, others = (rounded(values.mean()) for values in (fates.start, fates.end, other.end))
    return (
        f"goes from {start} to {end}{' on average' * (len(fates.end) > 1)}, far fewer than the "
        f"{others} with {other_name}"
    )
