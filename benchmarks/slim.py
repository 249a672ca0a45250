"""A wolf-year of `alps` against one of a simpler pack model in SLiM, where SLiM is installed."""

import re
import shutil
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

import wolfabm

ROUNDS, REPLICATES = 7, 100


def ours() -> float:
    """Microseconds of CPU for each wolf counted, with every replicate's start-up."""
    started = time.process_time()
    yearly = wolfabm.run("alps", replicates=REPLICATES).yearly
    return float(1e6 * (time.process_time() - started) / yearly.query("year > 0").wolves.sum())


def slims(program: str) -> float:
    script = Path(__file__).with_name("packs.slim")
    printed = subprocess.check_output([program, "-seed", "1", script], text=True)
    return float(re.findall(r"per wolf-year: (\S+)", printed)[0])


def main() -> int:
    program = shutil.which("slim")
    if program is None:
        print("     skipped: slim is not on the path (conda-forge has it)")
        return 0
    wolfabm.run("alps", replicates=1)
    rounds = [(ours(), slims(program)) for _ in range(ROUNDS)]
    here, there = map(median, zip(*rounds, strict=True))
    print(f"     a wolf-year takes {here:.2f} µs here, and {there:.2f} µs in SLiM")
    print(f"     a wolf-year against SLiM's: {median(a / b for a, b in rounds):.2f} times")
    return 0


if __name__ == "__main__":
    sys.exit(main())
