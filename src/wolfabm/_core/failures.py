"""Words an exception from a user's code."""

import traceback
from pathlib import Path

from pydantic import PydanticUserError, ValidationError

from .._errors import InputError


def describe_failure(error: BaseException) -> str:
    """An exception on one line, with the first place in the code that the framework called."""
    if isinstance(error, InputError):
        return str(error)
    ours = ("<frozen", str(Path(__file__).parent))
    frames = [
        f for f in traceback.extract_tb(error.__traceback__)[1:] if not f.filename.startswith(ours)
    ]
    same_file = [frame for frame in frames if frame.filename == frames[0].filename]
    place = f" ({same_file[-1].filename}, line {same_file[-1].lineno})" if same_file else ""
    said = f"{type(error).__name__}: {' '.join(str(error).split())}"
    return f"{_advice(error) or said}{place}"


def _advice(error: BaseException) -> str | None:
    """pydantic's complaints about the two commonest slips in a step, in the author's terms."""
    if isinstance(error, PydanticUserError) and error.code == "model-field-missing-annotation":
        return "a parameter lacks its type. Write it as in `risk: float = Field(0.2)`"
    if isinstance(error, ValidationError) and error.errors()[0]["type"] == "frozen_instance":
        name = error.errors()[0]["loc"][0]
        return f"a step cannot set self.{name}. Keep state under a name like `_{name}: int = 0`"
    return None
