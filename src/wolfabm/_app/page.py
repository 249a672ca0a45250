"""The Solara pages. Python decides what is shown; the templates draw it, always as text."""

import json
from collections.abc import Callable
from functools import cache
from typing import Any

import ipyvue
import solara
import traitlets
from jinja2 import Environment, PackageLoader
from mesa.visualization.utils import force_update, update_counter

from . import server
from .planning.tab import PlanningTab
from .session import Session
from .view import view_of


@cache
def _template(name: str) -> str:
    """Joins the parts of a Vue template, whose double braces Jinja must leave alone."""
    environment = Environment(
        loader=PackageLoader(__package__), variable_start_string="[[", variable_end_string="]]"
    )
    return environment.get_template(name).render()


class WholePage(ipyvue.VueTemplate):
    """One widget for the whole page, so that a step is one message."""

    state = traitlets.Unicode().tag(sync=True)
    handler = traitlets.Callable()

    def vue_send(self, action: list[Any]) -> None:
        self.handler(*action)


def _drawn(template: str, view: dict[str, Any], act: Callable[..., None]) -> solara.Element:
    def handle(*action: Any) -> None:
        act(*action)
        force_update()

    state = json.dumps(view | {"revision": update_counter.get()}, separators=(",", ":"))
    return WholePage.element(template=_template(template), state=state, handler=handle)


@solara.component
def Lessons() -> solara.Element:
    # Solara gives each browser tab its own hooks and its own value of Mesa's counter.
    session = solara.use_memo(lambda: Session(server.source), [])
    return _drawn("page.vue", view_of(session), session.act)


@solara.component
def Planning() -> solara.Element:
    planner = solara.use_memo(lambda: PlanningTab(server.source), [])
    solara.use_effect(lambda: planner.close, [])
    return _drawn("planning.vue", planner.view(), planner.act)


@solara.component
def Layout(children: list[solara.Element]) -> solara.Element:
    """In place of Solara's frame, which would take room from the packs."""
    return solara.Div(children=children)


routes = [
    solara.Route("/", component=Lessons, layout=Layout, label="wolfabm: watch the packs"),
    solara.Route("plan", component=Planning, layout=Layout, label="wolfabm: plan"),
]
