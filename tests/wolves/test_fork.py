import copy
import gc
import pickle
import weakref
from random import Random

import numpy as np
import pytest
from builders import check_invariants
from pydantic import PrivateAttr

from wolfabm import InputError, SubModel, WolfModel
from wolfabm._core.stream import fork_stream, named_stream
from wolfabm._wolves.forking import change, discard


class Box:
    def __init__(self, content):
        self.content = content


class Memory(SubModel):
    """Keeps wolves, packs and mutable things wherever a step can, and acts on them."""

    default_after = "aging"
    _met: list = PrivateAttr(default_factory=list)

    def step(self, pop, rng):
        wolf = rng.choice(pop.wolves)
        self._met.append(Box(wolf))
        shared = pop.state.setdefault("shared", [])
        shared.append(rng.numpy.random())
        pop.state["kin"] = sum(pop.relatedness(box.content, wolf) for box in self._met)
        for pack in pop.packs:
            pack.state["shared"] = shared
            pack.state.setdefault("ever", set()).update(pack.members)
            for member in pack.members:
                member.state.setdefault("homes", {})[pack] = pop.year
        wolf.own = np.zeros(2)
        if pop.state["kin"] > 1.5:
            pop.kill(wolf)


def grown(years=4, **options):
    model = WolfModel(rng=3, plugins=[Memory], settings={"memory.every": 1}, **options)
    for _ in range(years):
        model.step()
    return model


def future(model, years=5):
    for _ in range(years):
        model.step()
    pop = model.population
    check_invariants(pop)
    pedigree = list(model.registry.pedigree.nodes(data=True))
    draws = (model.random.random(), model.rng.random())
    return model.history, pop.events(all_years=True), pedigree, pop.state, model.steps, draws


COPIES = [WolfModel.fork, copy.deepcopy, lambda model: pickle.loads(pickle.dumps(model))]


@pytest.mark.parametrize("copy_of", COPIES)
@pytest.mark.parametrize("steps_into_the_year", [0, 1, 6])
@pytest.mark.parametrize("is_read", [False, True])
def test_a_copy_lives_as_the_original_would(copy_of, steps_into_the_year, is_read):
    model = grown()
    if is_read:
        assert model.datacollector and model.agents and model.registry.pedigree
    for _ in range(steps_into_the_year):
        model.advance()
    twin = copy_of(model)
    expected = future(grown())
    assert future(twin) == expected
    assert future(model) == expected
    assert list(twin.agents) == twin.population.wolves
    assert twin.datacollector.model_vars["wolves"] == [row["wolves"] for row in twin.history]


def test_users_state_points_into_the_fork():
    model = grown()
    twin = model.fork()
    pop = twin.population
    met = [box.content for box in twin.life_cycle["memory"]._met]
    assert {wolf.model for wolf in met} == {twin}
    assert {wolf.is_alive for pack in pop.packs for wolf in pack.state.get("ever", ())} == {0, 1}
    for pack in (pack for pack in pop.packs if pack.state):
        assert pack.state["shared"] is pop.state["shared"] is not model.population.state["shared"]
        assert all(pop.find(w.unique_id) is w for w in pack.state["ever"] if w.is_alive)
    homes = {pack for wolf in pop.wolves for pack in wolf.state.get("homes", ())}
    assert homes & set(pop.packs) and not homes & set(model.population.packs)
    with pytest.raises(ValueError, match="another model"):
        pop.kill(model.population.wolves[0])


def test_a_fork_outlives_its_original_and_holds_no_rows_for_it():
    model, plain = WolfModel(rng=3), WolfModel(rng=3)
    for _ in range(12):
        held = model.population.wolves
        model.step()
        plain.step()
        model = model.fork()
        gc.collect(0)
    assert held and model.history == plain.history
    assert model.registry._kinship.rows == plain.registry._kinship.rows


def test_a_seed_gives_new_streams_and_the_same_ones_again():
    model = grown()
    one, again, other = (future(model.fork(rng=seed)) for seed in (1, "1", 2))
    assert one == again
    assert one[0][:5] == other[0][:5] and one[0] != other[0] and one[-1] != other[-1]
    assert one[0] != future(model)[0]
    generator = np.random.default_rng(1)
    assert model.fork(generator).random.random() != model.fork(generator).random.random()


def test_a_change_in_place_equals_a_fork():
    model, settings = grown(), {"habitat.max_packs": 12}
    twin = model.fork(7, settings)
    change(model, 7, settings)
    assert future(model) == future(twin)


def test_a_discarded_model_is_freed_without_a_search_for_cycles():
    model = WolfModel().fork(1)
    model.step()
    watchers = [weakref.ref(wolf) for wolf in model.population.wolves]
    discard(model)
    assert not any(watcher() for watcher in watchers)


def test_one_seed_every_year_does_not_repeat_the_draws():
    model = WolfModel().fork(rng=1)
    first = model.random.random()
    model.step()
    assert model.fork(rng=1).random.random() != first


def test_settings_apply_from_then_on_and_keep_private_state():
    model = grown()
    changes = {"reproduction.litter_size": 0, "habitat.max_packs": 2, "memory.every": 2}
    twin = model.fork(settings=changes | {"years": 6})
    assert (twin.population.vacancies, len(twin.life_cycle["memory"]._met)) == (0, 4)
    twin.run_model()
    assert [(row["births"], row["new_packs"]) for row in twin.history[5:]] == [(0, 0)] * 2
    assert twin.history[5]["packs"] > 2
    assert future(model) == future(grown())


def test_a_finished_model_can_be_given_more_years():
    model = WolfModel(settings={"years": 1})
    model.run_model()
    assert (model.fork().running, model.fork(settings={"years": 3}).running) == (False, True)


def test_values_by_year_reach_steps_and_tables():
    by_year = {"reproduction.litter_size": [6, 0, 6], "habitat.max_packs": [30, 30, 3]}
    model = WolfModel(settings={key: {"by_year": values} for key, values in by_year.items()})
    model.step()
    rows = future(model.fork(), 3)[0]
    assert [row["births"] > 0 for row in rows[1:]] == [True, False, True, True]
    assert rows[3]["packs"] > 3 and rows[3]["new_packs"] == rows[4]["new_packs"] == 0


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"rng": -1}, "whole number"),
        ({"rng": 0.5}, "whole number"),
        ({"settings": {"seed": 1}}, "as rng"),
        ({"settings": {"population": "x.csv"}}, "start of a run"),
        ({"settings": {"mortality.pup": 2}}, "from 0 to 1"),
    ],
)
def test_bad_arguments_are_named(options, words):
    with pytest.raises(InputError, match=words):
        WolfModel().fork(**options)


def test_streams_are_fixed_by_their_names():
    assert named_stream(1, 2, "é").getstate() == Random("1/2/é").getstate()
    firsts = [fork_stream(str(name)).random() for name in range(400)]
    assert np.mean(firsts) == pytest.approx(0.5, abs=0.05) and len(set(firsts)) == 400
    assert fork_stream("a").random() == 0.08705527054076245  # as in release 1.1
