"""Commands pass their options on by name, so renaming an argument must not lose one."""

import ast
import inspect
from importlib import import_module

import pytest

from wolfabm._cli.forwarding import TOP_LEVEL, forward
from wolfabm._cli.main import app
from wolfabm._scenario.scenario import load_scenario

COMMANDS = [inspect.unwrap(command.callback) for command in app.registered_commands]


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command.__name__)
def test_every_option_is_read_or_passed_on(command):
    nodes = list(ast.walk(ast.parse(inspect.getsource(command))))
    imported = {
        alias.asname or alias.name: getattr(
            import_module("." * node.level + node.module, "wolfabm._cli.commands"), alias.name, None
        )
        for node in nodes
        if isinstance(node, ast.ImportFrom)
        for alias in node.names
    }
    reached = {node.id for node in nodes if isinstance(node, ast.Name)}
    for call in (node for node in nodes if isinstance(node, ast.Call)):
        name = ast.unparse(call.func).rpartition(".")[2]
        if name == "forward":
            reached.update(inspect.signature(imported[call.args[0].id]).parameters)
            reached.update(
                *(eval(ast.unparse(also), command.__globals__, imported) for also in call.args[2:])
            )
        elif name == "carry_out":
            reached.update(inspect.signature(imported["work"]).parameters)
        elif name == "scenario_from":
            reached.update(inspect.signature(load_scenario).parameters, TOP_LEVEL)
    if "settings" in reached:
        reached |= {"changes", "columns"}
    assert inspect.signature(command).parameters.keys() - reached == set()


def test_columns_are_settings_only_beside_a_population():
    def work(settings, without, columns=None, seed=1):
        return settings, without, columns, seed

    given = {"changes": ["a.b=2"], "columns": ["id=Name"], "without": None, "seed": 3, "other": 0}
    assert forward(work, given) == ({"a.b": 2}, (), {"id": "Name"}, 3)
    with_population = forward(work, given | {"population": None}, seed=4)
    assert with_population == ({"columns.id": "Name", "a.b": 2}, (), None, 4)
