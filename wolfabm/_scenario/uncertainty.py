"""Reads the inline table that makes a parameter uncertain."""

from collections.abc import Mapping
from typing import Any

from .._core.draws import Draw
from .._core.parameters import Parameter
from .._errors import InputError


def parse_draw(parameter: Parameter, written: Mapping[str, Any]) -> Draw:
    raise InputError(f"give {parameter.expected}.")
