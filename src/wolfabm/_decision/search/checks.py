"""What a search needs of the aims and the objective."""

from math import ceil

from ..._errors import InputError, suggest
from ..._run.record import Record
from ..._scenario.scenario import Scenario
from ..futures import fewest_replicates

MAX_REPLICATES = 20_000
_EXPECTED_MISSES = 20


def unknown_objective(verb: str, name: str, record: Record, keys: list[str]) -> str:
    if name == "cost":
        return (
            f"The search is to {verb} cost, but nothing has a price. Add a table [costs], or name "
            f'another goal under [search], such as maximise = "{keys[0]}".'
        )
    return (
        f"The search cannot {verb} '{name}', which is neither a searched parameter nor a census "
        f"column. {suggest(name, [*keys, *record.columns])}"
    )


def confirming_replicates(scenario: Scenario, given: int | None) -> int:
    """For each finalist: enough to show an aim that is missed half as often as it may be."""
    if not all(plan.aims for plan in scenario.plans.values()):
        raise InputError(
            'A search needs an aim. Add [aims.NAME], with column = "COLUMN", at_least = 60 and '
            "chance = 0.9, say."
        )
    chance = max(aim.chance for plan in scenario.plans.values() for aim in plan.aims.values())
    if chance > 1 - _EXPECTED_MISSES / MAX_REPLICATES:
        raise InputError(
            f"An aim wants a chance of {chance:g}, and a search can show at most "
            f"{1 - _EXPECTED_MISSES / MAX_REPLICATES:g}. Lower it."
        )
    written = max(setup.settings.replicates for setup in scenario.setups.values())
    replicates = given or max(written, ceil(round(_EXPECTED_MISSES / (1 - chance), 6)))
    if not (least := max(fewest_replicates(chance), 4)) <= replicates <= MAX_REPLICATES:
        raise InputError(
            f"To show a chance of {chance:g}, a search takes from {least:,} to {MAX_REPLICATES:,} "
            f"replicates, and not {replicates:,}."
        )
    return replicates
