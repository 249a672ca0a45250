"""Imports run one way, and steps and plugins use only the public API."""

import ast
import subprocess
import sys
from pathlib import Path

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
    found = [path for folder in folders for path in sorted((ROOT / folder).rglob("*.py"))]
    return [path.relative_to(ROOT) for path in found]


def running_code(node):
    """Every node but those that only type checkers read."""
    yield node
    for_types = isinstance(node, ast.If) and "TYPE_CHECKING" in ast.unparse(node.test)
    for child in node.orelse if for_types else ast.iter_child_nodes(node):
        yield from running_code(child)


def tree(path):
    return ast.parse((ROOT / path).read_text(encoding="utf-8"))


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
