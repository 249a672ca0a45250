"""What a release has promised: its names, arguments, flags and stored formats.

public_api.txt has the commands, flags, scenarios, parameters and public names, and the members and
arguments that the manual shows or that submodels/ and plugins/ use. A released line stays as it is.
"""

import inspect
import re
import shutil
from pathlib import Path

import pandas as pd
import pytest
import typer.main

import wolfabm
import wolfabm.matrix
import wolfabm.plugins.salamander
import wolfabm.recapture
from wolfabm._cli.main import app
from wolfabm._core.catalogue import Catalogue
from wolfabm._core.step import SCHEDULE
from wolfabm._scenario.layers import shipped_scenarios

HERE = Path(__file__).parent
PINNED = set((HERE / "public_api.txt").read_text(encoding="utf-8").splitlines())
FORMAT_1 = HERE / "format-1"
STUDIES = HERE / "format-1-studies"
MODULES = (wolfabm, wolfabm.recapture, wolfabm.matrix, wolfabm.plugins.salamander)


def arguments(name, function):
    """A line for each argument, with its position unless it goes by keyword alone."""
    given = [p for p in inspect.signature(function).parameters.values() if p.name[0] != "_"]
    for position, parameter in enumerate(p for p in given if p.name not in ("self", "cls")):
        place = "*" if parameter.kind is parameter.KEYWORD_ONLY else position
        yield f"{name}({place}: {parameter.name})"


def members(name, kind, instance=None):
    """The members that wolfabm defines, and those that an instance has."""
    ours = [base for base in kind.__mro__ if base.__module__.startswith("wolfabm")]
    names = {member for base in ours for member in (*vars(base), *inspect.get_annotations(base))}
    names |= getattr(instance, "__dict__", {}).keys()
    for member in names:
        if not member.startswith("_"):
            yield f"{name}.{member}"
            found = getattr(kind, member, None)
            if inspect.isfunction(found) or type(found).__name__ == "cython_function_or_method":
                yield from arguments(f"{name}.{member}", found)


def flags(name, command):
    yield name
    for parameter in command.params:
        yield from (f"{name} {flag}" for flag in parameter.opts if flag.startswith("--"))
    for inner_name, inner in getattr(command, "commands", {}).items():
        yield from flags(f"{name} {inner_name}", inner)


def public_api():
    model = wolfabm.WolfModel()
    pop, results = model.population, wolfabm.run("alps", years=0, replicates=1)
    instances = {type(each): each for each in (model, pop, pop.packs[0], results)}
    yield from members("wolfabm.WolfModel.registry", type(model.registry))
    for module in MODULES:
        for name in module.__all__:
            value, whole = getattr(module, name), f"{module.__name__}.{name}"
            yield whole
            if inspect.isclass(value):
                yield from members(whole, value, instances.get(value))
            if inspect.isfunction(value) or name in ("WolfModel", "Column", "Chart", "Analysis"):
                yield from arguments(whole, value)
    yield from flags("wolfabm", typer.main.get_command(app))
    yield from (f"scenario {name}" for name in shipped_scenarios())
    catalogue = Catalogue()
    for model in map(
        catalogue.model, ("wolf", "wolf_dog_matrix", "two_species_matrix", "salamander")
    ):
        shelf = catalogue.steps(model)
        steps = {name: shelf.get(name) for name in shelf.names()}
        shared = [*model.shared_tables, *(t for s in steps.values() for t in s.shared_tables)]
        for name, table in ({t.__name__: t for t in (model.settings, *shared)} | steps).items():
            yield f"{model.name}: {name}"
            yield from (
                f"{model.name}: {name}.{key}" for key in table.model_fields.keys() - SCHEDULE
            )


def test_no_pinned_name_is_lost():
    assert PINNED - set(public_api()) == set()


def pinned_definitions():
    for module in MODULES:
        for name in module.__all__:
            yield (whole := f"{module.__name__}.{name}"), (value := getattr(module, name))
            for member, found in vars(value).items() if inspect.isclass(value) else ():
                found = getattr(found, "__func__", found)
                is_code = inspect.isroutine(found) or isinstance(found, property)
                if is_code and f"{whole}.{member}" in PINNED:
                    yield f"{whole}.{member}", found


def test_everything_pinned_documents_its_arguments_and_result():
    lacking = []
    for name, value in pinned_definitions():
        text = inspect.cleandoc(value.__doc__ or "")
        wanted = [""]
        if callable(value) and (not inspect.isclass(value) or name == "wolfabm.WolfModel"):
            signature = inspect.signature(value)
            wanted += [f" {key}:" for key in signature.parameters if key not in ("self", "cls")]
            # Compiled methods keep no annotations.
            gives = signature.return_annotation not in (None, "None", signature.empty)
            wanted += ["Returns:"] * (gives and len(wanted) > 1)
        plain = text.replace("*", "")
        lacking += [(name, part) for part in wanted if not text or part not in plain]
    assert lacking == []


def test_the_docs_list_every_public_name():
    page = (HERE.parents[1] / "docs" / "python-api.md").read_text(encoding="utf-8")
    listed = set(re.findall(r"`(\w+)", page))
    assert [name for module in MODULES for name in module.__all__ if name not in listed] == []


def test_a_scenario_of_format_1_still_runs():
    results = wolfabm.run(FORMAT_1 / "scenario.toml")
    stored = wolfabm.load(FORMAT_1 / "results")
    assert results.variants == stored.variants
    for label in stored.variants:
        assert results.life_cycle(label) == stored.life_cycle(label)
        assert stored.parameters(label).items() <= results.parameters(label).items()


@pytest.mark.filterwarnings("ignore::wolfabm.Notice")
@pytest.mark.parametrize(
    "folder", [FORMAT_1 / "results", STUDIES / "apennines"], ids=["1.0", "1.1"]
)
def test_a_stored_scenario_of_format_1_keeps_the_papers_rules(folder):
    stored, again = wolfabm.load(folder).yearly, wolfabm.run(folder / "scenario.toml")
    assert again.parameters()["mortality.crowding"] == "replaces"
    assert list(again.yearly.wolves) == list(stored.wolves)
    assert list(again.yearly.territories) == list(stored.packs)


def test_a_result_folder_of_format_1_still_opens_whole(cli):
    shutil.copytree(FORMAT_1 / "results", "old")
    results = wolfabm.load("old")
    for path in Path("old").glob("*.csv"):
        assert results.table(path.stem).shape == pd.read_csv(path).shape
    assert list(results.yearly.query("year == 0").wolves) == [7] * 8
    assert len(results.compare()) > 0
    assert cli("report", "old").returncode == 0
    assert "poaching" in Path("old/report.html").read_text(encoding="utf-8")
    assert wolfabm.run("old/scenario.toml").yearly.shape[0] == len(results.yearly)


@pytest.mark.parametrize("stored", sorted(STUDIES.iterdir()), ids=lambda path: path.name)
def test_a_stored_study_of_each_kind_still_opens_whole(cli, stored):
    shutil.copytree(stored, "old")
    results = wolfabm.load("old")
    for path in Path("old").glob("*.csv"):
        assert results.table(path.stem).shape == pd.read_csv(path).shape
    page = Path(cli("report", "old").stdout.split()[-1]).read_text(encoding="utf-8")
    assert "Run with wolfabm 1.1.0" in page
    if Path("old/scenario.toml").exists():
        # A forecast takes its start from the counts.
        start = ["--set", "start.wolves=20"] * (results.study == "forecast")
        assert cli("show", "old/scenario.toml", *start).returncode == 0


def test_a_stored_fit_still_starts_a_run():
    settings = {"start.fitted": str(STUDIES / "forecast")}
    started = wolfabm.run("alps", years=1, replicates=3, settings=settings).yearly.query(
        "year == 0"
    )
    assert started.wolves.between(10, 60).all()  # The last count was 25.
