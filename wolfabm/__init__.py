"""Simulate wolf populations animal by animal.

Names are imported on first use, so that the command line starts at once.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING
from typing import Any as _Any

from ._version import __version__ as __version__

_NAMES_BY_MODULE = {
    "_core.model_type": ("ModelType", "Settings"),
    "_core.outputs": ("Analysis", "Chart", "Column", "Outcome"),
    "_core.parameters": ("Field", "Parameters"),
    "_core.setup": ("Setup",),
    "_core.step": ("Step",),
    "_core.stream": ("Stream",),
    "_errors": ("InputError", "Notice", "RunError", "StepError"),
    "_experiments.api": ("run",),
    "_files.source": ("InputFile",),
    "_files.table": ("Row", "Table", "read_table"),
    "_reports.analyses": ("report",),
    "_results.folder": ("load",),
    "_results.results": ("Results",),
    "_sensitivity.api": ("Sensitivity", "sensitivity"),
    "_wolves.events": ("Event",),
    "_wolves.model": ("WolfModel",),
    "_wolves.pack": ("Pack",),
    "_wolves.population": ("Population",),
    "_wolves.submodel": ("SubModel",),
    "_wolves.wolf": ("Wolf",),
}
_MODULE_OF = {name: module for module, names in _NAMES_BY_MODULE.items() for name in names}
__all__ = sorted(_MODULE_OF)

if _TYPE_CHECKING:
    from ._core.model_type import ModelType, Settings
    from ._core.outputs import Analysis, Chart, Column, Outcome
    from ._core.parameters import Field, Parameters
    from ._core.setup import Setup
    from ._core.step import Step
    from ._core.stream import Stream
    from ._errors import InputError, Notice, RunError, StepError
    from ._experiments.api import run
    from ._files.source import InputFile
    from ._files.table import Row, Table, read_table
    from ._reports.analyses import report
    from ._results.folder import load
    from ._results.results import Results
    from ._sensitivity.api import Sensitivity, sensitivity
    from ._wolves.events import Event
    from ._wolves.model import WolfModel
    from ._wolves.pack import Pack
    from ._wolves.population import Population
    from ._wolves.submodel import SubModel
    from ._wolves.wolf import Wolf
else:

    def __getattr__(name: str) -> _Any:
        if name not in _MODULE_OF:
            raise AttributeError(f"module 'wolfabm' has no attribute '{name}'")
        value = globals()[name] = getattr(_import_module(f"{__name__}.{_MODULE_OF[name]}"), name)
        return value

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
