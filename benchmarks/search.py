"""Times a search over three parameters on apennines."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from measuring import python_seconds, within

SCENARIO = """
extends = "apennines"
start_year = 2027
culling.max_ancestry = 0.875
aims.viable = { column = "wolves", at_least = 60, chance = 0.9 }
aims.few_hybrids = { column = "prevalence", at_most = 0.2, chance = 0.9 }
costs = { currency = "EUR", discount = 0.03, culled = 1500, fixed.culling = 5000 }

[search]
minimise = "cost"
"culling.quota" = { from = 0, to = 30 }
"culling.to_year" = { from = 3, to = 30 }
"culling.targeting" = ["random", "breeders"]
"""


def main() -> int:
    with TemporaryDirectory() as folder:
        path = Path(folder, "three.toml")
        path.write_text(SCENARIO, encoding="utf-8")
        seconds = python_seconds("-m", "wolfabm", "search", str(path), "--jobs", "2")
    return 0 if within("A search over three parameters on apennines", seconds, 60, " s") else 1


if __name__ == "__main__":
    sys.exit(main())
