"""The base class of the wolf model's steps."""

from ..._core.step import Step


class SubModel(Step):
    """A step of the wolf life cycle.

    Declare its parameters with `Field`, and write its rule as `step(self, pop, rng)`, where `pop`
    is the `Population` and `rng` the step's own `Stream`.
    """
