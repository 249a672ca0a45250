"""Times a search on apennines, and holds searches of a small problem against trying everything."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from measuring import python_seconds, within

import wolfabm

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
SMALL = """
extends = "alps"
years = 6
habitat.max_packs = 12
aims.viable = { column = "wolves", at_least = 30, chance = 0.9 }
"""
CHOICES = {"culling.quota": list(range(41)), "culling.targeting": ["random", "packs"]}
REPLICATES, SEEDS, FOR_THE_TRUTH = 200, range(1, 11), 1000


def against_everything(path: Path) -> list[bool]:
    path.write_text(SMALL + "[grid]\n" + "\n".join(f"{k} = {v}" for k, v in CHOICES.items()))
    whole = wolfabm.run(path, replicates=REPLICATES, seed=100, jobs=2)
    met = whole.table("aims").query("met == 'yes'")["variant"]
    best = max(whole.parameters(label)["culling.quota"] for label in met)
    path.write_text(SMALL)
    wish = {"search": {"maximise": "culling.quota", **CHOICES}}
    tables = [wolfabm.search(path, settings=wish, seed=seed, jobs=2).table() for seed in SEEDS]
    winners = [tuple(t.loc[0, list(CHOICES)]) for t in tables if t["winner"][0]]
    truth = {}
    for winner in set(winners):
        settings = dict(zip(CHOICES, winner, strict=True))
        long = wolfabm.run(path, settings=settings, replicates=FOR_THE_TRUTH, seed=101, jobs=2)
        truth[winner] = long.table("aims")["chance"][0]
    print(f"     trying everything gives {best}; the searches {winners}; true chances {truth}")
    share = max(t["replicates"].sum() for t in tables) / (len(whole.variants) * REPLICATES)
    sound = sum(truth[winner] >= 0.9 for winner in winners) / len(SEEDS)
    return [
        within("Most replicates of a search, over those of trying everything", share, 0.2),
        within("Largest gap to that winner's quota", max(abs(q - best) for q, _ in winners), 1),
        within("Share of searches whose winner truly meets its aim", sound, 0.9, at_least=True),
    ]


def main() -> int:
    with TemporaryDirectory() as folder:
        path = Path(folder, "three.toml")
        path.write_text(SCENARIO, encoding="utf-8")
        seconds = python_seconds("-m", "wolfabm", "search", str(path), "--jobs", "2")
        met = [within("A search over three parameters on apennines", seconds, 60, " s")]
        met += against_everything(path)
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
