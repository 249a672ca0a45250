"""What became of the wolves: realised rates, and extinction. fates.pxd gives the C types."""

from typing import Any

from .census import CensusRow
from .wolf import Wolf

# A wolf's cohort is its class at the last census. One that has arrived since is in none (-1).
_NEWBORN, _PUP, _OLDER = 0, 1, 2
_SURVIVAL = ("pup_survival", "yearling_survival", "adult_survival")
# A part's counts: the dead of each cohort, the living of each, and these.
_LIVING, _LITTERS, _BIRTHS, _WOLVES, _WIDTH = 3, 6, 7, 8, 9
_BOTH_SEXES = 3


class Fates:
    """Counts by part: each region is one, and so is a population that has none.

    A wolf counts for the region in which it dies or is counted. Emigrants count nowhere.

    Attributes:
        of_whole: The last census's columns.
        of_regions: The same for each region.
    """

    def __init__(self, land: Any) -> None:
        self._regions = len(land.regions) if land else 0
        self._region_of = list(land.region_of) if self._regions else None
        self._counts = [0] * (_WIDTH * max(self._regions, 1))
        self._is_extinct, self._extinct_regions = False, [False] * self._regions
        self.of_whole: CensusRow = {}
        self.of_regions: list[CensusRow] = []

    def note_death(self, wolf: Wolf) -> None:
        if wolf._cohort >= 0:
            self._counts[_WIDTH * self._part(wolf) + wolf._cohort] += 1

    def note_litter(self, pups: list[Wolf]) -> None:
        for pup in pups:
            pup._cohort = _NEWBORN
        start = _WIDTH * self._part(pups[0])
        self._counts[start + _LITTERS] += 1
        self._counts[start + _BIRTHS] += len(pups)

    def look_for_extinction(self, wolves: list[Wolf]) -> None:
        """Without both sexes a population is extinct, and stays so whoever arrives later."""
        anywhere, sexes = 0, [0] * self._regions
        for wolf in wolves:
            sex = 1 if wolf._is_female else 2
            anywhere |= sex
            if self._regions:
                sexes[self._part(wolf)] |= sex
            elif anywhere == _BOTH_SEXES:
                return
        self._is_extinct |= anywhere != _BOTH_SEXES
        for region in range(self._regions):
            self._extinct_regions[region] |= sexes[region] != _BOTH_SEXES

    def close_year(self, wolves: list[Wolf], extinct_below: int) -> None:
        """Works out the census's columns, and starts the next year's cohorts."""
        self.look_for_extinction(wolves)
        counts, self._counts = self._counts, [0] * len(self._counts)
        for wolf in wolves:
            start = _WIDTH * self._part(wolf)
            counts[start + _WOLVES] += 1
            if wolf._cohort >= 0:
                counts[start + _LIVING + wolf._cohort] += 1
            wolf._cohort = _PUP if wolf.age <= 1 else _OLDER
        self.of_regions = []
        for region in range(self._regions):
            own = counts[_WIDTH * region : _WIDTH * (region + 1)]
            self._extinct_regions[region] |= own[_WOLVES] < extinct_below
            self.of_regions.append(_columns(own, self._extinct_regions[region]))
        if self._regions:
            counts = [sum(counts[at::_WIDTH]) for at in range(_WIDTH)]
        self._is_extinct |= len(wolves) < extinct_below
        self.of_whole = _columns(counts, self._is_extinct)

    def fork(self) -> "Fates":
        twin = Fates.__new__(Fates)
        twin._regions, twin._region_of = self._regions, self._region_of
        twin._counts, twin._is_extinct = self._counts.copy(), self._is_extinct
        twin._extinct_regions = self._extinct_regions.copy()
        twin.of_whole, twin.of_regions = self.of_whole, self.of_regions
        return twin

    def _part(self, wolf: Wolf) -> int:
        return 0 if self._region_of is None else self._region_of[wolf._site]


def _columns(counts: list[int], is_extinct: bool) -> CensusRow:
    row: CensusRow = {"extinct": int(is_extinct)}
    for cohort in range(len(_SURVIVAL)):
        dead, living = counts[cohort], counts[_LIVING + cohort]
        row[_SURVIVAL[cohort]] = living / (living + dead) if living or dead else None
    row["litter_size"] = counts[_BIRTHS] / counts[_LITTERS] if counts[_LITTERS] else None
    return row
