"""A forecast's report: the answers and warnings first, then the evidence."""

from functools import partial
from math import ceil

import pandas as pd

from .._core.outputs import Chart
from .._report.page import Report, Section
from . import charts, words
from .counts.hindcast import HORIZON
from .pooled import MODELS, PACK, Pooled
from .priors import COUNT_ERROR, DRIFT_SD, HEADROOM, LEVEL, MAX_PACKS, PACK_SIZE, WALK, YEAR_SD
from .question import ISLANDS, TIMING_IN_WORDS
from .words import NAMES, chance, interval

_MOST_FANS = 4
_MEANINGS = {
    LEVEL: "Lasting shift in the log odds of death; 0 is the scenario's, and higher is worse",
    YEAR_SD: "How much that shift differs between good and bad years",
    DRIFT_SD: "How fast it drifts",
    WALK: "How far it has drifted by the last count",
    COUNT_ERROR: "Error of a count, beyond any that the table states; 0.1 is about 10%",
    HEADROOM: "Territories for each pack that the highest count needs",
    MAX_PACKS: "Territories",
    PACK_SIZE: "Mean limit on the size of a pack",
    "growth": "Yearly growth without removals; 1 is none",
    "year_sd": "How much the log of growth differs between years",
    "count_error": "Error of a count, beyond any that the table states",
}


def forecast_report(
    found: Pooled, name: str, warnings: list[str], about: list[str], command: str
) -> Report:
    """`about` says which scenario was fitted."""
    sections = [_outlook(found), _quotas(found), *_hindcast(found), _fit(found)]
    return Report(
        f"Forecast: {name}",
        [*sections, _limits(found, about)],
        lead=words.advice(found),
        paragraphs=words.answers(found),
        warnings=warnings,
        command=command,
    )


def _outlook(found: Pooled) -> Section:
    each = [found.forecast[found.forecast["model"] == m].reset_index(drop=True) for m in MODELS]
    shown = pd.DataFrame({"Year": each[0]["year"], "Removed": each[0]["removed"]})
    for model, rows in zip(MODELS, each, strict=True):
        shown[f"Wolves, {NAMES[model]}"] = [interval(row) for _, row in rows.iterrows()]
    for model, rows in zip(MODELS, each, strict=True):
        shown[f"Decline, {NAMES[model]}"] = rows["chance_of_decline"].map(chance)
    caption = (
        "Dots are counts. The line is the median of the true number, and the bands hold 90% and "
        "50% of it. Each past year uses the counts up to then. The dotted line is the number in "
        f"{found.last_year}."
    )
    plans = range(min(len(found.plans[PACK]), _MOST_FANS))
    return Section(
        "forecast",
        "Where the population is heading",
        [
            "Two models answer each question. The pack model follows every wolf and pack. The "
            "state-space model follows the total alone, as agencies often do. Numbers are medians "
            f"with 90% intervals. A decline is a true number below that of {found.last_year}."
        ],
        found.forecast,
        [Chart(caption, partial(charts.fan, found, plan), 3.4) for plan in plans],
        shown,
        marks=["shaded" * (at // found.question.years % 2) for at in range(len(shown))],
    )


def _quotas(found: Pooled) -> Section:
    by_model = {model: rows.set_index("quota") for model, rows in found.risk.groupby("model")}
    pack, quotas = by_model[PACK], by_model[MODELS[1]].index
    shown = pd.DataFrame({"Removed a year": quotas})
    for model in MODELS:
        shown[NAMES[model].capitalize()] = shown.iloc[:, 0].map(
            by_model[model]["chance_of_decline"].map(chance)
        )
    ranges = pack["lowest_island"].map(chance) + " to " + pack["highest_island"].map(chance)
    shown["Pack model, range of its islands"] = shown.iloc[:, 0].map(ranges)
    islands = ", ".join(map(words.quota_in_words, found.island_quotas))
    end = found.last_year + found.question.years
    return Section(
        "risk",
        "Risk against quota",
        [
            f"The chance of decline by {end}, if the same number is removed every year whatever "
            "later counts show. Fit again after each count.",
            words.why_they_differ(found),
            f"The pack model was fitted {ISLANDS} times over, on independent islands, whose quotas "
            f"are {islands}. They differ by the luck of simulation; more --particles lessen it.",
        ],
        found.risk,
        [Chart("The band is the range of the islands.", partial(charts.risk, found))],
        shown,
        marks=["shaded" * int(quota == found.advised) for quota in quotas],
    )


def _hindcast(found: Pooled) -> list[Section]:
    year = found.last_year + found.question.years
    end = found.simple_forecasts[found.simple_forecasts["year"] == year]
    simple = " and ".join(f"{interval(r)} by the {NAMES[r['model']]}" for _, r in end.iterrows())
    beside = (
        "The trend line (through the last ten counts) and the last count (no change) know nothing "
        f"of removals, so they give no quota. For {year} they expect a count of "
        f"{simple}, in {found.series.unit}."
    )
    title = "How the models did on past counts"
    if found.scores.empty:
        return [Section("", title, [words.verdict(found), beside])]
    scores = found.scores.sort_values("crps", kind="stable")
    shown = pd.DataFrame(
        {
            "Model": [NAMES[model].capitalize() for model in scores["model"]],
            "Forecasts": scores["forecasts"],
            "Error (CRPS)": scores["crps"].map("{:.3f}".format),
            "Counts inside the 90% interval": scores["coverage"].map("{:.0%}".format),
        }
    )
    leads = found.hindcasts["year"] - found.hindcasts["origin"]
    figures = [
        Chart(
            f"Forecasts made {ahead} year{'s' * (ahead > 1)} before: bars are 90% intervals, and "
            "dots are the counts.",
            partial(charts.hindcasts, found, ahead),
            2.6,
        )
        for ahead in sorted({int(leads.min()), int(leads.max())})
    ]
    how = (
        f"From each counted year since {found.hindcasts['origin'].min()}, every model forecast the "
        f"next {HORIZON} years' counts of {found.series.unit}, knowing the removals but no later "
        "count. An error of 0.1 is a miss of about 10%. The forecasts overlap, so a small lead "
        "means little."
    )
    paragraphs = [words.verdict(found), how, beside]
    return [Section("hindcast", title, paragraphs, found.scores, figures, shown)]


def _fit(found: Pooled) -> Section:
    def spread(middle: float, low: float, high: float) -> str:
        middle_text, *ends = (f"{v:,.0f}" if v >= 100 else f"{v:.3g}" for v in (middle, low, high))
        return middle_text + f" ({' to '.join(ends)})" * (low != high)

    rows = [
        (
            NAMES[row.model].capitalize(),
            f"{row.parameter}\n{_MEANINGS.get(row.parameter, 'With your own prior')}",
            spread(row.prior_median, row.prior_lower, row.prior_upper)
            if pd.notna(row.prior_median)
            else "fixed" * (row.lower == row.upper),
            spread(row.median, row.lower, row.upper),
        )
        for row in found.parameters.itertuples()
    ]
    panels = ceil(len(found.priors.draws) / charts.PANELS_IN_A_ROW)
    caption = "The pack model. Where the fit is as wide as the prior, the counts said little."
    return Section(
        "parameters",
        "What was fitted",
        ["Medians and 90% intervals, before the counts (the prior) and after (the posterior)."],
        found.parameters,
        [Chart(caption, partial(charts.posteriors, found), 0.4 + 1.9 * panels)] * bool(panels),
        pd.DataFrame(rows, columns=["Model", "Parameter", "Prior", "Fitted"]),
        text_columns=2,
    )


def _limits(found: Pooled, about: list[str]) -> Section:
    question = found.question
    return Section(
        "",
        "What this takes for granted",
        points=[
            "Counts are taken as unbiased. Minimum counts give a forecast of minimum counts, and a "
            "better survey looks like growth.",
            "Counts are of late winter, before births. A summer count has pups that the pack "
            "model's census never sees.",
            f"In the pack model removals fall {TIMING_IN_WORDS[question.timing]} (--timing), at "
            "random among all wolves. To ask about breeders or whole packs, run a scenario from "
            "this fit.",
            "A quota covers all legal removals. Poaching and other deaths go on as in the past, "
            "and no disease or disaster comes that the counts have not shown.",
            ""
            if found.series.removed.any()
            else "The table lists no removals. Any that there were count as natural deaths, and a "
            "quota then comes on top of them.",
            "Counts cannot tell births from deaths: one fitted shift in the odds of death stands "
            "for both.",
            "The first population is drawn around the first count: packs of about five with an "
            "unrelated pair aged 3 to 6, and the rest pups, yearlings and dispersers.",
            *about,
            f"The fit is a particle filter with {ISLANDS} islands of {question.particles:,} "
            f"populations, and {ISLANDS * question.paths:,} futures for each quota.",
        ],
    )
