"""What a model lets each parameter vary by."""

import re
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

from .._errors import InputError, suggest

PARAMETERS = {
    "initial": "the chance of being parental when first seen",
    "survival": "of staying alive and in the area until the next occasion",
    "detection": "of being seen on an occasion",
    "classing": "of being classed",
    "transition": "of moving to the other state",
}
# Also the order of the axes in an array of one parameter's values.
FACTORS = ("group", "time", "state")
_CONSTRAINT = re.compile(r"\s*(\w+)\s*\[(.+)\]\s*=(.+)")


@dataclass(frozen=True)
class Constraint:
    """Part of a parameter, held at a value."""

    parameter: str
    levels: tuple[str, ...]
    value: float


@dataclass(frozen=True)
class Model:
    """Each parameter is "constant", varies by "state", "time", "group" or a product of them such
    as "state*time", or is a number at which to fix it.

    Attributes:
        survival: The chance of staying alive and in the area for one unit of time.
        detection: The chance of being seen on an occasion.
        initial: The chance that an animal is parental when first seen.
        classing: The chance of being classed when seen.
        transition: The chance of moving to the other state from one occasion to the next.
        fixed: Parts of parameters held at a value, as in
            `["detection[occasion 3]=0", "classing[parental]=1"]`.
    """

    survival: str | float = "constant"
    detection: str | float = "constant"
    _: KW_ONLY
    initial: str | float = "constant"
    classing: str | float = "constant"
    transition: str | float = 0.0
    fixed: Sequence[str] = ()

    def __post_init__(self) -> None:
        for parameter in PARAMETERS:
            object.__setattr__(self, parameter, _parse_form(parameter, getattr(self, parameter)))
        fixed = (self.fixed,) if isinstance(self.fixed, str) else tuple(self.fixed)
        object.__setattr__(self, "fixed", fixed)
        constraints(self)
        if "state" in factors(self, "initial"):
            raise InputError(
                "initial cannot vary by state, as it is the share of one state. "
                "Use constant, time or group."
            )

    def __str__(self) -> str:
        terms = []
        for parameter in ("survival", "detection", "initial", "classing", "transition"):
            form = getattr(self, parameter)
            if parameter in ("survival", "detection") or form != getattr(Model, parameter):
                terms.append(f"{parameter}({form})")
        return " ".join([*terms, *self.fixed])


def factors(model: Model, parameter: str) -> tuple[str, ...]:
    form = getattr(model, parameter)
    return tuple(factor for factor in FACTORS if isinstance(form, str) and factor in form)


def constraints(model: Model) -> list[Constraint]:
    found = []
    for text in model.fixed:
        if not (match := _CONSTRAINT.fullmatch(text)):
            raise InputError(f"Cannot fix '{text}'. Write it like 'detection[occasion 3]=0'.")
        parameter, levels, value = match.groups()
        if parameter not in PARAMETERS:
            raise InputError(f"Cannot fix '{text}'. {suggest(parameter, PARAMETERS)}")
        number = _parse_form(parameter, value)
        if isinstance(number, str):
            raise InputError(f"Cannot fix '{text}'. End it with a number from 0 to 1.")
        found.append(Constraint(parameter, tuple(map(str.strip, levels.split(","))), number))
    return found


def moves(model: Model) -> bool:
    """Whether animals can change state."""
    held = (rule for rule in constraints(model) if rule.parameter == "transition")
    return model.transition != 0 or any(rule.value > 0 for rule in held)


def uses_groups(model: Model) -> bool:
    levels = (level for rule in constraints(model) for level in rule.levels)
    by_group = any("group" in factors(model, parameter) for parameter in PARAMETERS)
    return by_group or any(level.startswith("group") for level in levels)


def _parse_form(parameter: str, form: object) -> str | float:
    text = str(form).strip().lower()
    try:
        value = float(text)
    except ValueError:
        words = {word.strip().replace("occasion", "time") for word in text.split("*")}
        for word in words - {"constant", *FACTORS}:
            raise InputError(
                f"{parameter} is '{form}'. {suggest(word, ('constant', *reversed(FACTORS)))} "
                "You can also give a product such as state*time, or a number to fix it at."
            ) from None
        return "*".join(factor for factor in reversed(FACTORS) if factor in words) or "constant"
    if not 0 <= value <= 1:
        raise InputError(f"{parameter} is fixed at {form}. Give a number from 0 to 1.")
    return value
