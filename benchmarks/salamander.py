"""Times 100 salamander years with density, at 120 days and a hybrid share of 0.5.

    python benchmarks/salamander.py [POSTERIOR.csv]

Draw 68 needs the authors' posterior table; by default it is sought beside the checkout.
"""

import resource
import sys
import time
import warnings
from pathlib import Path
from tempfile import TemporaryDirectory

from measuring import within

import wolfabm

POSTERIOR = Path(__file__).resolve().parents[2] / "shared" / "data" / "salamander-posterior.csv"
SCENARIO = """
model = "salamander"
years = 100
pond.hydroperiod = 120
start.hybrid_share = 0.5
"""
CAP = 100_000


def measure(scenario: Path, settings: dict[str, object], replicates: int) -> tuple[float, float]:
    """CPU seconds a replicate of `wolfabm.run`, and the most adults that any reached."""
    wolfabm.run(scenario, settings=settings, years=1, replicates=1)  # Imports, and reads the table.
    started = time.process_time()
    results = wolfabm.run(scenario, settings=settings, replicates=replicates)
    return (time.process_time() - started) / replicates, results.yearly["adults"].max()


def peak_megabytes() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6


def main() -> int:
    warnings.simplefilter("ignore", wolfabm.Notice)
    posterior = Path(sys.argv[1]) if len(sys.argv) > 1 else POSTERIOR
    with TemporaryDirectory() as folder:
        scenario = Path(folder, "benchmark.toml")
        scenario.write_text(SCENARIO)
        seconds, _ = measure(scenario, {"posterior.draw": "mean"}, 20)
        met = [within("Posterior mean", seconds, 0.1, " s")]
        if posterior.exists():
            seconds, adults = measure(
                scenario, {"posterior.file": posterior, "posterior.draw": 68}, 3
            )
            print(f"Draw 68 reaches {adults:,} adults (the cap is {CAP:,})")
            met.append(adults == CAP)
            met.append(within("Draw 68", seconds, 2, " s"))
            met.append(within("Draw 68, the process's peak memory", peak_megabytes(), 300, " MB"))
        else:
            print(f"Draw 68 is not measured: there is no {posterior}.")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
