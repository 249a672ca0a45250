"""The report's sections on what a panel can detect."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ..._core.outputs import Chart
from ..._core.wording import percent
from ..._report.page import Section
from ..._report.panels import panel_grid
from ..panel import Recipe
from ..rules import HYBRID, PURE, UNCLASSED, Rule
from .aims import Need
from .options import Testing
from .power import Trial

if TYPE_CHECKING:
    from matplotlib.figure import Figure

COLOURS = {HYBRID: "#D55E00", UNCLASSED: "#BBBBBB", PURE: "#0072B2"}
_MANY_MISTAKES = 0.05
_CLASSES = (
    "F1 is wolf × dog, and F2 is F1 × F1. BC1, the first backcross, is F1 × wolf; BC2 is BC1 × "
    "wolf, and so on. No rule tells a dog from a hybrid."
)


def power_section(trial: Trial, recipe: Recipe, testing: Testing) -> Section:
    """Its table is power.csv."""
    rules, table = testing.rules, trial.table(testing.rules)
    shown = pd.DataFrame(
        [
            [f"Rule {rule.name}", called, *(percent(trial.share(c, rule, called)) for c in trial.q)]
            for rule in rules
            for called in (HYBRID, UNCLASSED, PURE)
            if called != UNCLASSED or rule.thresholds[1:] or table[UNCLASSED].iloc[0] > 0
        ],
        columns=["Rule", "Classed as", *trial.q],
    )
    method = (
        f"{trial.animals:,} unrelated animals of each class were simulated on the dog's 38 "
        f"chromosomes, and genotyped with {testing.protocol}. A share has a standard error of up "
        f"to {100 * table['hybrid_se'].max():.1f} points. {_CLASSES}"
    )
    caption = "What each rule makes of simulated animals whose class is known."
    return Section(
        "power",
        "What the panel can detect",
        [method, _frequencies(trial, recipe, rules[0])],
        table,
        [Chart(caption, partial(_draw_power, trial, rules), 3.0 * ((len(rules) + 1) // 2))],
        shown,
        [_finding(trial, rule) for rule in rules],
        warnings=[
            f"Rule {rule.name} does not suit this panel: it calls "
            f"{percent(trial.share('wolf', rule))} of pure wolves hybrids. Choose a lower "
            "threshold with --rule, or use more markers."
            for rule in rules
            if trial.share("wolf", rule) > _MANY_MISTAKES
        ],
    )


def _finding(trial: Trial, rule: Rule) -> str:
    found = ", ".join(f"{percent(trial.share(c, rule))} of {c}" for c in ("F1", "BC1", "BC2"))
    unclassed = trial.share("wolf", rule, UNCLASSED)
    return (
        f"Rule {rule.name} ({rule}) finds {found} and {percent(trial.share('BC3', rule))} of BC3. "
        f"It calls {percent(trial.share('wolf', rule))} of pure wolves hybrids"
        + (f", and leaves {percent(unclassed)} of them unclassed." if unclassed else ".")
    )


def _frequencies(trial: Trial, recipe: Recipe, rule: Rule) -> str:
    if recipe.counts is not None:
        return (
            "Their alleles were drawn from the reference animals, and each was left out of its "
            "reference when q was worked out. The shares hold for wolves and dogs like the "
            "references, with no missing genotypes but those that error makes."
        )
    wolves, dogs = recipe.references
    drawn = f"The references are {wolves:,} wolves and {dogs:,} dogs drawn from the frequencies."
    if recipe.loci is not None:
        return f"{drawn} The frequencies are taken as exact, which flatters those of few animals."
    spread = trial.spread("BC2", rule)
    return (
        f"The markers are synthetic, and the shares are means over {len(trial.q['wolf'])} such "
        f"panels. {drawn} A real panel may do better or worse, above all one chosen for the purpose"
    ) + (
        "."
        if np.isnan(spread)
        else f": even among these, the share of BC2 that rule {rule.name} finds has a standard "
        f"deviation of {100 * spread:.0f} points."
    )


def needs_section(
    needs: Sequence[Need], table: pd.DataFrame, recipe: Recipe, mistakes: float
) -> Section:
    """Its table is markers.csv."""
    kind = "synthetic markers" if recipe.loci is None else "markers drawn from the panel's own"
    method = (
        f"Panels of other sizes were tried, of {kind}, spread over the chromosomes. An aim is met "
        f"if at most {100 * mistakes:g}% of pure wolves are called hybrids too. The number is "
        "rough, and most so where the curve is flat. Markers chosen for telling wolves from dogs "
        "would do with fewer."
    )
    rules = list(dict.fromkeys(need.rule for need in needs))
    caption = "The share of each class that is called hybrid. Crosses mark where an aim is met."
    return Section(
        "markers",
        "How many markers an aim needs",
        [method],
        table,
        [Chart(caption, partial(_draw_curves, table, needs, rules), 3.4 * ((len(rules) + 1) // 2))],
        pd.DataFrame(),
        [_need_in_words(need, table) for need in needs],
    )


def _need_in_words(need: Need, table: pd.DataFrame) -> str:
    aim = f"To find {100 * need.aim:g}% of {need.name}, rule {need.rule.name}"
    size = need.markers or table["markers"].max()
    rows = table[(table["markers"] == size) & (table["rule"] == need.rule.name)]
    shares = rows.set_index("class")[HYBRID]
    result = f"{percent(shares[need.name])}, and call {percent(shares['wolf'])} of wolves hybrids"
    if need.markers:
        return f"{aim} needs about {size:,} marker{'s' * (size > 1)}. They find {result}."
    limit = (
        f" Only {percent(need.ceiling)} of {need.name} truly have an ancestry below "
        f"{need.rule.thresholds[0]:g}, so more markers will not do: it takes a higher threshold."
    )
    too_high = need.ceiling < need.aim
    return f"{aim} falls short with {size:,} markers. They find {result}.{limit * too_high}"


def rule_axes(figure: "Figure", rules: Sequence[Rule]) -> list:
    """A titled panel for each rule, two abreast."""
    grid = panel_grid(figure, len(rules), 2, sharey=True)
    for axes, rule in zip(grid, rules, strict=True):
        axes.set_title(f"Rule {rule.name}")
        axes.yaxis.set_major_formatter(lambda value, _: f"{value:.0%}")
    return grid


def _draw_power(trial: Trial, rules: Sequence[Rule], figure: "Figure") -> None:
    for axes, rule in zip(rule_axes(figure, rules), rules, strict=True):
        below = np.zeros(len(trial.q))
        for called, colour in COLOURS.items():
            shares = np.array([trial.share(name, rule, called) for name in trial.q])
            axes.bar(list(trial.q), shares, bottom=below, color=colour, label=f"classed {called}")
            below += shares
        axes.set(xlabel="True class", ylim=(0, 1))
        axes.grid(False)
    handles, labels = axes.get_legend_handles_labels()
    labels = [label.replace(f"classed {UNCLASSED}", UNCLASSED) for label in labels]
    figure.legend(handles[::-1], labels[::-1], loc="outside right center")


def _draw_curves(
    table: pd.DataFrame, needs: Sequence[Need], rules: Sequence[Rule], figure: "Figure"
) -> None:
    for axes, rule in zip(rule_axes(figure, rules), rules, strict=True):
        for name, rows in table[table["rule"] == rule.name].groupby("class", sort=False):
            axes.plot(rows["markers"], rows[HYBRID], marker=".", label=name)
        for need in needs:
            if need.rule == rule and need.markers:
                axes.plot(need.markers, need.aim, "k+", markersize=14)
        axes.set(xscale="log", xlabel="Markers", ylim=(-0.02, 1.02))
        axes.xaxis.set_major_formatter(lambda value, _: f"{value:,.0f}")
        axes.xaxis.set_minor_formatter("")
        sizes = table["markers"]
        ticks = [2**power for power in range(20) if sizes.min() <= 2**power <= sizes.max()]
        axes.set_xticks(ticks[:: 1 + len(ticks) // 9])
    figure.legend(*axes.get_legend_handles_labels(), loc="outside right center")
