"""The cost of one `alps` replicate, memory over many, and whole commands."""

import sys
import time
from collections.abc import Callable
from statistics import median

import psutil
from measuring import bare_mesa_baseline, python_seconds, released_python, within

import wolfabm

ROUNDS, REPEATS = 15, 20


def seconds(work: Callable[[], object]) -> float:
    started = time.process_time()
    work()
    return time.process_time() - started


def baselines() -> None:
    for _ in range(REPEATS):
        bare_mesa_baseline()


def megabytes_after(seeds: range) -> float:
    for seed in seeds:
        wolfabm.run("alps", replicates=100, seed=seed)
    return float(psutil.Process().memory_info().rss / 2**20)


def whole_run_over_released() -> float:
    command, released = ("-m", "wolfabm", "run", "alps"), released_python()
    return median(
        python_seconds(*command) / python_seconds(*command, python=released) for _ in range(5)
    )


def main() -> int:
    early, late = megabytes_after(range(1)), megabytes_after(range(1, 21))
    # Alternating the two lets both meet the same load on the machine.
    rounds = [
        (seconds(lambda: wolfabm.run("alps", replicates=REPEATS)), seconds(baselines))
        for _ in range(ROUNDS)
    ]
    ours, baseline = (median(times) / REPEATS for times in zip(*rounds, strict=True))
    print(f"     a replicate takes {1000 * ours:.1f} ms, the baseline {1000 * baseline:.1f} ms")
    start_up = median(python_seconds("-m", "wolfabm", "--help") for _ in range(9))
    met = [
        within("a replicate against the bare Mesa baseline", ours / baseline, 0.55, " times"),
        within("wolfabm run alps over the released one", whole_run_over_released(), 0.5),
        within("memory added over 2,000 replicates", late - early, 5, " MB"),
        within("wolfabm --help", start_up, 0.3, " s"),
    ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
