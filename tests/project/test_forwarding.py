"""No command drops an option on the way to the function that does its work."""

import ast
import inspect
from importlib import import_module

import pytest

from wolfabm._cli.main import app

COMMANDS = {each.callback.__name__: each.callback for each in app.registered_commands}
#: Where the commands with groups of shared options send them.
WORK = {
    "assign": ("_genetics.study.assign_api", "assign"),
    "panel": ("_genetics.study.panel_api", "panel"),
    "check": ("_check.api", "check"),
    "forecast": ("_forecast.api", "forecast"),
    "search": ("_decision.search.api", "search"),
    "sensitivity": ("_sensitivity.api", "sensitivity"),
    "run": ("_scenario.scenario", "load_scenario"),
    "show": ("_scenario.scenario", "load_scenario"),
}


class Reached(Exception):
    pass


def definition(name):
    return ast.parse(inspect.getsource(COMMANDS[name])).body[0]


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_reads_each_of_its_own_options(name):
    command = definition(name)
    read = {node.id for node in ast.walk(command) if isinstance(node, ast.Name)}
    assert {argument.arg for argument in command.args.args} <= read
    assert (command.args.kwarg is not None) == (name in WORK)


@pytest.mark.parametrize("name", WORK)
def test_each_shared_option_reaches_the_work(name, monkeypatch):
    module, function = import_module(f"wolfabm.{WORK[name][0]}"), WORK[name][1]
    signature = inspect.signature(getattr(module, function))

    def work(*args, **kwargs):
        raise Reached(signature.bind(*args, **kwargs).arguments)

    monkeypatch.setattr(module, function, work)
    options = inspect.signature(COMMANDS[name]).parameters
    usual = {key: "alps" if o.default is o.empty else o.default for key, o in options.items()}
    if name == "show":
        usual["odd"] = True  # Or it would load the plugins first.
    for option in options.keys() - {argument.arg for argument in definition(name).args.args}:
        value = ["id=marked"] if option in ("changes", "columns") else "marked"
        with pytest.raises(Reached, match="marked"):
            COMMANDS[name](**usual | {option: value})
