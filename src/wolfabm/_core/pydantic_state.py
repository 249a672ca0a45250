"""All that wolfabm needs of pydantic's insides, to copy a step or change its values in place."""

from collections.abc import Callable
from typing import Any

from pydantic import BaseModel

_SLOTS = ("__dict__", "__pydantic_fields_set__", "__pydantic_extra__", "__pydantic_private__")


def has_private_values(table: BaseModel) -> bool:
    """Whether it can hold any, even if none is set yet."""
    return table.__pydantic_private__ is not None


def private_values(table: BaseModel) -> dict[str, Any]:
    """The attributes that start with an underscore. Changing the dictionary changes the table."""
    return table.__pydantic_private__ or {}


def take_parameters(table: BaseModel, source: BaseModel) -> None:
    """Gives a frozen table another's parameter values, and leaves its private attributes."""
    vars(table).update(vars(source))
    object.__setattr__(table, "__pydantic_fields_set__", source.model_fields_set)
    object.__setattr__(table, "__pydantic_extra__", source.model_extra)


def copies_as_pydantic_does(kind: type) -> bool:
    return getattr(kind, "__deepcopy__", None) is BaseModel.__deepcopy__


def fill_copy(blank: BaseModel, table: BaseModel, copy: Callable[[Any], Any]) -> None:
    """Unlike pydantic's own deep copy, this lets a table's contents point back at the table."""
    for name in _SLOTS:
        object.__setattr__(blank, name, copy(getattr(table, name)))
