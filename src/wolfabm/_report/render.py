"""Fills an HTML template. Everything is escaped, so users' text stays text."""

import math
from functools import cache
from numbers import Integral, Real
from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined, Template

from .._version import __version__


def render_page(package: str, template: str, /, **values: Any) -> str:
    """Renders `templates/<template>` of `package`, which can extend `page.html`."""
    return load_template(package, template).render(version=__version__, **values)


def load_template(package: str, name: str) -> Template:
    """It is compiled once a process."""
    return _environment(package).get_template(name)


@cache
def _environment(package: str) -> Environment:
    environment = Environment(
        loader=ChoiceLoader([PackageLoader(package), PackageLoader(__package__)]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["readable"] = readable
    return environment


def readable(value: object) -> str:
    """A table cell for people: about three significant digits, and a dash for nothing."""
    is_gap = value is None or type(value).__name__ == "NAType"
    if is_gap or (isinstance(value, Real) and math.isnan(value)):
        return "–"
    if isinstance(value, bool) or getattr(value, "dtype", None) == "bool":
        return "yes" if value else "no"
    if isinstance(value, Integral):
        return str(value)
    if isinstance(value, Real):
        number = float(value)
        return f"{number:,.0f}" if abs(number) >= 100 else f"{number:.3g}"
    return str(value)
