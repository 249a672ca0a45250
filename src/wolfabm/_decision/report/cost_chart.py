"""Effect against cost, and the options that no other beats on both."""

from collections.abc import Sequence
from math import ceil
from textwrap import fill
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._core.intervals import wilson
from ..._core.outputs import Chart
from ..._core.wording import capital
from ..._report.panels import panel_grid
from ..._run.results.paired import PairedDifferences
from ..ranking import MET, SAFEST, Option, Strategy
from .answer import Answer
from .words import setting_text, when

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_PANELS = 6
_MOST_NAMED = 12


def cost_chart(answer: Answer) -> Chart | None:
    decision = answer.decision
    if not decision.cost_column or answer.is_single or not (effect := _Effect(answer)).label:
        return None
    settings = list(decision.settings)[:_MOST_PANELS]
    down = ceil(len(settings) / 2)

    def draw(figure: "Figure") -> None:
        panels = panel_grid(figure, len(settings), 2, sharey=True)
        keys: dict[str, Any] = {}
        for axes, setting in zip(panels, settings, strict=True):
            keys |= _cost_panel(
                axes, answer, effect, decision.strategies(decision.settings[setting])
            )
            axes.set_title(fill(capital(setting_text(setting)), 55), fontsize=9)
        figure.legend(keys.values(), keys, loc="outside right upper", fontsize=8.5)
        figure.supylabel(fill(effect.label, 44 * down), fontsize=10)

    caption = (
        "Effect against mean total cost, with 95% intervals. A ring marks an option that no other "
        "beats on both, by the estimates."
    )
    caption += " A cross is ruled out by a collapse, and gets no ring." * any(
        option.collapses for option in decision.options.values()
    )
    caption += " Only a filled dot meets every aim." * bool(decision.aims)
    return Chart(caption, draw, 0.5 + 3.2 * down)


def unbeaten(answer: Answer, options: Sequence[Option]) -> set[str]:
    """The labels of those that no other beats on both effect and cost."""
    effect, fit = _Effect(answer), [option for option in options if not option.collapses]
    points = [(answer.decision.cost(o).mean(), effect.loss(o), o.label) for o in fit]
    front, best = set(), (np.inf, np.inf)
    for cost, loss, label in sorted(points) if effect.label else ():
        if loss < best[1] or (np.isfinite(loss) and (cost, loss) == best):
            front.add(label)
            best = (cost, loss)
    return front


class _Effect:
    """With aims, the chance that all of them hold at once; else what the options are ranked by."""

    def __init__(self, answer: Answer) -> None:
        aims, words = answer.decision.aims, answer.words
        self._objective = objective = SAFEST if aims else answer.decision.objective
        self.is_share = bool(aims or (objective and words.is_share(objective.name)))
        self.label = "Chance that all aims hold" if aims else ""
        if objective and not aims:
            self.label = f"{words.label(objective.name)} in {when(answer.variant)}"

    def loss(self, option: Option) -> float:
        return self._objective.loss(option) if self._objective else np.inf

    def estimate(self, option: Option) -> tuple[float, float, float]:
        assert self._objective is not None
        values = self._objective.values(option)
        if self._objective.kind == "chance":
            return values.mean(), *wilson(values.mean(), len(values))
        return _mean_with_interval(values)


def _mean_with_interval(values: np.ndarray) -> tuple[float, float, float]:
    found = PairedDifferences(values[:, None], np.zeros((len(values), 1)), np.array([False]))
    return found.difference[0], found.lower[0], found.upper[0]


def _cost_panel(
    axes: "Axes", answer: Answer, effect: _Effect, strategies: list[Strategy]
) -> dict[str, Any]:
    from matplotlib.ticker import PercentFormatter

    decision = answer.decision
    front = unbeaten(answer, [strategy.options[0] for strategy in strategies])
    keys = {}
    for position, strategy in enumerate(decision.rank(strategies)):
        (option, *_), is_named = strategy.options, position < _MOST_NAMED
        (x, *x_ends), (y, *y_ends) = (
            _mean_with_interval(decision.cost(option)),
            effect.estimate(option),
        )
        order = [each.name for each in decision.ranked]
        colour = f"C{order.index(strategy.name)}" if is_named and strategy.name in order else "0.7"
        axes.plot(x_ends, [y, y], [x, x], y_ends, color=colour, linewidth=1)
        face = colour if option.standing == MET else "white"
        marker = "X" if option.collapses else "o"
        (dot,) = axes.plot(x, y, marker, color=colour, markerfacecolor=face, markersize=7)
        if option.label in front:
            axes.plot(x, y, "o", color="#222222", markerfacecolor="none", markersize=15)
        if is_named:
            keys[f" {answer.marked(strategy)}"] = dot
    axes.set_xlabel(decision.record.columns[str(decision.cost_column)].label + ", over all years")
    axes.xaxis.set_major_formatter("{x:,.10g}")
    axes.locator_params(axis="x", nbins=5)
    if effect.is_share:
        axes.yaxis.set_major_formatter(PercentFormatter(1))
    return keys
