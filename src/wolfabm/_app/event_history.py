"""The event log, with what a reader needs beside each event: who came before, and from where."""

from collections import defaultdict
from typing import NamedTuple

from .._wolves.model import WolfModel
from .._wolves.population.events import Event


class Entry(NamedTuple):
    event: Event
    #: The pack that the wolf was in just before.
    origin: int | None = None
    #: For a promotion, the last to hold that place.
    predecessor: int | None = None
    #: The last to have held the place of the other sex, for a promotion or a deposal.
    partner: int | None = None


class Chronicle:
    def __init__(self, model: WolfModel) -> None:
        self.lives: dict[int, list[Entry]] = defaultdict(list)
        self._pack_names = {pack.id: pack.name for pack in model.population.packs}
        self._wolf_names = {
            wolf: name for wolf, name in model.registry.pedigree.nodes(data="name") if name
        }
        self._taken_by_packs = set(self._pack_names.values())
        self._taken_by_wolves = set(self._wolf_names.values())
        self._home: dict[int, int | None] = {}
        self._holders: dict[tuple[int | None, str | None], int] = {}

    def pack_name(self, pack: int | None) -> str:
        return self._pack_names.get(pack or 0) or _number(pack, self._taken_by_packs)

    def wolf_name(self, wolf: int | None) -> str:
        return self._wolf_names.get(wolf or 0) or _number(wolf, self._taken_by_wolves)

    def record(self, event: Event) -> Entry:
        wolf, kind = event.wolf, event.kind
        if wolf is None:
            return Entry(event)
        place = (event.pack, event.sex)
        partner = self._holders.get((event.pack, "M" if event.sex == "F" else "F"))
        entry = Entry(event, self._home.get(wolf), self._holders.get(place), partner)
        if kind in ("promoted", "settled") or (kind == "present" and event.role == "breeder"):
            self._holders[place] = wolf
        self._home[wolf] = None if kind == "dispersed" else event.pack
        self.lives[wolf].append(entry)
        return entry


def _number(number: int | None, taken: set[str]) -> str:
    """Newcomers go by their number, marked if the population file uses it as a name."""
    return f"{number}′" if str(number) in taken else str(number)
