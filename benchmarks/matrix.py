"""Times the published logistic and stochastic analyses of the matrix models, on two cores.

The targets are for the results, from a new Python process. The whole command also writes every run
to disk and draws a report; its time is printed too.
"""

import sys

from measuring import python_seconds, within

TARGET_SECONDS = 10
LOGISTIC = "method='logistic', samples=15000, jobs=2"
LOGISTIC_FLAGS = "--method logistic --samples 15000"
CASES = {
    "15,000 logistic draws, wolves": (
        f"sensitivity('wolf-dog-matrix', {LOGISTIC})",
        f"sensitivity wolf-dog-matrix {LOGISTIC_FLAGS}",
    ),
    "15,000 logistic draws, dolphins": (
        f"sensitivity('dolphins-null', years=50, {LOGISTIC})",
        f"sensitivity dolphins-null --years 50 {LOGISTIC_FLAGS}",
    ),
    "5,000 stochastic runs of 200 years": (
        "run('dolphins-stochastic', replicates=5000, years=200, jobs=2).table('quasi_extinction')",
        "run dolphins-stochastic --replicates 5000 --years 200",
    ),
}


def main() -> int:
    met = []
    for what, (call, command) in CASES.items():
        seconds = python_seconds("-c", f"import wolfabm; wolfabm.{call}")
        met.append(within(what, seconds, TARGET_SECONDS, " s"))
        whole = python_seconds("-m", "wolfabm", *command.split(), "--jobs", "2")
        print(f"     the whole command, with its files and report: {whole:.1f} s")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
