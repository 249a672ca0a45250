"""Wording that cautions, findings and reports share."""

from collections.abc import Sequence


def joined(texts: Sequence[str]) -> str:
    """As in "a, b and c"."""
    return " and ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))


def listed(
    texts: Sequence[str], most: int = 4, *, shown: int | None = None, rest: str = "more"
) -> str:
    """As in "a, b and 3 more": of over `most`, only `shown` are named, by default one fewer."""
    if len(texts) > most:
        shown = shown or most - 1
        texts = [*texts[:shown], f"{len(texts) - shown} {rest}"]
    return joined(texts)
