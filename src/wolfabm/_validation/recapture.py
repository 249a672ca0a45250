"""Capture–recapture: known answers on field data, and the published simulation study."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import pandas as pd

from .._io.source import InputFile
from .._io.table import read_table
from .._recapture.goodness import goodness_of_fit
from .._recapture.histories import HYBRID, PARENTAL, UNCLASSED
from .._recapture.model import Model
from .._recapture.prevalence.analysis import estimate_prevalence
from .._recapture.reading.any_file import read_histories
from .checks import Check, DataFile, Known, Options, Run, Section
from .surveys import simulation_study
from .targets import Figure

_WOLVES = DataFile(
    "apennine-wolves-histories.txt",
    "Santostasi et al.",
    "oliviergimenez/code_livre_variables_cachees",
)
_Q_VALUES = DataFile(
    "genetics/thesis-q-values.csv",
    "Santostasi 2020",
    "the thesis, chapter 2, table S2, as columns `q`, `rule_a` and `rule_b`",
)
_DIPPERS = DataFile("dipper.inp", "a study of European dippers", "the RMark package")
_FRENCH = DataFile(
    "french-wolves.inp", "French wolf monitoring, 1995–2003", "oliviergimenez/R2ucare"
)
_SHEARWATERS = DataFile(
    "shearwater-histories.txt", "Gimenez et al. 2012", "oliviergimenez/multievent_jags_R"
)
_CLASSES = {PARENTAL: "wolf", HYBRID: "admixed", UNCLASSED: "uncertain"}
_DAYS = ("2016-01-15", "2016-03-15")
_AVERAGED = ("0.70", "0.64", "0.78", "0.78", "0.77")
_PATHS = {"2DDDD": "0.40", "1DDDD": "0.17", "22DDD": "0.16", "11DDD": "0.07"}
_LAST_OCCASION = Known(
    Figure("0.800", own=True), "The cause is not known. The row is held to our separate fit."
)


def sections(options: Options) -> list[Section]:
    return [_rules(), _wolves(), _shearwaters(), _dippers(), _goodness(), simulation_study(options)]


def _rules() -> Section:
    published = {"A": {"wolf": 22, "admixed": 17}, "B": {"wolf": 10, "admixed": 23, "uncertain": 6}}
    checks = []
    for rule, counts in published.items():
        run = Run(partial(_classes, rule), [_Q_VALUES])
        checks += [
            run.check(f"rule {rule}: {name}", Figure(str(count), roundings=0), name)
            for name, count in (counts | {"classed otherwise": 0}).items()
        ]
    method = (
        "The 39 q values of the thesis's table S2, read as samples without the dog marker. Rule A "
        "calls an animal admixed below 0.975. Rule B does so below 0.990, and calls it a wolf "
        "above 0.997. Each animal's class is also compared with the table's."
    )
    return Section("Classing genotypes by rules A and B", "Santostasi 2020", method, checks)


def _classes(rule: str, file: InputFile) -> dict[str, int]:
    column = f"rule_{rule.lower()}"
    rows = list(read_table(file, ["q", column]))
    # The table has no dates, so every animal is sampled on the same two days.
    samples = [f"a{n},{day},{row.number('q')}" for n, row in enumerate(rows) for day in _DAYS]
    text = "\n".join(["animal,date,q", *samples])
    histories = read_histories(InputFile(file.path, text.encode()), rule=rule)
    codes = dict(zip(histories.ids, histories.events[:, 0], strict=True))
    ours = [_CLASSES[codes[f"a{n}"]] for n in range(len(rows))]
    others = sum(name != row.text(column) for name, row in zip(ours, rows, strict=True))
    return {name: ours.count(name) for name in _CLASSES.values()} | {"classed otherwise": others}


def _wolves() -> Section:
    def fit(model: Model | None) -> Run:
        return Run(partial(_fit, model, "first"), [_WOLVES])

    constant, averaged = fit(Model()), fit(None)
    survival, detection = fit(Model(survival="state")), fit(Model(detection="state"))
    occasions = [f"occasion {number}" for number in range(1, 6)]
    by_occasion = partial(_series, constant, occasions)
    checks = [
        *_estimates(
            "constant", constant, "deviance π φ p δ", "176.494 0.3030 0.7534 0.4594 0.8462"
        ),
        constant.check("constant: AICc", Figure("185.172"), "aicc"),
        *_estimates(
            "φ by state", survival, "deviance π φ1 φ2 p", "175.456 0.3084 0.6305 0.8097 0.4576"
        ),
        *_estimates(
            "p by state", detection, "deviance π φ p1 p2", "175.615 0.3042 0.7727 0.3191 0.4932"
        ),
        *by_occasion("constant: prevalence,", "prevalence", "0.727 0.667 0.800 0.800 0.818"),
        *by_occasion("naive prevalence,", "naive", "0.667 0.600 0.750 0.786 0.800"),
    ]
    for at, (name, value) in enumerate(zip(occasions, _AVERAGED, strict=True)):
        what = f"averaged prevalence, {name}"
        known = _LAST_OCCASION if name == occasions[-1] else None
        checks.append(averaged.check(what, Figure(value), "prevalence", at, known=known))
    checks += [
        constant.check(f"history 30000: path {path}", Figure(chance), "paths", f"30000 {path}")
        for path, chance in _PATHS.items()
    ]
    method = (
        "39 wolves of the Appennino Tosco-Emiliano National Park, classed at first capture. State "
        "1 is parental and 2 hybrid. The thesis prints the deviances (to two decimals), AICc, the "
        "averaged prevalence and the paths (table S6). The other targets are our separate fits of "
        "its model to its data. Unclassed animals are counted by the published method, Viterbi's "
        "algorithm (--states viterbi), which is not our default."
    )
    return Section("Prevalence among Apennine wolves", "Santostasi 2020", method, checks)


def _shearwaters() -> Section:
    model = Model("state", "state", classing="state", transition="state")
    checks = _estimates(
        "all but π by state",
        Run(partial(_fit, model, "every"), [_SHEARWATERS]),
        "deviance π φ1 φ2 p1 p2 δ1 δ2 ψ1 ψ2",
        "7064.669 0.7042 0.8140 0.8375 0.5646 0.5977 0.1878 0.7376 0.2194 0.2265",
    )
    method = "Classed at every capture, with moves between the two states."
    return Section("Shearwaters", "Gimenez et al. 2012", method, list(checks))


def _dippers() -> Section:
    run = Run(partial(_fit, Model(), None), [_DIPPERS])
    checks = [
        run.check("constant: φ", Figure("0.5602"), "by_name", "survival"),
        run.check("constant: p", Figure("0.9026"), "by_name", "detection"),
    ]
    method = "The Cormack–Jolly–Seber model, with both groups pooled."
    return Section("European dippers", "RMark package", method, checks)


def _goodness() -> Section:
    published = {
        ("Apennine wolves", _WOLVES): {"0.536": 2, "3.338": 3, "1.913": 1, "0.708": 1, "6.495": 7},
        ("French wolves", _FRENCH): (
            {"64.451": 31, "65.414": 29, "22.977": 25, "27.888": 30, "180.730": 115}
        ),
    }
    checks = []
    for (label, file), statistics in published.items():
        run = Run(_tests, [file])
        tests = ("2.CT", "3.SR", "3.Sm", "2.CL", "sum")
        for test, (value, df) in zip(tests, statistics.items(), strict=True):
            chi_square, freedom = Figure(value, roundings=df), Figure(str(df), roundings=0)
            checks += [
                run.check(f"{label}, {test}: χ²", chi_square, "chi_square", test),
                run.check(f"{label}, {test}: df", freedom, "df", test),
            ]
    method = (
        "R2ucare rounds each table's χ² to three decimals before adding them up, and a test has "
        "at most as many tables as degrees of freedom."
    )
    return Section("Goodness of fit", "R2ucare package", method, checks)


def _estimates(label: str, run: Run, names: str, values: str) -> Iterator[Check]:
    return _series(run, names.split(), f"{label}:", "estimates", values)


def _series(run: Run, names: Sequence[str], label: str, key: str, values: str) -> Iterator[Check]:
    for position, (name, value) in enumerate(zip(names, values.split(), strict=True)):
        own = _WOLVES in run.needs and name != "deviance"
        yield run.check(f"{label} {name}", Figure(value, own=own), key, position)


def _fit(model: Model | None, assignment: str | None, file: InputFile) -> dict[str, Any]:
    analysis = estimate_prevalence(
        read_histories(file), model, assignment=assignment, states="viterbi"
    )
    estimates, paths = analysis.estimates, analysis.unclassed
    return {
        "aicc": analysis.aicc,
        "estimates": [analysis.deviance, *estimates["estimate"]],
        "by_name": dict(zip(estimates["name"], estimates["estimate"], strict=True)),
        "prevalence": list(analysis.prevalence["prevalence"]),
        "naive": list(analysis.prevalence["naive"]),
        "paths": {f"{row.history} {row.path}": row.probability for row in paths.itertuples()},
    }


def _tests(file: InputFile) -> pd.DataFrame:
    return goodness_of_fit(read_histories(file)).set_index("test")
