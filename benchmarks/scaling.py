"""Big populations, long runs, many replicates and a second worker. Takes about five minutes."""

import subprocess
import sys
import tempfile
import time
from statistics import median

import psutil
from measuring import within

import wolfabm

SPIN_UP_YEARS, TIMED_YEARS = 25, 15


def full_habitat(packs: int) -> wolfabm.InputFile:
    """A pair with two pups in every territory."""
    members = (("F", 4, "yes"), ("M", 4, "yes"), ("F", 1, "no"), ("M", 1, "no"))
    rows = [
        f"{pack}-{sex}{age},{sex},{age},{pack},{breeder}"
        for pack in range(1, packs + 1)
        for sex, age, breeder in members
    ]
    return wolfabm.InputFile("full.csv", "\n".join(["id,sex,age,pack,breeder", *rows]).encode())


def cost_per_wolf_year(packs: int, replicates: int) -> float:
    """In a full habitat, once the pedigree has reached its steady size."""
    settings = {"habitat.max_packs": packs, "population": full_habitat(packs)}
    seconds = wolf_years = 0.0
    for replicate in range(replicates):
        model = wolfabm.WolfModel(settings=settings, replicate=replicate, keep_events=False)
        for _ in range(SPIN_UP_YEARS):
            model.step()
        started = time.process_time()
        for _ in range(TIMED_YEARS):
            model.step()
            wolf_years += model.population.size
        seconds += time.process_time() - started
    return seconds / wolf_years


def late_against_early_years() -> float:
    """Years 491 to 510 against years 41 to 60."""
    ratios = []
    for replicate in range(15):
        model, times = wolfabm.WolfModel(replicate=replicate, keep_events=False), []
        for _ in range(510):
            started = time.perf_counter()
            model.step()
            times.append(time.perf_counter() - started)
        ratios.append(sum(times[490:]) / sum(times[40:60]))
    return median(ratios)


def watched(*arguments: str) -> tuple[float, float]:
    """The seconds and the peak megabytes of a Python process, without its workers."""
    started, peak = time.perf_counter(), 0
    process = psutil.Popen(
        [sys.executable, *arguments], stderr=subprocess.DEVNULL, stdout=subprocess.DEVNULL
    )
    while process.poll() is None:
        peak = max(peak, process.memory_info().rss)
        time.sleep(0.05)
    if process.returncode:
        raise RuntimeError(f"{arguments} failed")
    return time.perf_counter() - started, peak / 2**20


def run_alps(replicates: int, jobs: int) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as folder:
        options = ("--replicates", str(replicates), "--jobs", str(jobs), "--out", folder)
        return watched("-m", "wolfabm", "run", "alps", *options)


def populations() -> list[bool]:
    small = cost_per_wolf_year(30, 100)
    print(f"     a wolf-year at 30 packs takes {1e6 * small:.2f} µs")
    middle, large = cost_per_wolf_year(300, 10), cost_per_wolf_year(3000, 1)
    return [
        within("cost per wolf-year at 300 packs against 30", middle / small, 1.3, " times"),
        within("cost per wolf-year at 3,000 packs against 30", large / small, 3, " times"),
        within("peak memory at 3,000 packs", watched(__file__, "largest")[1], 1500, " MB"),
        # A tenth is allowed for the noise of timing.
        within("a year near 500 against one near 50", late_against_early_years(), 1.1, " times"),
    ]


def experiments() -> list[bool]:
    (_, few_megabytes), (two_seconds, many_megabytes) = run_alps(1000, 2), run_alps(10_000, 2)
    one_seconds, _ = run_alps(10_000, 1)
    print(f"     10,000 replicates: {two_seconds:.0f} s on two workers, {many_megabytes:.0f} MB")
    return [
        within(
            "parent's memory at 10,000 replicates against 1,000",
            many_megabytes / few_megabytes,
            1.1,
            " times",
        ),
        within(
            "throughput of two workers against one",
            one_seconds / two_seconds,
            1.7,
            " times",
            at_least=True,
        ),
    ]


def main() -> int:
    if sys.argv[1:] == ["largest"]:
        cost_per_wolf_year(3000, 1)
        return 0
    return 0 if all([*populations(), *experiments()]) else 1


if __name__ == "__main__":
    sys.exit(main())
