"""The figures of a forecast."""

from math import ceil
from typing import TYPE_CHECKING, Any

import numpy as np

from .._report.panels import legend_below
from .pooled import MODELS, PACK, STATE_SPACE, Pooled
from .words import NAMES, plan_in_words

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_COLOURS = {PACK: "#0072B2", STATE_SPACE: "#D55E00", "trend": "#009E73", "last_value": "#CC79A7"}
PANELS_IN_A_ROW = 3


def fan(found: Pooled, plan: int, figure: "Figure") -> None:
    """The counts, the estimates and one plan's future, with a panel a model."""
    series, last = found.series, found.last_year
    words = plan_in_words(found.question.plans(series)[plan], last + 1)
    label = "Wolves" if series.unit == "wolves" else "Wolves (dots: packs × 5)"
    counts = series.counts * series.wolves_a_unit
    panels = figure.subplots(1, 2, sharey=True, sharex=True)
    for axes, model in zip(panels, MODELS, strict=True):
        past = found.population[found.population["model"] == model]
        band = {"color": _COLOURS[model], "linewidth": 0}
        axes.fill_between(past["year"], past["lower"], past["upper"], alpha=0.15, **band)
        axes.plot(past["year"], past["median"], color=_COLOURS[model], linewidth=1)
        paths = found.plans[model][plan]
        years = last + np.arange(len(paths))
        ends = np.quantile(paths, [0.05, 0.25, 0.5, 0.75, 0.95], axis=1)
        axes.fill_between(years, ends[0], ends[4], alpha=0.15, **band)
        axes.fill_between(years, ends[1], ends[3], alpha=0.3, **band)
        axes.plot(years, ends[2], color=_COLOURS[model], linewidth=2)
        axes.hlines(ends[2][0], last, years[-1], color="#555555", linestyle=":", linewidth=1)
        axes.plot(series.first_year + np.arange(len(counts)), counts, "o", color="#222222", ms=3.5)
        axes.set_title(NAMES[model].capitalize())
        _whole_years(axes)
    panels[0].set_ylim(bottom=0)
    panels[0].set_ylabel(label)
    figure.suptitle(f"With {words}"[:110], x=0.01, ha="left", fontsize=11)


def risk(found: Pooled, figure: "Figure") -> None:
    """The chance of decline against the quota."""
    axes, limit = figure.subplots(), 100 * found.question.risk
    for model, rows in found.risk.groupby("model", sort=False):
        colour, name = _COLOURS[str(model)], NAMES[str(model)].capitalize()
        axes.plot(
            rows["quota"], 100 * rows["chance_of_decline"], "o-", color=colour, ms=3, label=name
        )
        if model == PACK:
            ends = (100 * rows[f"{end}_island"].astype(float) for end in ("lowest", "highest"))
            axes.fill_between(rows["quota"], *ends, color=colour, alpha=0.15, linewidth=0)
    axes.axhline(
        limit, color="#555555", linestyle="--", linewidth=1, label=f"Your limit, {limit:g}%"
    )
    if found.advised is not None:
        axes.axvline(
            found.advised, color="#222222", linewidth=1, label=f"Advised, {found.advised:,}"
        )
    end = found.last_year + found.question.years
    axes.set(
        xlabel="Wolves removed a year", ylabel=f"Chance of decline by {end} (%)", ylim=(0, 102)
    )
    _whole_years(axes)
    axes.legend(loc="best")


def hindcasts(found: Pooled, ahead: int, figure: "Figure") -> None:
    """Each model's forecasts of the past from so many years before, over the counts."""
    each = found.hindcasts[found.hindcasts["year"] - found.hindcasts["origin"] == ahead]
    panels = figure.subplots(1, len(NAMES), sharey=True, sharex=True)
    for axes, model in zip(panels, NAMES, strict=True):
        rows = each[each["model"] == model]
        axes.vlines(
            rows["year"], rows["lower"], rows["upper"], color=_COLOURS[model], alpha=0.4, lw=3
        )
        axes.plot(rows["year"], rows["median"], "_", color=_COLOURS[model])
        axes.plot(rows["year"], rows["count"], "o", color="#222222", ms=3)
        axes.set_title(NAMES[model].capitalize())
        _whole_years(axes, 4)
    panels[0].set_ylim(0, min(each["upper"].max() * 1.05, 3 * each["count"].max()) + 1)
    panels[0].set_ylabel(found.series.unit.capitalize())


def posteriors(found: Pooled, figure: "Figure") -> None:
    """A panel for each fitted value, with its prior."""
    draws = found.priors.draws
    panels = figure.subplots(ceil(len(draws) / PANELS_IN_A_ROW), PANELS_IN_A_ROW, squeeze=False)
    shares = (np.arange(1000) + 0.5) / 1000
    for axes, (key, draw) in zip(panels.flat, draws.items(), strict=False):
        prior, fitted = np.array([draw.quantile(share) for share in shares]), found.values[key]
        low, high = min(prior[2], fitted.min()), max(prior[-3], fitted.max())
        is_wide = low > 0 and high > 8 * low
        edges = (np.geomspace if is_wide else np.linspace)(low, high + 1e-9, 21)
        styles: list[dict[str, Any]] = [
            {"color": "#bbbbbb", "label": "Prior"},
            {"color": _COLOURS[PACK], "histtype": "step", "linewidth": 1.8, "label": "Fitted"},
        ]
        for values, style in zip((prior, fitted), styles, strict=True):
            axes.hist(values, edges, weights=np.full(len(values), 1 / len(values)), **style)
        if is_wide:
            axes.set_xscale("log")
            ticks = [float(f"{tick:.1g}") for tick in np.geomspace(low, high, 4)]
            axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
            axes.minorticks_off()
        axes.set(title=key, yticks=[])
    for axes in panels.flat[len(draws) :]:
        axes.set_visible(False)
    legend_below(figure, 2)


def _whole_years(axes: "Axes", most: int = 8) -> None:
    from matplotlib.ticker import MaxNLocator

    axes.xaxis.set_major_locator(MaxNLocator(most, integer=True, steps=[1, 2, 5, 10]))
