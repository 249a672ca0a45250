"""Simulate wolf populations animal by animal.

Names are imported on first use, so that the command line starts at once.
"""

import ast as _ast
from importlib import import_module as _import_module
from pathlib import Path as _Path
from typing import TYPE_CHECKING as _TYPE_CHECKING
from typing import Any as _Any

from ._version import __version__ as __version__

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


def _modules_by_name() -> dict[str, str]:
    """Reads the imports above, so that type checkers and Python see one list of public names."""
    statements = _ast.parse(_Path(__file__).read_bytes()).body
    imports: _Any = next(each.body for each in statements if isinstance(each, _ast.If))
    return {alias.name: line.module for line in imports for alias in line.names}


_MODULE_OF = _modules_by_name()
__all__ = sorted(_MODULE_OF)
