"""Times the matrix models' published analyses as whole commands on two cores: medians of three."""

import sys
from statistics import median

from measuring import python_seconds, within

LOGISTIC = "--method logistic --samples 15000"
STOCHASTIC = "run dolphins-stochastic --replicates 5000 --years 200"
COMMANDS = {
    "15,000 logistic draws, wolves": f"sensitivity wolf-dog-matrix {LOGISTIC}",
    "15,000 logistic draws, dolphins": f"sensitivity dolphins-null --years 50 {LOGISTIC}",
    "5,000 stochastic runs of 200 years, stored": f"{STOCHASTIC} --no-report",
    "the same, with the report": STOCHASTIC,
}


def seconds(command: str) -> float:
    arguments = ("-m", "wolfabm", *command.split(), "--jobs", "2")
    return median(python_seconds(*arguments) for _ in range(3))


def main() -> int:
    met = [within(what, seconds(command), 10, " s") for what, command in COMMANDS.items()]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
