"""Imports run one way, packages keep out of each other, and plugins use only the public API."""

import ast
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import wolfabm

ROOT = Path(__file__).parents[2]
# A part may import only from rows above its own.
LAYERS = [
    {"_errors"},
    {"_version"},
    {"_files", "_kinship"},
    {"_core", "_pedigree"},
    {"_scenario"},
    {"_models"},
    {"_execution"},
    {"_output"},
    {"_studies"},
    {"_app"},
    {"_cli"},
    {"__init__", "__main__", "matrix", "recapture"},
]
DEPTH = {part: depth for depth, parts in enumerate(LAYERS) for part in parts}


def sources(*folders):
    homes = {folder: home_of(folder) for folder in folders}
    return [
        p.relative_to(at) for name, at in homes.items() for p in sorted(at.glob(f"{name}/**/*.py"))
    ]


def home_of(folder):
    return ROOT / "src" if folder == "wolfabm" else ROOT


def running_code(node):
    """Every node but those that only type checkers read."""
    yield node
    for_types = isinstance(node, ast.If) and "TYPE_CHECKING" in ast.unparse(node.test)
    for child in node.orelse if for_types else ast.iter_child_nodes(node):
        yield from running_code(child)


def tree(path):
    return ast.parse((home_of(path.parts[0]) / path).read_text(encoding="utf-8"))


def imports(path):
    """Each imported name in full, as a tuple of its parts."""
    package = path.parts[:-1] if path.parts[0] == "wolfabm" else ("wolfabm", *path.parts[:-1])
    for node in running_code(tree(path)):
        if isinstance(node, ast.Import):
            yield from (tuple(alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            start = package[: len(package) - node.level + 1] if node.level else ()
            module = (*start, *(node.module.split(".") if node.module else ()))
            yield from ((*module, alias.name) for alias in node.names)


def test_the_framework_imports_only_downward_and_never_a_step():
    wrong = []
    for path in sources("wolfabm"):
        part = Path(path.parts[1]).stem
        others = {name[1] for name in imports(path) if name[0] == "wolfabm"} - {part}
        wrong += [(path, other) for other in others if DEPTH.get(other, 99) >= DEPTH[part]]
    assert wrong == []


def package_of(path):
    """Each study and each model is a package by itself."""
    return path.parts[: 3 if path.parts[1] in ("_studies", "_models") else 2]


def test_no_imports_run_in_a_circle():
    modules = {path.with_suffix("").parts: path for path in sources("wolfabm")}
    between_modules, between_packages = nx.DiGraph(), nx.DiGraph()
    for path in modules.values():
        for name in imports(path):
            if other := modules.get(name) or modules.get(name[:-1]):
                between_modules.add_edge(path, other)
                if package_of(path) != package_of(other):
                    between_packages.add_edge(package_of(path), package_of(other))
    assert [*nx.simple_cycles(between_modules), *nx.simple_cycles(between_packages)] == []


def test_no_package_reaches_for_the_private_members_of_another():
    defined, used = {}, []
    for path in sources("wolfabm"):
        own = defined.setdefault(package_of(path), {"_asdict", "_fields", "_replace", "_exit"})
        for node in ast.walk(tree(path)):
            if isinstance(node, ast.FunctionDef):
                own.add(node.name)
            elif isinstance(node, ast.AnnAssign) and isinstance(node.target, ast.Name):
                own.add(node.target.id)
            elif isinstance(node, ast.Attribute) and ast.unparse(node.value) in ("self", "cls"):
                own.add(node.attr)
            elif isinstance(node, ast.Attribute) and node.attr[0] == "_" != node.attr[1]:
                used.append((path, node.attr))
        used += [(path, n[-1]) for n in imports(path) if n[-1][0] == "_" != n[-1][1] and n[2:]]
    ours = set().union(*defined.values())
    assert [(p, n) for p, n in used if n in ours and n not in defined[package_of(p)]] == []


def foreign_private_names(code):
    """Private modules and names of other packages, imported or reached through an import."""
    nodes, reached, bound = list(ast.walk(code)), [], {}
    for node in nodes:
        if isinstance(node, ast.Import | ast.ImportFrom) and not getattr(node, "level", 0):
            start = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            reached += [start + alias.name for alias in node.names]
            bound |= {a.asname or a.name.partition(".")[0]: start + a.name for a in node.names}
    for node in nodes:
        if isinstance(node, ast.Attribute):
            first, _, rest = ast.unparse(node).partition(".")
            if first in bound and rest.replace(".", "").isidentifier():
                reached.append(f"{bound[first]}.{rest}")
    return sorted(
        name
        for name in set(reached) - {"os._exit"}  # which Python documents
        if name.partition(".")[0] != "wolfabm"
        and any(part.startswith("_") and not part.endswith("__") for part in name.split("."))
    )


def test_no_private_name_of_another_package_is_used():
    paths = sources("wolfabm", "submodels", "plugins")
    assert [(path, name) for path in paths for name in foreign_private_names(tree(path))] == []


@pytest.mark.parametrize(
    ("code", "found"),
    [
        ("import _random", ["_random"]),
        ("from solara._stores import Store", ["solara._stores.Store"]),
        ("def f():\n    from mesa.agent import _hidden as shown", ["mesa.agent._hidden"]),
        ("import sys as system; system._getframe()", ["sys._getframe"]),
        ("from mesa import Agent; Agent._ids.clear", ["mesa.Agent._ids", "mesa.Agent._ids.clear"]),
        ("from __future__ import annotations; from ._own import _name; import ast as _ast", []),
    ],
)
def test_private_names_of_other_packages_are_recognised(code, found):
    assert foreign_private_names(ast.parse(code)) == found


def test_steps_and_plugins_use_only_the_public_api():
    wrong = []
    for path in sources("submodels", "plugins"):
        for name in (name for name in imports(path) if name[0] == "wolfabm" and len(name) > 1):
            is_public = name[1] in wolfabm.__all__ or name[1] == "recapture"
            if name[1] != path.parts[0] and not (is_public and name[-1][0] != "_"):
                wrong.append((path, name))
        for node in ast.walk(tree(path)):
            is_private = isinstance(node, ast.Attribute) and node.attr.startswith("_")
            if (
                is_private
                and node.attr[1] != "_"
                and ast.unparse(node.value) not in ("self", "cls")
            ):
                wrong.append((path, ast.unparse(node)))
    assert wrong == []


@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        ("import wolfabm._cli.main", ["numpy", "pandas", "pydantic", "mesa", "matplotlib"]),
        (
            "import wolfabm, wolfabm.recapture; wolfabm.run('dolphins', years=1)",
            ["mesa", "matplotlib"],
        ),
    ],
)
def test_heavy_libraries_are_imported_only_when_needed(code, unwanted):
    check = f"{code}; import sys; print([name for name in {unwanted} if name in sys.modules])"
    done = subprocess.run([sys.executable, "-c", check], capture_output=True, text=True, check=True)
    assert done.stdout == "[]\n"
