"""What the benchmarks share: the yardsticks, and printing a figure beside its target."""

import os
import subprocess
import sys
import time
import venv
from pathlib import Path
from tempfile import TemporaryDirectory

import mesa

RELEASED = "da18d2f0d6a58ebc5488d4bc13aaf1fd53c93378"
ROOT = Path(__file__).parents[1]


def released_python() -> str:
    """A Python that has the released wolfabm, with the same libraries as this one.

    WOLFABM_RELEASED_PYTHON may name one. Otherwise it is built from git, once, under build/.
    """
    if ready := os.environ.get("WOLFABM_RELEASED_PYTHON"):
        return str(Path(ready).absolute())
    home = ROOT / "build" / f"released-{RELEASED[:7]}"
    python = str(home / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
    if not (home / "ready").exists():
        print("     building the released commit", flush=True)
        venv.create(home, clear=True)
        with TemporaryDirectory() as folder:
            source = str(Path(folder, "wolfabm.zip"))
            subprocess.run(["git", "archive", "-o", source, RELEASED], cwd=ROOT, check=True)
            pip = [sys.executable, "-m", "pip", "--python", python]
            subprocess.run([*pip, "install", "--quiet", "--no-deps", source], check=True)
        libraries = [path for path in sys.path if path.endswith("-packages")]
        next(home.glob("**/site-packages")).joinpath("libraries.pth").write_text(
            "\n".join(libraries), encoding="utf-8"
        )
        (home / "ready").touch()
    return python


def python_output(*arguments: str, python: str = sys.executable) -> str:
    """What a new Python process prints, run in an empty folder."""
    with TemporaryDirectory() as folder:
        return subprocess.check_output([python, *arguments], cwd=folder, text=True)


def bare_mesa_baseline() -> None:
    """In a new Mesa model, 25 times: create 150 plain agents and remove them."""
    model = mesa.Model(rng=1)
    for _ in range(25):
        for agent in [mesa.Agent(model) for _ in range(150)]:
            agent.remove()


def python_seconds(*arguments: str, python: str = sys.executable) -> float:
    """The wall-clock time of a new Python process, run in an empty folder."""
    with TemporaryDirectory() as folder:
        started = time.perf_counter()
        subprocess.run([python, *arguments], cwd=folder, check=True, capture_output=True)
        return time.perf_counter() - started


def within(
    what: str, value: float, target: float, unit: str = "", *, at_least: bool = False
) -> bool:
    met = value >= target if at_least else value <= target
    shown = f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
    goal = f"{'at least' if at_least else 'at most'} {target:g}{unit}"
    print(f"{'ok  ' if met else 'MISS'} {what}: {shown}{unit} ({goal})", flush=True)
    return met
