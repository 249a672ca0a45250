"""The likelihood against a plain sum over every path of states, written from the definition."""

from itertools import product

import numpy as np
import pytest
from scipy.optimize import approx_fprime

from wolfabm._recapture.likelihood import Likelihood
from wolfabm._recapture.optimise import slope
from wolfabm._recapture.patterns import collapse
from wolfabm._recapture.states import best_paths, hybrid_share
from wolfabm.recapture import Histories, Model

DEAD = 2
FORMS = ["constant", "state", "time", "group", "state*time", "state*time*group", 0.37]


def path_chances(events, removed, assignment, chance):
    """{path: joint probability}. `chance(parameter, occasion, state)` gives a value."""
    seen = np.flatnonzero(events)
    first, end = seen[0], seen[-1] + 1 if removed else len(events)

    def event(t, state):
        if state == DEAD:
            return float(events[t] == 0)
        p = 1 if t == first else chance("detection", t, state)
        d = chance("classing", t, state) if t == first or assignment == "every" else 0
        return [1 - p, p * d * (state == 0), p * d * (state == 1), p * (1 - d)][events[t]]

    def move(t, state, target):
        if state == DEAD:
            return float(target == DEAD)
        phi, psi = chance("survival", t, state), chance("transition", t, state)
        return 1 - phi if target == DEAD else phi * (1 - psi if target == state else psi)

    found = {}
    for path in product(range(3), repeat=end - first):
        parental = chance("initial", first, 0)
        joint = [parental, 1 - parental, 0][path[0]]
        joint *= np.prod([event(t, state) for t, state in enumerate(path, first)])
        joint *= np.prod([move(first + i, *path[i : i + 2]) for i in range(len(path) - 1)])
        found[("0" * first + "".join("12D"[s] for s in path)).ljust(len(events), "D")] = joint
    return found


def random_case(seed):
    rng = np.random.default_rng(seed)
    assignment = ["first", "every"][seed % 2]
    moving = seed % 4 == 1
    events = rng.integers(0, 4, (10, rng.integers(2, 6)))
    events[~events.any(axis=1), 0] = 3
    if not moving:
        events = np.where(np.isin(events, [1, 2]), rng.integers(1, 3, (10, 1)), events)
    timing = {}
    if seed % 3:
        missed = int(rng.integers(events.shape[1]))
        events = np.insert(events, missed, 0, axis=1) if events.shape[1] < 5 else events
        timing["intervals"] = rng.choice([0.5, 1, 3], events.shape[1] - 1)
        timing["not_searched"] = [] if events[:, missed].any() else [missed + 1]
    histories = Histories(
        events, groups=rng.choice(["a", "b"], 10), counts=rng.choice([1, 2, -1], 10), **timing
    )
    survival, detection, classing, transition = (FORMS[i] for i in rng.integers(len(FORMS), size=4))
    model = Model(
        survival,
        detection,
        initial=rng.choice(["constant", "time", "group"]),
        classing=classing,
        transition=transition if moving else 0,
    )
    likelihood = Likelihood(model, collapse(histories, assignment, moving=moving, grouped=True))
    return likelihood, rng.uniform(0.05, 0.95, (len(likelihood.free), 1))


def brute_force(likelihood, free):
    patterns = likelihood.patterns
    values = likelihood.fill(free)[:, 0] ** (1 / likelihood.terms.span)
    for events, removed, group in zip(
        patterns.events, patterns.removed, patterns.group, strict=True
    ):

        def chance(parameter, t, state, group=group):
            value = values[likelihood.layout.slots[parameter][group, t, state]]
            if parameter == "survival":
                value **= patterns.intervals[t]
            if parameter == "detection" and t + 1 in patterns.not_searched:
                return 0
            # A value that no history needs may only appear on impossible paths.
            return 0.5 if np.isnan(value) else value

        yield path_chances(events, removed, patterns.assignment, chance)


pytestmark = pytest.mark.filterwarnings("ignore::wolfabm._errors.Notice")


@pytest.mark.parametrize("seed", range(32))
def test_likelihood_paths_and_states_equal_brute_force(seed):
    likelihood, free = random_case(seed)
    patterns, expected = likelihood.patterns, list(brute_force(likelihood, free))
    totals = np.array([sum(paths.values()) for paths in expected])
    found = likelihood.evaluate(free, patterns.counts[:, None]).log_likelihood[0]
    assert found == pytest.approx(patterns.counts @ np.log(totals), rel=1e-10)

    general = likelihood._forward_and_back(free, patterns.counts[:, None])[0][0]
    assert general == pytest.approx(found, rel=1e-10)

    exits = likelihood.exits(free)[..., 0]
    posterior, viterbi = (hybrid_share(likelihood, free, way) for way in ("posterior", "viterbi"))
    for index, paths in enumerate(expected):
        ranked = sorted((chance for chance in paths.values() if chance), reverse=True)[:4]
        best = best_paths(exits[:, :, index], patterns.first[index], 4)
        assert [chance for _, chance in best] == pytest.approx(ranked)
        assert [paths[path] for path, _ in best] == pytest.approx(ranked)
        for t in np.flatnonzero(patterns.events[index]):
            at = t if likelihood.moving else 0
            hybrid = sum(chance for path, chance in paths.items() if path[t] == "2")
            assert posterior[at, index, 0] == pytest.approx(hybrid / totals[index])
            tops = [max((c for p, c in paths.items() if p[t] == s), default=0) for s in "12"]
            tie = tops[0] == pytest.approx(tops[1], rel=1e-3, abs=0)
            assert viterbi[at, index, 0] == (0.5 if tie else tops[1] > tops[0])


@pytest.mark.parametrize("seed", range(12))
def test_gradient_is_exact(seed):
    likelihood, angles = random_case(seed)
    counts = likelihood.patterns.counts[:, None]
    numerical = approx_fprime(angles[:, 0], lambda x: slope(likelihood, x[:, None], counts).loss[0])
    assert slope(likelihood, angles, counts).gradient[:, 0] == pytest.approx(numerical, abs=1e-3)


def test_history_303_as_the_paper_works_it_out():
    model = Model(
        0.8,
        0.6,
        initial=0.7,
        classing=0.9,
        fixed=["survival[hybrid]=0.5", "detection[hybrid]=0.4", "classing[hybrid]=0.2"],
    )
    likelihood = Likelihood(model, collapse(Histories(["303"]), "every"))
    parental = 0.7 * 0.1 * 0.8 * 0.4 * 0.8 * 0.6 * 0.1
    hybrid = 0.3 * 0.8 * 0.5 * 0.6 * 0.5 * 0.4 * 0.8
    assert likelihood.chances(np.empty((0, 1))).item() == pytest.approx(parental + hybrid)
