"""The states of animals that were not classed."""

import heapq

import numpy as np

from .fit import Fit
from .likelihood import STAY, STOP, SWITCH, Likelihood
from .patterns import Floats, Mask

METHODS = ("viterbi", "posterior")
_TIE = 1e-3


def hybrid_share(
    likelihood: Likelihood, free: Floats, method: str, chosen: Mask | slice = slice(None)
) -> Floats:
    """[occasion, chosen pattern, batch]: how far an animal that is alive then is a hybrid.

    If no animal changes state, one occasion stands for all.
    """
    combine = np.maximum if method == "viterbi" else np.add
    before, after = likelihood.passes(likelihood.exits(free, chosen), combine)
    # Without moves the answer is the same on every occasion.
    weights = before * after if likelihood.moving else after[:1]
    share = weights[:, :, 1] / np.maximum(weights.sum(axis=2), np.finfo(float).tiny)
    if method == "viterbi":
        # Equally good paths split the animal, or rounding would choose between them.
        return np.where(np.abs(share - 0.5) < _TIE / 4, 0.5, share.round())
    return np.asarray(share)


def best_paths(exits: Floats, first: int, count: int) -> list[tuple[str, float]]:
    """The likeliest paths of one history, with their joint probabilities.

    `exits` is [exit, occasion, state]. A path spells 0 before first capture, then the state, and
    D once the animal is dead or gone.
    """
    chances, occasions = exits.tolist(), exits.shape[1]
    alive = [[(1.0, "0" * first + code)] for code in "12"]
    finished = []
    for t in range(first, occasions):
        arrivals: list[list[tuple[float, str]]] = [[], []]
        for state, paths in enumerate(alive):
            for chance, path in paths:
                finished.append((chance * chances[STOP][t][state], path.ljust(occasions, "D")))
                for exit_, target in ((STAY, state), (SWITCH, 1 - state))[: len(chances) - 1]:
                    arrivals[target].append(
                        (chance * chances[exit_][t][state], path + "12"[target])
                    )
        alive = [heapq.nlargest(count, paths) for paths in arrivals]
    return [(path, chance) for chance, path in heapq.nlargest(count, finished) if chance > 0]


def in_doubt(fit: Fit) -> bool:
    """Whether the states given to unclassed animals rest on a redundant parameter."""
    layout = fit.likelihood.layout
    return fit.likelihood.patterns.classed.any(axis=0).all().item() and any(
        fit.redundant[slots].any()
        for parameter, slots in layout.slots.items()
        if parameter == "initial" or "state" in layout.varies[parameter]
    )
