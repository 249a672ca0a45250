"""Relatedness by the textbook tabular method: slow, plain, and what the kernel must agree with."""

from collections.abc import Sequence


def relationship_matrix(parents: Sequence[tuple[int | None, int | None]]) -> list[list[float]]:
    """`parents[i]` holds the positions of animal i's mother and father, who come before it."""
    matrix = [[0.0] * len(parents) for _ in parents]
    for animal, (mother, father) in enumerate(parents):
        known = [parent for parent in (mother, father) if parent is not None]
        for older in range(animal):
            shared = sum(matrix[older][parent] for parent in known) / 2
            matrix[animal][older] = matrix[older][animal] = shared
        inbreeding = 0.0 if mother is None or father is None else matrix[mother][father] / 2
        matrix[animal][animal] = 1 + inbreeding
    return matrix
