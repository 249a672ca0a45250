"""The base class of the wolf model's steps."""

from typing import TYPE_CHECKING, Any

from .._core.step import Step
from .hooks import hooks_of, unused

if TYPE_CHECKING:
    from .._core.stream import Stream
    from .population.population import Population
    from .population.wolf import Wolf


class SubModel(Step):
    """A step of the wolf life cycle.

    Declare its parameters with `Field`, and write its rule as `step(self, pop, rng)`, where `pop`
    is the `Population` and `rng` the step's own `Stream`. It may also, or only, have hooks,
    such as `on_birth`, `mate_weight` and `death_odds`. They act in the years in which the step is
    due, wherever it stands in the life cycle.
    """

    @unused
    def on_birth(self, pop: "Population", pups: "list[Wolf]", rng: "Stream") -> None:
        """Is called after every litter that has a pup.

        Args:
            pop: The population, with the pups in it.
            pups: The litter, less any that an earlier step's `on_birth` removed.
            rng: This step's own stream.
        """

    @unused
    def mate_weight(self, pop: "Population", chooser: "Wolf", candidate: "Wolf") -> float:
        """Weighs a candidate, in every choice of a mate. Several steps' weights multiply.

        Args:
            pop: The population, which it must not change.
            chooser: The wolf that needs a mate, of either sex.
            candidate: One that it could take.

        Returns:
            A weight of 0 or more, relative to the other candidates. 0 forbids.
        """
        return 1.0

    @unused
    def death_odds(self, pop: "Population", wolf: "Wolf") -> float:
        """Multiplies a wolf's odds of death in `mortality`. Several steps' factors multiply.

        Args:
            pop: The population, which it must not change. Only old age has taken its toll yet.
            wolf: A wolf at risk.

        Returns:
            A factor of 0 or more. A chance of death of 0 or 1 stays what it is.
        """
        return 1.0

    @unused
    def survival_factor(self, pop: "Population", wolf: "Wolf") -> float:
        """Multiplies a wolf's chance to survive `mortality`. Several steps' factors multiply.

        Args:
            pop: The population, which it must not change.
            wolf: A wolf at risk.

        Returns:
            A factor of 0 or more. It acts after `death_odds`, and the chance stops at 1.
        """
        return 1.0

    @unused
    def litter_factor(self, pop: "Population", mother: "Wolf") -> float:
        """Multiplies a mother's mean litter size. Several steps' factors multiply.

        Args:
            pop: The population, which it must not change.
            mother: A female who is about to give birth.

        Returns:
            A factor of 0 or more.
        """
        return 1.0

    @unused
    def settlement_factor(self, pop: "Population", wolf: "Wolf") -> float:
        """Multiplies a wolf's chance of trying to found a pack. Several steps' factors multiply.

        Args:
            pop: The population, which it must not change.
            wolf: A mature disperser.

        Returns:
            A factor of 0 or more. The chance stops at 1.
        """
        return 1.0

    @unused
    def on_emigration(self, pop: "Population", wolf: "Wolf") -> None:
        """Is called after a wolf has left for good.

        Args:
            pop: The population, without it.
            wolf: The emigrant.
        """

    @classmethod
    def __pydantic_init_subclass__(cls, **options: Any) -> None:
        super().__pydantic_init_subclass__(**options)
        if cls.step is Step.step and hooks_of(cls):
            cls.step = _only_hooks  # type: ignore[method-assign]
            cls.default_after = cls.default_after or "reproduction"  # Any place would do.


def _only_hooks(self: Step, pop: Any, rng: Any) -> None:
    """A step that acts through its hooks has nothing to do at its place."""
