"""Points users of the authors' R programs from the old parameter names to ours."""

from collections.abc import Callable

from .._core.validation import Path as Key
from .layers import Layer, leaves

_MORTALITY = {
    "mortalityPup": "mortality.pup",
    "mortalityYearling": "mortality.yearling",
    "mortalityAdult": "mortality.adult",
    "mortalityDispPup": "mortality.lone_yearling",
    "mortalityDisp": "mortality.disperser",
}
R_NAMES = {
    "meanPups": "reproduction.litter_size",
    **_MORTALITY,
    **{f"{name}SD": f"{ours}_sd" for name, ours in _MORTALITY.items()},
    "equilibriumDens": "habitat.max_packs",
    "CarryingCapacity": "habitat.max_packs",
    "terrSize": "habitat.territory_km2",
    "nAlpha1Dissolve": "dissolution.one_breeder",
    "nAlpha0Dissolve": "dissolution.no_breeder",
    "thresholdPackSize": "dissolution.small_pack",
    "thresholdRelatedness": "mating.max_relatedness",
    "probBudd": "budding.probability",
    "probAdopt": "adoption.probability",
    "meanPackSize": "habitat.pack_size",
    "sdPackSize": "habitat.pack_size_sd",
    "probDispPup": "dispersal.pup_weight",
    "probDispYearling": "dispersal.yearling_weight",
    "probDispAdult": "dispersal.adult_weight",
    "nImmigrants": "immigration.counts",
    "pEmigr": "emigration.fraction",
    "Pmin": "dogs.p_min",
    "Pmax": "dogs.p_max",
    "Nthresh": "dogs.threshold",
    "assortativeMating": 'mating.choice ("random" or "assortative")',
    "percentageManaged": "culling.fraction or sterilisation.fraction (a share from 0 to 1)",
    "percentageAntMort": 'fraction (a share from 0 to 1) in a table with use = "culling"',
}
_BY_LOWER_CASE = {name.lower(): ours for name, ours in R_NAMES.items()}


def refuse_r_names(layer: Layer, is_declared: Callable[[Key], bool]) -> None:
    own_values = {key: layer.values[key] for key in layer.values if key not in ("variants", "grid")}
    for key, _ in leaves(own_values):
        ours = _BY_LOWER_CASE.get(key[-1].lower())
        if ours and not is_declared(key):
            raise layer.error(key, f"'{key[-1]}' is the R program's name. In wolfabm, set {ours}.")
