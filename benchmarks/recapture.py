"""Speed of `wolfabm prevalence` and of simulated surveys.

With the argument `coverage`, it measures how often intervals of abundance hold the truth instead.
"""

import sys
import tempfile
import time
from itertools import product
from pathlib import Path

import numpy as np
from measuring import python_output, python_seconds, released_python, within

from wolfabm._recapture.survey_plan.design import simulate
from wolfabm.recapture import Histories, Model, SurveyDesign, estimate_prevalence, read_histories

WOLVES = Path(__file__).resolve().parents[2] / "shared/data/apennine-wolves-histories.txt"
LIKE_THE_WOLVES = SurveyDesign(
    animals=55, initial=0.3, survival=0.75, detection=0.46, classing=0.85, assignment="first"
)
# One process, so that its own clock and peak memory cover the whole run, report included.
SURVEY = """
import contextlib, io, resource, runpy, sys, time
sys.argv = ["wolfabm", "run", "apennines-survey", "--jobs", "1", "--replicates", sys.argv[1]]
with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
    try:
        runpy.run_module("wolfabm", run_name="__main__")
    except SystemExit as stop:
        assert not stop.code
print(time.process_time(), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


def write_survey(path: Path, design: SurveyDesign) -> Path:
    np.savetxt(path, simulate(design, np.random.default_rng(1))[0], fmt="%d")
    return path


def bootstrap_seconds(path: Path) -> float:
    """The whole command, start-up included."""
    command = ["-m", "wolfabm", "prevalence", str(path), "--assignment", "first"]
    command += ["--survival", "constant", "--detection", "constant", "--bootstrap", "1000"]
    return python_seconds(*command)


def analysis_seconds(path: Path) -> float:
    """Reading, the nine default models and every table; the best of three."""
    times = []
    for _ in range(3):
        started = time.perf_counter()
        estimate_prevalence(read_histories(path), assignment="every").to_dict()
        times.append(time.perf_counter() - started)
    return min(times)


def survey_cost(replicates: int, python: str = sys.executable) -> list[float]:
    """CPU seconds and peak memory."""
    return list(map(float, python_output("-c", SURVEY, str(replicates), python=python).split()))


def abundance_coverage(detection: float, *, replaced: bool, surveys: int = 500) -> np.ndarray:
    """By occasion, for 100 animals with survival 0.8. The dead may be `replaced`."""
    hits = []
    for seed in range(surveys):
        rng = np.random.default_rng(seed)
        alive = np.zeros((500, 5), bool)
        alive[:100, 0] = True
        for t in range(1, 5):
            alive[:, t] = alive[:, t - 1] & (rng.random(500) < 0.8)
            alive[100 * t :][: replaced * (100 - alive[:, t].sum()), t] = True
        seen, truth = alive & (rng.random(alive.shape) < detection), alive.sum(axis=0)
        histories = Histories(seen[seen.any(axis=1)].astype(int))
        table = estimate_prevalence(
            histories, Model(), bootstrap=400, seed=seed, starts=1
        ).prevalence
        hits.append((table["abundance_lower"] <= truth) & (truth <= table["abundance_upper"]))
    return np.mean(hits, axis=0)


def main() -> int:
    if sys.argv[1:] == ["coverage"]:
        for replaced, detection in product((False, True), (0.8, 0.5, 0.3)):
            found = abundance_coverage(detection, replaced=replaced)
            print("steady" if replaced else "cohort", detection, found.round(3), flush=True)
        return 0
    # By turns, as the machine's speed drifts by more than a tenth within a minute.
    turns = [survey_cost(50, python) for python in [sys.executable, released_python()] * 3]
    print("     CPU seconds, ours and then the release's:", *(f"{turn[0]:.1f}" for turn in turns))
    (seconds, memory), released = np.mean(turns[::2], axis=0), np.mean(turns[1::2], axis=0)[0]
    least_memory = survey_cost(5)[1]
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder, "histories.txt")
        real = WOLVES.exists()
        bootstrap = bootstrap_seconds(WOLVES if real else write_survey(scratch, LIKE_THE_WOLVES))
        small, large = (
            analysis_seconds(write_survey(scratch, SurveyDesign(animals=animals, occasions=10)))
            for animals in (1_000, 10_000)
        )
    data = "the Apennine wolves" if real else "simulated wolves (the Apennine data are absent)"
    met = [
        within("CPU time of apennines-survey over the released one", seconds / released, 0.3),
        within("its peak memory with 50 replicates over 5", memory / least_memory, 1.1),
        within(f"1,000 bootstrap refits on {data}", bootstrap, 10, " s"),
        within("time to fit 10,000 animals over 1,000", large / small, 10),
    ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
