"""What the terminal, the page and the manual all say about a validation."""

from .checks import Row
from .runner import Judged, Validation
from .targets import ERRORS_TO_DISAGREE, ERRORS_TO_SHOW, Verdict

HEADER = ("result", "published", "ours", "tolerance", "verdict")
RULES = (
    f"A number agrees if ours is within {ERRORS_TO_DISAGREE} standard errors of it, plus half of "
    "its last printed digit. The standard error combines ours with the source's. Where a source "
    "gives only its number of runs, they are taken to vary as much as ours. Results without chance "
    "have the rounding alone.",
    "A claim in words is read as a figure above or below a bound. It agrees if ours is on that "
    f"side by {ERRORS_TO_SHOW} standard errors, which its tolerance shows. It disagrees if ours is "
    f"{ERRORS_TO_DISAGREE} standard errors on the other side, and is undecided in between.",
    "A known difference is a published result that a correct model does not give. It is held to "
    "the value in front of its tolerance, and disagrees if it misses that.",
    "A row marked 'own figure only' is held to a run or a calculation of our own, because the "
    "source prints no number or one that we do not get. It shows that our result has not moved, "
    "and is no agreement with the source.",
    "Costly rows use a subsample, which widens their tolerance. Seeds are fixed, so the results do "
    "not depend on the number of cores.",
)


def conclusion(validation: Validation) -> str:
    count = validation.count()
    tally = ", ".join(f"{verdict.lower()}: {count[verdict]}" for verdict in Verdict)
    failed, judged = count[Verdict.DISAGREES], count.total() - count[Verdict.SKIPPED]
    if failed:
        return f"Failed: {failed} of {judged} results disagree ({tally})."
    opening = f"Passed: none of {judged} results disagrees" if judged else "Nothing was checked"
    return f"{opening} ({tally})."


def cautions(validation: Validation) -> list[str]:
    notes = []
    if changes := validation.options.changes:
        changed = ", ".join(f"{key} = {value}" for key, value in changes.items())
        notes.append(f"The wolf simulation was changed for this run: {changed}.")
    skipped = [row for row in validation.rows if row.verdict is Verdict.SKIPPED]
    if skipped:
        files = sorted({name for row in skipped for run in row.check.runs for name in run.needs})
        notes.append(f"The skipped rows need --data, a folder with {', '.join(files)}.")
    return notes


def tally(validation: Validation) -> list[list[str]]:
    """A header, and a row a model with its count of each verdict."""
    counts = {part.model: validation.count(part.model) for part in validation.parts}
    rows = [[model, *(str(count[v]) for v in Verdict)] for model, count in counts.items()]
    return [["model", *(verdict.lower() for verdict in Verdict)], *rows]


def cells(row: Row) -> list[str]:
    return [row.check.what, *row.cells(), row.verdict]


def reasons(part: Judged) -> list[str]:
    """A sentence or two for each cause of known differences, after the rows that it explains."""
    rows: dict[str, list[str]] = {}
    for check in part.section.checks:
        if check.known:
            rows.setdefault(check.known.reason, []).append(check.what)
    return [
        f"Differs from the source ({'; '.join(names)}). {reason}" for reason, names in rows.items()
    ]
