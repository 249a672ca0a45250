"""What a user says where a file of genotypes leaves a choice open."""

from dataclasses import dataclass
from numbers import Real
from typing import Any

from ..._errors import InputError, suggest
from ..._io.cells import quote
from ..._io.source import InputFile, Source

LONE_ALLELES = ("homozygous", "missing")
IN_A_SCENARIO = (
    ' In a scenario, write the options under [genetics], as in missing = 0 or accept = ["A"].'
)


@dataclass(frozen=True)
class Answers:
    """The answers to a reader's doubts, whatever the format.

    Attributes:
        group_table: A table of each animal's id and group.
        lone_allele: What a genotype with one allele is: one of `LONE_ALLELES`.
        accept: The loci, alleles and other things that are right as they stand.
    """

    group_table: InputFile | None = None
    lone_allele: str | None = None
    accept: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.lone_allele and self.lone_allele not in LONE_ALLELES:
            offer = suggest(self.lone_allele, LONE_ALLELES)
            raise InputError(f"a lone allele cannot be {quote(self.lone_allele)}. {offer}")


def answers_from(group_table: "Source | None", lone_allele: str | None, accept: Any) -> Answers:
    """From options, in which an allele may be a number."""
    table = None if group_table is None else InputFile.read(group_table)
    listed = [accept] if isinstance(accept, str | Real) else accept or ()
    accepted = tuple(own if isinstance(own, str) else f"{own:.15g}" for own in listed)
    return Answers(table, lone_allele, accepted)


def flags(option: str, values: list[str]) -> str:
    """An option for each value, ready to paste."""
    return " ".join(f'--{option} "{quote(value)[1:-1]}"' for value in values[:40])
