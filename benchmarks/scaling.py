"""Big populations, long runs, many replicates and a second worker. Takes about five minutes."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import psutil
from measuring import python_output, released_python, within

import wolfabm

SPIN_UP_YEARS, ROUNDS = 25, 21


def full_habitat(packs: int) -> wolfabm.InputFile:
    """A pair with two pups in every territory."""
    members = (("F", 4, "yes"), ("M", 4, "yes"), ("F", 1, "no"), ("M", 1, "no"))
    rows = [
        f"{pack}-{sex}{age},{sex},{age},{pack},{breeder}"
        for pack in range(1, packs + 1)
        for sex, age, breeder in members
    ]
    return wolfabm.InputFile("full.csv", "\n".join(["id,sex,age,pack,breeder", *rows]).encode())


def settled_model(packs: int, years: int = SPIN_UP_YEARS, replicate: int = 0) -> wolfabm.WolfModel:
    """A full habitat whose pedigree has reached its steady size."""
    settings = {"habitat.max_packs": packs, "population": full_habitat(packs)}
    model = wolfabm.WolfModel(settings=settings, replicate=replicate, keep_events=False)
    for _ in range(years):
        model.step()
    return model


def cost_per_wolf_year(model: wolfabm.WolfModel, years: int) -> float:
    started, wolf_years = time.process_time(), 0
    for _ in range(years):
        model.step()
        wolf_years += model.population.size
    return (time.process_time() - started) / wolf_years


def cost_against_30_packs(packs: int, years_a_round: int) -> float:
    """The two take turns, so that both meet the same load on the machine."""
    large = settled_model(packs)
    return median(
        cost_per_wolf_year(large, years_a_round)
        / cost_per_wolf_year(settled_model(30, replicate=replicate), 50)
        for replicate in range(ROUNDS)
    )


def year_500_against_year_50() -> float:
    def ratio(replicate: int) -> float:
        late, early = (settled_model(30, years - 10, replicate) for years in (500, 50))
        return cost_per_wolf_year(late, 20) / cost_per_wolf_year(early, 20)

    return median(map(ratio, range(ROUNDS)))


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


def year_against_released() -> float:
    """At 3,000 packs. Each lives the same years in a process of its own, and they take turns."""
    pythons = (sys.executable, released_python())
    script = str(Path(__file__).resolve())
    rounds = [[float(python_output(script, "year", python=p)) for p in pythons] for _ in range(3)]
    now, released = map(median, zip(*rounds, strict=True))
    print(f"     a wolf-year at 3,000 packs: {1e6 * now:.1f} µs, released {1e6 * released:.1f} µs")
    return now / released


def populations() -> list[bool]:
    return [
        within("cost per wolf-year, 300 packs over 30", cost_against_30_packs(300, 5), 1.3),
        within("cost per wolf-year, 3,000 packs over 30", cost_against_30_packs(3000, 1), 3),
        within("a year at 3,000 packs over the released one", year_against_released(), 0.6),
        within("peak memory at 3,000 packs", watched(__file__, "largest")[1], 800, " MB"),
        # The target is 1; a tenth is allowed for the noise of timing.
        within("cost per wolf-year, year 500 over year 50", year_500_against_year_50(), 1.1),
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
        settled_model(3000, years=60)
        return 0
    if sys.argv[1:] == ["year"]:
        print(cost_per_wolf_year(settled_model(3000), 15))
        return 0
    return 0 if all([*populations(), *experiments()]) else 1


if __name__ == "__main__":
    sys.exit(main())
