"""Marks the sections that answer a manager's question."""

from ..._report.page import Section


class Decisive(Section):
    """A section about aims and costs, which leads the report."""
