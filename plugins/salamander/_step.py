"""The base class of the salamander model's steps."""

from wolfabm import Step


class SalamanderStep(Step):
    """A step of the salamander life cycle.

    Declare its parameters with `Field`, and write its rule as `step(self, pop, rng)`, where `pop`
    is the `SalamanderPopulation` and `rng.numpy` the step's own numpy generator.
    """
