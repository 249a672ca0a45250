"""The Solara page. Python decides what is shown; the templates draw it, always as text."""

import json
from functools import cache
from typing import Any

import ipyvue
import solara
import traitlets
from jinja2 import Environment, PackageLoader
from mesa.visualization.utils import force_update, update_counter

from . import server
from .session import Session
from .view import view_of


@cache
def _template() -> str:
    """Joins the parts of the Vue template, whose double braces Jinja must leave alone."""
    environment = Environment(
        loader=PackageLoader(__package__), variable_start_string="[[", variable_end_string="]]"
    )
    return environment.get_template("page.vue").render()


class Classroom(ipyvue.VueTemplate):
    """One widget for the whole page, so that a step is one message."""

    state = traitlets.Unicode().tag(sync=True)
    handler = traitlets.Callable()

    @traitlets.default("template")
    def _default_template(self) -> str:
        return _template()

    def vue_send(self, action: list[Any]) -> None:
        self.handler(*action)


@solara.component
def Page() -> solara.Element:
    # Solara gives each browser tab its own hooks and its own value of Mesa's counter.
    session = solara.use_memo(lambda: Session(server.source), [])
    revision = update_counter.get()

    def act(*action: Any) -> None:
        session.act(*action)
        force_update()

    state = json.dumps(view_of(session) | {"revision": revision}, separators=(",", ":"))
    return Classroom.element(state=state, handler=act)


@solara.component
def Layout(children: list[solara.Element]) -> solara.Element:
    """In place of Solara's frame, which would take room from the packs."""
    return solara.Div(children=children)


title = "wolfabm: watch the packs"
