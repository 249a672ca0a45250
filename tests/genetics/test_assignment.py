"""The posterior, q, the rules and the laboratory's errors."""

from collections import Counter

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, special

from wolfabm._genetics import posterior
from wolfabm._genetics.assignment import Assigner
from wolfabm._genetics.crosses import crossed
from wolfabm._genetics.errors import Amplifier
from wolfabm._genetics.genotypes import Loci
from wolfabm._genetics.laboratory import Protocol, genotype
from wolfabm._genetics.panel import Recipe
from wolfabm._genetics.rules import parse_rule


def ours(wolf, dog, prior=0.02):
    totals = posterior.log_likelihoods(np.array(wolf), np.array(dog)).sum(axis=0)[None]
    summary = (posterior.means, posterior.intervals)
    return np.hstack([each(totals, len(wolf), prior).ravel() for each in summary])


def exact(wolf, dog, prior=0.02):
    """The posterior as the mixture of Betas that it is."""
    logs = np.zeros(1)
    for w, d in zip(np.log(wolf), np.log(dog), strict=True):
        logs = np.logaddexp(np.r_[logs + d, -np.inf], np.r_[-np.inf, logs + w])
    a = prior + np.arange(len(logs))
    weights = special.softmax(logs + special.betaln(a, a[::-1]))
    ends = [
        optimize.brentq(
            lambda x, p=p: weights @ special.betainc(a, a[::-1], x) - p, 0, 1, xtol=1e-7
        )
        for p in (0.05, 0.95)
    ]
    return [weights @ a / (a[0] + a[-1]), *ends]


def test_the_known_posteriors():
    wolf = [0.9] * 18 + [0.1] * 6
    assert ours(wolf, 1 - np.array(wolf)) == pytest.approx([0.95281, 0.7357, 1], abs=1e-4)
    wolf = [0.9, 0.1] * 12
    assert ours(wolf, wolf[::-1]) == pytest.approx([0.5, 0.2879, 0.7121], abs=1e-4)


@pytest.mark.parametrize("prior", [0.001, 0.02, 1, 10])
@pytest.mark.parametrize("copies", [1, 24, 300, 2000])
def test_the_posterior_is_the_exact_one(copies, prior):
    rng = np.random.default_rng(copies)
    for share in (0, 0.5, 0.97, 1):
        both = rng.beta(0.4, 0.4, (2, copies)).clip(0.001, 0.999)
        has_it = rng.random(copies) < share * both[0] + (1 - share) * both[1]
        wolf, dog = np.where(has_it, both, 1 - both)
        assert ours(wolf, dog, prior) == pytest.approx(exact(wolf, dog, prior), abs=1e-4)


def test_q_smooths_the_counts_and_skips_what_no_reference_has():
    loci = Loci(["a", "b"], ["xyz", "xy"], np.array([-1, -1]))
    counts = np.array([[9, 1, 0, 6, 0], [2, 6, 0, 1, 3]])
    assigner = Assigner(Recipe(2, loci, counts).panel([0]))
    calls = np.array([[[0, 2], [0, 1]], [[2, 2], [-1, -1]]], np.int16)
    found, empty = assigner.with_intervals(calls)
    expected = exact([10 / 12, 7 / 8, 1 / 8], [3 / 10, 2 / 6, 4 / 6])
    assert found == pytest.approx([*expected, 2], abs=6e-4)
    assert np.isnan(empty[:3]).all()


def test_a_reference_animal_is_tested_as_if_it_were_not_there(microsatellites):
    panel = microsatellites
    calls, _ = genotype(panel, crossed(panel, "BC1", 5, [1]), Protocol())
    counts = panel.counts + 1
    for own in calls[:, None]:
        with_it = counts + np.outer([1, 0], panel.loci.counts(own))
        inside, outside = (
            Assigner(Recipe(12, panel.loci, c).panel([0])) for c in (with_it, counts)
        )
        assert inside.left_out(own, 0) == outside.q(own)


def test_references_that_differ_by_chance_alone_promise_no_power():
    size = 2000
    loci = Loci(["snp"] * size, ["ab"] * size, np.full(size, -1))
    first = np.random.default_rng(1).binomial(20, 0.5, (2, size))
    panel = Recipe(size, loci, np.stack([first, 20 - first], 2).reshape(2, -1)).panel([0])
    calls, origins = genotype(panel, crossed(panel, "wolf", 40, [1]), Protocol())
    assert Assigner(panel).q(calls).mean() > 0.95
    assert Assigner(panel).q(calls, origins).mean() < 0.65


def test_the_rules_at_their_bounds():
    q = np.array([0.974, 0.975, 0.989, 0.990, 0.997, 0.998, np.nan])
    assert "".join(c[0] for c in parse_rule("a").classes(q)) == "hwwwwwu"
    assert "".join(c[0] for c in parse_rule((0.99, 0.997)).classes(q)) == "hhhuuwu"


def test_the_rules_class_the_animals_of_the_thesis(shared):
    table = pd.read_csv(shared / "data/genetics/thesis-q-values.csv")
    for rule, counts, packs in (("A", [17, 0, 22], 4), ("B", [23, 6, 10], 6)):
        classes = parse_rule(rule).classes(table["q"].to_numpy())
        assert [(classes == c).sum() for c in ("hybrid", "unclassed", "wolf")] == counts
        assert table["pack"][classes == "hybrid"].nunique() == packs


@pytest.mark.parametrize(
    ("protocol", "true", "expected"),
    [
        ((1, 0.8, 0.2, 0), (0, 1), {"--": 0.2, "01": 0.64, "00": 0.08, "11": 0.08}),
        ((1, 1, 0, 0.3), (0, 0), {"00": 0.7, "01": 0.15, "02": 0.15}),
        ((2, 1, 0.5, 0), (0, 1), {"01": 0.25, "00": 0.3125, "11": 0.3125, "--": 0.125}),
        ((4, 0.5, 0, 0), (1, 2), {"12": 11 / 16, "--": 5 / 16}),
        # Two of each false allele make three that are kept.
        ((4, 1, 0, 1), (0, 0), {"01": 5 / 16, "02": 5 / 16, "--": 6 / 16}),
    ],
)
def test_errors_come_at_their_chances(protocol, true, expected):
    loci = 20_000
    calls, origins = np.tile(np.int16(true), (loci, 1)), np.zeros((loci, 2), np.int8)
    Amplifier(*protocol).retype(calls, origins, np.full(loci, 3, np.int16), 7)
    seen = Counter("".join("012-"[allele] for allele in sorted(pair)) for pair in calls.tolist())
    assert {pair: n / loci for pair, n in seen.items()} == pytest.approx(expected, abs=0.012)
