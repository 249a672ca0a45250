"""Scenarios that start from a forecast's populations."""

import shutil
from itertools import combinations

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import wolfabm
from wolfabm import InputError, InputFile, Notice, WolfModel
from wolfabm._run.results.tables import table_text
from wolfabm._wolves.start.fitted import population_rows, populations_table


def from_table(table, **settings):
    file = InputFile("fitted_wolves.csv", table_text(table).encode())
    return WolfModel(settings={"start.fitted": file, "start.fitted_number": 1, **settings})


def test_a_stored_population_keeps_its_wolves_and_their_relatedness():
    model = WolfModel(settings={"start.wolves": 12, "start.ancestry": "0.5..1"})
    for _ in range(12):
        model.step()
    pop = model.population
    mother = next(pack.breeding_female for pack in pop.packs if pack.breeding_female)
    pop.conceive(mother, 0.25)
    pop.sterilise(pop.wolves[-1])
    table = populations_table([population_rows(pop)])
    copy = from_table(table).population

    def described(pop):
        own = [
            (w.sex, w.age, w.role, w.ancestry, w.has_bred, w.is_fertile, w.pack and w.pack.size)
            for w in pop.wolves
        ]
        pairs = [pop.relatedness(*pair) for pair in combinations(pop.wolves, 2)]
        return own, pairs + [wolf.inbreeding for wolf in pop.wolves]

    assert described(copy)[0] == described(pop)[0]
    assert described(copy)[1] == pytest.approx(described(pop)[1], abs=1e-12)
    assert len(set(described(pop)[1])) > 10
    assert populations_table([population_rows(copy)])["sire_ancestry"].max() == 0.25
    redrawn = from_table(table, **{"start.ancestry": "0.1..0.2"}).population
    assert all(0.1 <= wolf.ancestry <= 0.2 for wolf in redrawn.wolves)


def test_a_population_that_has_died_out_starts_empty():
    pop = WolfModel().population
    pop.kill_all(pop.wolves)
    assert from_table(populations_table([population_rows(pop)])).population.size == 0


def test_each_replicate_has_one_population_with_its_own_parameters(stored):
    parameters = stored.table("fitted_parameters").set_index("start.fitted_number")
    sizes = stored.table("fitted_wolves").groupby("population")["age"].count()
    numbers = set()
    for replicate in range(5):
        model = WolfModel(
            stored.folder, replicate=replicate, settings={"start.fitted": stored.folder}
        )
        numbers.add(number := model.setup.value("start.fitted_number"))
        assert model.population.size == sizes[number]
        assert {key: model.setup.value(key) for key in parameters} == dict(parameters.loc[number])
        assert model.population.calendar_year == 2024
    assert len(numbers) > 2
    assert "reproduction.litter_size" in parameters


def test_the_fit_wins_over_a_shipped_scenario_but_not_over_the_user(stored):
    fitted = {"start.fitted": stored.folder}
    with pytest.warns(Notice, match="differs from the one fitted"):
        setup = WolfModel("apennines", settings=fitted).setup
    row = stored.table("fitted_parameters").iloc[setup.value("start.fitted_number") - 1]
    assert setup.value("habitat.max_packs") == row["habitat.max_packs"]
    with pytest.warns(Notice, match="'habitat.max_packs' replaces what was fitted"):
        setup = WolfModel(settings=fitted | {"habitat.max_packs": 77}).setup
    assert setup.value("habitat.max_packs") == 77
    assert setup.value("emigration.fraction") == 0.05


def test_the_level_and_the_walk_set_the_odds_of_death():
    def deaths(**values):
        model = WolfModel(settings={f"fit.{key}": value for key, value in values.items()})
        model.step()
        return model.history[-1]["deaths"]

    assert deaths(level=-2) < deaths(level=0) == deaths(level=2, walk=-2) < deaths(walk=2)


def test_a_run_from_a_fit_is_stored_whole(stored, tmp_path):
    shutil.copytree(stored.folder, tmp_path / "fit")
    (tmp_path / "plans.toml").write_text(
        'extends = "fit"\nyears = 2\nreplicates = 6\n[start]\nfitted = "fit"\n'
        "[variants.none]\nculling.quota = 0\n[variants.cull]\nculling.quota = 15\n"
        '[grid]\n"culling.targeting" = ["random", "breeders"]\n'
    )
    first = wolfabm.run(tmp_path / "plans.toml", out=tmp_path / "run", report=False)
    assert len(wolfabm.check(tmp_path / "plans.toml")) == 3  # itself, and each table once
    shutil.rmtree(tmp_path / "fit")
    again = wolfabm.run(tmp_path / "run" / "scenario.toml")
    assert_frame_equal(first.yearly, again.yearly, check_dtype=False)
    wolves = first.yearly.pivot(index=["calendar_year", "replicate"], columns="variant")["wolves"]
    assert (wolves.loc[2024].nunique(axis=1) == 1).all()
    assert wolves.loc[2026].iloc[:, 0].mean() < wolves.loc[2026].iloc[:, -1].mean() - 15


def test_what_is_no_whole_fit_is_refused(stored, tmp_path):
    def refusal(folder):
        with pytest.raises(InputError) as error:
            WolfModel(settings={"start.fitted": folder})
        return str(error.value)

    assert "is no folder" in refusal(tmp_path / "absent")
    assert "holds no finished forecast" in refusal(tmp_path)
    assert "Name the folder" in refusal(stored.folder / "fitted_wolves.csv")
    with pytest.raises(InputError, match="no map or regions"):
        WolfModel("valleys", settings={"start.fitted": stored.folder})
    folder = shutil.copytree(stored.folder, tmp_path / "fit")
    pd.read_csv(folder / "fitted_wolves.csv")[1:].to_csv(folder / "fitted_wolves.csv")
    assert "ids do not run from 1" in refusal(folder)
    (folder / "forecast.json").write_text("[]")
    assert "is not as wolfabm wrote it" in refusal(folder)


def test_extending_the_folder_of_a_fit_starts_from_that_fit(stored, tmp_path):
    def start(more):
        path = tmp_path / "mine.toml"
        path.write_text(
            f'extends = "{stored.folder.as_posix()}"\nyears = 2\nreplicates = 3\n{more}'
        )
        return wolfabm.run(path).yearly

    assert_frame_equal(start(""), start(f'start.fitted = "{stored.folder.as_posix()}"'))
    for own in ("start.wolves = 30", 'population = "wolves.csv"'):
        with pytest.raises(InputError, match=r"line 4: .* nothing that was fitted would be used"):
            start(own)


def test_a_shipped_scenario_takes_the_life_cycle_that_was_fitted(stored):
    setup = WolfModel("apennines", settings={"start.fitted": stored.folder}).setup
    keys = ("immigration.counts", "habitat.pack_size", "mating.max_relatedness", "census.hybrids")
    assert [setup.value(key) for key in keys] == [[0], 4.405, None, True]


def test_a_fit_beside_a_mortality_that_ignores_it_is_refused(stored):
    class Deaf(wolfabm.SubModel):
        def step(self, pop, rng):
            pop.kill_all([wolf for wolf in pop.wolves if rng.random() < 0.3])

    with pytest.raises(InputError, match="step 'fit' changes the odds of death"):
        WolfModel(stored.folder, settings={"mortality.use": "deaf"}, plugins=[Deaf])


def test_a_stored_population_keeps_its_founders_kinship_and_its_immigrants_lack_of_it():
    inbred = {"start.inbreeding": 0.2, "mating.avoid": "close_kin"}
    model = WolfModel(settings={"start.wolves": 12, "immigration.counts": [3], **inbred})
    for _ in range(4):
        model.step()
    pops = (
        model.population,
        from_table(populations_table([population_rows(model.population)]), **inbred).population,
    )
    ours, theirs = ([pop.relatedness(*two) for two in combinations(pop.wolves, 2)] for pop in pops)
    assert theirs == pytest.approx(ours) and min(ours) == 0 and max(ours) > 0.5
