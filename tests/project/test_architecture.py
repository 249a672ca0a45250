"""Imports run one way, packages keep out of each other, and plugins use only the public API."""

import ast
import re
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
    {"_io"},
    {"_core"},
    {"_scenario", "_report"},
    {"_run"},
    {"_decision"},
    {"_simulation"},
    {"_sensitivity"},
    # The subjects. Nothing above knows one.
    {"_kinship", "_landscape"},
    {"_pedigree"},
    {"_wolves"},
    {"_genetics", "_matrix", "_forecast"},
    {"_recapture"},
    {"_check", "_validation"},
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


def tree(path):
    return ast.parse((home_of(path.parts[0]) / path).read_text(encoding="utf-8"))


def imports(path):
    """Each imported name in full, as a tuple of its parts. Imports for types count too."""
    package = path.parts[:-1] if path.parts[0] == "wolfabm" else ("wolfabm", *path.parts[:-1])
    for node in ast.walk(tree(path)):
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
    return path.parts[:2]


def test_no_imports_run_in_a_circle_between_packages():
    graph = nx.DiGraph()
    for path in sources("wolfabm"):
        own = Path(path.parts[1]).stem
        graph.add_edges_from(
            (own, n[1]) for n in imports(path) if n[0] == "wolfabm" and n[1] != own
        )
    assert graph.has_edge("_wolves", "_kinship")
    assert list(nx.simple_cycles(graph)) == []


def test_an_import_for_types_counts():
    step = imports(Path("wolfabm/_core/step.py"))
    assert ("wolfabm", "_core", "setup", "Setup") in step  # It stands under TYPE_CHECKING.


def test_decisions_name_no_wolf_and_no_kind_of_management():
    words = re.compile(r"\b(wolf|wolves|packs?|pups?|cull\w*|sterilis\w*|quotas?|hybrids?)\b", re.I)
    folder = ROOT / "src" / "wolfabm" / "_decision"
    texts = {path.name: path.read_text(encoding="utf-8") for path in folder.rglob("*.py")}
    assert "brief.py" in texts
    assert [(name, found) for name, text in texts.items() for found in words.findall(text)] == []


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
