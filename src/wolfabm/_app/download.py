"""Packs set-ups into a file that `wolfabm run` repeats exactly."""

import io
import re
import shlex
import tomllib
import zipfile
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import tomli_w

from .._core.catalogue import import_plugin
from .._core.setup import Setup
from .._errors import InputError
from .._scenario.layers import read_layers, shipped_scenarios
from .._scenario.scenario import load_scenario
from .._scenario.writing import InputNames, scenario_text
from .edited_scenario import Source


class Download(NamedTuple):
    name: str
    content: bytes
    advice: str


def download(source: Source, setups: Mapping[str, Setup]) -> Download:
    """One scenario file where that is enough; else a zip, with the user's own files beside it."""
    scenario = replace(
        source.scenario,
        description=f"Made in the teaching app from {source.scenario.name}.",
        setups=setups,
        notes=dict.fromkeys(setups, ""),
        reference=next(iter(setups)),
    )
    stem = "my-" + re.sub(r"[^\w-]+", "-", scenario.name) + "-comparison" * (len(setups) > 1)
    inputs, plugins = InputNames("inputs"), InputNames("plugins")
    text = scenario_text(scenario, inputs)
    modules = {type(step).__module__ for setup in setups.values() for step in setup.steps.values()}
    used = [file for file in source.plugins if import_plugin(file).__name__ in modules]
    flags = [word for file in used for word in ("--plugin", plugins.add(file))]
    command = shlex.join(["wolfabm", "run", f"{stem}.toml", *flags])
    header = f"# Repeat it with: {' '.join(command.splitlines())}\n"

    for short in () if used else _on_shipped_scenarios(source, text):
        if _resolves_to(short, text, inputs):
            return Download(f"{stem}.toml", (header + short).encode(), f"Repeat it with: {command}")
    files = {f"{stem}.toml": (header + text).encode()} | inputs.contents | plugins.contents
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as folder:
        for name, content in files.items():
            folder.writestr(name, content)
    advice = f"It holds the scenario and the files that it needs. Unpack it, then run: {command}"
    return Download(f"{stem}.zip", archive.getvalue(), advice)


def _on_shipped_scenarios(source: Source, text: str) -> Iterator[str]:
    """The scenario, taking its population from one of the shipped scenarios that it extends."""
    values = tomllib.loads(text)
    values.pop("population", None)
    for layer in read_layers(source.name):
        name = layer.origin.removesuffix(".toml")
        if name in shipped_scenarios():
            yield tomli_w.dumps({"extends": name} | values)


def _resolves_to(short: str, text: str, inputs: InputNames) -> bool:
    """Whether a file, alone in a folder, means just what the whole text and its inputs do."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "short.toml")
        path.write_text(short, encoding="utf-8")
        try:
            loaded = load_scenario(path, quiet=True)
        except InputError:
            return False
    found = InputNames("inputs")
    values = tomllib.loads(scenario_text(loaded, found))
    return values == tomllib.loads(text) and found.contents == inputs.contents
