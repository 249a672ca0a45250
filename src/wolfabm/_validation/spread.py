"""Hindcasts of where wolves spread to, in Germany and France."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._io.source import InputFile
from .._io.table import read_table
from .._landscape.importer.api import make_sites
from .._landscape.scores import distance_to
from .._landscape.sites import Sites, sites_in
from .._landscape.tables import PRESENCE, unpack_bits
from .._simulation.api import run
from .._wolves.start.fit_folder import PARAMETERS

THRESHOLD = 0.3
# Sex, age and whether it is a breeder.
_PACK = (("F", 5, True), ("M", 5, True), ("M", 2, False), ("F", 1, False))
_MONTHS_FOR_A_PACK = 3

Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Case:
    """What was known in the first year, and what was seen in the last.

    Attributes:
        table: The sites table.
        packs: The centres of the starting packs, in km.
        first: The sites that were occupied in the first year.
        last: Those occupied in the last.
        surveyed: Those that were looked at in the last.
        years: The years between the two.
        sign: What makes a simulated site occupied: "packs" or "wolves".
        settings: The scenario's other values.
    """

    table: InputFile
    packs: NDArray[np.float64]
    first: Mask
    last: Mask
    surveyed: Mask
    years: int
    sign: str
    settings: Mapping[str, Any] = field(default_factory=dict)

    @property
    def sites(self) -> Sites:
        return sites_in(self.table)

    @property
    def scored(self) -> Mask:
        return self.surveyed & ~self.first

    def baselines(self) -> dict[str, NDArray[np.float64]]:
        km = distance_to(self.sites.xy, self.first)
        return {"distance": np.exp(-km / 20), "quality": self.sites.quality * np.exp(-km / 50)}

    def simulate(
        self, replicates: int, seed: int, changes: Mapping[str, Any]
    ) -> tuple[Mask, pd.DataFrame]:
        """Which sites each replicate occupies in the last year, and its census then."""
        wolves = [
            (f"{pack}-{number}", sex, age, f"pack {pack}", breeder, x, y)
            + ((None, None) if breeder else (f"{pack}-0", f"{pack}-1"))
            for pack, (x, y) in enumerate(self.packs)
            for number, (sex, age, breeder) in enumerate(_PACK)
        ]
        columns = ["id", "sex", "age", "pack", "breeder", "x", "y", "mother", "father"]
        land = {"habitat.sites": self.table, "habitat.territory_km2": self.sites.cell_km**2}
        results = run(
            "alps",
            years=self.years,
            replicates=replicates,
            seed=seed,
            population=pd.DataFrame(wolves, columns=columns),
            settings={**land, **self.settings, **changes},
        )
        last = results.table(PRESENCE).query("year == @self.years")[self.sign]
        occupied = np.array([unpack_bits(text, len(self.sites)) for text in last], dtype=bool)
        return occupied, results.select(["wolves", "territories"], [self.years])


def germany(
    raster: InputFile, classes: InputFile, territories: InputFile, first: int, last: int
) -> Case:
    with TemporaryDirectory() as folder:
        (path := Path(folder, raster.name)).write_bytes(raster.content)
        table = make_sites(path, classes=classes, cell_km=15, threshold=THRESHOLD)
    seen = _numbers(territories, "year", "x_m", "y_m")
    centres = {year: rows[["x_m", "y_m"]].to_numpy() / 1000 for year, rows in seen.groupby("year")}
    cells = pd.MultiIndex.from_frame(table[["x", "y"]] // 15)
    held = [cells.isin(list(map(tuple, centres[year] // 15))) for year in (first, last)]
    everywhere = np.ones(len(table), dtype=bool)
    file = InputFile.read(table)
    return Case(file, centres[first], held[0], held[1], everywhere, last - first, "packs")


def france(
    cells: InputFile,
    detections: InputFile,
    effort: InputFile,
    counts: InputFile,
    first: int,
    last: int,
) -> Case:
    """`first` and `last` are winters. Each ends in the count of the year after."""
    land = _numbers(cells, "cell", "x_m", "y_m", "forest")
    table = pd.DataFrame({"id": land["cell"].astype(int), "quality": land["forest"]})
    table = table.assign(x=land["x_m"] / 1000, y=land["y_m"] / 1000)
    table = table.assign(territory=table["quality"] >= THRESHOLD)
    signs = _numbers(detections, "cell", "winter", "months")

    def detected(winter: int, months: int = 1) -> Mask:
        rows = signs[(signs["winter"] == winter) & (signs["months"] >= months)]
        return land["cell"].isin(rows["cell"]).to_numpy()

    looked = _numbers(effort, "cell", str(last))
    surveyed = land["cell"].isin(looked.loc[looked[str(last)] > 0, "cell"]).to_numpy()
    removed = _numbers(counts, "year", "removed").set_index("year")["removed"]
    quotas = [int(removed[year]) for year in range(first + 2, last + 2)]
    packs = table.loc[detected(first, _MONTHS_FOR_A_PACK), ["x", "y"]].to_numpy()
    held, culls = (detected(first), detected(last)), {"culling.quota": quotas}
    return Case(InputFile.read(table), packs, *held, surveyed, last - first, "wolves", culls)


def fitted_rates(counts: InputFile, last_count: int, particles: int, seed: int) -> dict[str, Any]:
    """Settings that draw each replicate's rates from a fit to the counts up to a year."""
    from .._forecast.api import forecast

    known = _numbers(counts, "year", "wolves", "removed").query("year <= @last_count")
    with TemporaryDirectory() as folder:  # Only a stored forecast keeps its draws.
        fit = forecast(
            known,
            scenario="alps",
            years=1,
            hindcast=False,
            particles=particles,
            seed=seed,
            out=folder,
        )
        draws = fit.table(PARAMETERS)
    # The map gives the territories, and the detections give the start.
    keys = [key for key in draws if "." in key and not key.startswith(("start.", "habitat.max"))]
    table = InputFile.read(draws)
    return {key: {"table": table, "column": key} for key in keys}


def _numbers(file: InputFile, *columns: str) -> pd.DataFrame:
    rows = [[row.number(name, np.nan) for name in columns] for row in read_table(file, columns)]
    return pd.DataFrame(rows, columns=columns)
