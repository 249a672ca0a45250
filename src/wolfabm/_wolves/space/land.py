"""The land that a set-up describes, and what can be wrong with it."""

from ..._core.regions import confinement, own_parameters, regional_values
from ..._core.setup import Setup
from ..._errors import InputError, notice
from ..._landscape.land import Land, land_of, unknown_name
from ..parameters import Habitat

_HOW = "Give habitat.sites a column `region`, or link regions with [regions.NAME] max_packs = N."


def land_for(setup: Setup) -> Land | None:
    """None with neither a map nor linked regions."""
    habitat = setup.table(Habitat)
    if habitat.sites is not None:
        return land_of(habitat.sites, habitat.reach_km)
    if not (names := _with_own_limit(setup)):
        return None
    return land_of(tuple((n, setup.in_region(n).table(Habitat).max_packs) for n in names), 0)


def check_land(setup: Setup) -> None:
    """Raises `InputError` for a region that does not exist, or values that do not fit the land."""
    land, habitat = land_for(setup), setup.table(Habitat)
    known = land.regions if land else ()
    if habitat.sites is not None and (limited := _with_own_limit(setup)):
        raise InputError(
            f"regions.{limited[0]}.max_packs is for linked regions. On a map, a region has the "
            "territories that the sites table gives it."
        )
    named = {f"regions.{key.region}": key.region for key in regional_values(setup)}
    for name in setup.steps:
        named |= {f"{name}.regions has '{n}'": n for n in confinement(setup, name) or ()}
    for where, name in named.items():
        if not known:
            raise InputError(f"{where}: the scenario has no regions. {_HOW}")
        if name not in known:
            linked = "" if habitat.sites else " A linked region needs its max_packs."
            raise InputError(f"{where}: {unknown_name('region', name, known)}{linked}")
    for name, step in setup.steps.items():
        own, served = own_parameters(setup, name), confinement(setup, name)
        if own and step.varies_by_region is False:
            raise InputError(
                f"step '{name}' keeps one record, so regions cannot have values of their own for "
                f"it. Set them under [{name}], and confine it with regions = [...]."
            )
        for region in (region for region in own if served is not None and region not in served):
            notice(f"regions.{region}.{name} has no effect: {name}.regions leaves that region out.")


def check_map(setup: Setup) -> None:
    """Remarks on values that do not suit the map, and refuses immigrants with no way in."""
    habitat, land = setup.table(Habitat), land_for(setup)
    if land is None or land.map is None:
        usual = Habitat.model_fields["reach_km"].default
        if habitat.reach_km != usual or "habitat.reach_km" in setup.draws:
            notice("habitat.reach_km has no effect: there is no map.")
        return
    cell_km2 = land.map.cell_km**2
    if land.map.crs and not 0.8 < habitat.territory_km2 / cell_km2 < 1.25:
        notice(
            f"A site has {cell_km2:.4g} km², but habitat.territory_km2 is "
            f"{habitat.territory_km2:g}. Density is worked out with the latter."
        )
    if len(land.sites) > 1 and habitat.reach_km < land.map.cell_km:
        notice(
            f"habitat.reach_km is {habitat.reach_km:g}, less than the {land.map.cell_km:.4g} km "
            "between sites, so wolves find mates and vacancies only on their own site."
        )
    if not land.map.entry.any() and any(getattr(setup.steps.get("immigration"), "counts", ())):
        raise InputError(
            f"no site of {habitat.sites} is an entry, so no immigrant can arrive. Mark some, "
            'or add without = ["immigration"].'
        )
    if "movement" not in {*setup.steps, *setup.uses.values()}:
        notice("There is a map but no step 'movement', so dispersers stay where they left.")


def _with_own_limit(setup: Setup) -> list[str]:
    return [key.region for key in regional_values(setup) if key.inner == "habitat.max_packs"]
