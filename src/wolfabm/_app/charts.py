"""Lays out a line chart over the years."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.ticker import MaxNLocator

_WIDTH = 260
_ROUND_STEPS = [1, 2, 5, 10]


class Line(NamedTuple):
    """A value a year, and the edges of a band around them. Years with no value are passed over."""

    values: Iterable[Any]
    lower: Sequence[Any] = ()
    upper: Sequence[Any] = ()


def line_chart(lines: Sequence[Line], last_year: int, height: int) -> dict[str, Any]:
    known = [value for line in lines for part in line for value in part if np.isfinite(value)]
    low, high = min([0, *known]), max([0, *known]) if any(known) else 1
    is_whole = all(value % 1 == 0 for value in known)
    y_ticks = MaxNLocator(height // 28 + 1, steps=_ROUND_STEPS, integer=is_whole).tick_values(
        low, high
    )
    x_ticks = MaxNLocator(6, steps=_ROUND_STEPS, integer=True).tick_values(0, max(last_year, 1))

    def x(year: float) -> float:
        return round(year / max(last_year, 1) * _WIDTH, 1)

    def y(value: float) -> float:
        return round(height * (y_ticks[-1] - value) / (y_ticks[-1] - y_ticks[0]), 1)

    def points(values: Iterable[Any]) -> list[str]:
        return [f"{x(year)},{y(value)}" for year, value in enumerate(values) if np.isfinite(value)]

    return {
        "size": [_WIDTH, height],
        "x": [{"at": x(tick), "label": f"{tick:g}"} for tick in x_ticks if tick <= last_year],
        "y": [{"at": y(tick), "label": f"{tick:.6g}"} for tick in y_ticks],
        "lines": [
            {
                "points": " ".join(points(line.values)),
                "band": " ".join([*points(line.lower), *reversed(points(line.upper))]),
            }
            for line in lines
        ],
    }
