"""The cost of a fork and of hooks that nobody uses, and the memory of many live forks."""

import gc
import sys
import time
from collections import deque
from collections.abc import Callable
from pathlib import Path
from statistics import median

import psutil
from measuring import python_output, within
from scaling import settled_model

import wolfabm

ROUNDS = 101
KEPT = """
import sys
sys.path.append(sys.argv[1])
from fork import fork_against_year
print(*(f"{fork_against_year(packs, keep=True)[1]:.2f}" for packs in (32, 320)), sep=" and ")
"""


class NeverDue(wolfabm.SubModel):
    """Has every hook, but for a year that never comes."""

    from_year: int = wolfabm.Field(10_000)

    def on_birth(self, pop, pups, rng):
        raise AssertionError

    def mate_weight(self, pop, chooser, candidate):
        raise AssertionError

    def death_odds(self, pop, wolf):
        raise AssertionError


class NoHooks(wolfabm.SubModel):
    """Has none of them."""

    default_after = "reproduction"
    from_year: int = wolfabm.Field(10_000)

    def step(self, pop, rng):
        raise AssertionError


def seconds(work: Callable[[], object]) -> float:
    gc.collect(1)  # Frees the last round's fork, whose memory the next then uses.
    gc.disable()
    started = time.process_time()
    work()
    took = time.process_time() - started
    gc.enable()
    return took


def fork_against_year(packs: int, keep: bool = False, **options: object) -> tuple[int, float]:
    """The wolves, and the median over pairs of a fork and then a year of the same model."""
    model, sizes, ratios = settled_model(packs), [], []
    forks: deque[object] = deque(maxlen=None if keep else 0)
    for _ in range(ROUNDS):
        sizes.append(model.population.size)
        ratios.append(seconds(lambda: forks.append(model.fork(**options))) / seconds(model.step))
    return round(median(sizes)), median(ratios)


def idle_hooks_against_none() -> float:
    """Both have one more step, so that they differ in the hooks alone. They live the same years."""
    idle, none = (
        wolfabm.WolfModel(
            plugins=[step], settings={f"{name}.every": 1, "years": 10_000}, keep_events=False
        )
        for name, step in (("never_due", NeverDue), ("no_hooks", NoHooks))
    )
    pairs = [
        {model: seconds(model.step) for model in (idle, none)[:: -1 if year % 2 else 1]}
        for year in range(4 * ROUNDS)
    ]
    return median(pair[idle] / pair[none] for pair in pairs)


def megabytes_a_fork(packs: int, forks: int = 50) -> tuple[int, float]:
    """After 15 years apart, when they share next to nothing."""
    model, process = settled_model(packs), psutil.Process()
    before = process.memory_info().rss
    models = [model.fork(seed) for seed in range(forks)]
    for _ in range(15):
        for each in models:
            each.step()
    return model.population.size, (process.memory_info().rss - before) / forks / 2**20


def main() -> int:
    wolves, megabytes = megabytes_a_fork(160)
    print(f"     a live fork of {wolves:,} wolves holds {megabytes:.1f} MB")
    met = []
    for packs in (32, 320):
        wolves, ratio = fork_against_year(packs)
        met.append(within(f"a fork against a year, at {wolves:,} wolves", ratio, 1, " times"))
        _, ratio = fork_against_year(packs, rng=1, settings={"habitat.max_packs": packs})
        print(f"     with new streams and settings: {ratio:.2f} times")
    # In a process of its own, where no freed memory lies ready.
    kept = python_output("-c", KEPT, str(Path(__file__).parent))
    print(f"     when every fork is kept, and so needs new memory: {kept.strip()} times")
    met.append(within("a year with idle hooks against none", idle_hooks_against_none(), 1.02))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
