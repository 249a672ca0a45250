"""Speed of `wolfabm prevalence`: the bootstrap, and growth with the number of animals."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from wolfabm.recapture import SurveyDesign, estimate_prevalence, read_histories
from wolfabm.recapture._design import simulate

WOLVES = Path(__file__).resolve().parents[2] / "shared/data/apennine-wolves-histories.txt"
LIKE_THE_WOLVES = SurveyDesign(
    animals=55, initial=0.3, survival=0.75, detection=0.46, classing=0.85, assignment="first"
)


def write_survey(path: Path, design: SurveyDesign) -> Path:
    np.savetxt(path, simulate(design, np.random.default_rng(1))[0], fmt="%d")
    return path


def bootstrap_seconds(path: Path) -> float:
    """The whole command, start-up included."""
    command = [sys.executable, "-m", "wolfabm", "prevalence", str(path), "--assignment", "first"]
    command += ["--survival", "constant", "--detection", "constant", "--bootstrap", "1000"]
    started = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - started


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
    print(f"1,000 bootstrap refits on {data}: {bootstrap:.1f} s (target: 10 s or less)")
    print(
        f"1,000 animals {small:.2f} s, 10,000 animals {large:.2f} s: "
        f"{large / small:.1f} times as long (target: 10 or less)"
    )
    return int(bootstrap > 10 or large / small > 10)


if __name__ == "__main__":
    sys.exit(main())
