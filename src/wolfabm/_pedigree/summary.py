"""What `wolfabm pedigree` prints and writes."""

from collections.abc import Iterator
from math import fsum

from .._io.cells import listing
from .coefficients import Coefficients, known_generations
from .explain import common_ancestors
from .reader import Pedigree

ANIMAL_COLUMNS = ("id", "mother", "father", "sex", "inbreeding", "n_offspring", "known_generations")
PAIR_COLUMNS = ("id_1", "id_2", "relatedness")

_MOST_INBRED_SHOWN = 3
_ANCESTORS_SHOWN = 10


def animal_rows(pedigree: Pedigree, coefficients: Coefficients) -> Iterator[tuple[object, ...]]:
    depth = known_generations(pedigree)
    for animal in pedigree.listed:
        name = animal.name
        figures = (coefficients.inbreeding[name], pedigree.graph.out_degree[name], depth[name])
        yield (name, animal.mother, animal.father, animal.sex, *figures)


def describe_pedigree(pedigree: Pedigree, coefficients: Coefficients) -> list[str]:
    inbreeding = {animal.name: coefficients.inbreeding[animal.name] for animal in pedigree.listed}
    known_parents = [pedigree.graph.in_degree[name] for name in inbreeding]
    inbred = sorted(filter(inbreeding.get, inbreeding), key=lambda name: -inbreeding[name])
    total = fsum(inbreeding.values())
    facts = {
        "Animals": f"{len(inbreeding):,}",
        "Both parents known": f"{known_parents.count(2):,}",
        "One parent known": f"{known_parents.count(1):,}",
        "No parent known": f"{known_parents.count(0):,}",
    }
    if unlisted := len(pedigree.animals) - len(inbreeding):
        facts["Parents with no row"] = f"{unlisted:,}, taken for unrelated founders"
        strangers = [name for name, animal in pedigree.animals.items() if animal.row is None]
        facts[""] = listing(sorted(strangers, key=lambda name: -pedigree.graph.out_degree[name]))
    facts["Inbred animals"] = f"{len(inbred):,}"
    facts["Mean inbreeding"] = f"{total / len(inbreeding):.4f} (sum {total:.4f})"
    if inbred:
        facts["Most inbred"] = ", ".join(
            f"{name} ({inbreeding[name]:.4f})" for name in inbred[:_MOST_INBRED_SHOWN]
        )
    return [f"{label:<21}{value}" for label, value in facts.items()]


def describe_pair(
    pedigree: Pedigree, coefficients: Coefficients, one: str, other: str
) -> list[str]:
    relatedness = coefficients.relatedness(one, other)
    lines = [f"Relatedness of {one} and {other}: {relatedness:.6g}"]
    if one == other:
        return lines
    found = common_ancestors(pedigree.graph, one, other)
    if not found:
        return [*lines, "They have no common ancestor in this pedigree."]
    lines += [
        f"Inbreeding of any offspring of the two: {relatedness / 2:.6g}",
        "Nearest common ancestors, with the lines of descent from parent to offspring:",
    ]
    for each in found[:_ANCESTORS_SHOWN]:
        descents = [" > ".join(line) for line in (each.to_one, each.to_other) if len(line) > 1]
        lines += [f"  {each.ancestor}", *(f"    {descent}" for descent in descents)]
    if len(found) > _ANCESTORS_SHOWN:
        lines.append(f"  and {len(found) - _ANCESTORS_SHOWN} more")
    return lines
