"""The effect of removal on the hybrid index, and which choices matter most to it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import compress
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from wolfabm import Analysis, Chart, Results

from .errors import share_with_error, with_errors
from .strategies import inputs_of, pond_codes, removal_steps

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_TITLE = "The effect of removing hybrids"
_COLLAPSED_BELOW = 0.25
_NOTABLE_RISK = 0.1
_MOST_NAMED = 5
_WORDS = {
    "start.hybrid_share": "starting share of hybrids",
    "pond.hydroperiod": "hydroperiod",
    "removal.threshold": "removal threshold",
    "removal.detection_limit": "detection limit",
    "removal.capture": "capture chance",
    "removal.screened": "number screened",
    "removal.to_year": "years of removal",
}


@dataclass(frozen=True)
class _Comparison:
    """Columns with an entry a run. Its methods take positions, so that runs can be resampled."""

    pond: np.ndarray
    managed: np.ndarray
    extinct: np.ndarray
    his: np.ndarray

    def changes(self, rows: np.ndarray) -> np.ndarray:
        """Percentage change against the mean of unmanaged runs. NaN where there is none."""
        controls = rows[~self.managed[rows] & ~self.extinct[rows]]
        count = partial(np.bincount, self.pond[controls], minlength=self.pond.max() + 1)
        with np.errstate(invalid="ignore", divide="ignore"):
            baseline = count(weights=self.his[controls]) / count()
            change = 100 * (self.his[rows] / baseline[self.pond[rows]] - 1)
        counts = self.managed[rows] & ~self.extinct[rows] & np.isfinite(change)
        return np.where(counts, change, np.nan)

    def effect(self, chosen: np.ndarray, rows: np.ndarray) -> tuple[float, float, float]:
        changes = self.changes(rows)[chosen[rows]]
        changes = changes[~np.isnan(changes)]
        return changes.mean(), (changes < 0).mean(), self.extinct[rows][chosen[rows]].mean()

    def slopes(self, design: np.ndarray, rows: np.ndarray) -> np.ndarray:
        changes = self.changes(rows)
        used = ~np.isnan(changes)
        fit, _, rank, _ = np.linalg.lstsq(design[rows[used]], changes[used], rcond=1e-9)
        return fit[1:] if rank == len(fit) else np.full(len(fit) - 1, np.nan)


def analyse_removal(results: Results, runs: pd.DataFrame) -> Iterator[Analysis]:
    labels = [label for label in results.variants if removal_steps(results, label)]
    if not labels:
        return
    comparison = _Comparison(
        pond_codes(results, runs),
        runs["variant"].isin(labels).to_numpy(),
        runs["extinct"].to_numpy(bool),
        runs["adult_his"].to_numpy(float),
    )
    changes = comparison.changes(np.arange(len(runs)))
    compared = ~np.isnan(changes)
    if not compared.any():
        advice = (
            "No surviving managed run has a surviving unmanaged run of the same pond to be "
            'compared with. Run more replicates, and a variant with without = ["removal"].'
        )
        yield Analysis("removal", _TITLE, [advice], findings=_losses(comparison, runs))
        return
    yield _effects(comparison, runs, changes, labels)
    inputs = inputs_of(results, runs[compared]).dropna(axis="columns")
    if (varies := inputs.nunique() > 1).any():
        yield _ranking(comparison, runs, inputs.loc[:, varies])


def _effects(
    comparison: _Comparison, runs: pd.DataFrame, changes: np.ndarray, labels: list[str]
) -> Analysis:
    groups = [("all", comparison.managed)]
    if len(labels) > 1:
        groups += [(label, (runs["variant"] == label).to_numpy()) for label in labels]
    rows = []
    for label, chosen in groups:
        row: dict[str, Any] = {"group": label, "runs": chosen.sum()}
        row["compared"] = np.isfinite(changes[chosen]).sum()
        found = with_errors(partial(comparison.effect, chosen), runs["replicate"])
        for name, value, error in zip(("change", "lowered", "extinct"), *found, strict=True):
            row |= {name: value, f"{name}_se": error}
        rows.append(row)
    table, overall = pd.DataFrame(rows), rows[0]
    shown = {
        "Managed variants": table["group"],
        "Runs": table["runs"],
        "Compared": table["compared"],
    }
    shown["Mean change"] = (table["change"] / 100).combine(
        table["change_se"] / 100, share_with_error
    )
    for name in ("lowered", "extinct"):
        shown[name.capitalize()] = table[name].combine(table[f"{name}_se"], share_with_error)
    method = (
        "A run's effect is the percentage change in its adults' final hybrid index, against "
        "the mean of unmanaged runs with the same hydroperiod and starting share. Extinct runs are "
        f"left out: {overall['extinct']:.1%} of the managed and "
        f"{comparison.extinct[~comparison.managed].mean():.1%} of the unmanaged. Figures after ± "
        "are standard errors, from resampling replicates."
    )
    which = "surviving runs"
    if overall["compared"] < overall["runs"]:
        which += f" ({overall['compared']:,} of {overall['runs']:,} can be compared)"
    error = "" if np.isnan(overall["change_se"]) else f" (se {overall['change_se']:.1f})"
    findings = [
        *_losses(comparison, runs),
        f"Removal lowers the hybrid index in {overall['lowered']:.0%} of {which}. "
        f"The mean change is {overall['change']:+.0f}%{error}.",
    ]
    chart = Chart("The effect in each managed run.", partial(_draw_changes, changes), 2.8)
    return Analysis("removal", _TITLE, [method], table, [chart], pd.DataFrame(shown), findings)


def _losses(comparison: _Comparison, runs: pd.DataFrame) -> list[str]:
    """The variants that collapse markedly more often than the same ponds do if left alone."""

    def if_unmanaged(values: pd.Series) -> pd.Series:
        return values.mask(comparison.managed).groupby(comparison.pond).transform("mean")

    adults = runs["stable_adults"].astype(float)
    lost = (comparison.extinct | (adults < _COLLAPSED_BELOW * if_unmanaged(adults))).astype(float)
    both = pd.DataFrame({"ours": lost, "usual": if_unmanaged(lost)})[comparison.managed].dropna()
    shares = both.groupby(runs["variant"]).mean().query(f"ours >= usual + {_NOTABLE_RISK}")
    named = [
        f"{label} ({row['ours']:.0%} of runs, against {row['usual']:.0%})"
        for label, row in shares.nlargest(_MOST_NAMED, "ours").iterrows()
    ]
    more = f" and {len(shares) - len(named)} more" * (len(shares) > len(named))
    return [
        f"The population collapses more often with removal than without: {', '.join(named)}{more}. "
        "Such a run dies out, or keeps under a quarter of the adults of unmanaged runs."
    ] * bool(named)


def _ranking(comparison: _Comparison, runs: pd.DataFrame, inputs: pd.DataFrame) -> Analysis:
    title = "Which choices matter most"
    standardised = ((inputs - inputs.mean()) / inputs.std()).reindex(runs.index)
    design = np.column_stack([np.ones(len(runs)), standardised])
    slopes, errors = with_errors(partial(comparison.slopes, design), runs["replicate"])
    if np.isnan(slopes).any():
        advice = (
            "The runs are too few, or their inputs vary together, so their effects cannot be told "
            "apart. Run more replicates, with the inputs drawn or on a grid."
        )
        return Analysis("removal-ranking", title, [advice])
    table = pd.DataFrame({"input": inputs.columns, "slope": slopes, "slope_se": errors})
    table["input_sd"] = inputs.std().to_numpy()
    table = table.sort_values("slope", key=abs, ascending=False, ignore_index=True)
    table.insert(0, "rank", table.index + 1)
    words = [_WORDS.get(key, key) for key in table["input"]]
    method = (
        "The effect is regressed on all inputs that vary, each standardised. A slope is the "
        "percentage points of effect for a rise of one standard deviation in its input, so the "
        "ranking depends on the ranges tried. A negative slope means that more of it helps. Inputs "
        "whose slopes are within two standard errors in size may swap places with more replicates."
    )
    shown = pd.DataFrame(
        {"Input": words, "Slope": table["slope"], "Standard error": table["slope_se"]}
    )
    chart = Chart("Slopes, with two standard errors.", partial(_draw_slopes, table, words), 3.0)
    is_clear = table["slope"].abs() > 2 * table["slope_se"]
    clear, unclear = (list(compress(words, chosen)) for chosen in (is_clear, ~is_clear))
    finding = " ".join(
        f"{start}: {', '.join(names)}."
        for start, names in (
            ("From most to least effect on removal's success in surviving runs", clear),
            ("These runs show no clear effect of", unclear),
        )
        if names
    )
    return Analysis("removal-ranking", title, [method], table, [chart], shown, [finding])


def _draw_changes(changes: np.ndarray, figure: "Figure") -> None:
    axes = figure.subplots()
    axes.hist(changes[~np.isnan(changes)], bins=40)
    axes.axvline(0, color="#222222", linewidth=1)
    axes.set(xlabel="Change in the hybrid index of adults (%)", ylabel="Runs")


def _draw_slopes(table: pd.DataFrame, words: list[str], figure: "Figure") -> None:
    axes = figure.subplots()
    colours = ["C0" if slope < 0 else "C1" for slope in table["slope"]]
    axes.barh(words, table["slope"], xerr=2 * table["slope_se"].fillna(0), color=colours)
    axes.axvline(0, color="#222222", linewidth=1)
    axes.invert_yaxis()
    axes.set(xlabel="Percentage points of hybrid index, for one standard deviation more")
