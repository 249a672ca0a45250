"""The warnings of a forecast: where the fit, the data or the sampling should not be trusted."""

from collections.abc import Iterator

import numpy as np

from .counts.series import WOLVES_A_PACK
from .pooled import MODELS, PACK, Pooled
from .priors import DRIFT_SD, HEADROOM, MAX_PACKS
from .question import USUAL_PARTICLES
from .words import NAMES

_FEW_COUNTS = 10
_SMALL_POPULATION = 50
_POOR_COVERAGE = 0.8


def cautions(found: Pooled) -> list[tuple[str, str]]:
    """Each warning's kind and sentence, the gravest first."""
    kinds = {
        "the data": iter(found.series.doubts),
        "thin data": _thin_data(found),
        "conflict with the model": _model_conflicts(found),
        "conflict with the prior": _prior_conflicts(found),
        "overconfidence": _overconfidence(found),
        "degeneracy": _degeneracy(found),
        "shortfall": _shortfalls(found),
        "small population": _smallness(found),
        "not identified": _unidentified(found),
    }
    return [(kind, text) for kind, texts in kinds.items() for text in texts]


def _thin_data(found: Pooled) -> Iterator[str]:
    series = found.series
    if (counts := int(np.isfinite(series.counts).sum())) < _FEW_COUNTS:
        yield f"There are only {counts} counts, so the answers lean heavily on the priors."
    if series.unit == "packs":
        yield (
            "Wolves are inferred from packs alone: by the scenario's pack size in the pack model, "
            f"and at {WOLVES_A_PACK} a pack in the state-space model. If your packs are larger or "
            "smaller, so is every number of wolves here."
        )


def _model_conflicts(found: Pooled) -> Iterator[str]:
    for unit in ("wolves", "packs"):
        quantiles = {
            found.series.first_year + at: np.mean([i.quantiles[at][unit] for i in found.islands])
            for at, own in found.islands[0].quantiles.items()
            if unit in own
        }
        for side, years in (
            ("below", [year for year, q in quantiles.items() if q < 0.005]),
            ("above", [year for year, q in quantiles.items() if q > 0.995]),
        ):
            if years:
                yield (
                    f"The count of {unit} in {_years(years)} was far {side} what the pack model "
                    "expected. Check it, and whether the method or the population changed."
                )
        if quantiles and not 0.2 <= (mean := np.mean(list(quantiles.values()))) <= 0.8:
            fixed = f" Your scenario fixes {MAX_PACKS}." * (HEADROOM not in found.values)
            yield (
                f"The pack model steadily expected {'fewer' if mean > 0.5 else 'more'} {unit} than "
                f"were counted, so it does not describe this population well.{fixed}"
            )


def _prior_conflicts(found: Pooled) -> Iterator[str]:
    for row in found.parameters[found.parameters["mean_z"].abs() > 2].itertuples():
        yield (
            f"The counts push {row.parameter} to {row.median:.3g}, far outside its prior "
            f"({row.prior_lower:.3g} to {row.prior_upper:.3g}). Give it a prior that suits this "
            "population."
        )


def _overconfidence(found: Pooled) -> Iterator[str]:
    for row in found.scores.itertuples():
        if row.model in MODELS and row.coverage < _POOR_COVERAGE:
            yield (
                f"The {NAMES[row.model]}'s 90% intervals held only {row.coverage:.0%} of past "
                "counts, so its risks may be too low."
            )


def _degeneracy(found: Pooled) -> Iterator[str]:
    particles, first = found.question.particles, found.series.first_year
    years = [
        first + at
        for at in found.islands[0].effective_sizes
        if np.mean([each.effective_sizes[at] for each in found.islands]) < 0.05 * particles
    ]
    if years:
        yield (
            f"In {_years(years)} under 5% of the simulated populations came near the count, so the "
            "pack model's intervals may be too narrow. Raise --particles."
        )
    if particles < USUAL_PARTICLES / 2:
        yield (
            f"With {particles} particles an island this is a quick look: the pack model's answers "
            f"change with the seed and may be too sure. For a decision use {USUAL_PARTICLES}."
        )


def _shortfalls(found: Pooled) -> Iterator[str]:
    past = np.mean([each.shortfalls for each in found.islands], axis=0)
    if years := [found.series.first_year + at for at in np.flatnonzero(past >= 0.5).tolist()]:
        yield f"In {_years(years)} the fitted populations had fewer wolves than were removed."
    for at, plan in enumerate(found.question.plans(found.series)):
        missed = np.concatenate([each.plans[at][1].sum(axis=0) for each in found.islands])
        if (share := (missed > 0).mean()) >= 0.01:
            yield (
                f"With up to {plan.max():,} removed a year, no wolf is left to remove in "
                f"{share:.0%} of the pack model's futures; on average {missed.mean():,.0f} of the "
                f"{plan.sum():,} removals cannot be made."
            )


def _smallness(found: Pooled) -> Iterator[str]:
    if np.median(found.plans[PACK][0][0]) < _SMALL_POPULATION:
        yield (
            f"With under {_SMALL_POPULATION} wolves, avoiding a decline does not make the "
            "population viable, and a single immigrant matters. Check that immigration.counts "
            "says how many arrive."
        )


def _unidentified(found: Pooled) -> Iterator[str]:
    if keys := found.parameters["parameter"][found.parameters["sd_z"] > 0.7].tolist():
        usual = " That is usual." * (set(keys) <= {HEADROOM, DRIFT_SD})
        yield f"The counts say little about {', '.join(keys)}: the prior decides.{usual}"


def _years(years: list[int]) -> str:
    return ", ".join(map(str, years))
