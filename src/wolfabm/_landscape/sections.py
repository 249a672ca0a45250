"""The report's sections on where the packs are, and on regions."""

from collections.abc import Iterator, Mapping
from fnmatch import fnmatch
from functools import partial
from math import sqrt
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from .._core.intervals import Z_95
from .._core.outputs import Analysis, Chart
from .._core.wording import percent
from .._errors import how_to_install
from .charts import difference_maps, region_panels, share_maps
from .geopackage import geopackage
from .gis_libraries import has_gis
from .tables import MAP, MOVES, OCCUPANCY, PRESENCE, REGIONS, Occupancy, occupancies

if TYPE_CHECKING:
    from .._run.results.results import Results

ASSUMED = (
    "The map's rules are assumptions of wolfabm: no paper gives them. In hindcasts for Germany and "
    "France its maps barely beat, or lose to, plain distance from the known packs. Use them to "
    "compare strategies, not to predict single sites, and vary habitat.reach_km before you rely "
    "on a result."
)
_MOST_MAPPED, _MOST_REGIONS_DRAWN, _MOST_LINES, _MOST_FINDINGS = 6, 16, 10, 4


def place_sections(results: "Results") -> list[Analysis]:
    """Empty for a run with neither a map nor regions."""
    given = {k for label in results.variants for k in results.parameters(label)}
    if not any(key == "habitat.sites" or fnmatch(key, "regions.*.*") for key in given):
        return []
    first_years = {
        label: year if isinstance(year := results.parameters(label).get("start_year"), int) else 0
        for label in results.variants
    }
    sections = []
    site_map, presence = _stored(results, MAP, "cell_km"), _stored(results, PRESENCE, "packs")
    if site_map is not None and presence is not None:
        sections.append(_occupancy(results, occupancies(site_map, presence), first_years))
    if (regions := _stored(results, REGIONS, "moved_in")) is not None:
        sections.append(_regions(regions, first_years))
        if (moves := _stored(results, MOVES, "from_region")) is not None and len(moves):
            sections.append(_moves(moves, regions))
    return sections


def _stored(results: "Results", name: str, column: str) -> pd.DataFrame | None:
    """The table, if it has this column. In a folder of release 1.1 it can be a step's own."""
    table = results.table(name) if name in results.table_names else None
    return table if table is not None and column in table else None


def _occupancy(
    results: "Results", variants: Mapping[str, Occupancy], first_years: Mapping[str, int]
) -> Analysis:
    name = OCCUPANCY if _stored(results, OCCUPANCY, "replicate") is None else "site_occupancy"
    table = pd.concat(
        [_rows(label, shares, first_years[label]) for label, shares in variants.items()],
        ignore_index=True,
    )
    shown = pd.DataFrame(
        [
            (
                label,
                _year(first_years[label], len(v.packs) - 1),
                int(v.sites.territory.sum()),
                v.packs[-1].sum(),
                *(int((v.packs[-1] >= least).sum()) for least in (0.5, 0.1)),
            )
            for label, v in variants.items()
        ],
        columns=["Variant", "In", "Territories", "Mean held", "Likely", "Possible"],
    )
    export = (
        f"{name}.gpkg has the same shares for QGIS, with a layer a variant."
        if has_gis()
        else "For a GeoPackage, install the extra for maps and run wolfabm report on this folder. "
        + how_to_install("maps")
    )
    about = (
        "A site's chance is the share of replicates in which a pack or a lone settler holds it. "
        f"In the table, likely sites have a chance of at least 50%, and possible ones of at "
        f"least 10%. {export}"
    )
    return Analysis(
        name,
        "Where the packs are",
        [about],
        table,
        list(_maps(variants, first_years, results.reference)),
        shown,
        [ASSUMED],
        files={f"{name}.gpkg": partial(geopackage, variants, first_years)} if has_gis() else {},
    )


def _rows(label: str, shares: Occupancy, first_year: int) -> pd.DataFrame:
    years, sites = shares.packs.shape
    year = np.repeat(np.arange(years), sites)
    columns = {"variant": label, "year": year}
    columns |= {"calendar_year": year + first_year} if first_year else {}
    columns |= {"site": np.tile(np.array(shares.sites.ids, dtype=object), years)}
    values = {"pack_share": shares.packs.ravel(), "wolf_share": shares.wolves.ravel()}
    return pd.DataFrame(columns | values)


def _year(first_year: int, year: int) -> str:
    return str(first_year + year) if first_year else f"Year {year}"


def _maps(
    variants: Mapping[str, Occupancy], first_years: Mapping[str, int], reference: str
) -> Iterator[Chart]:
    reference = reference if reference in variants else next(iter(variants))
    labels = sorted(variants, key=lambda label: label != reference)[:_MOST_MAPPED]
    base, differences = variants[reference], {}
    last = len(base.packs) - 1
    for label in labels:
        shares = variants[label]
        years = sorted({round(part * (len(shares.packs) - 1) / 3) for part in range(4)})
        named = f" · {label}" if len(variants) > 1 else ""
        panels = {_year(first_years[label], year) + named: shares.packs[year] for year in years}
        whose = f", in {label}" if len(variants) > 1 else ""
        caption = f"The chance that each site is held{whose}. Grey sites are no territories."
        if (shares.sites.resistance > 1).any():
            caption += " The darker ones are barriers."
        is_alike = np.array_equal(shares.sites.xy, base.sites.xy) and len(shares.packs) == last + 1
        if label != reference and is_alike:
            differences[label] = shares.packs[last] - base.packs[last]
        yield share_maps(caption, shares.sites, panels)
    if differences:
        fewest = min(variants[label].replicates for label in labels)
        noise = min(Z_95 * sqrt(0.5 / fewest), 1)
        more = f" Only the first {_MOST_MAPPED} variants are mapped." * (
            len(variants) > len(labels)
        )
        yield difference_maps(
            f"Each variant's chance that a site is held, less that of {reference}, in "
            f"{_year(first_years[reference], last).lower()}. With {fewest:,} replicates, chance "
            f"alone often gives one site a difference of up to {noise:.2f}"
            f", so read patterns, not single sites.{more}",
            base.sites,
            differences,
        )


def _regions(regions: pd.DataFrame, first_years: Mapping[str, int]) -> Analysis:
    groups = regions.groupby(["variant", "region", "year"], sort=False)
    wolves = groups["wolves"]
    summary = pd.DataFrame(
        {
            "mean": wolves.mean(),
            "lower": wolves.quantile(0.025),
            "upper": wolves.quantile(0.975),
            **{name: groups[name].mean() for name in ("packs", "no_pairs", "culled")},
        }
    ).reset_index()
    by_place = summary.groupby(["variant", "region"], sort=False)
    last = summary.assign(culled=by_place["culled"].transform("sum"))
    last = last[last["year"] == by_place["year"].transform("max")]
    shown = pd.DataFrame(
        {
            "Variant": last["variant"],
            "Region": last["region"],
            "Wolves": last["mean"],
            "95% of replicates": [
                f"{low:,.0f} to {high:,.0f}" for low, high in last[["lower", "upper"]].to_numpy()
            ],
            "Packs": last["packs"],
            "No breeding pair": list(map(percent, last["no_pairs"])),
            **({"Culled in all years": last["culled"]} if last["culled"].any() else {}),
        }
    )
    sizes = summary.groupby("region", sort=False)["mean"].max()
    largest = sizes.nlargest(_MOST_REGIONS_DRAWN).index
    labels = summary["variant"].unique()[:_MOST_LINES]
    drawn = summary[summary["region"].isin(largest) & summary["variant"].isin(labels)]
    drawn = drawn.assign(year=drawn["year"] + drawn["variant"].map(first_years))
    which = "each region" if len(largest) == len(sizes) else f"the {len(largest)} largest regions"
    bands = ", with 95% of the replicates" if len(labels) <= 3 else ""
    about = (
        "Means over the replicates in the last year. regions.csv has the whole census by region. "
        "How wolves move between regions is an assumption, and results depend on it."
    )
    chart = region_panels(f"The mean number of wolves in {which}{bands}.", drawn)
    return Analysis("by_region", "Regions", [about], None, [chart], shown, _largest(last))


def _largest(last: pd.DataFrame) -> list[str]:
    findings = []
    for label, rows in list(last.groupby("variant", sort=False))[:_MOST_FINDINGS]:
        top = rows.nlargest(_MOST_FINDINGS, "mean")
        parts = [f"{n:,.0f} in {name}" for name, n in zip(top["region"], top["mean"], strict=True)]
        whose = f" in {label}" if last["variant"].nunique() > 1 else ""
        rest = f", and fewer in each of {len(rows) - len(top)} more" * (len(rows) > len(top))
        findings.append(f"Mean wolves in the last year{whose}: {', '.join(parts)}{rest}.")
    return findings


def _moves(moves: pd.DataFrame, regions: pd.DataFrame) -> Analysis:
    runs = regions.groupby("variant")
    years = runs["replicate"].nunique() * runs["year"].max()
    flows = moves.groupby(["variant", "from_region", "to_region"])["wolves"].sum().reset_index()
    flows["wolves"] /= flows["variant"].map(years)
    order = {label: at for at, label in enumerate(regions["variant"].unique())}
    flows = flows.sort_values("wolves", ascending=False, kind="stable")
    shown = flows.groupby("variant").head(10)
    shown = shown.sort_values("variant", key=lambda labels: labels.map(order), kind="stable")
    shown.columns = pd.Index(["Variant", "From", "To", "Wolves a year"])
    about = (
        "Each variant's largest flows: dispersers, and wolves that join or found a pack across a "
        f"border. {MOVES}.csv has them all."
    )
    return Analysis("between_regions", "Moves between regions", [about], shown=shown)
