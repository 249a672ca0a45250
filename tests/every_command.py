"""A small example of every command, on invented inputs."""

import random
from pathlib import Path

QUICK = "--years 3 --replicates 3"
#: In order: some read what an earlier one wrote.
COMMANDS = {
    "list": "",
    "show": "alps",
    "new": "plugin road-kill",
    "check": "wolves.csv",
    "pedigree": "wolves.csv --out inbreeding.csv",
    "run": f"alps --population wolves.csv {QUICK} --save events --out run",
    "report": "run",
    "compare-matrix": "run --out matrix",
    "sensitivity": f"alps --parameter mortality.pup --output wolves {QUICK} --out sensitivity",
    "prevalence": "histories.inp --survival constant --bootstrap 20 --out prevalence",
    "plan-survey": "--animals 40 --datasets 3 --bootstrap 0 --out survey/",
    "validate": "pedigree --out validation",
    "forecast": "example --particles 20 --years 2 --no-hindcast --remove 5 --out forecast",
    "search": "search.toml --out search",
    "assign": "lab.gen --wolves 1 --dogs 2 --animals 20 --out genes",
    "panel": "--animals 20 --out panel",
    "map": "habitat.asc --crs EPSG:3035 --cell-km 10 --out sites.csv",
}
WOLVES = """id,sex,age,pack,breeder,mother,father
Ada,F,4,North,yes,,
Bo,M,4,North,yes,,
Cy,F,1,North,no,Ada,Bo
Di,F,3,South,yes,,
Ed,M,3,South,yes,,
"""
SEARCH = """extends = "alps"
years = 3
replicates = 20
aims.viable = { column = "wolves", at_least = 30, chance = 0.5 }
search = { maximise = "culling.quota", "culling.quota" = { from = 0, to = 2 } }
"""


def write_inputs(folder):
    rng = random.Random(1)
    histories = []
    for _ in range(60):
        state, first = rng.choice("12"), rng.randrange(3)
        later = "".join(rng.choice(state * 2 + "0") for _ in range(3 - first))
        histories.append(f"{'0' * first}{state}{later} 1;")
    genepop = ["Invented genotypes", *(f"locus{number}" for number in range(8))]
    for group, alleles, count in (("wolf", "1112", 30), ("dog", "2334", 30), ("found", "113", 3)):
        genepop.append("Pop")
        for number in range(count):
            pairs = (f"0{rng.choice(alleles)}0{rng.choice(alleles)}" for _ in range(8))
            genepop.append(f"{group}{number}, {' '.join(pairs)}")
    raster = ["ncols 4", "nrows 3", "xllcorner 4300000", "yllcorner 2700000", "cellsize 10000"]
    files = {
        "wolves.csv": WOLVES,
        "search.toml": SEARCH,
        "histories.inp": "\n".join(histories),
        "lab.gen": "\n".join(genepop),
        "habitat.asc": "\n".join([*raster, *["0.9 0.7 0.2 0.6"] * 3]),
    }
    for name, text in files.items():
        Path(folder, name).write_text(text.strip() + "\n", encoding="utf-8")
