"""What a strategy does, in its steps' own words."""

from ..._run.record import Record, VariantRecord
from ..._run.report.methods import changes
from ..._scenario.plan import split_key
from ..ranking import managed_steps
from .words import plain


def action_text(record: Record, variant: VariantRecord, base: VariantRecord) -> str:
    """Its management and the steps that it adds, and all else in which it differs from `base`."""
    worded = worded_steps(variant, base)
    others = []
    for change in changes(record, base, variant):
        key = change.removeprefix("without ").partition(" ")[0]
        step = split_key(key)[1]
        is_dropped = step in managed_steps(base) and step not in variant.steps
        if step not in worded and not is_dropped and key != "replicates":
            others.append(plain(change.replace(" = ", "=", 1)))
    texts = [*(variant.actions[step].text for step in worded), *others]
    is_managed = any(map(managed_steps, record.variants.values()))
    return "; ".join(texts) or ("no management" if is_managed else "")


def worded_steps(variant: VariantRecord, base: VariantRecord) -> list[str]:
    return [
        step
        for step, action in variant.actions.items()
        if action.is_management or step not in base.steps
    ]
