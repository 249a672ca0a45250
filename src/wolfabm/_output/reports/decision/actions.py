"""What a strategy does, in ordinary words."""

from typing import Any

from ...._core.wording import listed
from ...._scenario.plan import split_key
from ...record import Record, Variant
from ...results.decision import actions
from ..methods import changes, value_text
from .words import exact_percent, plain, when

_VERBS = {"culling": "cull", "sterilisation": "sterilise"}
_TARGETS = {"breeders": "aimed at breeders", "packs": "as whole packs"}
_AMOUNTS = ("quota", "fraction", "count_share", "count_threshold")
_SEXES = {"F": "females", "M": "males"}
#: What the sentence about a step covers, or leaves to the assumptions.
_WORDED = (
    *("quota", "fraction", "count_share", "count_threshold", "max_ancestry", "targeting", "sex"),
    *("roles", "min_age", "max_age", "min_population", "from_year", "to_year", "every"),
    *("quota_column", "year_column", "first_calendar_year", "count_error", "count_delay"),
    "quota_filled",
)


def action_text(record: Record, variant: Variant, base: Variant) -> str:
    """Its management, and all else in which it differs from `base`."""
    worded = {name: _management(variant, name) for name in actions(variant)}
    worded = {name: text for name, text in worded.items() if text}
    others = []
    for change in changes(record, base, variant):
        key = change.removeprefix("without ").partition(" ")[0]
        _, step, parameter = split_key(key)
        is_told = step in worded and parameter in ("", "regions", *_WORDED)
        is_dropped = step in actions(base) and step not in variant.steps
        if not is_told and not is_dropped and key != "replicates":
            others.append(plain(change.replace(" = ", "=", 1)))
    kept = [plain(name) for name in actions(variant) if name in base.steps and name not in worded]
    others += [name for name in kept if not any(other.startswith(name) for other in others)]
    is_managed = any(map(actions, record.variants.values()))
    return "; ".join([*worded.values(), *others]) or ("no management" if is_managed else "")


def _management(variant: Variant, step: str) -> str:
    """Empty for a step that has no words of its own."""
    by_region: dict[str, dict[str, Any]] = {}
    for key, value in variant.values.items():
        region, table, parameter = split_key(key)
        if table == step:
            by_region.setdefault(region, {})[parameter] = value
    general = by_region.pop("", {})
    if variant.steps[step] not in _VERBS or "targeting" not in general:
        return ""
    texts = []
    for region, own in by_region.items():
        replaced = {name for name in _AMOUNTS if own.keys() & {"quota", "fraction"}}
        replaced |= {"quota", "fraction"} if own.keys() & _AMOUNTS else set()
        replaced |= {"max_ancestry"} if "classify" in own else set()
        kept = {name: value for name, value in general.items() if name not in replaced}
        texts.append((f"in {region} ", _rule(variant, step, kept | own)))
    rest = [region for region in general.get("regions", ()) if region not in by_region]
    if rest or "regions" not in general:
        where = f"in {listed(rest)} " if rest else "elsewhere " * bool(by_region)
        texts.append((where, _rule(variant, step, general)))
    return "; ".join(map("".join, texts)) if all(text for _, text in texts) else ""


def _rule(variant: Variant, step: str, own: dict[str, Any]) -> str:
    if any(isinstance(own.get(name), dict) for name in _WORDED if name != "quota"):
        return ""  # Drawn, or changing by year.
    parts = [f"{_VERBS[variant.steps[step]]} {_how_many(own)}", _TARGETS.get(own["targeting"], "")]
    if own["roles"] and len(own["roles"]) < 3:
        parts.append(f"{listed([f'{role}s' for role in own['roles']])} only")
    if own.get("sex"):
        parts.append(f"{_SEXES[own['sex']]} only")
    if own["min_age"] > 1 or "max_age" in own:
        parts.append(f"in year of life {max(own['min_age'], 1)} to {own.get('max_age', 'any')}")
    if own["min_population"]:
        parts.append(f"leaving at least {own['min_population']:,}")
    start = f"from {when(variant, own['from_year'])}" if own["from_year"] > 1 else ""
    end = f"until {when(variant, own['to_year'])}" if "to_year" in own else ""
    return ", ".join(filter(None, [*parts, f"{start} {end}".strip()]))


def _how_many(own: dict[str, Any]) -> str:
    dog = 1 - own.get("max_ancestry", 1)
    quota = own.get("quota")
    who = ("hybrid" if dog else "wolf") if quota == 1 else ("hybrids" if dog else "wolves")
    who += f" ({exact_percent(dog)} dog or more)" if dog else ""
    # A region's own max_ancestry replaces the rule.
    if is_tested := "classify" in own and not dog:
        who = "tested hybrid" if quota == 1 else "tested hybrids"
        who += " and unclassed animals" * bool(own.get("treat_unclassed"))
    often = "a year" if own["every"] == 1 else f"every {own['every']} years"
    share, threshold = own.get("count_share"), own.get("count_threshold")
    if threshold is not None or share is not None:
        part = "all" if share is None else exact_percent(share)
        above = "" if threshold is None else f" above {threshold:,}"
        return f"{part} of the last count{above} {often}" + (
            f", {who} only" if dog or is_tested else ""
        )
    if quota is None:
        return f"{exact_percent(own.get('fraction', 0))} of {who} {often}"
    if isinstance(quota, int):
        return f"{'up to ' * (quota > 1)}{quota:,} {who} {often}"
    if isinstance(quota, list):
        return f"{who} by yearly quotas of {', '.join(map(str, quota))}"
    file = quota.get("file") if isinstance(quota, dict) else quota
    source = f"in {file.rpartition('/')[2]}" if file else value_text(quota)
    return f"{who} by yearly quotas {source}"
