"""What a model hands back: census columns, further tables, and analyses of a whole run."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

#: A table as column name -> list or numpy array. None and NaN are empty cells.
Columns = Mapping[str, Any]


@dataclass(frozen=True)
class Column:
    """A column of `yearly.csv`, and how the report shows it under the heading `section`.

    `line` is a trajectory with bands. `stack` is a part of a whole, with the section's other
    `stack` columns. `risk` holds 0 or 1, and its mean is drawn as a chance. `none` is not drawn.
    """

    label: str
    description: str = ""
    section: str = "Other measures"
    style: Literal["line", "stack", "risk", "none"] = "line"
    #: Which way is an improvement, for comparing strategies. A risk is better lower.
    better: Literal["higher", "lower"] | None = None
    #: Whether its yearly values add up to the animals that a strategy handles.
    is_effort: bool = False


@dataclass
class Outcome:
    """One replicate's results.

    `yearly` has a value for each year from 0. Each of `tables` is stacked over all replicates
    into NAME.csv. Each of `files` is written by itself, into the folder NAME.
    """

    yearly: Columns = field(default_factory=dict)
    tables: dict[str, Columns] = field(default_factory=dict)
    files: dict[str, Columns] = field(default_factory=dict)


@dataclass(frozen=True)
class Chart:
    """A figure of the report. `draw` fills an empty matplotlib figure, `height` inches high."""

    caption: str
    draw: "Callable[[Figure], object]"
    height: float = 3.6


@dataclass(frozen=True)
class Analysis:
    """A section of the report that is computed from a whole run.

    `table` is stored as NAME.csv. The report shows `shown`, or else `table`.
    """

    name: str
    title: str
    paragraphs: Sequence[str] = ()
    table: "DataFrame | None" = None
    charts: Sequence[Chart] = ()
    shown: "DataFrame | None" = None
    findings: Sequence[str] = ()
