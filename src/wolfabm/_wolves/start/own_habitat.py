"""The values of [habitat] that follow from a user's own map and wolves, unless they are set."""

from statistics import fmean

from ..._core.setup import Setup
from ..._errors import InputError, Message, Phrase
from ..._landscape.sites import sites_in
from ..parameters import Habitat, Start
from ..space.land import land_for
from .start import pack_sizes, start_of


def complete_habitat(setup: Setup) -> Setup:
    """Raises `InputError` if the wolves are the user's own, but the territories are not."""
    start, habitat = start_of(setup), setup.table(Habitat)
    sites = habitat.sites and sites_in(habitat.sites)
    if sites and sites.crs and "territory_km2" not in habitat.model_fields_set:
        setup = setup.with_values({"habitat.territory_km2": round(sites.cell_km**2, 3)})
    if isinstance(start, Start) and start.fitted:
        return setup
    is_stated = "max_packs" in habitat.model_fields_set or land_for(setup)
    if not is_stated and not setup.is_inherited("population"):
        raise InputError(
            "habitat.max_packs is missing: how many territories can the land hold? It caps the "
            "population, so no default is safe. Give it"
            + Message(Phrase("aside", ", as with --set habitat.max_packs=40"))
            + ", or give a map, regions or a fit."
        )
    if isinstance(start, Start) or "pack_size" in habitat.model_fields_set:
        return setup
    sizes = [size for size in pack_sizes(start) if size > 1]
    mean = round(fmean(sizes or [0]), 3)
    return setup.with_values({"habitat.pack_size": mean}) if mean > habitat.pack_size else setup
