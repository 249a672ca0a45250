"""Times the matrix models' published analyses on two cores, with their files and reports."""

import sys

from measuring import python_seconds, within

LOGISTIC = "--method logistic --samples 15000"
COMMANDS = {
    "15,000 logistic draws, wolves": f"sensitivity wolf-dog-matrix {LOGISTIC}",
    "15,000 logistic draws, dolphins": f"sensitivity dolphins-null --years 50 {LOGISTIC}",
    "5,000 stochastic runs of 200 years": "run dolphins-stochastic --replicates 5000 --years 200",
}


def main() -> int:
    met = [
        within(what, python_seconds("-m", "wolfabm", *command.split(), "--jobs", "2"), 10, " s")
        for what, command in COMMANDS.items()
    ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
