"""A name that is taken is one error, which says what to rename."""

import pytest

import wolfabm
from wolfabm import InputError, Parameters, StepError, SubModel

ONCE = {"years": 1, "replicates": 1}


def step(name="Mine", **members):
    members = {"default_after": "aging", "step": lambda self, pop, rng: None} | members
    return type(name, (SubModel,), {"__module__": __name__} | members)


def table(name):
    return type(name, (Parameters,), {"__module__": __name__})


@pytest.mark.parametrize(
    "name",
    ["Count", "Mortality", "Fit", "Start", "Habitat", "StartYear", "Costs", "Regions", "Grid"],
)
def test_a_step_or_shared_table_cannot_take_a_name(load, name):
    for plugin in (step(name), step(shared_tables=(table(name),))):
        with pytest.raises(InputError, match="Rename"):
            load("", plugins=[plugin]).setup()


def test_a_table_of_a_shipped_step_is_taken_where_that_step_runs(load):
    for plugin in (step("Dogs"), step(shared_tables=(table("Dogs"),))):
        with pytest.raises(InputError, match="'dogs' is taken twice"):
            load('extends = "apennines"', plugins=[plugin]).setup()


@pytest.mark.parametrize("name", ["start", "start_year", "aims", "regions", "habitat", "fit"])
def test_a_copy_cannot_take_a_name(load, name):
    with pytest.raises(InputError, match=f"line 2: '{name}' cannot name a step"):
        load(f'[{name}]\nuse = "culling"').setup()


@pytest.mark.parametrize(
    "name", ["death_odds", "check", "assumes", "alternatives", "regions", "use"]
)
def test_a_parameter_cannot_take_a_name(load, name):
    with pytest.raises(InputError, match=f"has a parameter '{name}'.*Rename"):
        load("", plugins=[step(__annotations__={name: float}, **{name: 1.0})]).setup()


@pytest.mark.parametrize(
    ("column", "text"),
    [
        ("calendar_year", ""),
        ("pure_wolves", "census.hybrids = true"),
        ("summer_wolves", 'summer.use = "count"'),
        ("gene_diversity", "gene_diversity.every = 1"),
        ("cost", "costs.culled = 2"),
    ],
)
def test_a_census_column_cannot_take_a_name(load, column, text):
    with pytest.raises(InputError, match=f"column '{column}'.*Rename"):
        load(f"mine.every = 1\n{text}", plugins=[step(census_columns={column: "Mine"})]).setup()


@pytest.mark.parametrize(
    ("name", "scenario", "settings"),
    [
        ("regions", "valleys", {}),
        ("occupancy", "valleys", {}),
        ("realised_rates", "alps", {}),
        ("events", "alps", {"save": ["events"]}),
        ("aims", "alps", {"aims.a.column": "wolves", "aims.a.at_least": 1}),
    ],
)
def test_an_output_table_cannot_take_a_name(name, scenario, settings):
    mine = step(finish=lambda self, pop, outcome: outcome.tables.update({name: {"n": [1]}}))
    with pytest.raises(StepError, match=f"table called '{name}'.*Rename"):
        wolfabm.run(scenario, settings={"mine.every": 1} | settings, plugins=[mine], **ONCE)


def test_names_of_a_map_are_free_without_one():
    mine = step(finish=lambda self, pop, outcome: outcome.tables.update(regions={"n": [7]}))
    results = wolfabm.run("alps", settings={"mine.every": 1}, plugins=[mine], **ONCE)
    assert list(results.table("regions").n) == [7]
