"""What each column of the wolves' census means."""

from .._core.outputs import Column

_SIZE, _FORM, _END = "Population", "How packs form", "How packs end"
_KIN, _DOGS, _MANAGEMENT = "Relatedness", "Hybridisation", "Management"
RATES = "Realised rates"

COLUMNS = {
    "wolves": Column("Wolves", "All living wolves, pups included", _SIZE, size="individuals"),
    "residents": Column("Residents", "Wolves in a pack, pups included", _SIZE, "none"),
    "dispersers": Column("Dispersers", "Wolves in no pack", _SIZE),
    "pups": Column("Pups", "Wolves in their first year", _SIZE),
    "packs": Column("Packs", "Packs of two or more wolves", _SIZE, size="groups"),
    "territories": Column(
        "Territories", "Held by a pack or by a lone settler", _SIZE, "none", size="groups"
    ),
    "breeding_pairs": Column("Breeding pairs", "Packs with both breeders", _SIZE, size="groups"),
    "resident_share": Column(
        "Share of residents", "Residents divided by wolves", _SIZE, is_share=True
    ),
    "births": Column("Births", "Pups born during the year", _SIZE, "none"),
    "deaths": Column("Deaths", "Deaths of any cause during the year", _SIZE, "none"),
    "immigrants": Column("Immigrants", "Wolves that arrived or were released", _SIZE, "none"),
    "emigrants": Column("Emigrants", "Wolves that left for good", _SIZE, "none"),
    "extinct": Column(
        "Extinct",
        "At some time no wolf or only one sex was left, or a census had fewer than "
        "census.extinct_below, even if immigrants came later",
        "Extinction risk",
        "risk",
    ),
    "no_pairs": Column(
        "No breeding pair",
        "No pack has both breeders at this census",
        "Extinction risk",
        "risk",
    ),
    "adult_survival": Column(
        "Adult survival",
        "Of the wolves past their first year at the last census",
        RATES,
        is_share=True,
    ),
    "yearling_survival": Column(
        "Yearling survival", "Of the pups at the last census", RATES, is_share=True
    ),
    "pup_survival": Column(
        "Pup survival", "Of the year's newborn, until this census", RATES, is_share=True
    ),
    "litter_size": Column("Litter size", "Births for each litter", RATES),
    "pack_size": Column("Pack size", "The mean over packs of two or more wolves", RATES),
    "new_packs": Column(
        "New packs", "Territories settled in any way during the year", _FORM, "none"
    ),
    "founded_by_pairing": Column("Pairing", "Founded by two dispersers", _FORM, "stack"),
    "founded_by_budding": Column(
        "Budding", "Founded by a disperser and a resident", _FORM, "stack"
    ),
    "founded_alone": Column("Settling alone", "Founded by one wolf", _FORM, "stack"),
    "founded_by_splitting": Column("Splitting", "Founded by two residents", _FORM, "stack"),
    "dissolved_packs": Column("Dissolved", "Broke up with members still alive", _END, "stack"),
    "died_out_packs": Column("Died out", "The last member died", _END, "stack"),
    "abandoned_packs": Column("Abandoned", "The last member moved away", _END, "stack"),
    "pair_relatedness": Column(
        "Relatedness within pairs",
        "Mean over breeding pairs; 0.5 is full siblings and 0.125 first cousins",
        _KIN,
    ),
    "related_pairs": Column(
        "Closely related pairs",
        "Breeding pairs more related than census.related_above (first cousins, by default)",
        _KIN,
    ),
    "mean_inbreeding": Column(
        "Mean inbreeding", "Inbreeding coefficient F of living wolves", _KIN, noun="inbreeding"
    ),
    "prevalence": Column(
        "Prevalence of hybrids",
        "Share of wolves with ancestry up to census.admixed_up_to",
        _DOGS,
        better="lower",
        is_share=True,
        noun="the share of hybrids",
    ),
    "mean_ancestry": Column(
        "Mean wolf ancestry",
        "Over living wolves; 1 is pure wolf",
        _DOGS,
        better="higher",
        is_share=True,
        noun="wolf ancestry",
    ),
    "screened": Column("Screened", "Animals genotyped during the year", _MANAGEMENT),
    "culled": Column("Culled", "Animals culled during the year", _MANAGEMENT, is_effort=True),
    "sterilised": Column(
        "Sterilised", "Animals sterilised during the year", _MANAGEMENT, is_effort=True
    ),
    "shortfall": Column("Shortfall", "Animals by which management missed its target", _MANAGEMENT),
}


def _class(label: str, ancestry: str) -> Column:
    return Column(label, f"Wolves with an ancestry {ancestry}", "Classes of ancestry", "stack")


#: Added by `census.hybrids`, in the order of `census.count_hybrids`.
HYBRID_COLUMNS = {
    "admixed_pack_share": Column(
        "Share of packs with hybrids", "Packs with any admixed member", _DOGS
    ),
    "admixed_dispersers": Column("Admixed dispersers", "Admixed wolves in no pack", _DOGS),
    "admixed_emigrants": Column(
        "Admixed emigrants", "Admixed wolves that left during the year", _DOGS
    ),
    "f1_or_more_dog": _class("F1 or more dog", "nearest to 1/2, or lower"),
    **{f"bc{k}": _class(f"Backcross {k}", f"nearest to 1 − 1/{2 ** (k + 1)}") for k in range(1, 5)},
    "older_backcrosses": _class("Older backcrosses", "higher still, but below 1"),
    "pure_wolves": _class("Pure wolves", "of 1"),
}
