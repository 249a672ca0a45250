"""The options that `assign`, `panel` and `check` share."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

from .forwarding import forward
from .options import default_folder, option

Wolves = Annotated[list[str] | None, option("GROUP", "The reference wolves. Repeatable.")]
Dogs = Annotated[list[str] | None, option("GROUP", "The reference dogs. Repeatable.")]
Rules = Annotated[
    list[str] | None, option("A|B|Q|Q,Q", "Thresholds of q; by default A and B.", "--rule")
]
Prior = Annotated[float, option("ALPHA", "Of the Beta(ALPHA, ALPHA) prior on the wolf share.")]
Format = Annotated[
    str | None, option("NAME", "genalex, genepop, structure, plink or frequencies.", "--format")
]
Map = Annotated[Path | None, option("FILE", "PLINK's .map, if not beside the .ped.", "--map")]
Rows = Annotated[int | None, option("1|2", "STRUCTURE: the rows of each animal.")]
HeaderRows = Annotated[int | None, option("N", "STRUCTURE: the rows above the first animal.")]
LeadingColumns = Annotated[int | None, option("N", "STRUCTURE: the columns before the alleles.")]
Missing = Annotated[int | None, option("N", "STRUCTURE: what marks a missing allele, if not -9.")]
Columns = Annotated[
    list[str] | None, option("OURS=THEIRS", "Name a column of a table: group=Art.", "--column")
]
Amplifications = Annotated[
    int | None, option("N", "Simulate genotyping error, with N amplifications a locus.")
]
Success = Annotated[float, option("P", "The chance that an amplification works.")]
Dropout = Annotated[float, option("P", "The chance that it loses a heterozygote's allele.")]
FalseAllele = Annotated[float, option("P", "The chance that it gives a false allele.")]
Animals = Annotated[int | None, option("N", "Animals to simulate of each class.")]
Seed = Annotated[int, option("N", "Fixes every random draw.")]
Out = Annotated[Path | None, option("DIR", "Result folder; by default under results/.")]


def carry_out(
    work: Callable[..., Any], given: dict[str, Any], name: str, table: str, **own: Any
) -> None:
    """Hands a command's arguments to its function, and prints the findings."""

    folder = given["out"] or default_folder(name, reuse=given["overwrite"] or given["resume"])
    print("\n\n".join(forward(work, given, out=folder, progress=True, **own).findings))
    print(f"\nTable:  {folder / table}\nReport: {folder / 'report.html'}")
