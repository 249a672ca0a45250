"""The brief's chart of the years ahead."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._core.outputs import Chart
from ..ranking import Strategy
from .answer import Answer
from .words import clipped, setting_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def shown_columns(answer: Answer) -> list[str]:
    """The population, and the first other thing that matters."""
    decision, objective = answer.decision, answer.decision.objective
    names = [decision.size, *(a.column for a in decision.aims.values() if not a.total)]
    names += [objective.name] if objective and objective.kind == "end" else []
    columns = decision.record.columns
    found = [name for name in dict.fromkeys(names) if name and columns[name].style != "risk"]
    return found[:2] or [next(iter(decision.record.headline or columns))]


def outlook_chart(answer: Answer, strategies: Sequence[Strategy]) -> Chart:
    subject, columns = answer.subject.weakest, shown_columns(answer)
    lines = [(s, o) for s in strategies for o in s.options if o.setting == subject.setting]
    summary = answer.decision.results.summary
    summary = summary[summary["metric"].isin(columns)]
    has_band = bool((summary.loc[summary["variant"] == subject.label, "sd"] > 0).any())
    aims = [aim for aim in subject.variant.plan.aims.values() if not (aim.total or aim.region)]

    def draw(figure: "Figure") -> None:
        from matplotlib.ticker import MaxNLocator, PercentFormatter

        panels = figure.subplots(1, len(columns), squeeze=False)[0]
        keys: dict[str, Any] = {}
        for axes, column in zip(panels, columns, strict=True):
            for position, (strategy, option) in enumerate(lines):
                rows = summary[(summary["variant"] == option.label) & (summary["metric"] == column)]
                rows = rows.dropna(subset="mean")
                years, colour = rows["year"] + (subject.variant.start_year or 0), f"C{position}"
                if option is subject:
                    axes.fill_between(
                        years, rows["lower"], rows["upper"], color=colour, alpha=0.18, linewidth=0
                    )
                (keys[answer.marked(strategy)],) = axes.plot(
                    years,
                    rows["mean"],
                    color=colour,
                    linewidth=2.8 if option is subject else 1.5,
                    marker=" os^Dv"[position % 6].strip() or ("o" if len(rows) == 1 else ""),
                    markevery=max(len(rows) // 5, 1),
                    markersize=4,
                    zorder=3 if option is subject else 2,
                )
            for aim in (aim for aim in aims if aim.column == column):
                for limit in {aim.at_least, aim.at_most} - {None}:
                    keys["Aim"] = axes.axhline(limit, color="#222222", linestyle="--", linewidth=1)
            axes.set_title(clipped(answer.words.label(column), 45), fontsize=12)
            axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
            axes.xaxis.set_major_formatter("{x:.0f}")
            axes.set_xlabel("Year" if subject.variant.start_year is None else "")
            axes.margins(x=0.01)
            axes.set_ylim(0 if axes.dataLim.y0 >= 0 else None, None)
            if answer.words.is_share(column):
                axes.yaxis.set_major_formatter(PercentFormatter(1))
        texts = [f" {text}" for text in keys]
        if len(texts) > 1:
            across = max(1, min(len(texts), 115 // (max(map(len, texts)) + 7)))
            figure.legend(keys.values(), texts, loc="outside lower center", ncols=across)

    caption = "Lines are averages over the simulated futures." if has_band else "Year by year."
    if has_band:
        caption += f" The band holds 19 in 20 of them for {answer.quoted(answer.subject)}."
    if len(answer.decision.settings) > 1:
        caption += f" Drawn for {clipped(setting_text(subject.setting), 90)}."
    if any(np.isnan(option.futures("end", c)).any() for _, option in lines for c in columns):
        caption += " Futures with no value, as after extinction, are left out."
    return Chart(caption, draw, 3.1)
