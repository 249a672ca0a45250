"""From yearly counts to a quota: the form of `wolfabm forecast`."""

from inspect import signature
from typing import Annotated, Any

from ..._core.parameters import Field, Parameters
from ..._forecast.api import forecast
from ..._forecast.counts.reading import LISTED
from ..._forecast.question import TIMING_IN_WORDS
from ..._scenario.writing import InputNames
from .command import Command
from .form import Form, declared
from .upload import Upload


def _option(name: str, description: str, **limits: Any) -> Any:
    return Field(signature(forecast).parameters[name].default, description=description, **limits)


class _Options(Parameters):
    """The study's own defaults. It also has the last word on the limits."""

    remove: list[Annotated[int, Field(ge=0)]] = Field(
        [],
        description="Wolves removed each year, such as 10, 20. The largest quota is found anyway",
    )
    years: int = _option("years", "How far after the last count to look", ge=1)
    risk: float = _option("risk", "The highest chance of decline that you accept", gt=0, lt=1)
    timing: str = _option("timing", "When in the year wolves are removed")
    removals: str = _option("removals", "When the removals in a row of your table took place")
    interval: float = _option("interval", "The level of your table's lower and upper", gt=0, lt=1)
    hindcast: bool = _option("hindcast", "Test the models on your past counts")
    particles: int = _option("particles", "More are slower, and give steadier figures", ge=1)
    seed: int | None = _option("seed", "Fixes every random draw", ge=0)


class Quota:
    def __init__(self) -> None:
        self._form = Form(
            "Your question",
            declared(_Options),
            {},
            main=("remove", "years", "risk", "timing", "removals"),
            labels={"remove": "Quotas to compare"},
            menus={
                "timing": TIMING_IN_WORDS,
                "removals": {each: each.replace("-", " that row's ") for each in LISTED},
            },
        )

    def forms(self) -> dict[str, Form]:
        return {"quota": self._form}

    def command(self, upload: Upload) -> Command:
        inputs, file = InputNames("inputs"), upload.file
        values = self._form.values()
        values |= {"sheet": file.sheet, "encoding": file.encoding}
        words = ["forecast", inputs.add(file)]
        words += [] if values.pop("hindcast", True) else ["--no-hindcast"]
        words += [f"--remove={quota}" for quota in values.pop("remove", ())]
        words += [f"--column={ours}={theirs}" for ours, theirs in upload.columns.items()]
        words += [f"--ignore={name}" for name in file.ignore]
        words += [f"--{name}={value}" for name, value in values.items() if value is not None]
        return Command(words, inputs.contents)
