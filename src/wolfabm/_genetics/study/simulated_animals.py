"""Genotypes of simulated animals of each class, on which to test other programs."""

import numpy as np
import pandas as pd

from ..._errors import InputError, suggest
from ..._report.page import Section
from ..assignment import Assigner
from ..crosses import ANCESTRY, CLASSES, crossed
from ..laboratory import genotype, tested
from ..panel import Recipe
from ..references import References, reference_animals
from ..writing import FORMATS, genotype_files, with_references
from .options import Testing

_OF_EACH_CLASS = 100


def checked_formats(formats: list[str], out: object) -> list[str]:
    for name in formats:
        if name not in FORMATS:
            raise InputError(f"genotypes cannot be saved as '{name}'. {suggest(name, FORMATS)}")
    if formats and out is None:
        raise InputError("save needs a folder. Name it with out=.")
    return formats


def known_animals(
    recipe: Recipe, known: References | None, testing: Testing, formats: list[str]
) -> tuple[list[Section], dict[str, bytes]]:
    """A section whose table is truth.csv, and the files. There are none without `formats`."""
    if not formats:
        return [], {}
    seed = [testing.seed]
    panel = recipe.panel(seed)
    genomes = [each for name in CLASSES for each in crossed(panel, name, _OF_EACH_CLASS, seed)]
    classes = np.repeat(CLASSES, _OF_EACH_CLASS).tolist()
    ids = [f"{name}_{at % _OF_EACH_CLASS + 1}" for at, name in enumerate(classes)]
    truth = {
        "id": ids,
        "class": classes,
        "ancestry": [ANCESTRY[name] for name in classes],
        "realised_ancestry": [round(genome.ancestry, 6) for genome in genomes],
        "q": tested(panel, Assigner(panel, testing.prior), genomes, testing.protocol),
    }
    calls, _ = genotype(panel, genomes, testing.protocol)
    animals = with_references(
        panel.loci, ids, classes, calls, reference_animals(panel, known, seed)
    )
    files = {f"genotypes{end}": t.encode() for end, t in genotype_files(animals, formats).items()}
    text = (
        f"Saved in the result folder as {', '.join(files)}: {_OF_EACH_CLASS} animals of each "
        "class, and then the groups reference_wolves and reference_dogs."
    ) + " PLINK needs the flag --dog to read them, for the 38 autosomes." * ("plink" in formats)
    table = pd.DataFrame(truth)
    return [Section("truth", "Saved genotypes", [text], table, shown=pd.DataFrame())], files
