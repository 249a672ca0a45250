"""What a step takes for granted about the other steps of the year."""

from collections.abc import Collection, Sequence
from dataclasses import KW_ONLY, dataclass

from .._io.cells import as_words

Names = str | tuple[str, ...]


@dataclass(frozen=True)
class Assumption:
    """One entry of a step's `assumes`. A life cycle that breaks it gets a warning, and still runs.

    With both `after` and `before`, the step must lie between the two going round the year,
    wherever the census falls. With one alone, it must lie on that side within the same year.
    A step that is not in the life cycle breaks only `needs`. Of several names, any one will do.

    Attributes:
        otherwise: What goes wrong, as the end of a sentence: "pups die twice".
        after: The step that must have run.
        before: The step that must be still to come.
        needs: A step that must be in the life cycle.
    """

    otherwise: str
    _: KW_ONLY
    after: Names = ()
    before: Names = ()
    needs: Names = ()


def breach(
    assumption: Assumption, position: int, cycle: Sequence[tuple[str, Collection[str]]]
) -> str | None:
    """How the step at `position` stands, if that is against the assumption.

    `cycle` has each step's name, with all the names that it answers to.
    """

    def matching(names: Names, steps: Sequence[tuple[str, Collection[str]]]) -> list[str]:
        wanted = set(as_words(names))
        return [name for name, known_as in steps if not wanted.isdisjoint(known_as)]

    earlier, later = cycle[:position], cycle[position + 1 :]
    others = [*later, *earlier]
    if assumption.needs and not matching(assumption.needs, others):
        return f"without {' or '.join(as_words(assumption.needs))}"
    after, before = matching(assumption.after, others), matching(assumption.before, others)
    if assumption.after and assumption.before:
        coming = [name for name, _ in others if name in after or name in before]
        if after and before and coming[0] not in before:
            return f"between {before[-1]} and the next {coming[0]}"
    elif after and not matching(assumption.after, earlier):
        return f"earlier in the year than {after[0]}"
    elif before and not matching(assumption.before, later):
        return f"later in the year than {before[-1]}"
    return None
