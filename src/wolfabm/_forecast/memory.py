"""Refuses a fit that would not fit in memory, before it starts."""

import os
from contextlib import suppress
from pathlib import Path

import numpy as np

from .._errors import InputError, notice, option
from .._run.workers.evaluator import Workers
from .._run.workers.pool import count_jobs
from .._wolves.limits import MAX_WOLVES
from .counts.series import Series
from .question import ISLANDS, Question

# A little above what the French and Mexican fits take. The square is the matrix of relatedness.
_BYTES_A_PROCESS = 200e6
_BYTES_A_PARTICLE, _BYTES_A_WOLF, _BYTES_A_SQUARED_WOLF = 100e3, 700, 0.3
_GROUP_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")
# After births, in a good year's particle, a population is this many times its count.
_PEAK = 10


def bytes_an_island(wolves: float, particles: int) -> float:
    """The memory of a process that holds one island."""
    each = _BYTES_A_PARTICLE + _BYTES_A_WOLF * wolves + _BYTES_A_SQUARED_WOLF * wolves**2
    return _BYTES_A_PROCESS + particles * each


def check_memory(series: Series, question: Question, workers: Workers) -> None:
    """Raises `InputError` with the options that would make it fit."""
    wolves = float(np.nanmax(series.sizes) + series.released.max())
    need, have = bytes_an_island(wolves, question.particles), machine_memory()
    at_once = min(count_jobs(workers.jobs), ISLANDS)
    told = (
        f"{question.particles:,} particles of up to {wolves:,.0f} wolves need about "
        f"{need / 1e9:,.1f} GB of memory"
    )
    if _PEAK * wolves > MAX_WOLVES:
        raise InputError(
            f"{told}, and would pass the limit of {MAX_WOLVES:,} wolves. Check the counts, or "
            "fit one region at a time."
        )
    if workers.scheduler is not None:
        if need > 2e9:
            notice(f"{told} in each worker's thread.")
    elif have is not None and at_once * need > have:
        each = bytes_an_island(wolves, 1) - _BYTES_A_PROCESS
        fitting = int((0.8 * have - _BYTES_A_PROCESS) / each)
        fix = "Check the counts, or fit one region at a time."
        if need <= have:
            fix = "Use " + option("jobs") + f" {int(have // need)}."
        elif fitting >= 10:
            fix = (
                "Use "
                + option("jobs")
                + " 1 "
                + option("particles")
                + f" {fitting}, or a larger machine."
            )
        raise InputError(
            f"{told} in each of {at_once} jobs, and this machine has {have / 1e9:,.1f} GB. " + fix
        )


def machine_memory() -> float | None:
    """The lowest of the machine's memory and the limits on this process, if any is known."""
    limits = []
    with suppress(AttributeError, ValueError, OSError):
        limits.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    for path in _GROUP_LIMITS:
        with suppress(ValueError, OSError):
            limits.append(int(Path(path).read_text(encoding="ascii")))
    with suppress(ImportError):
        import resource

        limits.append(resource.getrlimit(resource.RLIMIT_AS)[0])
    with suppress(ImportError):
        import psutil  # Where Windows tells it.

        limits.append(psutil.virtual_memory().total)
    return min((limit for limit in limits if limit > 0), default=None)
