"""What genes cost: time beside a run without them, memory over 500 years, and `assign`."""

import sys
import time
import tracemalloc
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from measuring import python_output, within

from wolfabm import WolfModel
from wolfabm._genetics.crosses import CLASSES, crossed
from wolfabm._genetics.genotypes import Genotypes
from wolfabm._genetics.laboratory import Protocol, genotype
from wolfabm._genetics.panel import Recipe
from wolfabm._genetics.writing import genotype_files
from wolfabm._scenario.scenario import load_scenario

MICROSATELLITES = {"genetics.loci": 12}
SNPS = {"genetics.loci": 10_000, "genetics.alleles": 2}
ASSIGN = """
import os, sys, time
os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as the command does
import wolfabm
wolfabm.assign(sys.argv[1], sys.argv[2], sys.argv[3], out="out")
print(time.process_time())
"""


def replicates() -> list[bool]:
    """The median CPU time of 10 replicates, over 7 rounds taken in turn."""
    setups = [
        load_scenario("apennines", settings=settings).setup()
        for settings in ({}, MICROSATELLITES, SNPS)
    ]
    seconds = np.empty((7, len(setups)))
    for turn, at in np.ndindex(seconds.shape):
        started = time.process_time()
        for replicate in range(10):
            setups[at].model.simulate(setups[at], replicate)
        seconds[turn, at] = time.process_time() - started
    plain, small, large = 100 * np.median(seconds, axis=0)
    print(f"     apennines: {plain:.1f} ms a replicate")
    return [
        within("with 12 microsatellites", small / plain, 2, " times that"),
        within("with 10,000 SNPs", large / plain, 5, " times that"),
    ]


def memory() -> list[bool]:
    """What genes add for each living wolf, once the population is full and after 500 years."""
    held = []
    for settings in ({}, SNPS):
        model = WolfModel("apennines", settings=settings | {"years": 500}, keep_events=False)
        model.step()
        tracemalloc.start()
        for year in range(2, 501):
            model.step()
            if year in (100, 500):
                # The census's rows grow with the years, and are no part of the genomes.
                del model.history[:-1]
                held.append(tracemalloc.get_traced_memory()[0] / model.population.size)
        tracemalloc.stop()
    early, late = np.subtract(held[2:], held[:2]) / 1024
    print(f"     genomes with 10,000 SNPs in year 100: {early:.1f} kB a living wolf")
    return [within("in year 500", late / early, 1.5, " times that")]


def assign() -> list[bool]:
    """1,000 animals at 10,000 SNPs, from a new process to the report."""
    panel = Recipe(10_000, alleles=2).panel([1])
    genomes = [genome for name in CLASSES for genome in crossed(panel, name, 125, [1])]
    calls, groups = genotype(panel, genomes, Protocol())[0], np.repeat(CLASSES, 125).tolist()
    ids = [f"{group}_{at}" for at, group in enumerate(groups)]
    files = genotype_files(Genotypes(ids, groups, panel.loci, calls), ["genepop", "plink"])
    header = ["id", "group", *np.repeat(panel.loci.names, 2)]
    rows = [
        [*start, *map(str, (own.ravel() + 1).tolist())]
        for *start, own in zip(ids, groups, calls, strict=True)
    ]
    files[".str"] = "\n".join(map(" ".join, [panel.loci.names, *rows]))
    counts = [["10000", "1000", "8", *["125"] * 8], ["Title", "", "", *CLASSES]]
    files[".csv"] = "\n".join(map(",".join, [*counts, header, *rows]))
    formats = {"PLINK": ".ped", "Genepop": ".gen", "STRUCTURE": ".str", "GenAlEx": ".csv"}
    met = []
    with TemporaryDirectory() as folder:
        for suffix, text in files.items():
            Path(folder, f"snps{suffix}").write_text(text, encoding="utf-8")
        for name, suffix in formats.items():
            references = ("1", "8") if name == "Genepop" else ("wolf", "dog")
            seconds = python_output("-c", ASSIGN, str(Path(folder, f"snps{suffix}")), *references)
            met.append(within(f"assign, {name}", float(seconds), 30, " s of CPU"))
    return met


if __name__ == "__main__":
    parts = [
        part
        for part in (replicates, memory, assign)
        if part.__name__ in sys.argv or not sys.argv[1:]
    ]
    results = [met for part in parts for met in part()]
    sys.exit(not all(results))
