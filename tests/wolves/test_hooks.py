from collections import Counter

import pandas as pd
import pytest
from builders import World, check_invariants

import wolfabm
from wolfabm import Notice, StepError, Stream, SubModel, WolfModel
from wolfabm._wolves.unheeded_hooks import OBEYING
from wolfabm.submodels.demography import Mortality
from wolfabm.submodels.replacement import DisperserReplacement, FemaleReplacement, MaleReplacement

FAMILY = "f,F,5,A,yes m,M,5,A,yes d,F,3,A,no,f,m s,M,3,A,no,f,m x,M,4,,no"


def step(name="Rule", **members):
    place = {"default_after": "aging"} if "step" in members else {}
    return type(name, (SubModel,), {"__module__": __name__, **place, **members})


def weights(name="Rule", **by_name):
    return step(name, mate_weight=lambda self, pop, chooser, wolf: by_name.get(wolf.name, 1))


def history(*steps, **settings):
    settings = {f"{kind.__name__.lower()}.every": 1 for kind in steps} | settings
    model = WolfModel(plugins=steps, settings={"years": 4, **settings})
    model.run_model()
    return model.history


def test_hooks_that_do_nothing_or_are_not_due_change_no_draw():
    idle = step(on_birth=lambda self, pop, pups, rng: rng.random(), death_odds=lambda *_: 1)
    assert history(idle) == history()
    late = step(mate_weight=lambda *_: 0, death_odds=lambda *_: 9, on_birth=lambda *_: 1 / 0)
    assert history(late, **{"rule.from_year": 5}) == history()


def test_a_fork_has_hooks_of_its_own_that_follow_its_settings():
    def note(self, pop, wolf):
        pop.state["asked"] = self
        return 1

    model = WolfModel(plugins=[step(death_odds=note)], settings={"rule.every": 1})
    model.advance()
    twin, later = model.fork(), model.fork(settings={"rule.from_year": 2})
    twin.step()
    later.step()
    assert twin.population.state["asked"] is twin.life_cycle["rule"] is not model.life_cycle["rule"]
    assert later.population.state == model.population.state == {}


def test_on_birth_sees_each_litter_and_acts_in_its_own_name():
    def thin(self, pop, pups, rng):
        pop.kill(pups[0])

    def mark(self, pop, pups, rng):
        pop.state["met"] = pups

    world = World(FAMILY, steps=[step("Thin", on_birth=thin), step("Mark", on_birth=mark)])
    pups = world.pop.bear(world["f"].pack, 3, Stream(1))
    assert len(pups) == 2 and world.pop.state["met"] == pups
    assert [(event.step, event.cause) for event in world.pop.events("died")] == [("thin", "thin")]


def test_a_subordinate_bears_and_another_male_sires():
    world = World(FAMILY)
    pop, pack = world.pop, world["f"].pack
    pop.conceive(world["f"], 0.0)
    (inbred,) = pop.bear(pack, 1, Stream(1), mother=world["d"])
    (outbred,) = pop.bear(pack, 1, Stream(1), father=world["x"])
    assert (pop.find(inbred.father_id), inbred.inbreeding) == (world["m"], 0.25)
    assert (pop.find(outbred.father_id), outbred.inbreeding) == (world["x"], 0)
    assert pop.relatedness(outbred, world["s"]) == 0.25
    assert world["d"].has_bred and not world["d"].is_breeder and pack.awaits_litter
    assert pop.count()["pair_relatedness"] == 0
    for wrong in ({"mother": world["s"]}, {"father": world["d"]}, {"mother": World(FAMILY)["d"]}):
        with pytest.raises(ValueError, match="is not a"):
            pop.bear(pack, 1, Stream(1), **wrong)
    check_invariants(pop)


@pytest.mark.parametrize("choice", ["random", "assortative"])
def test_weights_multiply_and_zero_forbids(choice):
    steps = [weights("One", a=0, b=2), weights("Two", b=1.5)]
    world = World("f,F,3,,no a,M,3,,no b,M,3,,no c,M,3,,no", steps=steps, mating__choice=choice)
    pop, rng, males = world.pop, Stream(1), [world[name] for name in "abc"]
    for choose in (
        lambda: pop.mate_pool(males).take(world["f"], rng),
        lambda: pop.choose_mate(world["f"], males, rng),
    ):
        chosen = Counter(choose().name for _ in range(1000))
        assert chosen.keys() == {"b", "c"} and chosen["b"] == pytest.approx(750, abs=50)


@pytest.mark.parametrize(
    ("rule", "rows"),
    [
        (FemaleReplacement, "m,M,5,A,yes a,F,3,A,no b,F,3,A,no"),
        (MaleReplacement, "f,F,5,A,yes a,M,3,A,no b,M,3,A,no,f"),
        (MaleReplacement, "f,F,5,A,yes m,M,3,A,no,f a,F,3,A,no b,F,3,A,no"),
        (DisperserReplacement, "f,F,5,A,yes a,M,3,,no b,M,3,,no"),
    ],
)
def test_every_replacement_obeys_the_weights(rule, rows):
    for seed in range(4):
        world = World(rows, steps=[weights(a=0)]).apply(rule(), seed)
        assert (world["a"].is_breeder, world["b"].is_breeder) == (False, True)
    world = World(rows, steps=[weights(a=0, b=0)]).apply(rule())
    assert not world["a"].is_breeder and not world["b"].is_breeder


def test_no_pair_forms_if_every_mate_is_forbidden():
    rows = history(step(mate_weight=lambda *_: 0))
    assert sum(row["founded_by_pairing"] + row["founded_by_budding"] for row in rows) == 0
    assert sum(row["founded_by_pairing"] + row["founded_by_budding"] for row in history()) > 0


def test_odds_multiply_and_certain_fates_stay():
    world = World("a,F,3,,no", steps=[step(death_odds=lambda self, pop, wolf: 2)])
    pop, many = world.pop, [world["a"]] * 4000
    pop.scale_death_odds(3)
    assert len(pop.death_trials(many, 0.25, Stream(1))) / 4000 == pytest.approx(2 / 3, abs=0.025)
    assert pop.death_trials(many, 0, Stream(1)) == []
    pop.scale_death_odds(0)
    assert [len(pop.death_trials(many, chance, Stream(1))) for chance in (0.99, 1)] == [0, 4000]


def test_mortality_asks_for_each_wolfs_odds():
    spared = step(death_odds=lambda self, pop, wolf: 0 if wolf.name == "d" else 1e12)
    assert [w.name for w in World(FAMILY, steps=[spared]).apply(Mortality()).pop.wolves] == ["d"]


def test_a_factor_for_everyone_equals_the_hook_and_lasts_until_the_census():
    scaled, hooked = WolfModel(settings={"years": 4}), step(death_odds=lambda *_: 3)
    scaled.population.scale_death_odds(3)
    scaled.run_model()
    assert scaled.history == history(hooked, **{"rule.to_year": 1}) != history()


@pytest.mark.parametrize("answer", [None, -1, float("nan"), "2"])
@pytest.mark.parametrize("hook", ["death_odds", "mate_weight"])
def test_a_bad_answer_names_its_step(hook, answer):
    with pytest.raises(StepError, match=f"^Step 'rule' failed in {hook} .* number of 0 or more"):
        history(step(**{hook: lambda *_: answer}))


def test_an_overridden_hook_is_a_hook_whatever_the_step_calls():
    def rule(self, pop, rng):
        return [(pop.litter_factor(wolf), self.litter_factor(pop, wolf)) for wolf in pop.wolves]

    rows = history(step(step=rule, litter_factor=lambda self, pop, mother: 0))
    assert sum(row["births"] for row in rows) == 0


def test_a_method_with_other_arguments_is_no_hook():
    with pytest.warns(Notice, match=r"must be death_odds\(self, pop, wolf\)"):
        assert history(step(step=lambda *_: None, death_odds=lambda self, wolf: 9)) == history()


class Deaf(SubModel):
    """Obeys no hooks."""

    def step(self, pop, rng):
        pop.kill_all(rng.trials(pop.wolves, 0.3))


class Heeding(SubModel):
    """Obeys the hooks on deaths."""

    def step(self, pop, rng):
        pop.kill_all(pop.death_trials(pop.wolves, 0.3, rng))


def with_mortality(rule, **settings):
    settings = {"years": 6, "mortality.use": rule.__name__.lower(), **settings}
    return WolfModel("alps", plugins=[rule], settings=settings)


def test_disease_is_refused_beside_a_mortality_that_obeys_no_hooks():
    with pytest.raises(wolfabm.InputError, match=r"'disease' changes the odds.*pop.death_trials"):
        with_mortality(Deaf, **{"disease.spillover": 0.02})


@pytest.mark.parametrize("from_year", [1, 4])
def test_disease_kills_through_a_mortality_that_obeys(from_year):
    sizes = []
    for odds in (1, 1e6):
        disease = {"disease.spillover": 1, "disease.odds_ratio": odds, "disease.immune_years": 0}
        model = with_mortality(Heeding, **disease, **{"mortality.from_year": from_year})
        model.run_model()
        sizes.append(model.history[from_year]["deaths"])
    assert sizes[1] > 2 * sizes[0]


def test_a_hook_that_changes_nothing_need_not_be_obeyed():
    model = with_mortality(Deaf, **{"disease.spillover": 0.5, "disease.odds_ratio": 1})
    model.step()
    assert model.history[-1]["disease_cases"] > 0


@pytest.mark.parametrize("hook", OBEYING)
def test_every_hook_needs_a_step_that_obeys_it(hook):
    options = {"plugins": [step(**{hook: lambda *_: 0.5})], "without": OBEYING[hook].rules}
    with pytest.raises(wolfabm.InputError, match=f"obeys the hook {hook}"):
        WolfModel("alps", settings={"years": 3, "rule.after": "aging"}, **options)


def test_plain_state_goes_into_the_table_of_wolves(tmp_path):
    def mark(self, pop, pups, rng):
        for pup in pups:
            pup.state.update(trait=rng.numpy.normal(size=1)[0], age="new", litter=pups)
            pup.state[f"born_{pups[0].sex}_{len(pups)}"] = True

    settings = {"rule.every": 1, "save": ["wolves"]}
    options = {"plugins": [step(on_birth=mark)], "settings": settings, "years": 1, "replicates": 3}
    wolves = wolfabm.run("alps", **options).table("wolves")
    assert "litter" not in wolves and set(wolves.state_age.dropna()) == {"new"}
    assert list(wolves.trait.notna()) == list(wolves.state_age.notna())
    assert set(wolves[wolves.trait.notna()].age) == {1}
    wolfabm.run("alps", out=tmp_path / "out", report=False, **options)
    stored = pd.read_csv(tmp_path / "out" / "wolves.csv")
    assert stored.notna().equals(wolves.notna())
