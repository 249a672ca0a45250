"""The matrix models of Santostasi et al. (2020)."""

from collections.abc import Callable, Iterator
from functools import partial
from math import sqrt
from typing import Any

import pandas as pd

from .._sensitivity.api import sensitivity
from .._simulation.api import run
from . import plots
from .checks import Check, Known, Options, Plot, Run, Section
from .targets import Claim, Estimate, Figure

_PAPER = "Santostasi et al. 2020"
_DRAWS, _RUNS = 15_000, 5_000
_NULL = "null_model / dogs.pairing_share=0.1"
_HYBRIDISING = ("null_model", "hybrid_vigour", "outbreeding_depression")
_UNEXPLAINED = (
    "The published equations and rates do not give it, and the cause is not known. The row is held "
    "to an independent calculation from them."
)
_LATE_PEAK = (
    "The appendix's script has a striped fertility of 0.26, and gives the mothers of hybrid calves "
    "the admixed survival. That moves the peak to year 96, or 102 if calves also survive like "
    "juveniles. The row is held to an independent calculation from the paper's equations and rates."
)


def sections(options: Options) -> list[Section]:
    return [_wolves(), _growth_rates(), _dolphins(), _stochastic(options), _logistic(options)]


def _wolves() -> Section:
    prevalence = {
        "null_model": ("0.9591", "0.9878", "0.9867"),
        "isolation_1": ("0.1986", "0.4799", "0.6434"),
        "isolation_2": ("0.0765", "0.2414", "0.4239"),
    }
    years = Run(partial(_by_year, "wolf-dog-matrix"))
    checks = [
        years.check(
            f"{variant}, {share:.0%} of pairings with a dog: prevalence",
            Figure(value, own=True),
            "prevalence",
            f"{variant} / dogs.pairing_share={share}",
            49,
        )
        for variant, values in prevalence.items()
        for share, value in zip((0.1, 0.3, 0.5), values, strict=True)
    ]
    method = (
        "Year 49 of wolf-dog-matrix. The paper draws these as curves, so the targets are our "
        "separate calculation from its equations."
    )
    return Section("The wolf × dog matrix", f"equations of {_PAPER}", method, checks)


def _growth_rates() -> Section:
    rates = {"yearling_survival": 0.55, "disperser_survival": 0.65, "litter_size": 3.39}
    wolves = Run(partial(_growth, "wolf-dog-matrix", _NULL, {"wolves": rates, "admixed": rates}))
    calves = {f"{t}.calf_survival": 0.94 for t in ("species.striped", "species.common", "admixed")}
    dolphins = Run(partial(_growth, "dolphins-null", "base", calves))
    table_s2 = {
        "wolves.breeder_survival": ("0.816", "0.664"),
        "wolves.yearling_survival": ("0.228", "0.124"),
        "wolves.disperser_survival": ("0.193", "0.124"),
        "dogs.pairing_share": ("-0.139", "-0.014"),
    }
    table_s1 = {"admixed.adult_survival": "0.884", "admixed.fertility": "0.305"}
    checks = [
        wolves.check("wolves: λ", Figure("1.00885"), "lambda"),
        *(
            wolves.check(f"wolves: {kind} to {key}", Figure(value), kind, key)
            for key, values in table_s2.items()
            for kind, value in zip(("sensitivity", "elasticity"), values, strict=True)
        ),
        dolphins.check("dolphins: λ", Figure("1.03928"), "lambda"),
        *(
            dolphins.check(f"dolphins: sensitivity to {key}", Figure(value), "sensitivity", key)
            for key, value in table_s1.items()
        ),
    ]
    method = (
        "The null models in year 0, with the rates of the appendix's scripts. For wolves those are "
        "yearling survival 0.55, disperser survival 0.65 and litter size 3.39. For dolphins, "
        "calves survive like juveniles (0.94), where the paper and our scenario have 0.8."
    )
    return Section("Growth rates and their sensitivities", _PAPER, method, checks)


def _dolphins() -> Section:
    years = Run(partial(_by_year, "dolphins"))
    year = partial(Figure, roundings=0)

    def rarity(variant: str) -> Check:
        what = f"{variant}: year of under 5 common adult females"
        measure = _first_highest("common_extinct", variant)
        return Check(what, year("16"), measure, [years], Known(year("13"), _UNEXPLAINED))

    def peak(variant: str, published: Figure, known: Known | None = None) -> Check:
        what = f"{variant}: year of most striped adult females"
        measure = _first_highest("striped_adult_females", variant)
        return Check(what, published, measure, [years], known)

    def prevalence(variant: str, value: str) -> Check:
        what = f"{variant}: prevalence, year 50"
        return years.check(what, Figure(value, own=True), "prevalence", variant, 50)

    growth = "no_hybridisation: the least λ in year 100"
    checks = [
        *map(rarity, _HYBRIDISING),
        peak("null_model", Figure("40", roundings=10)),
        peak("hybrid_vigour", Figure("30", roundings=10)),
        peak("outbreeding_depression", Figure("100", or_more=True), Known(year("86"), _LATE_PEAK)),
        *map(prevalence, _HYBRIDISING, ("0.5932", "0.9083", "0.1874")),
        Check(growth, Claim("above", 1), _least_growth, [years]),
    ]
    method = (
        "The scenario dolphins. We read the paper's peaks at 'about' 40 and 30 as rounded to ten "
        "years. It only draws prevalence, so those targets are our separate calculation from "
        "its equations."
    )
    plot = Plot("The dolphins' four variants.", plots.dolphins, [years])
    return Section("Striped and common dolphins", _PAPER, method, checks, plot=plot)


def _stochastic(options: Options) -> Section:
    replicates = options.size(1000, _RUNS)
    runs = [Run(partial(_quasi_extinction, replicates))]
    reason = (
        "The authors' script has other rates than the paper, and matures striped males from "
        "J · (1 − T). The row is held to an independent simulation of the paper's model."
    )
    checks = [
        Check(
            f"{group} dolphins: mean year of quasi-extinction",
            Figure(published),
            partial(_mean_year, group, replicates),
            runs,
            Known(Figure(correct, n=_RUNS), reason),
        )
        for group, published, correct in (("common", "15", "13"), ("striped", "130", "150"))
    ]
    method = f"{replicates:,} runs of dolphins-stochastic (published: {_RUNS:,})."
    return Section("Demographic stochasticity", _PAPER, method, checks)


def _logistic(options: Options) -> Section:
    draws = options.size(6000, _DRAWS)
    method = (
        f"Logistic regressions of extinction on {draws:,} draws of the rates (published: "
        f"{_DRAWS:,}). Wolves have raw coefficients. For dolphins the paper ranks the terms by "
        "|z|, the coefficient over its standard error: a row has a term's lead over all those "
        "ranked after it."
    )
    checks = [*_wolf_coefficients(draws), *_dolphin_ranks(draws)]
    return Section("Which rates decide extinction", _PAPER, method, checks)


def _wolf_coefficients(draws: int) -> Iterator[Check]:
    published = {
        "wolves.breeder_survival": Figure("-47.4", se=2.03),
        "wolves.litter_size": Figure("-1.17", se=0.07),
        "wolves.settlement": Figure("-7.14", se=0.44),
        "dogs.pairing_share": Figure("5.09", se=0.32),
        "wolves.yearling_survival": Figure("-4.54", se=0.35),
        "wolves.disperser_survival": Figure("-3.83", se=0.34),
        "wolves.subordinate_survival": Figure("-2.62", se=0.32),
    }
    runs = [Run(partial(_regression, "wolf-dog-matrix", samples=draws, variant=_NULL))]
    for key, figure in published.items():
        yield Check(key, figure, partial(_coefficient, key), runs)


def _dolphin_ranks(draws: int) -> Iterator[Check]:
    thirds = {"striped": "calf_survival", "common": "total"}
    outputs = [f"{species}_extinct" for species in thirds]
    runs = [Run(partial(_regression, "dolphins-null", samples=draws, years=50, outputs=outputs))]
    for species, third in thirds.items():
        keys = [f"species.{species}.{n}" for n in ("adult_survival", "juvenile_survival", third)]
        for rank, key in enumerate(keys, 1):
            measure = partial(_lead, f"{species}_extinct", keys[:rank])
            yield Check(f"{key}: lead in rank {rank}", Claim("above"), measure, runs)


def _by_year(scenario: str) -> pd.DataFrame:
    return run(scenario).yearly.pivot(index="year", columns="variant").astype(float)


def _growth(scenario: str, variant: str, settings: dict[str, Any]) -> dict[str, Any]:
    results = run(scenario, variants=[variant], settings=settings)
    by_rate = results.table("elasticities").set_index("parameter")
    return {"lambda": results.table("growth_rates")["lambda"][0], **by_rate.to_dict()}


def _quasi_extinction(replicates: int) -> pd.DataFrame:
    results = run("dolphins-stochastic", replicates=replicates)
    return results.table("quasi_extinction").set_index("group")


def _regression(scenario: str, **design: Any) -> pd.DataFrame:
    return sensitivity(scenario, method="logistic", **design).table.set_index("parameter")


def _first_highest(column: str, variant: str) -> Callable[[pd.DataFrame], Estimate]:
    return lambda years: Estimate(float(years[column, variant].idxmax()))


def _least_growth(years: pd.DataFrame) -> Estimate:
    totals = [years[group, "no_hybridisation"] for group in ("striped", "common", "admixed")]
    return Estimate(min(total[100] / total[99] for total in totals))


def _mean_year(group: str, replicates: int, table: pd.DataFrame) -> Estimate:
    return Estimate(table["mean_year"][group], table["mean_year_se"][group], replicates)


def _coefficient(key: str, table: pd.DataFrame) -> Estimate:
    return Estimate(table["coefficient"][key], table["standard_error"][key])


def _lead(output: str, leaders: list[str], table: pd.DataFrame) -> Estimate:
    # A term that the fit dropped has no z. Each z has a standard error of about 1.
    z = table[table["output"] == output]["z"].abs().fillna(0)
    return Estimate(z.get(leaders[-1], 0) - z.drop(leaders, errors="ignore").max(), sqrt(2))
