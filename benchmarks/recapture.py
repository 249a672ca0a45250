"""Speed of `wolfabm prevalence`: the bootstrap, and growth with the number of animals."""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from measuring import python_seconds, within

from wolfabm._studies.survey_plan.design import simulate
from wolfabm.recapture import SurveyDesign, estimate_prevalence, read_histories

WOLVES = Path(__file__).resolve().parents[2] / "shared/data/apennine-wolves-histories.txt"
LIKE_THE_WOLVES = SurveyDesign(
    animals=55, initial=0.3, survival=0.75, detection=0.46, classing=0.85, assignment="first"
)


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


def main() -> int:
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
        within(f"1,000 bootstrap refits on {data}", bootstrap, 10, " s"),
        within("time to fit 10,000 animals over 1,000", large / small, 10),
    ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
