"""What steps can ask about the wolves' genes."""

from collections.abc import Iterable, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass
from math import isnan
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from ..._core.running_step import RunningStep
from ..._io.spelling import loose_name
from ..._wolves.population.wolf import Wolf
from ..assignment import Assigner
from ..laboratory import Protocol, genotype, tested
from ..meiosis import Genome
from ..panel import Panel
from ..references import References
from ..rules import parse_rule
from .heredity import COPIES_AN_ANIMAL, Heredity

if TYPE_CHECKING:
    from ..._wolves.population.population import Population


@dataclass(frozen=True, eq=False)
class GeneSetup:
    """What all replicates of a run share. `rows` finds animals of `known` by their loose id."""

    panel: Panel
    assigner: Assigner
    known: References | None
    rows: Mapping[str, Sequence[int]]
    seed: int


class Genes:
    """The wolves' chromosomes, and the laboratory that tests them, as `pop.genes` gives them.

    Asking changes no wolf and no random draw of any step.
    """

    def __init__(self, gene_setup: GeneSetup, running: RunningStep) -> None:
        self._gene_setup, self._running = gene_setup, running
        self._heredity = Heredity(gene_setup.panel.markers, running)
        self._q: dict[int, float] = {}
        self._retests = self._tests_this_year = 0

    def q(self, wolves: Iterable[Wolf], *, again: bool = False) -> list[float | None]:
        """Has wolves genotyped, with the laboratory's errors, and compared with the references.

        Each test counts in the census column `genotyped`.

        Args:
            wolves: Those to test. Many at once are quicker than one at a time.
            again: Whether to test them anew. Otherwise each is tested once, for all steps.

        Returns:
            Each one's assignment value, or None if no locus could be used.
        """
        return [None if isnan(q) else q for q in self._tested(list(wolves), again)]

    def classify(
        self, wolves: Iterable[Wolf], rule: str | float | Sequence[float], *, again: bool = False
    ) -> list[str]:
        """Classes wolves by their `q`.

        Args:
            wolves: Those to test.
            rule: "A", "B", a threshold of q below which a wolf is a hybrid, or that and one above
                which it is a wolf.
            again: As for `q`.

        Returns:
            For each, "hybrid", "unclassed" or "wolf".
        """
        return parse_rule(rule).classes(np.array(self._tested(list(wolves), again))).tolist()

    def realised_ancestry(self, wolf: Wolf) -> float:
        """The truth that its pedigree's `ancestry` only expects.

        Args:
            wolf: Any wolf.

        Returns:
            The share of its chromosomes that is wolf.
        """
        return self._heredity.genome(wolf).ancestry

    def realised_inbreeding(self, wolf: Wolf) -> float:
        """The truth that its pedigree's `inbreeding` only expects.

        Args:
            wolf: Any wolf.

        Returns:
            The share of its chromosomes where both copies descend from one copy in a founder.
        """
        return self._heredity.genome(wolf).inbreeding

    def genotype(self, wolf: Wolf) -> dict[str, tuple[str, str]]:
        """A wolf's true alleles at the panel's loci.

        Args:
            wolf: Any wolf.

        Returns:
            The two alleles, by the locus's name.
        """
        panel = self._gene_setup.panel
        calls = genotype(panel, [self._heredity.genome(wolf)], Protocol())[0][0].tolist()
        loci = zip(panel.loci.names, panel.loci.alleles, calls, strict=True)
        return {name: (own[first], own[second]) for name, own, (first, second) in loci}

    def _tested(self, wolves: list[Wolf], again: bool) -> list[float]:
        if again:
            self._retests += 1
            return self._test(wolves, self._retests)
        new = {wolf.unique_id: wolf for wolf in wolves if wolf.unique_id not in self._q}
        self._q.update(zip(new, self._test(list(new.values()), 0), strict=True))
        return [self._q[wolf.unique_id] for wolf in wolves]

    def _test(self, wolves: list[Wolf], number: int) -> list[float]:
        self._tests_this_year += len(wolves)
        genomes = list(map(self._heredity.genome, wolves))
        return tested(
            self._gene_setup.panel, self._gene_setup.assigner, genomes, self._protocol, number
        ).tolist()

    @property
    def _protocol(self) -> Protocol:
        return Protocol(*(getattr(self._running.step, name) for name in Protocol._fields))

    def _close_year(self, pop: "Population") -> int:
        """Forgets the dead, and gives the number of the year's tests."""
        self._q = {wolf_id: q for wolf_id, q in self._q.items() if pop.find(wolf_id)}
        tests, self._tests_this_year = self._tests_this_year, 0
        return tests

    def _endow(self, pop: "Population") -> None:
        """Passes genomes down the starting pedigree, through its dead too."""
        animals = list(pop.registry.pedigree_rows())
        last_offspring = {parent: animal[0] for animal in animals for parent in animal[1:3]}
        meiosis, new_key = self._heredity.meiosis, self._heredity.new_key
        parents: dict[int, Genome] = {}
        for number, mother, father, _, _, ancestry, _, name in animals:
            copy = COPIES_AN_ANIMAL * number
            if mother or father:
                pair = [
                    parents[parent] if parent else meiosis.founder(ancestry, copy + 2, new_key())
                    for parent in (mother, father)
                ]
                genome = meiosis.child(pair[0], pair[1], new_key())
            else:
                genome = meiosis.founder(ancestry, copy, new_key())
            if (
                name
                and self._gene_setup.rows
                and (rows := self._gene_setup.rows.get(loose_name(name)))
            ):
                genome = self._with_known_alleles(genome, rows[0])
            if number in last_offspring:
                parents[number] = genome
            for parent in (mother, father):
                if last_offspring[parent] == number:
                    parents.pop(parent, None)
            if wolf := pop.find(number):
                wolf._genome = genome

    def _with_known_alleles(self, genome: Genome, row: int) -> Genome:
        calls = cast(References, self._gene_setup.known).genotypes.calls[row]
        phased = np.random.default_rng(self._heredity.new_key()).permuted(calls, axis=1)
        return self._heredity.meiosis.with_alleles(genome, phased[:, 0], phased[:, 1])

    def __deepcopy__(self, memo: dict[int, Any]) -> "Genes":
        twin = memo[id(self)] = Genes(self._gene_setup, deepcopy(self._running, memo))
        twin._q, twin._retests = self._q.copy(), self._retests
        twin._tests_this_year = self._tests_this_year
        return twin
