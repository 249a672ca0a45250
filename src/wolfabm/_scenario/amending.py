"""Where a kind of model takes part in the loading of its scenarios."""

from collections.abc import Callable

from .._core.setup import Setup
from .draft import Draft
from .layers import Layer


class AmendsDrafts:
    """A `ModelType` that also derives from this can add layers to each variant's draft."""

    def after_files(self, draft: Draft, files: list[Layer]) -> None:
        """Adds what follows from the files that the scenario extends, as if the user wrote it."""

    def before_building(self, draft: Draft) -> Callable[[Setup], None] | None:
        """Fills in what the user left open. It may return a check of the finished set-up."""
        return None
