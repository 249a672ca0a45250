"""Speed, memory and hindcast scores of `wolfabm forecast`, on the series in ../shared.

With the argument `recovery` it fits simulated series with known values instead. With `timing` it
gives France's chances of decline for each timing of the removals.
"""

import sys
import time
from collections.abc import Mapping
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from measuring import python_output, within

import wolfabm
from wolfabm._forecast.counts.series import count_spread
from wolfabm._forecast.particle_year import live_a_year
from wolfabm._forecast.particles import FREEDOM
from wolfabm._forecast.priors import COUNT_ERROR, LEVEL, MAX_PACKS, YEAR_SD

COUNTS = Path(__file__).resolve().parents[2] / "shared/data/counts"
# The scores of a prototype, with what each may be missed by. The pack model's may be lower.
ALLOWED = {"last_value": 0.003, "trend": 0.003, "state_space": 0.01, "pack": 0.02}
SCORES = {
    "mexican": (0.224, 0.227, 0.154, 0.140),
    "yellowstone": (0.144, 0.251, 0.205, 0.180),
    "isle-royale": (0.271, 0.357, 0.291, 0.281),
    "france": (0.273, 0.235, 0.311, 0.237),
}
IGNORED = {"mexican": ("--ignore", "pairs_with_pups")}
SECONDS = {"mexican": 20, "france": 90}
# The values of the test of recovery.
TRUTH = {LEVEL: 0.2, YEAR_SD: 0.3, COUNT_ERROR: 0.12, MAX_PACKS: 60}
# The command, then the peak memory of itself and of its two workers together, in GB.
COMMAND = """
import contextlib, io, resource, runpy, sys
sys.argv = ["wolfabm", "forecast", *sys.argv[1:], "--jobs", "2", "--column", "packs="]
with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
    try:
        runpy.run_module("wolfabm", run_name="__main__")
    except SystemExit as stop:
        assert not stop.code
own, worker = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
print((own.ru_maxrss + 2 * worker.ru_maxrss) / (1e9 if sys.platform == "darwin" else 1e6))
"""


def on_a_series(name: str) -> list[bool]:
    with TemporaryDirectory() as folder:
        started = time.perf_counter()
        words = [str(COUNTS / f"{name}.csv"), *IGNORED.get(name, ()), "--out", folder]
        memory = float(python_output("-c", COMMAND, *words))
        seconds = time.perf_counter() - started
        scores = pd.read_csv(Path(folder, "hindcast.csv"), index_col="model")
    met = [within(f"{name}: coverage", scores["coverage"]["pack"], 0.85, at_least=True)]
    for (model, allowed), expected in zip(ALLOWED.items(), SCORES[name], strict=True):
        gap = (score := scores["crps"][model]) - expected
        what = f"{name}: {model} scores {score:.3f}, off the prototype by"
        met.append(within(what, gap if model == "pack" else abs(gap), allowed))
    print(f"     {name}: the best is {scores['crps'].idxmin()}")
    if name in SECONDS:
        met.append(within(f"{name}: time on two cores", seconds, SECONDS[name], " s"))
        met.append(within(f"{name}: memory", memory, 2, " GB"))
    return met


def simulated_counts(
    seed: int, years: int = 20, wolves: int = 30, truth: Mapping[str, float] = TRUTH
) -> pd.DataFrame:
    """Counts to 2024 beside the `true` numbers. From year 10 a tenth of the last is removed."""
    settings = {"start.wolves": wolves, MAX_PACKS: truth[MAX_PACKS]}
    model = wolfabm.WolfModel(rng=seed, settings=settings, keep_events=False)
    rng, picks = np.random.default_rng(seed), Random(seed)
    rows: list[tuple[int, int, int, int]] = []
    for year in range(years):
        removed = round(0.1 * rows[-1][1]) if year >= 10 else 0
        if year:
            shift = rng.normal(truth[LEVEL], truth[YEAR_SD])
            removed -= live_a_year(model, shift, removed, 0, "after-births", picks)
        true = model.population.size
        error = count_spread(truth[COUNT_ERROR], true) * rng.standard_t(FREEDOM)
        count = max(round(np.expm1(np.log1p(true) + error)), 0)
        rows.append((2025 - years + year, count, removed, true))
    return pd.DataFrame(rows, columns=["year", "wolves", "removed", "true"])


def recovery(series: int = 10) -> list[bool]:
    """Of ten 90% intervals, six or fewer hold the truth about once in eighty."""
    rows = []
    for seed in range(series):
        counts = simulated_counts(seed)
        found = wolfabm.forecast(
            counts.drop(columns="true"), years=1, hindcast=False, particles=200, jobs=None
        )
        ends = found.table("parameters").set_index("parameter")
        ends.loc["wolves"] = found.table("population").query("model == 'pack'").iloc[-1]
        truth = pd.Series(TRUTH | {"wolves": counts["true"].iloc[-1]})
        rows.append(truth.between(ends["lower"][truth.index], ends["upper"][truth.index]))
        print(f"     series {seed} misses {list(truth.index[~rows[-1]])}", flush=True)
    return [
        within(f"of {series} intervals, those that hold {name}", held, 0.7 * series, at_least=True)
        for name, held in sum(rows).items()
    ]


def timing() -> None:
    for when in ("after-births", "before-births"):
        options = {"years": 1, "remove": [0, 55, 105, 185, 305], "hindcast": False, "jobs": None}
        table = wolfabm.forecast(COUNTS / "france.csv", timing=when, **options).table()
        print(when, table.to_string(index=False), sep="\n", flush=True)


def main() -> int:
    if sys.argv[1:] == ["recovery"]:
        return 0 if all(recovery()) else 1
    if not COUNTS.is_dir():
        print(f"     skipped: the counts are not in {COUNTS}")
        return 0
    if sys.argv[1:] == ["timing"]:
        timing()
        return 0
    met = [each for name in sys.argv[1:] or SCORES for each in on_a_series(name)]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
