"""The panel of a scenario's [genetics], made once for all of a run's replicates."""

from collections import namedtuple
from functools import lru_cache
from typing import Any

from ..._core.setup import Setup
from ..._errors import InputError
from ..._io.cells import quote
from ..._io.spelling import loose_name
from ..._wolves.start.start import starting_population
from ..assignment import Assigner
from ..genotypes import Genotypes
from ..panel import MOST_IN_ALL, Recipe
from ..reading.answers import Answers
from ..reading.any_file import read_markers
from ..reading.structure import Layout
from ..references import References, find_references, recipe_from
from .genes import GeneSetup

OF_SYNTHETIC = ("alleles", "wolf_drift", "dog_drift")
OF_FILES = ("columns", "accept")
OF_GENOTYPES = (
    "wolves",
    "dogs",
    "format",
    "map",
    "lone_allele",
    "group_table",
    *Layout.__dataclass_fields__,
)
#: The parameters that make the panel, and so cannot change during a run.
FIXED = (
    *("loci", "frequencies", "genotypes", "reference_wolves", "reference_dogs", "prior"),
    *(*OF_SYNTHETIC, *OF_FILES, *OF_GENOTYPES),
)
_Values = namedtuple("_Values", FIXED)  # type: ignore[misc]


def gene_setup_for(step: Any, setup: Setup) -> GeneSetup:
    values = {name: getattr(step, name) for name in FIXED}
    values["columns"] = tuple(step.columns.items())
    for role in ("wolves", "dogs", "accept"):
        groups = values[role] if isinstance(values[role], list) else [values[role]]
        values[role] = tuple(str(group) for group in groups if group is not None)
    return _gene_setup(_Values(**values), setup.settings.seed)


def check_known_animals(gene_setup: GeneSetup, setup: Setup) -> None:
    """Says how many starting animals keep their alleles, and refuses those that are in doubt."""
    if gene_setup.known is None:
        return
    account, calls = gene_setup.known.genotypes.account, gene_setup.known.genotypes.calls
    names = [animal.name for animal in starting_population(setup).animals if animal.name]
    found = {name: rows for name in names if (rows := gene_setup.rows.get(loose_name(name)))}
    for name, rows in found.items():
        if any((calls[row] != calls[rows[0]]).any() for row in rows):
            raise InputError(
                f"{account.file} has {len(rows)} genotypes for the starting animal {quote(name)}. "
                "Keep its consensus genotype, or give the others ids of their own."
            )
    if names:
        account.assume(
            f"{account.file}: {len(found):,} of the {len(names):,} starting animals are named in "
            "it, and keep their alleles. Any others inherit theirs, or draw them.",
            quietly=len(found) == len(names),
        )


@lru_cache(maxsize=4)
def _gene_setup(values: Any, seed: int) -> GeneSetup:
    recipe, known = _recipe(values._replace(prior=None))
    rows: dict[str, list[int]] = {}
    for row, name in enumerate(known.genotypes.ids if known else ()):
        rows.setdefault(loose_name(name), []).append(row)
    panel = recipe.panel([seed])
    return GeneSetup(panel, Assigner(panel, values.prior), known, rows, seed)


@lru_cache(maxsize=4)
def _recipe(values: Any) -> tuple[Recipe, References | None]:
    references, columns = (values.reference_wolves, values.reference_dogs), dict(values.columns)
    if values.frequencies is not None:
        table: Any = read_markers(
            values.frequencies,
            "frequencies",
            columns=columns,
            answers=Answers(accept=values.accept),
        )
        return recipe_from(table, references), None
    if values.genotypes is not None:
        layout = Layout(values.rows, values.header_rows, values.leading_columns, values.missing)
        answers = Answers(values.group_table, values.lone_allele, values.accept)
        found = read_markers(values.genotypes, values.format, values.map, layout, columns, answers)
        if not isinstance(found, Genotypes):
            raise InputError(f"{values.genotypes} has frequencies. Give it as frequencies = FILE.")
        known = find_references(found, values.wolves, values.dogs)
        return known.recipe, known
    if not values.loci or values.loci * values.alleles > MOST_IN_ALL:
        most = MOST_IN_ALL // values.alleles
        raise InputError(f"with {values.alleles} alleles, loci must be from 1 to {most:,}.")
    drift = (values.wolf_drift, values.dog_drift)
    return Recipe(values.loci, alleles=values.alleles, drift=drift, references=references), None
