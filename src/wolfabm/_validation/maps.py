"""Where wolves spread to in Germany and France, beside two baselines."""

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from .._io.source import InputFile
from .._landscape.drawing import draw_borders, draw_scale, draw_sites
from .._landscape.gis_libraries import has_gis
from .._landscape.scores import average_precision, brier_score
from .._landscape.sites import sites_in
from . import spread
from .checks import Check, DataFile, Options, Plot, Run, Section, exact
from .forecast import FRENCH_COUNTS
from .targets import Figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Drawing

_GERMAN = (
    DataFile("maps/germany-land-systems.tif", "Dou et al. 2021", "RS-eco/edc"),
    DataFile("maps/germany-classes.csv", "assumed", "a `quality` for each `class` of that map"),
    DataFile(
        "maps/germany-territories.csv", "Planillo et al. 2023", "aplanillo/2023_WolfHabitatGermany"
    ),
)
_FRENCH = tuple(
    DataFile(f"maps/france-{name}.csv", "Bauduin et al.", "SarahBauduin/appendix_wolfOccupancy")
    for name in ("cells", "detections", "effort")
)
# The best of seven sets of values on Germany 2007 to 2012 and France 2003 to 2010.
_MODELS = {"model": {}, "short moves": {"movement.median_km": 50, "habitat.reach_km": 25}}
_BASELINES = {"distance": "distance", "quality": "quality × distance"}
_SCORES = ("AP", "Brier")
_KNOWN = {
    "Germany": {"distance": ("0.2775", "0.0364"), "quality": ("0.358", "0.0336")},
    "France": {"distance": ("0.3191", "0.0362"), "quality": ("0.2567", "0.0364")},
}
# From seeds 101 to 108: the mean of runs of 100 replicates, their pooled 800, and the runs' sd.
# France's small fits vary widely, so its means and sds are from seeds 101 to 132.
_OURS = {
    ("Germany", "model"): {
        "AP": ("0.303", "0.312", 0.013),
        "Brier": ("0.0361", "0.0358", 0.00021),
        "territories": ("97.0", "97.0", 0.63),
    },
    ("Germany", "short moves"): {
        "AP": ("0.323", "0.333", 0.0072),
        "Brier": ("0.0358", "0.0356", 0.00035),
        "territories": ("87.7", "87.7", 0.74),
    },
    ("France", "model"): {
        "AP": ("0.295", "0.335", 0.022),
        "Brier": ("0.0373", "0.0374", 0.0014),
        "wolves": ("262", "262", 87),
    },
    ("France", "short moves"): {
        "AP": ("0.341", "0.376", 0.012),
        "Brier": ("0.0367", "0.0367", 0.0015),
        "wolves": ("209", "209", 71),
    },
}
_COUNTED = {"territories": "territories (106 seen)", "wolves": "wolves (572 estimated)"}

SCENARIO = "alps"


def sections(options: Options) -> list[Section]:
    replicates, particles = options.size(100, 1000), max(options.size(50, 400), 10)
    changes = dict(options.changes)
    seed = changes.pop("seed", 1)
    germany = Run(partial(_germany, replicates, seed, changes), _GERMAN)
    france = Run(partial(_france, replicates, particles, seed, changes), [*_FRENCH, FRENCH_COUNTS])
    method = (
        f"{replicates:,} replicates. Only sites that were empty in the first year are scored: a "
        "higher average precision (AP) and a lower Brier score are better."
    )
    return [
        _section(
            "Germany",
            "2012 to 2018",
            f"{method} The baselines are exp(−d / 20 km) and quality × exp(−d / 50 km), with d to "
            "the nearest occupied site. Short moves are a median of 50 km and a reach of 25 km, "
            "chosen on earlier years. It needs the extra `maps`.",
            [germany] if has_gis() else [],
            options,
        ),
        _section(
            "France",
            "winters 2010 to 2017",
            "As for Germany, with the real culls, and rates fitted to the counts up to 2011.",
            [france],
            options,
        ),
    ]


def _section(country: str, years: str, method: str, runs: list[Run], options: Options) -> Section:
    checks = [
        Check(f"{country}, {words}: {score}", Figure(known, own=True), exact(name, score), runs)
        for name, words in _BASELINES.items()
        for score, known in zip(_SCORES, _KNOWN[country][name], strict=True)
    ]
    checks += [
        Check(
            f"{country}, {name}: {_COUNTED.get(measure, measure)}",
            Figure(pooled if options.full else single, se=sd, own=True),
            exact(name, measure),
            runs,
        )
        for name in _MODELS
        for measure, (single, pooled, sd) in _OURS[country, name].items()
    ]
    caption = "Each forecast's chances. Black cells were occupied at first, and red dots only last."
    plot = Plot(caption, _draw, runs)
    return Section(f"Spread in {country}, {years}", "a hindcast", method, checks, plot)


def _germany(replicates: int, seed: int, changes: Mapping[str, Any], *files: InputFile) -> Any:
    raster, classes, territories = files
    case = spread.germany(raster, classes, territories, 2012, 2018)
    return _scored(case, replicates, seed, changes)


def _france(
    replicates: int, particles: int, seed: int, changes: Mapping[str, Any], *files: InputFile
) -> Any:
    cells, detections, effort, counts = files
    case = spread.france(cells, detections, effort, counts, 2010, 2017)
    rates = spread.fitted_rates(counts, 2011, particles, seed)
    return _scored(case, replicates, seed, {**rates, **changes})


def _scored(case: spread.Case, replicates: int, seed: int, changes: Mapping[str, Any]) -> Any:
    found: dict[str, Any] = {name: {"chances": each} for name, each in case.baselines().items()}
    for name, own in _MODELS.items():
        occupied, census = case.simulate(replicates, seed, {**own, **changes})
        found[name] = {"chances": occupied.mean(axis=0), **census[list(_COUNTED)].mean()}
    for each in found.values():
        scored = each["chances"][case.scored], case.last[case.scored]
        each |= {"AP": average_precision(*scored), "Brier": brier_score(*scored)}
    return found | {"sites": case.table, "first": case.first, "new": case.last & case.scored}


def _draw(figure: "Drawing", found: Mapping[str, Any]) -> None:
    sites = sites_in(found["sites"])
    names = {name: name for name in _MODELS} | _BASELINES
    for axes, (name, words) in zip(figure.subplots(1, len(names)), names.items(), strict=True):
        drawn = draw_sites(axes, sites, found[name]["chances"], cmap="YlGnBu", vmin=0, vmax=1)
        draw_sites(axes, sites, np.where(found["first"], 1, np.nan), cmap="Greys", vmin=0, vmax=1)
        draw_borders(axes, sites, sites.regions)
        axes.plot(*sites.xy[found["new"]].T, ".", color="#D50000", markersize=2)
        axes.set_title(f"{words.capitalize()}\nAP {found[name]['AP']:.3f}", fontsize=10)
        draw_scale(axes)
    figure.colorbar(drawn, ax=figure.axes, shrink=0.6)
