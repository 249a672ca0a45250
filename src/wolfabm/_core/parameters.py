"""Parameters, declared once with their limits and meaning. All else reads the declaration."""

import inspect
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, ClassVar, Literal, Union, get_args, get_origin

import pydantic
from pydantic.fields import FieldInfo

from .._io.source import InputFile


def Field(
    default: Any = ...,
    *,
    description: str = "",
    source: str = "",
    plausible: tuple[float, float] | None = None,
    published: Any = None,
    **limits: Any,
) -> Any:
    """Declares a parameter.

    Args:
        default: Its value unless a scenario sets another. Left out, a scenario must set it.
        description: What it means, for users.
        source: Where the default comes from.
        plausible: The range for sliders and sensitivity analysis.
        published: Its value under `rules = "papers"`, where the default leaves the paper.
        **limits: pydantic's `ge`, `gt`, `le`, `lt`, `min_length` and so on.

    Returns:
        The declaration, to assign to an annotated attribute of a step or table.
    """
    notes: dict[str, Any] = {"source": source, "plausible": plausible, "published": published}
    return pydantic.Field(default, description=description, json_schema_extra=notes, **limits)


class Parameters(pydantic.BaseModel):
    """A table of a scenario. Its name there is the class name in snake case."""

    model_config = pydantic.ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, validate_default=True
    )

    #: Groups of parameters of which only one can be set. The others are then None.
    alternatives: ClassVar[tuple[tuple[str, ...], ...]] = ()

    @pydantic.model_validator(mode="before")
    @classmethod
    def _keep_one_alternative(cls, values: Any) -> Any:
        for group in cls.alternatives if isinstance(values, dict) else ():
            given = [name for name in group if values.get(name) is not None]
            if len(given) > 1:
                raise ValueError(f"both {given[0]} and {given[1]} are set. Keep only one")
            if given:
                values = dict.fromkeys(group) | values
        return values

    def _plausible(self) -> dict[str, tuple[float, float]]:
        """Plausible ranges that depend on this table's values, in place of the declared ones."""
        return {}

    def _keys_left_out(self) -> tuple[str, ...]:
        """The names that are no parameters with this table's values, and so are never listed."""
        return ()


@dataclass(frozen=True)
class Parameter:
    """One parameter of a set-up, with its declaration.

    Attributes:
        key: Its dotted key.
        value: Its value in the set-up.
        field: pydantic's record of the declaration.
        own_range: A plausible range that its table gives in place of the declared one.
    """

    key: str
    value: Any
    field: FieldInfo
    own_range: tuple[float, float] | None = None

    @property
    def default(self) -> Any:
        """The declared default, or None if a scenario must set it."""
        return (
            None if self.field.is_required() else self.field.get_default(call_default_factory=True)
        )

    @property
    def published(self) -> Any:
        """The paper's value, if a scenario on the papers' rules takes one. Otherwise None."""
        return self._note("published")

    @property
    def description(self) -> str:
        """What it means, for users."""
        return self.field.description or ""

    @property
    def source(self) -> str:
        """Where the default comes from."""
        return self._note("source") or ""

    @property
    def plausible(self) -> tuple[float, float] | None:
        """The range for sliders and sensitivity analysis, if it has one."""
        return self.own_range or self._note("plausible")

    @property
    def limits(self) -> tuple[float | None, float | None]:
        """The lowest and highest valid value, where there is one."""
        found = _bounds(self.field.metadata)
        return found.get("ge", found.get("gt")), found.get("le", found.get("lt"))

    @property
    def is_whole(self) -> bool:
        """Whether its numbers must be whole."""
        return accepts(self.field, int) and not accepts(self.field, float)

    @property
    def expected(self) -> str:
        """What a valid value looks like, in words."""
        return _in_words(self.field.annotation, self.field.metadata)

    def _note(self, name: str) -> Any:
        notes = self.field.json_schema_extra
        return notes.get(name) if isinstance(notes, dict) else None


def parameters_of(table: Parameters, prefix: str) -> Iterator[Parameter]:
    """Every parameter of a table, those of its nested tables included."""
    fields, ranges = type(table).model_fields, table._plausible()
    left_out = table._keys_left_out()
    for name, value in table:
        if name in left_out:
            continue
        key = f"{prefix}.{name}" if prefix else name
        if isinstance(value, Parameters):
            yield from parameters_of(value, key)
        elif isinstance(value, dict) and any(isinstance(v, Parameters) for v in value.values()):
            for inner_name, inner in value.items():
                yield from parameters_of(inner, f"{key}.{inner_name}")
        else:
            yield Parameter(key, value, fields[name], ranges.get(name))


def field_at(table: type[Parameters], path: tuple[str, ...]) -> FieldInfo | None:
    """The declaration that a dotted path leads to, through nested tables."""
    owner, rest = table_at(table, path)
    return owner.model_fields.get(rest[0]) if rest else None


def table_at(
    table: type[Parameters], path: tuple[str, ...]
) -> tuple[type[Parameters], tuple[str, ...]]:
    """The innermost table on a path, and what is left of the path inside it."""
    if len(path) < 2:
        return table, path
    if path[0] in table.model_fields:
        annotation, rest = table.model_fields[path[0]].annotation, path[1:]
    else:
        # A table whose keys are the user's own names declares their type as pydantic extras.
        annotation, rest = inspect.get_annotations(table).get("__pydantic_extra__"), path
    for option in _options(annotation):
        inner, inside = option, rest
        if get_origin(option) is dict:
            inner, inside = get_args(option)[1], rest[1:]
        if inspect.isclass(inner) and issubclass(inner, Parameters) and inside:
            return table_at(inner, inside)
    return table, path


def accepts(field: FieldInfo, kind: type) -> bool:
    return any(_bare(option) is kind for option in _options(field.annotation))


@cache
def snake_case(class_name: str) -> str:
    return re.sub(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_", class_name).lower()


def _options(annotation: Any) -> tuple[Any, ...]:
    is_union = get_origin(annotation) in (Union, UnionType)
    return get_args(annotation) if is_union else (annotation,)


def _bare(annotation: Any) -> Any:
    return get_args(annotation)[0] if get_origin(annotation) is Annotated else annotation


def _bounds(constraints: list[Any]) -> dict[str, float]:
    found: dict[str, float] = {}
    for constraint in constraints:
        if isinstance(constraint, FieldInfo):
            found |= _bounds(constraint.metadata)
        for name in ("ge", "gt", "le", "lt"):
            if getattr(constraint, name, None) is not None:
                found[name] = getattr(constraint, name)
    return found


def _in_words(annotation: Any, constraints: list[Any]) -> str:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin in (Union, UnionType):
        return " or ".join(_in_words(a, constraints) for a in arguments if a is not NoneType)
    if origin is Annotated:
        return _in_words(arguments[0], [*constraints, *arguments[1:]])
    if origin is Literal:
        return " or ".join(f'"{choice}"' for choice in arguments)
    if origin in (list, tuple) and arguments:
        is_pair = origin is tuple and arguments[-1] is not Ellipsis
        length = f" of {len(arguments)} values" if is_pair else ""
        return f"a list{length} in square brackets, each {_in_words(arguments[0], [])}"
    if annotation in (int, float):
        return ("a whole number" if annotation is int else "a number") + _range(constraints)
    plain = {bool: "true or false", str: "text in quotes", InputFile: "a file name in quotes"}
    return plain.get(annotation, "a table" if origin is dict else "a valid value")


def _range(constraints: list[Any]) -> str:
    found = {name: f"{bound:,.10g}" for name, bound in _bounds(constraints).items()}
    if found.keys() == {"ge", "le"}:
        return f" from {found['ge']} to {found['le']}"
    words = {"ge": "of {} or more", "gt": "above {}", "le": "up to {}", "lt": "below {}"}
    parts = [words[name].format(found[name]) for name in words if name in found]
    return " " + " and ".join(parts) if parts else ""
