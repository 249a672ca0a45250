"""Sees that each name at the top of a scenario means one thing: a key, a table or a step."""

from collections.abc import Callable, Iterable

from .._core.model_type import ModelType
from .._core.parameters import Parameters, snake_case
from .._core.regions import REGIONS
from .._core.step import Step
from .._errors import InputError
from .plan import PLAN_TABLES


class Names:
    """Steps are checked as they are loaded, so an installed one stops only those who use it."""

    def __init__(
        self, model: ModelType, file_keys: Iterable[str], is_step: Callable[[str], bool]
    ) -> None:
        self._is_step = is_step
        self._tables: dict[str, type[Parameters]] = {}
        #: What each name that no step can have means.
        self.reserved = dict.fromkeys(file_keys, "a key of every scenario")
        self.reserved |= dict.fromkeys(PLAN_TABLES, "a table of every scenario")
        if model.regional_keys:
            self.reserved[REGIONS] = "the table of regions"
        of_model = f"of the {model.name} model"
        for key in model.settings.model_fields:
            self._refuse_if_reserved(key, f"the setting '{key}' {of_model}")
            self.reserved[key] = f"a top-level key {of_model}"
        for table in (*model.shared_tables, *model.optional_tables):
            name = snake_case(table.__name__)
            self._refuse_if_reserved(name, f"the table {table.__name__} {of_model}")
            self.reserved[name], self._tables[name] = f"a table {of_model}", table

    def admit(self, step: str, kind: type[Step]) -> None:
        """Raises `InputError` if the name of a step, or of a table that it shares, is taken."""
        self._refuse_if_reserved(step, f"the step {kind.__name__}")
        for table in kind.shared_tables:
            name = snake_case(table.__name__)
            what = f"the shared table {table.__name__} of step '{step}'"
            if self._tables.get(name) is not table:
                self._refuse_if_reserved(name, what)
            if self._is_step(name) or self._tables.setdefault(name, table) is not table:
                other = "a step" if self._is_step(name) else "another shared table"
                raise InputError(
                    f"the name '{name}' is taken twice: by {what}, and by {other}. "
                    "Rename the one that is yours."
                )

    def _refuse_if_reserved(self, name: str, what: str) -> None:
        if name in self.reserved:
            raise InputError(
                f"the name '{name}' is taken: it is {self.reserved[name]}. Rename {what}."
            )
