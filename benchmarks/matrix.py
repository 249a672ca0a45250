"""Times the published logistic and stochastic analyses of the matrix models, as whole commands."""

import subprocess
import sys
import time
from tempfile import TemporaryDirectory

from measuring import within

TARGET_SECONDS = 10
LOGISTIC = "--method logistic --samples 15000"
COMMANDS = {
    "15,000 logistic draws, wolves": f"sensitivity wolf-dog-matrix {LOGISTIC}",
    "15,000 logistic draws, dolphins": f"sensitivity dolphins-null {LOGISTIC} --years 50",
    "5,000 stochastic runs of 200 years": "run dolphins-stochastic --replicates 5000 --years 200",
}


def seconds_for(command: str) -> float:
    with TemporaryDirectory() as folder:
        started = time.perf_counter()
        arguments = [sys.executable, "-m", "wolfabm", *command.split()]
        subprocess.run(arguments, cwd=folder, check=True, capture_output=True)
        return time.perf_counter() - started


def main() -> int:
    met = [within(what, seconds_for(line), TARGET_SECONDS, " s") for what, line in COMMANDS.items()]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
