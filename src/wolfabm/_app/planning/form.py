"""A form, made from declarations. It keeps what was typed, right or wrong."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, Literal, get_args, get_origin

from pydantic import create_model
from pydantic.fields import FieldInfo

from ..._core.building import alternatives_to, as_text, build
from ..._core.parameters import Parameter, Parameters
from ..._errors import InputError
from ..controls import control, read_value
from ..words import title

_LONGEST_TEXT = 500


def declared(kind: type[Parameters], names: Iterable[str] = ()) -> list[Parameter]:
    """A table's parameters, at their defaults."""
    bare = [Parameter(name, None, kind.model_fields[name]) for name in names or kind.model_fields]
    return [replace(parameter, value=parameter.default) for parameter in bare]


@dataclass
class Form:
    """`texts` is what was typed, by key. `kind` says which parameters exclude each other."""

    title: str
    parameters: list[Parameter]
    texts: dict[str, str]
    kind: type[Parameters] = Parameters
    #: The keys that are in sight from the start, in order. With None, all are.
    main: Iterable[str] | None = None
    labels: Mapping[str, str] = field(default_factory=dict)
    #: Menus, as a label for each value, where the declaration has none.
    menus: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    #: Keys that take a percentage, though their limits do not show it.
    shares: tuple[str, ...] = ()

    def type(self, key: str, text: str) -> None:
        """An empty box goes back to the value that it had at first."""
        if key not in [parameter.key for parameter in self.parameters]:
            raise InputError("That field is no longer in the form.")
        self.texts.pop(key, None)
        if text := text.strip()[:_LONGEST_TEXT]:
            for other in self._excluded_by(key):
                self.texts.pop(other, None)
            self.texts[key] = text

    def values(self) -> dict[str, Any]:
        """Those that were typed, by key. The first wrong one raises `InputError`."""
        values = {}
        for parameter in self.parameters:
            try:
                if parameter.key in self.texts:
                    values[parameter.key] = self._read(parameter)
            except InputError as error:
                raise InputError(f"{self.title}: {error}") from None
        return values

    def view(self, name: str) -> dict[str, Any]:
        controls = {p.key: self._control(name, p) for p in self.parameters}
        main = [key for key in (controls if self.main is None else self.main) if key in controls]
        return {
            "name": name,
            "title": self.title,
            "main": [controls[key] for key in main],
            "more": [each for key, each in controls.items() if key not in main],
        }

    def _excluded_by(self, key: str) -> list[str]:
        *table, name = key.split(".")
        return [".".join((*table, *other)) for other in alternatives_to(self.kind, (name,))]

    def _label(self, parameter: Parameter) -> str:
        return self.labels.get(parameter.key) or title(parameter.key.rpartition(".")[2])

    def _control(self, form: str, parameter: Parameter) -> dict[str, Any]:
        key, error = parameter.key, ""
        shown = control(parameter, parameter.value)
        shown["help"] = parameter.description.partition(", or a table")[0]  # That takes a file.
        if get_origin(parameter.field.annotation) is list:
            shown["text"] = ", ".join(as_text(each).strip('"') for each in parameter.value or ())
        if any(key in self._excluded_by(other) for other in self.texts):
            shown["text"] = ""
        if key in self.texts:
            shown["text"] = self.texts[key]
            try:
                self._read(parameter)
            except InputError as problem:
                error = str(problem)
        if key in self.menus:
            shown |= {"kind": "menu", "choices": list(self.menus[key]), "names": self.menus[key]}
        return shown | {"key": f"{form}/{key}", "label": self._label(parameter), "error": error}

    def _read(self, parameter: Parameter) -> Any:
        text, annotation = self.texts[parameter.key], parameter.field.annotation
        is_share = parameter.limits[1] == 1 or parameter.key in self.shares
        if is_share and re.fullmatch(r"\d+(\.\d+)? ?%", text):
            text = f"{float(text[:-1]) / 100:.12g}"
        elif get_origin(annotation) is list and not text.startswith("["):
            text = _as_list(text, quoted=get_origin(get_args(annotation)[0]) is Literal)
        is_large = parameter.is_whole or parameter.limits[1] is None
        try:
            if is_large and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text):
                raise InputError(f" is {text}. Write thousands without a mark, or add a decimal.")
            value = read_value(parameter, text)
            return vars(build(_alone(parameter.field), "", {("value",): value}))["value"]
        except InputError as error:
            complaint = str(error).removeprefix("value").removeprefix(parameter.key)
            raise InputError(self._label(parameter) + complaint) from None


def _as_list(text: str, quoted: bool) -> str:
    """10, 20 as [10, 20]. 1,500 could be one number or two, and is left to be refused."""
    if re.search(r"\d[, ]000\b|\d,\d{3}\b", text):
        return text
    words = re.findall(r"[^\s,;]+", text)
    return as_text(words) if quoted else f"[{', '.join(words)}]"


@lru_cache(maxsize=512)
def _alone(declaration: FieldInfo) -> type[Parameters]:
    """A table of one parameter, so that a complaint can stand beside its own box."""
    value: Any = (declaration.annotation, declaration)
    return create_model("Alone", __base__=Parameters, value=value)
