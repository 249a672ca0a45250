"""Whether the choice holds under every setting of the grid's assumptions."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import pandas as pd

from ..._core.wording import capital, listed
from ..ranking import Setting, Strategy
from .words import plain, setting_text

if TYPE_CHECKING:
    from .answer import Answer

_MOST_SETTINGS_SHOWN = 60


def robustness(answer: "Answer") -> str:
    """One sentence, or none without a grid."""
    decision, best = answer.decision, answer.subject
    if len(decision.settings) < 2 or decision.objective is None:
        return ""
    leaders = _leaders(answer)
    every = "both" if len(leaders) == 2 else f"all {len(leaders)}"
    tried = f"{every} sets of assumptions that were tried"
    if not any(leaders.values()):
        return "No option can be advised under any one set of assumptions, either."
    holds = {s: any(each.name == best.name for each in own) for s, own in leaders.items()}
    firsts = {s: own[0].name if own else None for s, own in leaders.items()}
    if answer.leaders and all(holds.values()):
        if any(own[0].name != best.name for own in leaders.values()):
            return f"Under {tried}, no other option is clearly better."
        return f"The choice holds under {tried}."
    if answer.leaders:
        setting = next(setting for setting in holds if not holds[setting])
        other = f"{answer.quoted(leaders[setting][0])} would" if leaders[setting] else "none would"
        if decision.aims:
            start = f"It meets the aims under {tried}, but the choice depends on"
            verb = "rank first"
        else:
            start, verb = "The ranking depends on", "do best"
        keys = _deciding(holds) or _deciding(firsts)
        return f"{start} {_keys(keys, setting)}: with {setting_text(setting)}, {other} {verb}."
    setting = next(setting for setting, own in leaders.items() if own)
    keys = _deciding({s: bool(own) for s, own in leaders.items()}) or _deciding(firsts)
    outcome = "meets the aims" if decision.aims else "does best"
    return (
        f"The answer depends on {_keys(keys, setting)}: with {setting_text(setting)}, "
        f"{answer.quoted(leaders[setting][0])} {outcome}."
    )


def robustness_table(answer: "Answer") -> pd.DataFrame:
    best, rows = answer.subject, []
    own = {option.setting: option for option in best.options}
    for setting, leaders in list(_leaders(answer).items())[:_MOST_SETTINGS_SHOWN]:
        row = [capital(setting_text(setting)), listed(list(map(answer.name, leaders))) or "none"]
        if answer.decision.aims and (option := own.get(setting)):
            row.append(answer.verdict(option) or "meets the aims")
        rows.append(row)
    header = ["Assumptions", "First choice under these alone", capital(answer.name(best))]
    return pd.DataFrame(rows, columns=header[: max(map(len, rows))])


def _leaders(answer: "Answer") -> dict[Setting, list[Strategy]]:
    decision = answer.decision
    ranked = {s: decision.rank(decision.strategies(own)) for s, own in decision.settings.items()}
    return {setting: decision.leaders(own) for setting, own in ranked.items()}


def _deciding(outcomes: Mapping[Setting, object]) -> list[str]:
    """The assumptions that change the outcome when nothing else changes."""
    seen: dict[tuple[str, Setting], set[object]] = {}
    for setting, outcome in outcomes.items():
        for key, _ in setting:
            rest = tuple(pair for pair in setting if pair[0] != key)
            seen.setdefault((key, rest), set()).add(outcome)
    return list(dict.fromkeys(key for (key, _), found in seen.items() if len(found) > 1))


def _keys(keys: list[str], setting: Setting) -> str:
    names = [plain(key.replace(".", " ")) for key in keys or dict(setting)]
    return f"what is assumed of {listed(names, 3)}"
