"""The objects of dead wolves are used again, which nobody must be able to tell."""

import weakref

import wolfabm
from wolfabm import WolfModel


def lived(years, model=None):
    model = model or WolfModel()
    for _ in range(years):
        model.step()
    return model


def test_a_dead_wolf_that_someone_holds_stays_itself():
    model = lived(3)
    held = {wolf.unique_id: (wolf, wolf.sex, wolf.mother_id) for wolf in model.population.wolves}
    one, other = model.population.wolves[-2:]
    related = model.population.relatedness(one, other)
    lived(17, model)
    for wolf_id, (wolf, sex, mother) in held.items():
        assert (wolf.unique_id, wolf.sex, wolf.mother_id) == (wolf_id, sex, mother)
        assert wolf.model is model and not wolf.is_alive
    assert model.population.relatedness(one, other) == related


def test_a_weak_reference_never_leads_to_another_wolf():
    model = lived(3)
    references = [weakref.ref(wolf) for wolf in model.population.wolves]
    lived(17, model)
    assert model.population.wolves
    assert [reference() for reference in references] == [None] * len(references)


def test_no_pup_has_the_state_of_a_dead_wolf():
    model = lived(3)
    for wolf in model.population.wolves:
        wolf.state["marked"], wolf.collar = True, 7
    shared = [vars(wolf) for wolf in lived(1, model).population.aged(1, 1)]
    while model.year < 20:
        for attributes in shared:
            attributes["marked"] = True
        young = [wolf for wolf in lived(1, model).population.wolves if wolf.birth_year > 4]
        assert young and not any(vars(wolf) for wolf in young)


def test_a_step_may_keep_the_population_after_the_run():
    kept = []

    class Keeper(wolfabm.SubModel):
        """Keeps the population."""

        default_after = "mortality"

        def step(self, pop, rng):
            kept.append(pop)

    settings = {"keeper.from_year": 3}
    results = wolfabm.run("alps", years=3, replicates=2, plugins=[Keeper], settings=settings)
    last = results.yearly.query("year == 3")
    assert [len(pop.wolves) for pop in kept] == last["wolves"].tolist()
