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
    """A column of `yearly.csv`, and how the report shows it.

    Attributes:
        label: Its name in figures and tables.
        description: What it counts.
        section: The heading that it stands under.
        style: `line` is a trajectory with bands. `stack` is a part of a whole, with the section's
            other `stack` columns. `risk` holds 0 or 1, and its mean is drawn as a chance. `none`
            is not drawn.
        better: Which way is an improvement, for comparing strategies. A risk is better lower.
        is_effort: Whether its yearly values add up to the animals that a strategy handles.
        size: Whether it is a size of the population, in "individuals" or in "groups" of them. The
            first column of individuals shows a collapse, and an aim for any size sets a floor.
        is_share: Whether it lies between 0 and 1, and so reads best as a percentage.
        noun: What a sentence calls it, such as "the share of adults", if not by its label.
    """

    label: str
    description: str = ""
    section: str = "Other measures"
    style: Literal["line", "stack", "risk", "none"] = "line"
    better: Literal["higher", "lower"] | None = None
    is_effort: bool = False
    size: Literal["individuals", "groups"] | None = None
    is_share: bool = False
    noun: str = ""


@dataclass(frozen=True)
class Premise:
    """Something that a brief tells of what its answer rests on. Plain text stands for one, too.

    Attributes:
        text: A sentence, or for "covered" and "left out" a noun phrase.
        role: It is an "assumption", a "caution", something "covered" by the intervals, or an
            example of the values whose errors are "left out" of them.
        only_with: A census column that must be above 0 somewhere in the run, for it to be told.
        only_without: A census column that must be 0 throughout.
        draws: The dotted keys of the uncertain parameters that it speaks for.
    """

    text: str
    role: Literal["assumption", "caution", "covered", "left out"] = "assumption"
    only_with: str | None = None
    only_without: str | None = None
    draws: tuple[str, ...] = ()


@dataclass
class Outcome:
    """One replicate's results.

    Attributes:
        yearly: Each census column, with a value for each year from 0.
        tables: Tables by name. Each is stacked over all replicates into NAME.csv.
        files: Tables by name. Each is written by itself, into the folder NAME. Under a name with
            a suffix, such as "genotypes.gen", it is text that is written as it is.
    """

    yearly: Columns = field(default_factory=dict)
    tables: dict[str, Columns] = field(default_factory=dict)
    files: dict[str, Columns | str] = field(default_factory=dict)


@dataclass(frozen=True)
class Chart:
    """A figure of the report.

    Attributes:
        caption: The text beneath it.
        draw: Fills an empty matplotlib figure.
        height: In inches.
    """

    caption: str
    draw: "Callable[[Figure], object]"
    height: float = 3.6


@dataclass(frozen=True)
class Analysis:
    """A section of the report that is computed from a whole run.

    Attributes:
        name: A plain name of its own, for its file.
        title: Its heading.
        paragraphs: Its text.
        table: Stored as NAME.csv, and shown in the report unless there is `shown`.
        charts: Its figures.
        shown: The table as the report should show it.
        findings: Its conclusions, a sentence each, which the terminal prints too.
        files: Further files for the result folder: each name with a function that gives its bytes.
    """

    name: str
    title: str
    paragraphs: Sequence[str] = ()
    table: "DataFrame | None" = None
    charts: Sequence[Chart] = ()
    shown: "DataFrame | None" = None
    findings: Sequence[str] = ()
    files: Mapping[str, Callable[[], bytes]] = field(default_factory=dict, kw_only=True)
