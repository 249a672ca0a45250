"""What culling and sterilisation do and assume, in a brief's words."""

from typing import Any

from wolfabm import InputFile

_TARGETS = {"breeders": "aimed at breeders", "packs": "as whole packs"}
_SEXES = {"F": "females", "M": "males"}


def percent_of(share: float) -> str:
    return f"{100 * share:.6g}%"


def order(verb: str, step: Any) -> str:
    parts = [f"{verb} {_how_many(step)}", _TARGETS.get(step.targeting, "")]
    if len(step.roles) < 3:
        parts.append(f"{' and '.join(f'{role}s' for role in step.roles)} only")
    if step.sex:
        parts.append(f"{_SEXES[step.sex]} only")
    if step.min_age > 1 or step.max_age is not None:
        oldest = "any" if step.max_age is None else step.max_age
        parts.append(f"in year of life {max(step.min_age, 1)} to {oldest}")
    if step.min_population:
        parts.append(f"leaving at least {step.min_population:,}")
    if step.max_screened is not None:
        parts.append(f"testing at most {step.max_screened:,}")
    if step.detection_limit is not None:
        parts.append(f"with a test that detects {percent_of(step.detection_limit)} dog")
    return ", ".join(filter(None, parts))


def assumptions(step: Any, follows_counts: bool, screens: bool) -> list[str]:
    told = []
    if follows_counts:
        years = f"{step.count_delay} year{'s' * (step.count_delay > 1)}"
        told.append(f"Counts are {years} old, and err by about {percent_of(step.count_error)}.")
    elif step.min_population or step.fraction:
        told.append("Managers know the true number of animals.")
    if step.capture_probability is not None:
        told.append(f"Each year {percent_of(step.capture_probability)} of wolves can be caught.")
    if _dog_share(step) and not screens:
        told.append("Every hybrid can be found and recognised.")
    filled = "in full" if step.quota_filled == 1 else f"to {percent_of(step.quota_filled)}"
    return [*told, f"Targets are filled {filled}, where there are animals to take."]


def _dog_share(step: Any) -> float:
    return 0 if step.max_ancestry is None else 1 - step.max_ancestry


def _whom(step: Any) -> str:
    is_one = step.quota == 1
    if step.classify is not None:
        unclassed = " and unclassed animals" * step.treat_unclassed
        return f"tested hybrid{'s' * (not is_one)}{unclassed}"
    if dog := _dog_share(step):
        return f"hybrid{'s' * (not is_one)} ({percent_of(dog)} dog or more)"
    return "wolf" if is_one else "wolves"


def _how_many(step: Any) -> str:
    whom, quota, often = _whom(step), step.quota, step.how_often
    if step.count_share is not None or step.count_threshold is not None:
        part = "all" if step.count_share is None else percent_of(step.count_share)
        above = "" if step.count_threshold is None else f" above {step.count_threshold:,}"
        return f"{part} of the last count{above} {often}" + f", {whom} only" * (whom != "wolves")
    if quota is None:
        return f"{percent_of(step.fraction or 0)} of {whom} {often}"
    if isinstance(quota, InputFile):
        return f"{whom} by yearly quotas in {quota.name}"
    if isinstance(quota, list):
        return f"{whom} by yearly quotas of {', '.join(map(str, quota))}"
    return f"{'up to ' * (quota > 1)}{quota:,} {whom} {often}"
