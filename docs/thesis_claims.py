"""Recomputes the estimates behind the thesis's five claims in hybridisation.md.

Usage: python thesis_claims.py FOLDER. Runs that FOLDER holds already are read, not repeated.
"""

import sys
from itertools import pairwise
from pathlib import Path

import pandas as pd
from scipy import stats

import wolfabm

MANAGED = ("cull_random", "cull_breeders", "sterilise_random", "sterilise_breeders")
STRATEGIES = ("no_management", *MANAGED)
MATING = ("random", "assortative")
IMMIGRANTS = {"pure": ("[1, 1]", 600), "admixed": ("[0.5, 0.9375]", 60)}


def prevalence(folder: Path, immigrants: str) -> dict[tuple[str, str], pd.DataFrame]:
    """For each strategy and kind of mating, a row a replicate and a column a year."""
    ancestry, replicates = IMMIGRANTS[immigrants]
    labels = {
        (strategy, mating): f"{strategy} / immigration.ancestry={ancestry} / mating.choice={mating}"
        for strategy in STRATEGIES
        for mating in MATING
    }
    out = folder / immigrants
    if not (out / "summary.csv").exists():
        options = {"variants": labels.values(), "replicates": replicates, "progress": True}
        wolfabm.run("apennines-management", out=out, report=False, **options)
    rows = wolfabm.load(out).select(["prevalence"])
    wide = rows.pivot(index=["variant", "replicate"], columns="year", values="prevalence")
    return {key: wide.loc[label] for key, label in labels.items()}


def show(what: str, values: pd.Series) -> None:
    interval = stats.ttest_1samp(values, 0).confidence_interval()
    print(f"  {what:<58}{values.mean():7.3f} ({interval.low:.3f} to {interval.high:.3f})")


def main(folder: Path) -> None:
    pure, admixed = prevalence(folder, "pure"), prevalence(folder, "admixed")
    for mating in MATING:
        print(f"\n{mating} mating")
        unmanaged = pure["no_management", mating]
        end = {strategy: pure[strategy, mating][30] for strategy in STRATEGIES}
        show("1. year 30", unmanaged[30])
        for year in (0, 15):
            show(f"1. year 30 - year {year}", unmanaged[30] - unmanaged[year])
        for strategy in MANAGED:
            show(f"2. {strategy} - no_management", end[strategy] - end["no_management"])
        for strategy in STRATEGIES:
            years = admixed[strategy, mating]
            show(f"3. {strategy}, year 30", years[30])
            for start, stop in pairwise((0, 5, 15, 30)):
                show(f"3. {strategy}, year {stop} - year {start}", years[stop] - years[start])
        gain = {how: end[f"{how}_breeders"] - end[f"{how}_random"] for how in ("cull", "sterilise")}
        for how, difference in gain.items():
            show(f"4. {how}_breeders - {how}_random", difference)
        show("4. that for sterilisation - that for culling", gain["sterilise"] - gain["cull"])
        show("5. sterilise_random - cull_random", end["sterilise_random"] - end["cull_random"])
        for rival in MANAGED[:2]:
            show(f"5. sterilise_breeders - {rival}", end["sterilise_breeders"] - end[rival])


if __name__ == "__main__":
    main(Path(sys.argv[1]))
