"""The user's reference wolves and dogs: who they are, and whether they can serve."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._errors import InputError, suggest
from .._io.cells import listing, quote
from .assignment import Assigner
from .crosses import crossed
from .genotypes import Genotypes
from .laboratory import Protocol, tested
from .panel import DOG, REFERENCES, WOLF, Panel, Recipe, reference_calls
from .plausibility import check_sized_alike, common
from .reading.frequencies import Frequencies
from .reading.groups import FROM_IDS

FEWEST, FEW = 5, 30
#: A panel must put this share of wolves and of dogs on their own side of q = 0.5, on average.
LEAST_TOLD_APART = 0.8
_ROLES = ("wolves", "dogs")


class References(NamedTuple):
    """The reference wolves and dogs among a file's animals.

    Attributes:
        genotypes: All animals, at the loci that both references have.
        recipe: The panels that they give.
        members: The positions of the wolves among the animals, and those of the dogs.
    """

    genotypes: Genotypes
    recipe: Recipe
    members: list[np.ndarray]


def find_references(genotypes: Genotypes, wolves: Sequence[str], dogs: Sequence[str]) -> References:
    """Refuses groups that are unknown, tiny or too alike, and notes what is doubtful."""
    name, account = genotypes.account.file, genotypes.account
    groups = [_groups(genotypes, *pair) for pair in zip(_ROLES, (wolves, dogs), strict=True)]
    if both := [group for group in groups[0] if group in groups[1]]:
        raise InputError(f"{name}: {quote(both[0])} is named as both wolves and dogs. Choose one.")
    is_typed = genotypes.calls[:, :, 0] >= 0
    members = [own[is_typed[own].any(axis=1)] for own in map(genotypes.members, groups)]
    for role, own, named in zip(_ROLES, members, groups, strict=True):
        size = (
            f"{name}: the reference {role} ({listing(named)}) have {len(own)} genotyped animal(s)"
        )
        if len(own) < FEWEST:
            raise InputError(
                f"{size}, too few to estimate allele frequencies. At least {FEWEST} are needed, "
                f"and {FEW} or more are advised."
            )
        if len(own) < FEW:
            account.assume(f"{size}. With fewer than {FEW}, q is less sure than its interval says.")
    is_shared = is_typed[members[0]].any(axis=0) & is_typed[members[1]].any(axis=0)
    if not is_shared.any():
        raise InputError(f"{name}: the reference wolves and dogs have no locus in common.")
    if not is_shared.all():
        lost = listing(genotypes.loci.names[at] for at in np.flatnonzero(~is_shared).tolist())
        account.assume(f"{name}: left out, as one reference group has no genotype there: {lost}.")
        genotypes = genotypes.at_loci(np.flatnonzero(is_shared))
    loci = genotypes.loci
    counts = np.array([loci.counts(genotypes.calls[own]) for own in members])
    has = dict(zip(_ROLES, common(loci, counts), strict=True))
    check_sized_alike(name, loci, has, genotypes.accepted)
    recipe = Recipe(len(loci.names), loci, counts)
    assigner = Assigner(recipe.panel([0]))
    left_out = [assigner.left_out(genotypes.calls[own], at) for at, own in enumerate(members)]
    _check_apart(left_out, f"{name}: ", "Each tested against the others")
    return References(genotypes, recipe, members)


def reference_animals(
    panel: Panel, known: References | None, seed: Sequence[int]
) -> list[np.ndarray]:
    """The calls of the reference wolves and of the dogs: the user's own, or else drawn ones."""
    if known:
        return [known.genotypes.calls[own] for own in known.members]
    return [reference_calls(panel, group, seed) for group in (WOLF, DOG)]


def recipe_from(table: Frequencies, references: Sequence[int] = REFERENCES) -> Recipe:
    """Refuses a table of frequencies in which wolves and dogs are too alike."""
    size = len(table.loci.names)
    recipe = Recipe(size, table.loci, frequencies=table.shares, references=references)
    panel = recipe.panel([0])
    assigner, count = Assigner(panel), 200 if len(panel.sizes) < 1000 else 40
    q = [
        tested(panel, assigner, crossed(panel, c, count, [0]), Protocol()) for c in ("wolf", "dog")
    ]
    _check_apart(q, f"{table.account.file}: ", "Of simulated animals")
    return recipe


def _check_apart(q: list[np.ndarray], place: str, how: str) -> None:
    right = [(q[0] > 0.5).sum(), (q[1] < 0.5).sum()]
    if (right[0] / len(q[0]) + right[1] / len(q[1])) / 2 < LEAST_TOLD_APART:
        raise InputError(
            f"{place}these markers cannot tell the wolves from the dogs. {how}, only {right[0]} of "
            f"{len(q[0])} wolves and {right[1]} of {len(q[1])} dogs fall on their own side of "
            "q = 0.5, so no hybrid could be recognised. Check the two groups, or use more markers."
        )


def _groups(genotypes: Genotypes, role: str, names: Sequence[str]) -> list[str]:
    known = Counter(genotypes.groups)
    file, aliases = genotypes.account.file, genotypes.aliases
    found = []
    for name in names:
        # A name with a comma is a list of groups, unless a group has that very name.
        for part in [name] if name in known or name in aliases else name.split(","):
            part = part.strip()
            if part in known and aliases.get(part, part) != part:
                raise InputError(
                    f"{file}: {quote(part)} is the number of one group and the last id of group "
                    f"{aliases[part]}. Write pop{part} or pop{aliases[part]}."
                )
            if part not in known and part not in aliases:
                raise InputError(
                    f"{file}: there is no group {quote(part)} for the {role}. "
                    + _offer(genotypes, part)
                )
            found.append(aliases.get(part, part))
    if not found:
        raise InputError(
            f"{file}: name the group of reference {role}, with --{role} GROUP (in a scenario, "
            f'{role} = "GROUP" under [genetics]). {_offer(genotypes, "")}'
        )
    return list(dict.fromkeys(found))


def _offer(genotypes: Genotypes, wanted: str) -> str:
    last_ids = list(dict(zip(genotypes.groups, genotypes.ids, strict=True)).items())[:40]
    if FROM_IDS in genotypes.account.assumed:
        return f"Choose from {genotypes.account.facts['Groups']}. {FROM_IDS}"
    if genotypes.account.format != "Genepop":
        return suggest(wanted, [group for group, _ in last_ids])
    groups = ", ".join(f"{group} (ends with {quote(last)})" for group, last in last_ids)
    return f"Genepop's groups go by their number or their last id: {groups}."
