"""The comparison's charts: differences with their intervals, and effect against effort."""

from math import ceil
from textwrap import fill
from typing import TYPE_CHECKING, Any

from ..._core.outputs import Chart
from ..._report.panels import panel_grid
from .groups import CLEAR, Group, Grouped, marked

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MARKERS = "os^DvP<X>hp*"
_ZERO_LINE: dict[str, Any] = {"color": "#555555", "linewidth": 1}
_LONGEST_NAME = 40


def difference_chart(grouped: Grouped, group: Group) -> Chart:
    names = [_short(marked(row)) for row in group.of(grouped.goal)]

    def draw(figure: "Figure") -> None:
        panels = figure.subplots(1, len(grouped.measures), sharey=True, squeeze=False)[0]
        for axes, measure in zip(panels, grouped.measures, strict=True):
            axes.axvline(0, **_ZERO_LINE)
            for position, row in enumerate(group.of(measure)):
                axes.plot([row.lower, row.upper], [position, position], color="C0")
                face = "C0" if row.verdict in CLEAR else "white"
                axes.plot(row.difference, position, "o", color="C0", markerfacecolor=face)
            axes.set_title(fill(grouped.columns[measure].label, 14), fontsize=9)
            axes.locator_params(axis="x", nbins=3)
            axes.tick_params(axis="x", labelsize=8)
        panels[0].set_yticks(range(len(names)), names)
        panels[0].set_ylim(len(names) - 0.5, -0.5)

    caption = (
        f"Each variant minus {group.reference_name}, with its 95% interval. "
        "A filled dot is a clear difference."
    )
    return Chart(caption, draw, 1.1 + 0.28 * len(names))


def effort_chart(grouped: Grouped) -> Chart:
    groups = grouped.groups
    down = ceil(len(groups) / 2)
    names = list(dict.fromkeys(name for group in groups for name in group.rows["name"]))

    def draw(figure: "Figure") -> None:
        panels = panel_grid(figure, len(groups), 2, sharey=True)
        keys: dict[str, Any] = {}
        for axes, group in zip(panels, groups, strict=True):
            keys |= _effort_panel(axes, group, grouped.goal, names)
        figure.supylabel(f"{grouped.columns[grouped.goal].label}: change", fontsize=10)
        figure.legend(keys.values(), map(_short, keys), loc="outside right upper")

    direction = {1: "Higher and further left", -1: "Lower and further left"}
    advice = direction.get(grouped.improvement, "Further from the line and further left")
    caption = (
        f"Effect against effort, relative to {groups[0].reference_name} (the cross), with 95% "
        f"intervals. {advice} is more effect for less work."
    )
    if grouped.rows["collapses"].any():
        caption += " A hollow mark is no success: a collapse rules it out."
    return Chart(caption, draw, 0.6 + 3 * down)


def _effort_panel(axes: "Axes", group: Group, goal: str, names: list[str]) -> dict[str, Any]:
    axes.axhline(0, **_ZERO_LINE)
    axes.plot(0, 0, "x", **_ZERO_LINE)
    keys = {}
    if not (rest := group.hidden).empty:
        (keys["others"],) = axes.plot(rest["extra_handled"], rest["difference"], ".", color="0.7")
    for row in group.of(goal):
        index = names.index(row.name)
        colour, marker = f"C{index}", _MARKERS[index % len(_MARKERS)]
        axes.plot([row.extra_handled] * 2, [row.lower, row.upper], color=colour)
        face = "white" if row.collapses else colour
        (keys[marked(row)],) = axes.plot(
            row.extra_handled, row.difference, marker, color=colour, markerfacecolor=face
        )
    axes.set_title("\n".join(map(_short, group.setting_parts[:3])), fontsize=9)
    axes.set_xlabel("Extra animals handled, over all years")
    return keys


def _short(name: str) -> str:
    """Keeps both ends, as the labels of grid cells differ at the end."""
    half = _LONGEST_NAME // 2
    return name if len(name) <= _LONGEST_NAME else f"{name[: half - 1]}…{name[-half:]}"
