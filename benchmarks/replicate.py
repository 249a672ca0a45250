"""The cost of one `alps` replicate, memory over many, and the start-up of the command line."""

import gc
import subprocess
import sys
import time
from collections.abc import Callable
from statistics import median

import psutil
from measuring import bare_mesa_baseline, within

import wolfabm

ROUNDS, REPEATS = 15, 20


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def baselines() -> None:
    for _ in range(REPEATS):
        bare_mesa_baseline()


def megabytes_after(replicates: range) -> float:
    setup = wolfabm.WolfModel("alps").setup
    for replicate in replicates:
        wolfabm.WolfModel(setup, replicate=replicate).run_model()
    gc.collect()
    return float(psutil.Process().memory_info().rss / 2**20)


def main() -> int:
    early, late = megabytes_after(range(200)), megabytes_after(range(200, 2000))
    # Alternating the two lets both meet the same load on the machine.
    rounds = [
        (seconds(lambda: wolfabm.run("alps", replicates=REPEATS)), seconds(baselines))
        for _ in range(ROUNDS)
    ]
    ours, baseline = (median(times) / REPEATS for times in zip(*rounds, strict=True))
    print(f"     a replicate takes {1000 * ours:.1f} ms, the baseline {1000 * baseline:.1f} ms")
    command = [sys.executable, "-m", "wolfabm", "--help"]
    start_up = median(
        seconds(lambda: subprocess.run(command, capture_output=True, check=True)) for _ in range(9)
    )
    met = [
        within("a replicate against the bare Mesa baseline", ours / baseline, 1.5, " times"),
        within("memory added from replicate 200 to 2,000", late - early, 5, " MB"),
        within("wolfabm --help", start_up, 0.3, " s"),
    ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
