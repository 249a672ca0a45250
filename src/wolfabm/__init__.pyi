# The public names. Type checkers read this file, and so does lazy-loader.

from ._core.assumption import Assumption as Assumption
from ._core.model_type import ModelType as ModelType
from ._core.model_type import Settings as Settings
from ._core.outputs import Analysis as Analysis
from ._core.outputs import Chart as Chart
from ._core.outputs import Column as Column
from ._core.outputs import Outcome as Outcome
from ._core.outputs import Premise as Premise
from ._core.parameters import Field as Field
from ._core.parameters import Parameters as Parameters
from ._core.setup import Setup as Setup
from ._core.step import Step as Step
from ._core.stream import Stream as Stream
from ._errors import InputError as InputError
from ._errors import Notice as Notice
from ._errors import RunError as RunError
from ._errors import StepError as StepError
from ._files.source import InputFile as InputFile
from ._files.table import Row as Row
from ._files.table import Table as Table
from ._files.table import read_table as read_table
from ._models.landscape.land import Site as Site
from ._models.wolves.events import Event as Event
from ._models.wolves.genes import Genes as Genes
from ._models.wolves.model import WolfModel as WolfModel
from ._models.wolves.pack import Pack as Pack
from ._models.wolves.population import Population as Population
from ._models.wolves.submodel import SubModel as SubModel
from ._models.wolves.wolf import Wolf as Wolf
from ._output.reports.analyses import report as report
from ._output.results.loading import load as load
from ._output.results.results import Results as Results
from ._output.results.stored import StudyResults as StudyResults
from ._studies.check.api import check as check
from ._studies.forecast.api import forecast as forecast
from ._studies.genotyping.assign_api import assign as assign
from ._studies.genotyping.panel_api import panel as panel
from ._studies.run.api import run as run
from ._studies.search.api import search as search
from ._studies.sensitivity.api import Sensitivity as Sensitivity
from ._studies.sensitivity.api import sensitivity as sensitivity
from ._studies.sites.api import make_sites as make_sites

__version__: str
__all__: list[str]
