"""Tells what has just happened in plain words, a sentence a pack."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import groupby
from typing import Any

from .._core.wording import capital, joined
from .._report.render import readable
from .._wolves.parameters import Census
from .event_history import Entry
from .kin import kin_word
from .watched_model import Watch
from .words import SEX, THEIR, THEM, by_age, count

_MOST_LINES = 60
_LOST = "it lost "
_TURNING_POINTS = ("promoted", "deposed", "settled", "pack_ended", "conceived")
_TOTALS = {
    "born": ("birth", ""),
    "died": ("death", ""),
    "dispersed": ("departure from a pack", "departures from packs"),
    "joined": ("wolf taken into a pack", "wolves taken into packs"),
    "promoted": ("new breeder", ""),
    "deposed": ("breeder deposed", "breeders deposed"),
    "sterilised": ("wolf sterilised", "wolves sterilised"),
    "conceived": ("mating with an outsider", "matings with outsiders"),
    "arrived": ("arrival", ""),
    "emigrated": ("emigrant", ""),
    "pack_founded": ("new pack", ""),
    "pack_ended": ("pack lost", "packs lost"),
}
# What a group of wolves did, in a pack and outside one.
_GROUP_CLAUSES = {
    "died": ("it lost {}", "{} died"),
    "emigrated": ("{} left for good", "{} left for good"),
    "dispersed": ("{} left", ""),
    "joined": ("it took in {}", ""),
    "arrived": ("", "{} arrived from elsewhere"),
    "sterilised": ("it had {} sterilised", "sterilisation reached {}"),
}
# Causes that say no more than the sentence does.
_PLAIN_CAUSES = (
    *("mortality", "dispersal", "adoption", "immigration", "emigration", "dissolution"),
    "sterilisation",
)


def story(watch: Watch) -> dict[str, Any]:
    """After one step all is told. After a whole year, only what changed a pack's fortunes."""
    if watch.position == (0, 0):
        return {"summary": "Press Step to begin.", "lines": []}
    by_pack: dict[int | None, list[Entry]] = defaultdict(list)
    for entry in watch.news:
        if entry.event.kind != "pack_founded" and (watch.last_step or _is_turning_point(entry)):
            by_pack[entry.event.pack].append(entry)
    # Turning points come first, then the dispersers.
    packs = sorted(by_pack, key=lambda p: (not any(map(_is_turning_point, by_pack[p])), p or 0))
    narrator = _Narrator(watch)
    lines = [narrator.line(pack, by_pack[pack]) for pack in packs[:_MOST_LINES]]
    return {"summary": _summary(watch), "lines": lines, "untold": len(packs) - len(lines)}


def because(cause: str) -> str:
    return "" if cause in _PLAIN_CAUSES else f" ({str(cause).replace('_', ' ')})"


def _is_turning_point(entry: Entry) -> bool:
    event = entry.event
    is_breeder = event.role == "breeder" and event.kind != "joined"
    return event.kind in _TURNING_POINTS or is_breeder


def _summary(watch: Watch) -> str:
    kinds = Counter(entry.event.kind for entry in watch.news)
    totals = [count(kinds[kind], *words) for kind, words in _TOTALS.items() if kinds[kind]]
    if totals:
        return capital(joined(totals)) + "."
    if watch.all_aged:
        return "Every wolf is a year older."
    step = watch.model.life_cycle.get(watch.last_step or "")
    if step and not step.is_due(watch.pop.year):
        return f"This step does not run in year {watch.pop.year}."
    return "Nothing changed."


class _Narrator:
    def __init__(self, watch: Watch) -> None:
        self._watch = watch
        self._pedigree = watch.model.registry.pedigree
        self._wolf, self._pack = watch.chronicle.wolf_name, watch.chronicle.pack_name

    def line(self, pack: int | None, entries: list[Entry]) -> dict[str, Any]:
        text = _sentence([*self._clauses(entries), *self._close_pair(pack, entries)])
        if pack is None:
            lead = "Among the dispersers,"
        elif text.startswith("it "):
            lead, text = f"Pack {self._pack(pack)}", text.removeprefix("it ")
        else:
            lead = f"In pack {self._pack(pack)},"
        turning = [entry.event.wolf for entry in entries if _is_turning_point(entry)]
        wolves = list(dict.fromkeys(filter(None, turning)))[-2:]
        return {"lead": lead, "text": text, "pack": pack, "wolves": wolves, "key": bool(turning)}

    def _clauses(self, entries: list[Entry]) -> Iterator[str]:
        promoted = {e.event.wolf for e in entries if e.event.kind == "promoted"}
        vacated: set[str | None] = set()
        told = [e for e in entries if not (e.event.kind == "joined" and e.event.wolf in promoted)]
        if self._watch.last_step:
            # Within a step a breeder's fate comes before that of the others.
            told.sort(
                key=lambda e: "" if _is_turning_point(e) else f"{e.event.kind}{e.event.cause}"
            )
            told.sort(key=lambda e: e.event.kind == "pack_ended" and e.event.cause in _ENDINGS)
        for (kind, cause, single), group in groupby(told, _grouping):
            run = list(group)
            first = run[0]
            if kind == "pack_ended":
                yield _ENDINGS.get(cause) or f"it broke up{because(cause)}"
                if cause not in _ENDINGS:
                    yield "its members became dispersers"
                    return
            elif kind == "born":
                yield f"it had a litter of {len(run)}"
            elif kind == "settled":
                yield self._founding(run)
            elif kind == "promoted":
                if first.predecessor and first.event.sex not in vacated:
                    yield f"it had lost its breeding {SEX[first.event.sex]}"
                yield self._promotion(first)
            elif single:
                vacated.add(first.event.sex)
                yield self._fate_of_breeder(first)
            else:
                clause = _GROUP_CLAUSES[kind][first.event.pack is None]
                yield clause.format(by_age(e.event.age for e in run)) + because(cause)

    def _founding(self, founders: list[Entry]) -> str:
        who = [
            f"a {SEX[e.event.sex]} "
            + (f"from pack {self._pack(e.origin)}" if e.origin else "disperser")
            + f" ({self._wolf(e.event.wolf)})"
            for e in founders
        ]
        return f"it was founded by {joined(who)}" + (", alone" if len(founders) == 1 else "")

    def _promotion(self, entry: Entry) -> str:
        event, before = entry.event, entry.predecessor
        their, sex, name = THEIR[event.sex], SEX[event.sex], self._wolf(event.wolf)
        if before == event.wolf:
            return f"the deposed {sex} ({name}) won {their} place back"
        life = self._watch.chronicle.lives[event.wolf or 0]
        earlier = life[life.index(entry) - 1].event
        if (earlier.kind, earlier.year, earlier.step) == ("joined", event.year, event.step):
            who = f"a {sex} " + (
                "disperser" if earlier.role == "disperser" else "from another pack"
            )
        else:
            kin = self._as_kin(event.wolf, before)
            who = kin if kin and "cousin" not in kin else f"a {sex} of the pack"
        return f"{who} ({name}) " + (f"took {their} place" if before else "became a breeder")

    def _fate_of_breeder(self, entry: Entry) -> str:
        event = entry.event
        breeder = f"breeding {SEX[event.sex]} ({self._wolf(event.wolf)})"
        if event.kind == "deposed":
            kin = self._as_kin(event.wolf, entry.partner)
            who = f"{kin} ({self._wolf(event.wolf)})" if kin else f"the {breeder}"
            if event.cause != "too related":
                return f"{who} was deposed{because(event.cause)}"
            partner = THEM["M" if event.sex == "F" else "F"]
            return f"{who} was deposed, being too closely related to {partner}"
        if event.kind == "died":
            cause = because(event.cause).strip(" ()")
            return f"it lost its {breeder}" + (f" to {cause}" if cause else "")
        return f"its {breeder} {DEEDS[event.kind]}{because(event.cause)}"

    def _as_kin(self, wolf: int | None, of: int | None) -> str | None:
        word = wolf and of and kin_word(self._pedigree, wolf, of)
        return f"{THEIR[self._pedigree.nodes[of]['sex']]} {word}" if word else None

    def _close_pair(self, pack_id: int | None, entries: list[Entry]) -> Iterator[str]:
        pop = self._watch.pop
        if any(entry.event.kind in ("promoted", "settled") for entry in entries):
            for pack in (pack for pack in pop.packs if pack.id == pack_id and pack.has_pair):
                related = pop.relatedness(*pack.breeders)
                if related > pop.table(Census).related_above:
                    female, male = (wolf.unique_id for wolf in pack.breeders)
                    mate = self._as_kin(male, female) or "a close relative"
                    yield f"the female is now paired with {mate} (relatedness {readable(related)})"


def _sentence(clauses: list[str]) -> str:
    """Losses that follow each other share their verb."""
    parts = []
    for is_loss, group in groupby(clauses, lambda clause: clause.startswith(_LOST)):
        if is_loss:
            parts.append(_LOST + ", and ".join(clause.removeprefix(_LOST) for clause in group))
        else:
            parts += group
    return "; ".join(parts) + "."


def _grouping(entry: Entry) -> tuple[str, str, int | None]:
    """Neighbouring entries with one key share a clause. A breeder has a clause of its own."""
    event = entry.event
    is_single = _is_turning_point(entry) and event.kind != "settled"
    return event.kind, event.cause, event.wolf if is_single else None


_ENDINGS = {"died out": "it died out", "abandoned": "it was left empty"}
DEEDS = {
    "dispersed": "left the pack",
    "emigrated": "left for good",
    "sterilised": "was sterilised",
    "conceived": "mated with a male from outside the population",
}
