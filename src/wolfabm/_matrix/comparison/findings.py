"""The comparison in sentences."""

import math

import pandas as pd

from ..._report.render import readable

#: The trajectories agree while the matrix is within this share of the simulation's mean.
AGREEMENT = 0.1
_CLEAR_CHANGE_IN_SE = 4
_MOST_CHANGES = 3


def findings(
    growth: float, growth_se: float, rates: pd.DataFrame, trajectories: pd.DataFrame
) -> list[str]:
    if math.isnan(growth):
        return ["There were no wolves to follow in the fitted years, so the rates are empty."]
    error = "" if math.isnan(growth_se) else f" (se {growth_se:.3f})"
    totals = trajectories[trajectories["stage"] == "all"].set_index("year")
    return [
        f"The matrix has λ = {growth:.3f}{error}, immigration aside.",
        _agreement(totals),
        *_changed_rates(rates),
    ]


def rate_in_words(stage: str, rate: str) -> str:
    if rate == "births":
        return "pups born for each breeder"
    if rate.startswith("to_"):
        target = rate.removeprefix("to_")
        return f"share of {stage} that {'stay' if target == stage else 'become'} {target}"
    return f"{rate} of {stage}"


def _agreement(totals: pd.DataFrame) -> str:
    gap = (totals["matrix"] - totals["simulation"]).abs()
    agrees = gap <= AGREEMENT * totals["simulation"]
    # They may cross again after parting, which is no agreement.
    last_close, last = agrees.index[agrees.cummin()][-1], totals.index[-1]
    widest = (gap / totals["simulation"]).loc[:last_close].fillna(0).max()
    sentences = []
    if last_close > totals.index[0]:
        sentences.append(
            f"Up to year {last_close} it is at most {widest:.0%} from the simulation's mean."
        )
    if last_close < last:
        verb = "are at times" if agrees.loc[last_close + 1 :].any() else "stay"
        sentences.append(
            f"From year {last_close + 1}, when {totals.at[last_close + 1, 'occupied']:.0%} of the "
            f"territories are taken, the two {verb} more than {AGREEMENT:.0%} apart."
        )
    sentences.append(
        f"In year {last} the matrix has {_number(totals.at[last, 'matrix'])} wolves and the "
        f"simulation {_number(totals.at[last, 'simulation'])}."
    )
    if totals.at[last, "lower"] == 0 < totals.at[last, "simulation"]:
        sentences.append("That mean includes replicates with no wolf left, which no matrix shows.")
    return " ".join(sentences)


def _changed_rates(rates: pd.DataFrame) -> list[str]:
    change = (rates["later"] - rates["estimate"]).abs()
    clear = change[change > _CLEAR_CHANGE_IN_SE * rates["se"].where(rates["se"] > 0)]
    # Births are no share, so they are ranked by their relative change.
    largest = (clear / rates["estimate"].clip(lower=1)).dropna().nlargest(_MOST_CHANGES)
    parts = [
        f"{rate_in_words(row.stage, row.rate)}, from {row.estimate:.2f} to {row.later:.2f}"
        for row in rates.loc[largest.index].itertuples()
    ]
    return [f"The rates that change most after the fitted years: {'; '.join(parts)}."] * bool(parts)


def _number(count: float) -> str:
    if math.isnan(count):
        return "countless"
    return f"{count:.2g}" if count >= 1e9 else readable(count)
