"""The picture of the territories: where each wolf is drawn, and how."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from .._report.render import readable
from .._wolves.parameters import Census
from .._wolves.population.events import Event
from .._wolves.population.pack import Pack
from .._wolves.population.wolf import Wolf
from .terrain import HEIGHT, MOST_TERRITORIES, WIDTH, Point
from .watched_model import Watch
from .words import SEX, age_class, count, shortened

Glyph = dict[str, Any]

RADIUS = {"breeder": 10.5, "adult": 9, "yearling": 7.2, "pup": 4.8}
_SEAT = {"F": (WIDTH / 2 - 19, 38), "M": (WIDTH / 2 + 19, 38)}
_OTHERS_TOP, _GAP, _MARGIN, _LONGEST_NAME = 51, 2.6, 8, 17
_MOST_IN_A_PACK, _MOST_TERRITORIES_WITH_NAMES = 80, 12
_INBREEDING_STEPS = (0, 0.0625, 0.2)


def colour_key(watch: Watch, colour: str) -> list[dict[str, str]]:
    """What each fill means. The scales run between dark and light, to need no colour vision."""
    if colour == "sex":
        return []
    if colour == "ancestry":
        strong, admixed = (f"{100 * (1 - share):.4g}%" for share in _ancestry_steps(watch))
        labels = ["pure wolf", "a trace of dog", f"hybrid: ≥ {admixed} dog", f"≥ {strong} dog"]
    else:
        _, low, high = _INBREEDING_STEPS
        labels = ["not inbred", f"F ≤ {low}", f"F ≤ {high}", f"F > {high}"]
    return [{"fill": f"{colour}{level}", "label": label} for level, label in enumerate(labels)]


def fill(watch: Watch, colour: str, sex: str, ancestry: float, inbreeding: float) -> str:
    if colour == "sex":
        return SEX[sex]
    if colour == "inbreeding":
        return f"inbreeding{bisect_left(_INBREEDING_STEPS, inbreeding)}"
    return f"ancestry{0 if ancestry == 1 else 3 - bisect_left(_ancestry_steps(watch), ancestry)}"


def _ancestry_steps(watch: Watch) -> tuple[float, float]:
    admixed = watch.pop.table(Census).admixed_up_to
    return min(0.75, admixed), admixed


class Board:
    def __init__(self, watch: Watch, colour: str) -> None:
        self._watch, self._colour, self._terrain = watch, colour, watch.terrain
        # A whole year changes too much to mark.
        news = [entry.event for entry in watch.news] if watch.last_step else []
        self._touched = {event.wolf for event in news}
        self._touched_packs = {e.pack for e in news if e.kind in ("pack_founded", "promoted")}
        self._gone: dict[int | None, list[Event]] = defaultdict(list)
        for event in news:
            if event.kind in ("died", "emigrated"):
                self._gone[event.pack].append(event)

    def picture(self) -> dict[str, Any]:
        pop, terrain = self._watch.pop, self._terrain
        packs = {pack.id: pack for pack in pop.packs}
        territories, wolves = [], list(self._dispersers())
        for cell in sorted([*terrain.pack_in, *terrain.vacant(pop.vacancies)]):
            pack = packs.get(terrain.pack_in.get(cell, 0))
            territories.append(self._territory(terrain.corner(cell), pack))
            if pack:
                wolves += self._members(terrain.corner(cell), pack)
        undrawn = pop.size - len([wolf for wolf in wolves if not wolf.get("gone")])
        width, height = terrain.extent
        return {
            "box": f"-{_MARGIN} -{_MARGIN} {width + _MARGIN} {height + _MARGIN}",
            "size": [WIDTH, HEIGHT],
            "land": terrain.land,
            "territories": territories,
            # A fixed order lets the browser glide each wolf to its new place.
            "wolves": sorted(wolves, key=lambda wolf: wolf["id"]),
            "note": f"No room to draw {count(undrawn, 'wolf', 'wolves')}." if undrawn else "",
        }

    def _territory(self, corner: Point, pack: Pack | None) -> dict[str, Any]:
        shape: dict[str, Any] = {"x": corner[0], "y": corner[1], "pack": None}
        if pack is None:
            return shape
        pop, name = self._watch.pop, self._watch.chronicle.pack_name(pack.id)
        hint = f"Pack {name}: {pack.size} in it, room for {pack.size_limit} this year"
        if pack.has_pair:
            related = pop.relatedness(*pack.breeders)
            shape["close"] = related > pop.table(Census).related_above
            (left, y), (right, _) = _SEAT["F"], _SEAT["M"]
            # Pedigrees join close kin with a double line.
            shifts = (-3, 3) if shape["close"] else (0,)
            shape["bond"] = "".join(f"M{left} {y + shift}H{right}" for shift in shifts)
            hint += f". Relatedness of its breeders: {readable(related)}"
        label = f"Pack {name}" if name[0].isdigit() else name
        if (site := pop.site_of(pack)) and site.region:
            hint += f". Region: {site.region}"
            # Linked regions have no places, so the name must say where the pack is.
            label = label if self._terrain.land else f"{name}, {site.region}"
        label = shortened(label, _LONGEST_NAME)
        fresh = pack.id in self._touched_packs
        return shape | {"pack": pack.id, "label": label, "hint": hint, "fresh": fresh}

    def _dispersers(self) -> Iterator[Glyph]:
        for glyph in self._glyphs(self._watch.pop.dispersers, self._gone[None]):
            if spot := self._terrain.spot(glyph["id"]):
                yield _at(glyph | {"roams": True}, (0, 0), spot)

    def _members(self, corner: Point, pack: Pack) -> Iterator[Glyph]:
        glyphs = self._glyphs(pack.members, self._gone[pack.id])
        others = sorted((g for g in glyphs if not g["breeder"]), key=lambda g: (-g["r"], g["id"]))
        # Only a map can have more packs than the page can draw in full.
        del others[_MOST_IN_A_PACK if len(self._terrain.pack_in) <= MOST_TERRITORIES else 0 :]
        # A name takes room too.
        room = [glyph["r"] + 2.5 * ("label" in glyph) for glyph in others]
        yield from (_at(glyph, corner, _SEAT[glyph["sex"]]) for glyph in glyphs if glyph["breeder"])
        scale = 1.0
        while (places := _rows(room, scale)) is None:
            scale *= 0.9
        for glyph, place in zip(others, places, strict=True):
            yield _at(glyph | {"r": round(glyph["r"] * scale, 1)}, corner, place)

    def _glyphs(self, living: list[Wolf], gone: list[Event]) -> list[Glyph]:
        glyphs = []
        for wolf in living:
            glyph = self._glyph(wolf.unique_id, wolf.sex, wolf.age, wolf.role)
            glyph["fill"] = fill(
                self._watch, self._colour, wolf.sex, wolf.ancestry, wolf.inbreeding
            )
            glyph |= {"sterile": not wolf.is_fertile, "fresh": wolf.unique_id in self._touched}
            glyphs.append(glyph | self._label(wolf, glyph["r"]))
        return glyphs + [self._glyph(e.wolf, e.sex, e.age, e.role) | {"gone": True} for e in gone]

    def _label(self, wolf: Wolf, radius: float) -> Glyph:
        """A small board has room for names: beside a breeder, and below anyone else."""
        name = wolf.name or ""
        if self._terrain.cells > _MOST_TERRITORIES_WITH_NAMES or not name or name.isdigit():
            return {}
        place = {"y": radius + 7.5, "text-anchor": "middle"}
        if wolf.is_breeder:
            side, anchor = (-1, "end") if wolf.sex == "F" else (1, "start")
            place = {"x": side * (radius + 2), "y": 2.5, "text-anchor": anchor}
        return {"label": shortened(name, 6), "label_at": place}

    def _glyph(self, wolf: int | None, sex: Any, age: int | None, role: str | None) -> Glyph:
        stage, is_breeder = age_class(age), role == "breeder"
        return {
            "id": wolf,
            "sex": sex,
            "breeder": is_breeder,
            "r": RADIUS["breeder" if is_breeder else stage],
            "mark": "" if stage == "pup" else age,
            "hint": f"Wolf {self._watch.chronicle.wolf_name(wolf)}: {SEX[sex]} {stage}, {role}",
        }


def _at(glyph: Glyph, corner: Point, place: Point) -> Glyph:
    return glyph | {"x": round(corner[0] + place[0], 1), "y": round(corner[1] + place[1], 1)}


def _rows(radii: list[float], scale: float) -> list[Point] | None:
    """Centres for wolves, largest first, in rows below the breeders. None if they do not fit."""
    rows: list[list[float]] = []
    for size in (scale * (2 * radius + _GAP) for radius in radii):
        if not rows or sum(rows[-1]) + size > WIDTH - 12:
            rows.append([])
        rows[-1].append(size)
    spare = HEIGHT - 2 - _OTHERS_TOP - sum(row[0] for row in rows)
    if spare < 0:
        return None
    places, top = [], _OTHERS_TOP + spare / 3
    for row in rows:
        left = (WIDTH - sum(row)) / 2
        for size in row:
            places.append((left + size / 2, top + row[0] / 2))
            left += size
        top += row[0]
    return places
