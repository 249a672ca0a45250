"""One wolf's life story, and how two wolves are related."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from .._core.wording import capital, listed
from .._pedigree.explain import common_ancestors
from .._report.render import readable
from .._wolves.population.wolf import Wolf
from .event_history import Entry
from .kin import kin_word, relatedness
from .narration import DEEDS, because
from .trees import Trees
from .watched_model import Watch
from .words import SEX, age_class, count

_MOST_ANCESTORS = 6
_NO_PUPS = "so there would be no pups"


class Family:
    def __init__(self, watch: Watch, colour: str) -> None:
        self._watch = watch
        self._pedigree = watch.model.registry.pedigree
        self._name, self._pack = watch.chronicle.wolf_name, watch.chronicle.pack_name
        self._trees = Trees(watch, self._pedigree, colour)

    def portrait(self, animal: int) -> dict[str, Any]:
        return self._card(animal) | {
            "life": self._life(animal),
            "tree": self._trees.family(animal),
        }

    def pair(self, one: int, other: int) -> dict[str, Any]:
        related = relatedness(self._pedigree, one, other)
        ancestors = common_ancestors(self._pedigree, one, other)
        obstacles = list(self._obstacles(one, other, related))
        return {
            "cards": [self._card(one), self._card(other)],
            "relatedness": readable(related),
            "kinship": self._kinship(one, other, [found.ancestor for found in ancestors]),
            "may_mate": not obstacles,
            "ruling": "The rules forbid them to pair."
            if any(not obstacle.endswith(_NO_PUPS) for obstacle in obstacles)
            else "The rules allow them to pair.",
            "verdict": capital("; ".join(obstacles)) + "."
            if obstacles
            else f"Any pups would have an inbreeding coefficient of {readable(related / 2)}.",
            "tree": self._trees.descent(ancestors[:_MOST_ANCESTORS]) if ancestors else None,
        }

    def _card(self, animal: int) -> dict[str, Any]:
        facts, wolf = self._pedigree.nodes[animal], self._watch.pop.find(animal)
        if wolf:
            status = f"{age_class(wolf.age)}, age {wolf.age}, {self._standing(wolf)}"
        elif animal in self._watch.chronicle.lives:
            status = "no longer in the population"
        else:
            status = "known only as a parent"
        return {
            "id": animal,
            "name": self._name(animal),
            "status": f"{capital(SEX[facts['sex']])}{' ' if wolf else ', '}{status}.",
            "genes": f"Wolf ancestry {100 * facts['ancestry']:.4g}%, "
            f"inbreeding {readable(facts['inbreeding'])}.",
        }

    def _standing(self, wolf: Wolf) -> str:
        home = f" in pack {self._pack(wolf.pack.id)}" if wolf.pack else ""
        return f"{wolf.role}{home}" + ("" if wolf.is_fertile else ", sterile")

    def _life(self, animal: int) -> list[dict[str, Any]]:
        lives = self._watch.chronicle.lives
        happenings = [(e.event.year, e.event.step, self._deed(e)) for e in lives.get(animal, [])]
        litters = Counter(
            (lives[pup][0].event[:2], mate)
            for pup in self._pedigree.succ[animal]
            if pup in lives and lives[pup][0].event.kind == "born"
            for mate in self._pedigree.pred[pup]
            if mate != animal
        )
        for ((year, step), mate), size in litters.items():
            partner = f"wolf {self._name(mate)}" if mate in lives else "a male from elsewhere"
            happenings.append((year, step, f"had {count(size, 'pup')} with {partner}"))
        order = {step: position for position, step in enumerate(self._watch.order)}
        happenings.sort(key=lambda happening: (happening[0], order.get(happening[1], -1)))
        return [{"year": year, "text": capital(text)} for year, _, text in happenings]

    def _deed(self, entry: Entry) -> str:
        event = entry.event
        pack, why = f"pack {self._pack(event.pack)}", because(event.cause)
        if event.cause == "dissolution":
            why = ", which broke up"
        deeds = {kind: deed + why for kind, deed in DEEDS.items()} | {
            "present": f"started as a {event.role}" + (f" in {pack}" if event.pack else ""),
            "born": f"born in {pack}",
            "arrived": f"arrived from elsewhere{why}",
            "died": f"died at age {event.age}{why}",
            "dispersed": f"left {pack}{why}",
            "joined": f"joined {pack}",
            "promoted": f"became the breeding {SEX[event.sex]} of {pack}",
            "deposed": f"was deposed{why}",
            "settled": f"founded {pack}{why}",
        }
        return deeds[event.kind]

    def _kinship(self, one: int, other: int, ancestors: list[int]) -> str:
        if not ancestors:
            return "They have no known ancestor in common."
        word = kin_word(self._pedigree, one, other)
        text = f"Wolf {self._name(one)} is the {word} of {self._name(other)}. " if word else ""
        names = [self._name(each) for each in ancestors if each not in (one, other)]
        if not names:
            return text or "One descends from the other."
        are = "ancestors are" if len(names) > 1 else "ancestor is"
        named = listed(names, _MOST_ANCESTORS, shown=_MOST_ANCESTORS)
        return f"{text}Their nearest common {are} {named}."

    def _are_close_kin(self, one: int, other: int) -> bool:
        """From the pedigree, as either may be dead."""
        own, others = ({each, *self._pedigree.predecessors(each)} for each in (one, other))
        return not own.isdisjoint(others)

    def _obstacles(self, one: int, other: int, related: float) -> Iterator[str]:
        pop, sexes = self._watch.pop, self._pedigree.nodes(data="sex")
        if sexes[one] == sexes[other]:
            yield f"both are {SEX[sexes[one]]}"
        limit = pop.mating.max_relatedness
        if self._are_close_kin(one, other) if limit is None else related > limit:
            yield (
                "they are close kin"
                if limit is None
                else f"they are related above the limit of {readable(limit)}"
            )
            first, second = pop.find(one), pop.find(other)
            if first and first.pack and {first, second} == set(first.pack.breeders):
                yield "they are a pair all the same, as not every step heeds the limit"
        for animal in (one, other):
            wolf = pop.find(animal)
            if wolf is None:
                yield f"wolf {self._name(animal)} is not in the population"
            elif not pop.mature([wolf]):
                yield f"wolf {self._name(animal)} is too young"
            elif not wolf.is_fertile:
                yield f"wolf {self._name(animal)} is sterile, {_NO_PUPS}"
