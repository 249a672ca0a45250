"""What a map costs. It takes about two minutes, and needs the extra `maps` and ../shared."""

import sys
import warnings
from statistics import median

import numpy as np
import pandas as pd
from measuring import ROOT, within
from scaling import cost_per_wolf_year, watched

import wolfabm

DATA = ROOT.parent / "shared" / "data" / "maps"
SPIN_UP_YEARS, ROUNDS = 12, 11


class Foundlings(wolfabm.SubModel):
    """Reproduction without kinship: each pup is unrelated to everyone."""

    def step(self, pop: wolfabm.Population, rng: wolfabm.Stream) -> None:
        for pack in pop.packs:
            for _ in range(rng.poisson(6.1) if pack.has_pair else 0):
                pop.join(pop.arrive(rng.choice("FM"), 0, site=pop.site_of(pack)), pack)


def germany() -> pd.DataFrame:
    raster, classes = DATA / "germany-land-systems.tif", DATA / "germany-classes.csv"
    states = DATA / "germany-states.geojson"
    return wolfabm.make_sites(raster, classes=classes, regions=states, cell_km=10)


def tenfold(sites: pd.DataFrame) -> pd.DataFrame:
    """Ten copies that touch, five across and two up."""
    width, height = np.ptp(sites.x) + 10, np.ptp(sites.y) + 10
    copies = [
        sites.assign(x=sites.x + at % 5 * width, y=sites.y + at // 5 * height) for at in range(10)
    ]
    return pd.concat(copies).assign(id=range(10 * len(sites)))


def settled(
    settings: dict[str, object], packs: int, years: int = SPIN_UP_YEARS
) -> wolfabm.WolfModel:
    settings = {**settings, "start.packs": packs}
    model = wolfabm.WolfModel(settings=settings, plugins=[Foundlings], keep_events=False)
    for _ in range(years):
        model.step()
    return model


def cost_ratio(one: wolfabm.WolfModel, other: wolfabm.WolfModel, years: int) -> float:
    """The two take turns, so that both meet the same load. The other lives `years` a turn."""
    costs = [(cost_per_wolf_year(one, 1), cost_per_wolf_year(other, years)) for _ in range(ROUNDS)]
    first, second = (1e6 * median(each) for each in zip(*costs, strict=True))
    sizes = f"{one.population.size:,} and {other.population.size:,} wolves"
    print(f"     {first:.2f} µs against {second:.2f} µs a wolf-year, with {sizes}")
    return median(a / b for a, b in costs)


def with_barriers() -> None:
    """50,000 sites, with a road every 200 km and a wall with gaps. The caches fill by year 8."""
    x, y = np.mgrid[:250, :200].reshape(2, -1)
    resistance = np.where((y == 100) & (x % 25 > 1), np.inf, np.where(x % 20, 1, 8))
    quality = np.random.default_rng(1).random(len(x)).round(2)
    columns = {"id": range(len(x)), "x": 10 * x, "y": 10 * y, "resistance": resistance}
    sites = pd.DataFrame(columns | {"quality": quality, "territory": quality > 0.8})
    settled({"habitat.sites": sites}, 1000, years=8)


def main() -> int:
    warnings.simplefilter("ignore", wolfabm.Notice)
    if sys.argv[1:] == ["barriers"]:
        with_barriers()
        return 0
    sites = germany()
    packs, unrelated = int(sites.territory.sum()), {"reproduction.use": "foundlings"}
    mapped = {"habitat.sites": sites}
    met = [
        within(
            "cost per wolf-year, Germany's 3,568 sites in 16 regions over no map",
            cost_ratio(settled(mapped, packs), settled({"habitat.max_packs": packs}, packs), 1),
            2,
        ),
        within(
            "the same without kinship, ten times the sites and wolves over Germany",
            cost_ratio(
                settled({"habitat.sites": tenfold(sites), **unrelated}, 10 * packs),
                settled(mapped | unrelated, packs),
                years=10,
            ),
            1.5,
        ),
    ]
    seconds, megabytes = watched(__file__, "barriers")
    print(f"     eight years from 1,000 packs among barriers: {seconds:.0f} s")
    met.append(within("peak memory, 50,000 sites with barriers", megabytes, 1024, " MB"))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
