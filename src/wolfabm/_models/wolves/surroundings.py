"""The questions about what is near. surroundings.pxd gives the C types."""

from collections.abc import Callable, Iterable
from random import Random
from typing import Any, TypeVar

import cython

from ..landscape.land import Site
from .pack import Pack
from .regional_view import RegionalView
from .roster import Roster
from .wolf import Wolf

if not cython.compiled:
    from ..._core.stream import successes

Value = TypeVar("Value")


class Surroundings(Roster):
    """With no map everything is near, and with linked regions whatever is in the same region."""

    @property
    def sites(self) -> tuple[Site, ...]:
        """The sites of the map, or one for each linked region. Empty with neither."""
        return () if self._places is None else self._places.land.sites

    @property
    def regions(self) -> tuple[str, ...]:
        """The names of the regions, if there are any."""
        return () if self._places is None else self._places.land.regions

    @property
    def whole(self) -> Any:
        """The whole population, also while the step runs for some regions alone."""
        return self

    def in_region(self, *names: str) -> Any:
        """Narrows the population to the wolves and packs that are now in some regions.

        Args:
            *names: The regions.

        Returns:
            A population with the same queries and verbs, whose lists hold only those.
        """
        if not self.regions:
            raise ValueError("the scenario has no regions")
        return RegionalView.of(self, frozenset(map(self._places.land.region_number, names)))

    def past(self, column: str, year: int) -> float | None:
        """Looks up a past census. Narrowed to regions, it gives the sum over them.

        Args:
            column: A column of `yearly.csv`.
            year: A year that has been counted, from 0.

        Returns:
            The value, or None where there is none.
        """
        return self._model.history[year][column]

    def site_of(self, holder: Wolf | Pack) -> Site | None:
        """Says where a wolf or a pack is, or last was.

        Args:
            holder: The wolf or pack.

        Returns:
            The site, or None with neither a map nor regions.
        """
        return None if self._places is None else self._places.land.sites[self._site(holder)]

    def vacancies_near(self, holder: Wolf | Pack) -> int:
        """Counts the free territories that are near.

        Args:
            holder: A wolf or a pack.

        Returns:
            Their number.
        """
        if self._places is None:
            return self.vacancies
        return self._places.vacancies_near(self._site(holder))

    def count_near(self, wolves: Iterable[Wolf]) -> list[int]:
        """Counts the wolves that are near each of some.

        Args:
            wolves: Living wolves.

        Returns:
            A number for each, with pups and the wolf itself included.
        """
        if self._places is None:
            return [self._wolves.size for _ in wolves]
        heads = self._places.heads(self._wolves.all(), 0)
        return [self._places.sum_near(self._site(wolf), heads) for wolf in wolves]

    def crowding(self, wolves: Iterable[Wolf], youngest: int) -> dict[float | None, list[Wolf]]:
        """Groups wolves by the density around them, where no near territory is vacant.

        Args:
            wolves: Living wolves.
            youngest: The lowest age that counts towards the density.

        Returns:
            The wolves by the number of near wolves for each 1000 km² of near territories. Those
            with a vacancy near are under None.
        """
        places, km2 = self._places, self.habitat.territory_km2
        if places is None:
            if self.vacancies:
                return {None: list(wolves)}
            # Packs above a lowered limit keep their land.
            area = max(len(self._packs), self._max_packs) * km2
            return {1000 * len(self.aged(youngest)) / area: list(wolves)}
        heads = places.heads(self._wolves.all(), youngest)
        groups: dict[float | None, list[Wolf]] = {}
        by_site: dict[int, list[Wolf]] = {}
        for wolf in wolves:
            site = self._site(wolf)
            group = by_site.get(site)
            if group is None:
                density = None
                if not places.vacancies_near(site) and places.territories_near(site):
                    area = max(places.territories_near(site), places.sum_near(site, places.held))
                    area *= km2
                    density = 1000 * places.sum_near(site, heads) / area
                group = by_site[site] = groups.setdefault(density, [])
            group.append(wolf)
        return groups

    def vacancy_trials(self, wolves: Iterable[Wolf], rng: Random, factor: float = 1) -> list[Wolf]:
        """Gives each wolf a trial, whose chance is the vacant share of the near territories.

        Args:
            wolves: Those that may try to settle.
            rng: The step's stream.
            factor: Multiplies that chance, as every step's `settlement_factor` does.

        Returns:
            The wolves that succeed, in their order.
        """
        if not self._asks_settlement:
            return self._vacancy_trials(wolves, rng, factor)
        listed = list(wolves)
        factors = self._hooks.factors("settlement_factor", self, listed)
        pairs = zip(listed, factors, strict=True)
        return [wolf for wolf, own in pairs if self._vacancy_trials([wolf], rng, factor * own)]

    def _vacancy_trials(self, wolves: Iterable[Wolf], rng: Random, factor: float) -> list[Wolf]:
        places = self._places
        if places is None:
            return successes(rng, wolves, factor * self.vacancies / self._max_packs)
        picked = []
        for wolf in wolves:
            site = self._site(wolf)
            if rng.random() * places.territories_near(site) < factor * places.vacancies_near(site):
                picked.append(wolf)
        return picked

    def reserve(self, wolves: Iterable[Wolf], rng: Random) -> dict[Wolf, Site | None]:
        """Gives each wolf in turn a different near vacancy, drawn by quality. Nothing is taken.

        Args:
            wolves: Those that want a territory, the first with the first choice.
            rng: The step's stream.

        Returns:
            The wolves that got one, in their order, each with its `site` for `found`.
        """
        places = self._places
        if places is None:
            return dict.fromkeys(list(wolves)[: self.vacancies])
        reserved: dict[Wolf, Any] = {}
        sites = places.land.sites
        try:
            for wolf in dict.fromkeys(wolves):
                site = places.draw_vacancy(self._site(wolf), rng)
                if site >= 0:
                    places.hold(site, 1)
                    reserved[wolf] = sites[site]
        finally:
            for each in reserved.values():
                places.hold(each.number, -1)
        return reserved

    def share(
        self, parameter: str, total: int, rng: Random, claim: Callable[[Any], int] | None = None
    ) -> int:
        """Divides a yearly number among the regions that inherit it, while a step runs by region.

        Args:
            parameter: The step's parameter that gives the number.
            total: This year's number.
            rng: The step's stream.
            claim: Counts the animals that could be taken from a population. Left out, the number
                is one of arrivals, and goes by entry sites.

        Returns:
            The part for the regions now served: all of it, unless other regions share it.
        """
        return total

    def common(self, drawn: Value) -> Value:
        """Makes a draw the same in all regions, while a step runs by region.

        Args:
            drawn: A value that should be drawn once a year.

        Returns:
            What was passed at this place in the step's first run of the year.
        """
        return drawn

    def scope_of(self, parameter: str) -> Any:
        """Says what a limit applies to, while a step runs by region.

        Args:
            parameter: The step's parameter that gives the limit.

        Returns:
            The region's population if the region sets the parameter, and otherwise the whole.
        """
        return self

    def _site_number(self, site: Site | str) -> int:
        if self._places is None:
            raise ValueError("the scenario has neither a map nor regions")
        return self._places.land.site_number(site if isinstance(site, str) else site.id)

    def _site(self, holder: Any) -> int:
        site = holder._site
        if not 0 <= site < len(self._places.held):
            raise ValueError(f"{holder} belongs to another model")
        return site
