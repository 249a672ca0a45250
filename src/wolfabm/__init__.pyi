# The public names. Type checkers read this file, and so does lazy-loader.

from ._check.api import check as check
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
from ._decision.search.api import search as search
from ._errors import InputError as InputError
from ._errors import Notice as Notice
from ._errors import RunError as RunError
from ._errors import StepError as StepError
from ._forecast.api import forecast as forecast
from ._genetics.in_wolves.genes import Genes as Genes
from ._genetics.study.assign_api import assign as assign
from ._genetics.study.panel_api import panel as panel
from ._io.source import InputFile as InputFile
from ._io.table import Row as Row
from ._io.table import Table as Table
from ._io.table import read_table as read_table
from ._landscape.importer.api import make_sites as make_sites
from ._landscape.land import Site as Site
from ._run.results.loading import load as load
from ._run.results.results import Results as Results
from ._run.results.stored import StudyResults as StudyResults
from ._sensitivity.api import Sensitivity as Sensitivity
from ._sensitivity.api import sensitivity as sensitivity
from ._simulation.analyses import report as report
from ._simulation.api import run as run
from ._wolves.model import WolfModel as WolfModel
from ._wolves.population.events import Event as Event
from ._wolves.population.pack import Pack as Pack
from ._wolves.population.population import Population as Population
from ._wolves.population.wolf import Wolf as Wolf
from ._wolves.submodel import SubModel as SubModel

__version__: str
__all__: list[str]
