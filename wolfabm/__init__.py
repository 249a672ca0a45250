"""Simulate wolf populations animal by animal.

Names are imported on first use, so that the command line starts at once.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING
from typing import Any as _Any

from ._version import __version__ as __version__

_NAMES_BY_MODULE = {
    "_core.assumption": ("Assumption",),
    "_core.model_type": ("ModelType", "Settings"),
    "_core.outputs": ("Analysis", "Chart", "Column", "Outcome"),
    "_core.parameters": ("Field", "Parameters"),
    "_core.setup": ("Setup",),
    "_core.step": ("Step",),
    "_core.stream": ("Stream",),
    "_errors": ("InputError", "Notice", "RunError", "StepError"),
    "_studies.check.api": ("check",),
    "_studies.forecast.api": ("forecast",),
    "_studies.sites.api": ("make_sites",),
    "_studies.genotyping.assign_api": ("assign",),
    "_studies.genotyping.panel_api": ("panel",),
    "_studies.run.api": ("run",),
    "_studies.search.api": ("search",),
    "_files.source": ("InputFile",),
    "_files.table": ("Row", "Table", "read_table"),
    "_output.reports.analyses": ("report",),
    "_output.results.loading": ("load",),
    "_output.results.results": ("Results",),
    "_output.results.stored": ("StudyResults",),
    "_studies.sensitivity.api": ("Sensitivity", "sensitivity"),
    "_models.landscape.land": ("Site",),
    "_models.wolves.events": ("Event",),
    "_models.wolves.genes": ("Genes",),
    "_models.wolves.model": ("WolfModel",),
    "_models.wolves.pack": ("Pack",),
    "_models.wolves.population": ("Population",),
    "_models.wolves.submodel": ("SubModel",),
    "_models.wolves.wolf": ("Wolf",),
}
_MODULE_OF = {name: module for module, names in _NAMES_BY_MODULE.items() for name in names}
__all__ = sorted(_MODULE_OF)

if _TYPE_CHECKING:
    from ._core.assumption import Assumption
    from ._core.model_type import ModelType, Settings
    from ._core.outputs import Analysis, Chart, Column, Outcome
    from ._core.parameters import Field, Parameters
    from ._core.setup import Setup
    from ._core.step import Step
    from ._core.stream import Stream
    from ._errors import InputError, Notice, RunError, StepError
    from ._files.source import InputFile
    from ._files.table import Row, Table, read_table
    from ._models.landscape.land import Site
    from ._models.wolves.events import Event
    from ._models.wolves.genes import Genes
    from ._models.wolves.model import WolfModel
    from ._models.wolves.pack import Pack
    from ._models.wolves.population import Population
    from ._models.wolves.submodel import SubModel
    from ._models.wolves.wolf import Wolf
    from ._output.reports.analyses import report
    from ._output.results.loading import load
    from ._output.results.results import Results
    from ._output.results.stored import StudyResults
    from ._studies.check.api import check
    from ._studies.forecast.api import forecast
    from ._studies.genotyping.assign_api import assign
    from ._studies.genotyping.panel_api import panel
    from ._studies.run.api import run
    from ._studies.search.api import search
    from ._studies.sensitivity.api import Sensitivity, sensitivity
    from ._studies.sites.api import make_sites
else:

    def __getattr__(name: str) -> _Any:
        if name not in _MODULE_OF:
            raise AttributeError(f"module 'wolfabm' has no attribute '{name}'")
        value = getattr(_import_module(f"{__name__}.{_MODULE_OF[name]}"), name)
        if not isinstance(value, type):
            from ._core.arguments import taking_whole_floats

            value = taking_whole_floats(value)
            value.__module__ = __name__  # Where pickle looks for it.
        globals()[name] = value
        return value

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
