"""The count that a manager sees: a past census, with lognormal error."""

from math import exp

from wolfabm import InputError, Population, Setup, Stream

_ERRORS = "wolfabm.count_errors"


def observed_count(pop: Population, column: str, year: int, error: float, rng: Stream) -> int:
    """That year's census as it was counted. Every step that asks sees the same mistake."""
    if not pop.size:
        return 0
    true = pop.past(column, year)
    if true is None and pop is not pop.whole and pop.whole.past(column, year) is not None:
        raise InputError(f"count_column '{column}' is not counted by region. Choose another.")
    true, count = true or 0, (column, year, *(() if pop is pop.whole else pop.regions))
    if not error:
        return round(true)
    mistakes = pop.state.setdefault(_ERRORS, {})
    if count not in mistakes:
        mistakes[count] = rng.gauss()
    return round(true * exp(error * mistakes[count]))


def check_counted_column(column: str, setup: Setup) -> None:
    known = list(setup.model.columns(setup))
    for name, step in setup.steps.items():
        prefix = f"{name}_" if step.prefixes_columns else ""
        known += [prefix + own for own in step.census_columns]
    if column not in known:
        raise InputError(f"count_column '{column}' is no census column: {', '.join(known)}.")
