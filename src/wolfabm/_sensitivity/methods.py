"""The methods, with their defaults and the words that explain them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Method:
    title: str
    #: The module and function that carry it out. They are slow to import.
    function: str
    #: The most replicates of one point by default; a scenario that has fewer keeps its own.
    replicates: int
    #: The default number of samples for a model that runs one by one, and for a vectorised one.
    samples: tuple[int, int] | None
    explanation: str
    caption: str


_PAIRED = (
    "An output counts as sensitive if its mean clearly moves, and by over 20%. "
    "Replicate by replicate, each changed version gets the same random numbers as the unchanged "
    "one, and the 95% intervals come from the paired differences. All rows share the "
    "unchanged runs, so luck in those shifts every row the same way. The row (chance alone) is the "
    "unchanged scenario with other random numbers."
)
_CHANGES = (
    "Change in each output's mean, with 95% intervals. A dot with a number lies off the scale."
)
_CHANCE = (
    "The row (chance alone) is a dummy parameter that changes nothing but the random numbers. "
    "A parameter with no effect can score up to about that much. One that scores less is "
    "still clear if it mostly pushes the same way."
)

METHODS = {
    "oat": Method(
        "One parameter at a time",
        "contrasts.one_at_a_time",
        replicates=100,
        samples=None,
        explanation="Each parameter is moved down and up while all others keep their values. "
        + _PAIRED,
        caption=_CHANGES,
    ),
    "structure": Method(
        "Steps dropped and swapped",
        "contrasts.structure",
        replicates=100,
        samples=None,
        explanation="Each step of the life cycle is dropped in turn, and each is swapped with the "
        f"next. {_PAIRED}",
        caption=_CHANGES,
    ),
    "morris": Method(
        "Morris screening",
        "indices.morris",
        replicates=3,
        samples=(50, 100),
        explanation="Random paths cross the ranges, moving one parameter at a time. mu_star is the "
        "mean size of a parameter's effect, scaled to its whole range, in the output's own unit. "
        "mu keeps the sign, and a large sigma means that the effect is curved, noisy or depends on "
        f"other parameters. {_CHANCE}",
        caption="Mean size of each parameter's effect over its range (mu_star), with 95% "
        "intervals. The grey band reaches as far as chance alone.",
    ),
    "sobol": Method(
        "Sobol indices",
        "indices.sobol",
        replicates=1,
        samples=(256, 1024),
        explanation="All parameters vary at once, each uniform in its range. The first-order index "
        "is the share of the output's variance that a parameter explains by itself. The total "
        f"index adds its interactions, so totals can sum to more than 1. {_CHANCE}",
        caption="Share of each output's variance (total index), with 95% intervals. The grey "
        "band reaches as far as chance alone.",
    ),
    "logistic": Method(
        "Logistic regression",
        "logistic.analyse",
        replicates=1,
        samples=(4000, 15_000),
        explanation="All parameters are drawn at once, each uniform in its range, and the outcome "
        "is regressed on them. Terms are dropped one by one while that lowers the AIC, and the "
        "rest are ranked by z, the coefficient over its standard error. A coefficient is the "
        "change in log odds for one unit of the parameter.",
        caption="Coefficient over standard error (z) of the terms that were kept. Noise alone "
        "stays within the grey band 95 times in 100.",
    ),
}
