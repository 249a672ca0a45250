"""The record of what happened to whom, and why."""

from typing import NamedTuple

KINDS = (
    *("present", "born", "arrived", "died", "emigrated", "dispersed", "joined", "promoted"),
    *("deposed", "settled", "sterilised", "conceived", "pack_founded", "pack_ended"),
)


class Event(NamedTuple):
    """One change. The events of a pack as a whole have no wolf, sex, age or role.

    Attributes:
        year: The year in which it happened.
        step: The step that did it; "start" for year 0, and "user" between steps.
        kind: What happened, such as "born", "died" or "pack_founded".
        cause: The cause that the step gave, or else its name.
        wolf: The wolf's id.
        sex: Its sex.
        age: Its age.
        role: Its role just before the change, or its first one.
        pack: The id of the pack that the wolf enters, or else of the one it was in.
    """

    year: int
    step: str
    kind: str
    cause: str
    wolf: int | None
    sex: str | None
    age: int | None
    role: str | None
    pack: int | None
