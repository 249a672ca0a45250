"""The report's table of the rates that a field study would find, beside those that were set."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import pandas as pd

from ..._core.outputs import Analysis
from ..columns import COLUMNS

if TYPE_CHECKING:
    from ..._run.results.results import Results

#: Each realised rate, with the parameter that is nearest to it.
_SET_BY = {
    "adult_survival": "mortality.adult",
    "yearling_survival": "mortality.yearling",
    "pup_survival": "mortality.pup",
    "litter_size": "reproduction.litter_size",
    "pack_size": "habitat.pack_size",
}
_MOST_SHOWN = 12
_ABOUT = (
    "These are the rates that a field study would find in the simulated wolves, over all years and "
    "replicates. Compare them with your own data. Survival counts every cause of death, culling "
    "included, and wolves with no pack too; emigrants are left out. The values that were set are "
    "for wolves in packs, before crowding and before any other step acts, so realised survival is "
    "usually lower. The set pack size is the mean of a limit, which not every pack reaches."
)


def realised_rates(results: "Results") -> list[Analysis]:
    """Empty for a run of no years, and for a stored one that did not count these."""
    summary = results.summary
    counted = summary[summary["metric"].isin(_SET_BY) & (summary["year"] > 0)]
    if not {"adult_survival", "pup_survival"} <= set(counted["metric"]):
        return []
    rows = []
    for (label, rate), years in counted.groupby(["variant", "metric"], sort=False):
        censuses = years["n"].sum()
        mean = (years["mean"] * years["n"]).sum() / censuses if censuses else None
        rows.append((label, rate, _SET_BY[rate], _set_value(results.parameters(label), rate), mean))
    table = pd.DataFrame(rows, columns=["variant", "rate", "parameter", "set", "realised"])
    shown = table[table["variant"].isin(results.variants[:_MOST_SHOWN])]
    shown = pd.DataFrame(
        {
            "Variant": shown["variant"],
            "Rate": [COLUMNS[rate].label for rate in shown["rate"]],
            "Realised": ["" if pd.isna(mean) else f"{mean:.2f}" for mean in shown["realised"]],
            "Set": ["no one value" if pd.isna(value) else f"{value:.2f}" for value in shown["set"]],
            "Set by": ["1 − " * key.startswith("mortality.") + key for key in shown["parameter"]],
        }
    )
    more = [f"realised_rates.csv has all {len(results.variants)} variants."] * (
        len(shown) < len(table)
    )
    shown = shown.drop(columns="Variant") if len(results.variants) == 1 else shown
    return [
        Analysis(
            "realised_rates", "Realised rates beside those set", [_ABOUT, *more], table, (), shown
        )
    ]


def _set_value(parameters: Mapping[str, Any], rate: str) -> float | None:
    """None if it is drawn, changes by year or region, or belongs to a step that is not run."""
    key = _SET_BY[rate]
    value = parameters.get(key)
    if not isinstance(value, int | float) or any(name.endswith(f".{key}") for name in parameters):
        return None
    return 1 - value if key.startswith("mortality.") else value
