"""Prints the oldest version that pyproject.toml allows of each dependency, as pip's constraints."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads(Path(__file__).parents[1].joinpath("pyproject.toml").read_text())["project"]
extras = project["optional-dependencies"].values()
for requirement in dict.fromkeys([*project["dependencies"], *(r for e in extras for r in e)]):
    if not requirement.startswith("wolfabm["):
        floor = re.match(r"([\w-]+)(?:\[.*\])?>=([\d.]+)", requirement)
        if floor is None:
            raise SystemExit(f"{requirement} has no floor. Write it as NAME>=VERSION.")
        print(f"{floor[1]}=={floor[2]}")
