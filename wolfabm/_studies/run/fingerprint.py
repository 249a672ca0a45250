"""Digests of everything that fixes a run's results, apart from the number of replicates."""

import hashlib
import inspect
import marshal
import sys
from collections.abc import Iterable
from pathlib import Path

from ..._output.results.record import Record
from ..._scenario.scenario import Scenario
from ..._version import __version__


def fingerprint(scenario: Scenario, record: Record, inputs: dict[str, bytes]) -> dict[str, str]:
    """The keys complete the sentence "it was made with another ..."."""
    variants = [
        (label, list(v.steps.items()), sorted(i for i in v.values.items() if i[0] != "replicates"))
        for label, v in record.variants.items()
    ]
    classes = {type(step) for setup in scenario.setups.values() for step in setup.steps.values()}
    code = {_code_of(kind) for kind in (*classes, type(scenario.model))}
    return {
        "version of wolfabm": __version__,
        "scenario": _digest([repr((record.model, variants)).encode()]),
        "input file": _digest(inputs.values()),
        "plugin": _digest(sorted({*code, *(file.content for file in scenario.catalogue.files)})),
    }


def _code_of(kind: type) -> bytes:
    """An installed step's whole module; for a step in a script or notebook, its methods."""
    module = sys.modules.get(kind.__module__)
    origin = getattr(getattr(module, "__spec__", None), "origin", None)
    if kind.__module__ != "__main__" and origin and Path(origin).is_file():
        return Path(origin).read_bytes()
    methods = [value.__code__ for value in vars(kind).values() if inspect.isfunction(value)]
    plain = [[c for c in code.co_consts if not inspect.iscode(c)] for code in methods]
    return (
        marshal.dumps([(code.co_code, code.co_names) for code in methods], 2) + repr(plain).encode()
    )


def _digest(contents: Iterable[bytes]) -> str:
    return hashlib.sha256(b"".join(hashlib.sha256(part).digest() for part in contents)).hexdigest()
