"""What a survey writes down, and the truth that field workers never learn."""

from typing import Any, NamedTuple

from wolfabm import Wolf

MISSED, PARENTAL, HYBRID, UNCLASSED = range(4)
# The longest histories that `wolfabm prevalence` reads.
MAX_OCCASIONS = 200


class Occasion(NamedTuple):
    """The true counts: in the whole population, and among the wolves within the survey's reach."""

    year: int
    wolves: int
    hybrids: int
    surveyed: int
    surveyed_hybrids: int


class FieldRecords:
    def __init__(self) -> None:
        self.occasions: list[Occasion] = []
        #: For each occasion, the code of each wolf seen, by id.
        self.sightings: list[dict[int, int]] = []
        self._first_pack: dict[int, str] = {}

    def open(self, occasion: Occasion) -> None:
        self.occasions.append(occasion)
        self.sightings.append({})

    def note(self, wolf: Wolf, code: int) -> None:
        self.sightings[-1][wolf.unique_id] = code
        self._first_pack.setdefault(wolf.unique_id, wolf.pack.name if wolf.pack else "disperser")

    def knows(self, wolf: Wolf) -> bool:
        return wolf.unique_id in self._first_pack

    def histories(self) -> list[list[int]]:
        """A row for each wolf ever seen."""
        columns = [[seen.get(wolf, MISSED) for wolf in self._first_pack] for seen in self.sightings]
        return [_agreed(list(history)) for history in zip(*columns, strict=True)]

    def as_table(self) -> dict[str, list[Any]]:
        table: dict[str, list[Any]] = {
            "id": list(self._first_pack),
            "pack": list(self._first_pack.values()),
        }
        histories = self.histories()
        for at in range(len(self.sightings)):
            table[f"occasion_{at + 1}"] = [history[at] for history in histories]
        return table


def _agreed(history: list[int]) -> list[int]:
    """Where a wolf's tests disagree, the commoner class stands. The others count as unclassed."""
    if PARENTAL not in history or HYBRID not in history:
        return history
    lead = history.count(HYBRID) - history.count(PARENTAL)
    kept = (MISSED, HYBRID if lead > 0 else PARENTAL if lead < 0 else UNCLASSED)
    return [code if code in kept else UNCLASSED for code in history]
