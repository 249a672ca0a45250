import copy
import gc
import pickle
import warnings
import weakref

import mesa
import numpy as np
import pytest

import wolfabm
from wolfabm import WolfModel


def test_the_model_is_the_first_replicate_of_its_seed():
    model = WolfModel("alps", rng=7)
    model.run_model()
    yearly = wolfabm.run("alps", seed=7, replicates=2).yearly
    assert [row["wolves"] for row in model.history] == list(yearly.query("replicate == 0").wolves)
    assert model.steps == model.year == 25


def test_agent_sets_follow_the_population():
    model = WolfModel("alps", rng=1)
    agents = model.agents
    for _ in range(3):
        model.step()
        assert list(agents) == model.population.wolves
    assert all(isinstance(wolf, mesa.Agent) for wolf in agents)
    assert [wolf.unique_id for wolf in agents] == sorted(
        wolf for wolf in model.registry.pedigree if model.population.find(wolf)
    )
    assert model.agent_types == [wolfabm.Wolf]
    assert len(model.agents_by_type[wolfabm.Wolf]) == model.history[-1]["wolves"]
    assert len(agents.select(lambda wolf: wolf.pack is None)) == model.history[-1]["dispersers"]


def test_removing_an_agent_kills_the_wolf():
    model = WolfModel("alps", rng=1)
    agents = model.agents
    agents.select(lambda wolf: wolf.is_breeder).do("remove")
    assert len(agents) == model.population.size == 23
    model.remove_all_agents()
    assert (model.population.size, model.population.packs) == (0, [])


def test_the_data_collector_holds_the_census_from_year_zero():
    model = WolfModel("alps", rng=1)
    model.step()
    collector = model.datacollector
    model.step()
    wolves = list(collector.get_model_vars_dataframe()["wolves"])
    assert wolves == [row["wolves"] for row in model.history]


def test_a_collector_of_ones_own_sees_every_wolf():
    model = WolfModel("alps", rng=1)
    collector = mesa.DataCollector(agent_reporters={"age": "age"})
    model.step()
    collector.collect(model)
    assert list(collector.get_agent_vars_dataframe()["age"]) == [
        w.age for w in model.population.wolves
    ]


def test_batch_run():
    parameters = {"config": "alps", "replicate": [0, 1]}
    rows = mesa.batch_run(
        WolfModel, parameters, max_steps=4, data_collection_period=1, display_progress=False
    )
    assert {(row["replicate"], row["wolves"]) for row in rows if row["Step"] == 0} == {
        (0, 43),
        (1, 43),
    }
    assert all(row["wolves"] > 43 for row in rows if row["Step"] == 4)


def test_seeds_as_mesa_and_solara_pass_them():
    assert WolfModel(rng="5").setup.settings.seed == 5
    seeds = {WolfModel(rng=np.random.default_rng(n)).setup.settings.seed for n in (1, 1, 2)}
    assert len(seeds) == 2


def test_advancing_step_by_step_gives_the_same_years():
    whole, stepwise = WolfModel(rng=2), WolfModel(rng=2)
    whole.step()
    names = []
    for _ in whole.life_cycle:
        names.append(stepwise.next_step)
        stepwise.advance()
    assert names == list(whole.life_cycle)
    assert (stepwise.history, stepwise.steps) == (whole.history, 1)


def test_a_copy_lives_on_as_the_original_does():
    model = WolfModel(rng=2, settings={"years": 8})
    model.step()
    twin = copy.deepcopy(model)
    model.run_model()
    twin.run_model()
    assert twin.history == model.history


def test_a_finished_model_is_not_kept_alive():
    model = WolfModel(rng=1)
    model.step()
    assert len(model.agents) > 0
    watcher = weakref.ref(model)
    del model
    gc.collect()
    assert watcher() is None


def test_a_scenario_of_another_model_is_refused():
    with pytest.raises(wolfabm.InputError, match="matrix model"):
        WolfModel("dolphins")


@pytest.fixture(autouse=True)
def no_earlier_batches(monkeypatch):
    monkeypatch.setattr("wolfabm._wolves.mesa_model._batch_runs", set())


def batch(parameters, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        rows = mesa.batch_run(WolfModel, parameters, display_progress=False, **options)
    return rows, [str(each.message) for each in caught if each.category is wolfabm.Notice]


def test_batch_run_refuses_identical_iterations_and_names_the_remedy():
    with pytest.raises(wolfabm.InputError, match=r'"replicate": range\(4\)'):
        batch({"config": "alps"}, iterations=4)
    rows, notices = batch({"config": "alps", "replicate": range(4)})
    assert len({(row["wolves"], row["births"]) for row in rows}) == 4 and notices == []


def test_batch_run_refuses_them_in_workers_too():
    with pytest.raises(wolfabm.InputError, match="replicates among the parameters"):
        batch({"settings": [{"years": 1}]}, iterations=2, number_processes=2)


def test_batch_run_warns_if_a_chosen_replicate_is_repeated():
    _, notices = batch({"replicate": 5, "settings": [{"years": 3}]}, iterations=2)
    assert len(notices) == 1 and "repeats an earlier one" in notices[0]


@pytest.mark.parametrize("years", [0, 3])
@pytest.mark.parametrize("period", [-1, 1])
def test_batch_run_ends_with_the_last_year(years, period):
    model = WolfModel(settings={"years": years})
    model.run_model()
    rows, _ = batch({"settings": [{"years": years}]}, data_collection_period=period)
    expected = [(year, row["wolves"]) for year, row in enumerate(model.history)]
    assert [(row["Step"], row["wolves"]) for row in rows] == expected[min(period, 0) :]


def test_two_models_built_on_purpose_are_twins_without_a_word():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert WolfModel("alps").history == WolfModel("alps").history


def test_whole_floats_mean_their_whole_numbers():
    def lived(model):
        model.step()
        return model.history

    assert lived(WolfModel(rng=3.0, replicate=1.0)) == lived(WolfModel(rng=3, replicate=1))
    model = WolfModel("alps")
    assert lived(model.fork(rng=2.0)) == lived(model.fork(rng=2)) != lived(model.fork(rng=3))
    for wrong in (1.5, -1, True, float("nan")):
        for call, name in ((WolfModel, "replicate"), (WolfModel, "rng"), (model.fork, "rng")):
            with pytest.raises(wolfabm.InputError, match=f"{name} is .* whole number"):
                call(**{name: wrong})


def age(wolf):
    return wolf.age


def size(model):
    return model.population.size


class Collecting(WolfModel):
    def __init__(self, **options):
        super().__init__(**options)
        self.datacollector = mesa.DataCollector({"size": size})
        self.datacollector.collect(self)

    def step(self):
        super().step()
        self.datacollector.collect(self)


@pytest.mark.parametrize("way", ["run", "advance", "collect", "subclass", "fork", "pickle"])
def test_an_assigned_collector_has_one_record_a_year(way):
    model = (Collecting if way == "subclass" else WolfModel)(settings={"years": 3})
    if way != "subclass":
        model.datacollector = mesa.DataCollector({"size": size}, {"age": age})
    if way in ("fork", "pickle"):
        model.step()
        model = model.fork() if way == "fork" else pickle.loads(pickle.dumps(model))
    collector = model.datacollector
    while len(model.history) < 4:
        model.advance() if way == "advance" else model.step()
        if way == "collect":
            collector.collect(model)
    sizes = [row["wolves"] for row in model.history]
    assert collector.model_vars["size"] == sizes
    if way != "subclass":
        assert list(collector.get_agent_vars_dataframe().groupby("Step").size()) == sizes


def test_batch_run_reads_a_subclasss_collector_to_the_last_year():
    parameters = {"replicate": 0, "settings": [{"years": 3}]}
    (row,) = mesa.batch_run(Collecting, parameters, display_progress=False)
    model = WolfModel(settings={"years": 3})
    model.run_model()
    assert (row["Step"], row["size"], model.steps) == (3, size(model), 3)


def test_other_agents_never_get_a_wolfs_id():
    model = WolfModel("alps")
    first = mesa.Agent(model)
    model.step()
    twin = model.fork()
    assert (first.unique_id, mesa.Agent(model).unique_id, mesa.Agent(twin).unique_id) == (
        -1,
        -2,
        -2,
    )
    assert len({agent.unique_id for agent in twin.agents}) == size(twin) + 2


class Holder:
    def __init__(self, held):
        self.held = held

    def get(self):
        return self.held


WEAK = {
    "ref": (weakref.ref, lambda ref: ref()),
    "proxy": (weakref.proxy, lambda proxy: proxy.__repr__.__self__),
    "method": (lambda wolf: weakref.WeakMethod(wolf.remove), lambda ref: ref().__self__),
    "set": (lambda wolf: weakref.WeakSet([wolf]), lambda held: next(iter(held))),
    "keys": (lambda wolf: weakref.WeakKeyDictionary({wolf: 1}), lambda held: next(iter(held))),
    "values": (lambda wolf: weakref.WeakValueDictionary({1: wolf}), lambda held: held[1]),
    "agents": (lambda wolf: mesa.agent.AgentSet([wolf], wolf.model.random), lambda held: held[0]),
}


@pytest.mark.parametrize("kind", WEAK)
def test_a_forks_weak_references_point_at_its_own_wolves(kind):
    make, read = WEAK[kind]
    model = WolfModel("alps")
    first, wolf = model.population.wolves[:2]
    model.population.state.update(plain=make(wolf), nested=Holder([make(wolf)]))
    first.state["friend"] = make(wolf)
    pop = model.fork().fork().population
    gc.collect()
    for held in (pop.state["plain"], pop.state["nested"].held[0], pop.wolves[0].state["friend"]):
        assert read(held) is pop.wolves[1]
    assert read(model.population.state["plain"]) is wolf


def test_a_weak_reference_follows_what_the_fork_copies_and_keeps_what_it_shares():
    model, outside, parent = WolfModel("alps"), Holder(0), Holder(None)
    parent.held = Holder(weakref.ref(parent))
    gone = weakref.ref(Holder(0))
    model.population.state.update(
        early=weakref.ref(parent), parent=parent, outside=weakref.ref(outside), gone=gone
    )
    state = model.fork().population.state
    gc.collect()
    assert state["early"]() is state["parent"].held.held() is state["parent"] is not parent
    assert state["outside"]() is outside and state["gone"]() is None
