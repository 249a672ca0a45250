"""What the benchmarks share: the yardstick, and printing a figure beside its target."""

import subprocess
import sys
import time
from tempfile import TemporaryDirectory

import mesa


def bare_mesa_baseline() -> None:
    """In a new Mesa model, 25 times: create 150 plain agents and remove them."""
    model = mesa.Model(rng=1)
    for _ in range(25):
        for agent in [mesa.Agent(model) for _ in range(150)]:
            agent.remove()


def python_seconds(*arguments: str) -> float:
    """The wall-clock time of a new Python process, run in an empty folder."""
    with TemporaryDirectory() as folder:
        started = time.perf_counter()
        subprocess.run([sys.executable, *arguments], cwd=folder, check=True, capture_output=True)
        return time.perf_counter() - started


def within(
    what: str, value: float, target: float, unit: str = "", *, at_least: bool = False
) -> bool:
    met = value >= target if at_least else value <= target
    shown = f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
    goal = f"{'at least' if at_least else 'at most'} {target:g}{unit}"
    print(f"{'ok  ' if met else 'MISS'} {what}: {shown}{unit} ({goal})", flush=True)
    return met
