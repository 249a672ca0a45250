"""Why two animals are related."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Generic, TypeVar

import networkx as nx

Node = TypeVar("Node", bound=Hashable)


@dataclass(frozen=True)
class CommonAncestor(Generic[Node]):
    """Each line of descent runs from the ancestor down to the animal, and includes both."""

    ancestor: Node
    to_one: tuple[Node, ...]
    to_other: tuple[Node, ...]


def common_ancestors(graph: nx.DiGraph, one: Node, other: Node) -> list[CommonAncestor[Node]]:
    """The nearest common ancestors, closest first, in a graph with parent -> offspring edges.

    Those are the ones that both animals descend from without passing through another common
    ancestor. One of the two may itself be the ancestor. The list is empty if they are unrelated.
    """
    above_one, above_other = (nx.ancestors(graph, each) | {each} for each in (one, other))
    common = above_one & above_other
    # Going up from each animal, a line ends at the first common ancestor that it meets.
    upwards = nx.subgraph_view(
        graph.reverse(copy=False), filter_edge=lambda child, parent: child not in common
    )
    to_one, to_other = (nx.single_source_shortest_path(upwards, each) for each in (one, other))
    nearest = [
        CommonAncestor(ancestor, tuple(reversed(line)), tuple(reversed(to_other[ancestor])))
        for ancestor, line in to_one.items()
        if ancestor in to_other
    ]
    return sorted(nearest, key=lambda found: len(found.to_one) + len(found.to_other))
