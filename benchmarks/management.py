"""Times the twenty variants of apennines-management, and assortative against random mating."""

import sys
import time

from measuring import python_seconds, within

import wolfabm

ROUNDS = 5


def seconds_per_wolf_year(choice: str) -> float:
    # Admixed immigrants make nearly every ancestry different, which is the harder case.
    settings = {"mating.choice": choice, "immigration.ancestry": [0.5, 0.9375]}
    started = time.process_time()
    results = wolfabm.run("apennines", replicates=10, settings=settings)
    return (time.process_time() - started) / results.yearly["wolves"].sum()


def main() -> int:
    costs = [[seconds_per_wolf_year(c) for c in ("random", "assortative")] for _ in range(ROUNDS)]
    random, assortative = map(min, zip(*costs, strict=True))
    whole_run = python_seconds("-m", "wolfabm", "run", "apennines-management", "--jobs", "2")
    met = [
        within("Cost per wolf-year, assortative over random mating", assortative / random, 1.5),
        within("apennines-management, 20 variants of 50 replicates", whole_run, 60, " s"),
    ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
