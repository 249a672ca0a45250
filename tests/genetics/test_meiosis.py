"""Chromosomes against theory and msprime, and compiled code against plain Python."""

import importlib.util
import sys
from math import exp
from pathlib import Path
from random import Random
from types import SimpleNamespace

import msprime
import numpy as np
import pytest

from wolfabm import WolfModel
from wolfabm._genetics.crosses import crossed
from wolfabm._genetics.diversity import diversity
from wolfabm._genetics.dog_map import AVERAGE, LENGTH, MORGANS, STARTS
from wolfabm._genetics.genotypes import Loci
from wolfabm._genetics.in_wolves.heredity import Heredity
from wolfabm._genetics.laboratory import Protocol, genotype
from wolfabm._genetics.meiosis import Meiosis
from wolfabm._genetics.panel import Recipe


def telling(places):
    """A panel on which every wolf allele is 0 and every dog allele 1."""
    loci = Loci(["snp"] * len(places), ["wd"] * len(places), np.array(places))
    shares = np.tile([[1.0, 0], [0, 1]], len(places))
    return Recipe(len(places), loci, frequencies=shares).panel([0])


def test_the_map_has_its_published_lengths():
    assert [round(100 * sum(lengths)) for lengths in MORGANS] == [2162, 1816, 1978]


def test_loci_segregate_and_recombine_by_each_sexs_map():
    panel = telling([STARTS[1], 0, STARTS[1] // 4, STARTS[1] - 1])
    meiosis = Meiosis(panel.markers)
    f1 = meiosis.founder(0.5, 0, 1)
    calls, origins = genotype(panel, [meiosis.child(f1, f1, k) for k in range(20_000)], Protocol())
    assert (calls == origins).all()
    assert calls.mean(axis=0) == pytest.approx(0.5, abs=0.012)
    for sex in (0, 1):
        apart = (calls[:, :, sex] != calls[:, 1:2, sex]).mean(axis=0)
        haldane = [(1 - exp(-2 * share * MORGANS[sex][0])) / 2 for share in (0, 0.25, 1)]
        assert apart == pytest.approx([0.5, *haldane], abs=0.01)


def test_backcrosses_have_their_known_shares(microsatellites):
    assert {each.ancestry for each in crossed(microsatellites, "F1", 20, [1])} == {0.5}
    for generation, sd in enumerate((0.035, 0.029, 0.021, 0.015), 1):
        dog = [1 - each.ancestry for each in crossed(microsatellites, f"BC{generation}", 8000, [1])]
        assert (np.mean(dog), np.std(dog)) == pytest.approx((0.5 ** (generation + 1), sd), abs=1e-3)


def test_msprime_gives_the_same_spread_of_ancestry(microsatellites):
    """On its fixed pedigree of many backcross lines to one dog."""
    lines, pedigree = 300, msprime.PedigreeBuilder()
    dog = pedigree.add_individual(time=4)
    for _ in range(lines):
        animal = dog
        for time in (3, 2, 1, 0):
            parents = [animal, pedigree.add_individual(time=time + 1)]
            # A sibling is sampled, as older msprime takes no sample that has offspring.
            pedigree.add_individual(time=time, parents=parents, is_sample=time < 3)
            animal = pedigree.add_individual(time=time, parents=parents, is_sample=False)
    # Chromosomes are independent, so their variances add. Each is tried on all lines.
    variances = np.zeros(3)
    for seed, length in enumerate(MORGANS[AVERAGE], 1):
        trees = msprime.sim_ancestry(
            initial_state=pedigree.finalise(10**6),
            model="fixed_pedigree",
            recombination_rate=length / 10**6,
            random_seed=seed,
        )
        links = trees.tables.link_ancestors(trees.samples(), trees.individual(dog).nodes)
        direct = dict.fromkeys(trees.individual(dog).nodes, ((0, 10**6),))
        share = np.zeros(trees.num_individuals)
        for at in np.argsort(-trees.nodes_time[links.child], kind="stable"):
            left, right, parent, child = (
                links.left[at],
                links.right[at],
                links.parent[at],
                links.child[at],
            )
            pieces = [(max(a, left), min(b, right)) for a, b in direct.get(parent, ())]
            pieces = [(a, b) for a, b in pieces if a < b]
            direct[child] = (*direct.get(child, ()), *pieces)
            share[trees.nodes_individual[child]] += sum(b - a for a, b in pieces) / 2e6
        animals = np.unique(trees.nodes_individual[trees.samples()]).reshape(lines, 3)
        variances += share[animals].var(axis=0, ddof=1) * (length / sum(MORGANS[AVERAGE])) ** 2
    classes = (crossed(microsatellites, name, 6000, [2]) for name in ("BC1", "BC2", "BC3"))
    ours = [np.std([each.ancestry for each in genomes]) for genomes in classes]
    assert ours == pytest.approx(variances**0.5, abs=0.001)


def test_pups_of_full_siblings_are_a_quarter_inbred(microsatellites):
    meiosis = Meiosis(microsatellites.markers)
    pair = meiosis.founder(1, 0, 1), meiosis.founder(0.8, 2, 2)
    siblings = [meiosis.child(*pair, key) for key in range(4000)]
    assert {each.inbreeding for each in siblings} == {0}
    pups = [meiosis.child(*siblings[at : at + 2], 9000 + at) for at in range(0, 4000, 2)]
    inbreeding = [pup.inbreeding for pup in pups]
    assert (np.mean(inbreeding), np.std(inbreeding)) == pytest.approx((0.25, 0.05), abs=0.005)


@pytest.mark.parametrize("ancestry", [0, 1e-300, 0.1, 0.5, 0.500001, 0.75, 0.9325, 1 - 1e-15, 1])
def test_a_founder_has_its_ancestry_on_average_and_one_pure_set(ancestry):
    panel = telling(range(0, LENGTH, LENGTH // 150))
    genomes = [Meiosis(panel.markers).founder(ancestry, 0, key) for key in range(500)]
    assert np.mean([each.ancestry for each in genomes]) == pytest.approx(ancestry, abs=0.005)
    calls, origins = genotype(panel, genomes, Protocol())
    assert (calls == origins).all()
    assert (origins[:, :, 0] == (ancestry < 0.5)).all()


@pytest.mark.parametrize("alleles", [2, 12])
def test_founders_draw_from_the_frequencies(alleles):
    panel = Recipe(70, alleles=alleles).panel([3])
    for group, name in enumerate(("wolf", "dog")):
        calls, _ = genotype(panel, crossed(panel, name, 4000, [1]), Protocol())
        assert panel.loci.counts(calls) / 8000 == pytest.approx(panel.frequencies[group], abs=0.022)


def test_synthetic_panels_have_italian_diversity_and_extend_each_other():
    large, small = Recipe(4000).panel([1]), Recipe(12).panel([1])
    assert 1 - (large.frequencies**2).sum(axis=1) / 4000 == pytest.approx([0.48, 0.71], abs=0.01)
    assert (large.counts[:, :144] == small.counts).all()
    assert (large.places[:12] == small.places).all()


def breed(heredity, size):
    """Animals of several generations, from founders of every kind."""
    model = WolfModel("apennines", settings={"habitat.max_packs": 100})
    while len(inbred := [wolf for wolf in model.population.wolves if wolf.inbreeding]) < size:
        model.step()
    rng, animals = Random(1), []
    for number, wolf in enumerate(inbred[:size]):
        parents = rng.sample(animals[-20:], 2) if number > 8 else None
        wolf._genome = heredity.litter(*parents) if parents else heredity.new_key()
        wolf.unique_id, wolf.ancestry = number, number / 8
        animals.append(wolf)
    return animals


@pytest.mark.parametrize(("loci", "alleles"), [(12, 12), (130, 2)])
def test_the_census_is_that_of_the_genotypes(loci, alleles):
    panel = Recipe(loci, alleles=alleles).panel([1])
    heredity = Heredity(panel.markers, SimpleNamespace(rng=Random(1)))
    animals = breed(heredity, 300)
    calls, _ = genotype(panel, [heredity.genome(each) for each in animals], Protocol())
    expected = list(diversity(panel.loci, calls).values())[3:]
    assert heredity.census(animals, 20)[2:] == pytest.approx(expected)


@pytest.mark.parametrize(("loci", "alleles"), [(12, 12), (130, 2)])
def test_plain_python_gives_the_same_bytes(monkeypatch, loci, alleles):
    panel = Recipe(loci, alleles=alleles).panel([1])

    def lived(markers, heredity, errors):
        heredity = heredity.Heredity(markers.Markers(panel), SimpleNamespace(rng=Random(1)))
        animals = breed(heredity, 40)
        genome = heredity.genome(animals[-1])
        genome = heredity.meiosis.with_alleles(genome, *np.int16([[1, -1] * (loci // 2)] * 2))
        calls, origins = np.zeros((loci, 2), np.int16), np.zeros((loci, 2), np.int8)
        unpack = heredity.meiosis.markers.unpack
        unpack(genome.first_alleles, genome.first_tracts, calls[:, 0], origins[:, 0])
        unpack(genome.second_alleles, genome.second_tracts, calls[:, 1], origins[:, 1])
        errors.Amplifier(4, 0.8, 0.3, 0.3).retype(calls, origins, panel.sizes, genome.key)
        return (
            heredity.census(animals, 20),
            bytes(genome.first_tracts),
            calls.tolist(),
            origins.tolist(),
        )

    names = [
        f"wolfabm._genetics.{name}"
        for name in ("markers", "tracts", "meiosis", "in_wolves.heredity", "errors")
    ]
    used = [names[0], *names[3:]]
    compiled = lived(*(sys.modules[name] for name in used))
    for name in names:
        path = Path(sys.modules[name].__file__).with_name(name.rpartition(".")[2] + ".py")
        spec = importlib.util.spec_from_file_location(name, path)
        monkeypatch.setitem(sys.modules, name, importlib.util.module_from_spec(spec))
        spec.loader.exec_module(sys.modules[name])
    assert lived(*(sys.modules[name] for name in used)) == compiled


def test_realised_shares_are_those_of_the_tracts(microsatellites):
    heredity = Heredity(microsatellites.markers, SimpleNamespace(rng=Random(1)))
    for genome in map(heredity.genome, breed(heredity, 150)):
        sets = [
            np.frombuffer(own, np.uint64)[:-8]
            for own in (genome.first_tracts, genome.second_tracts)
        ]
        ends = np.union1d(*(own >> 32 for own in sets))
        one, other = (own[np.searchsorted(own >> 32, ends)] % 2**32 for own in sets)
        shares = np.diff(ends, prepend=0) / LENGTH
        assert genome.inbreeding == pytest.approx(shares @ (one >> 1 == other >> 1), abs=1e-12)
        assert genome.ancestry == pytest.approx(1 - shares @ (one % 2 + other % 2) / 2, abs=1e-12)
