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


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def percent(share: float, *, fine: bool = False) -> str:
    """With a decimal if `fine`, or near all or nothing. It never rounds to all or nothing."""
    if 0 < share < 0.001:
        return "under 0.1%"
    if 0.999 < share < 1:
        return "over 99.9%"
    if fine:
        return f"{share:.1%}"
    return f"{share:.{int(share < 0.0995 or 0.99 < share < 1)}%}".replace(".0%", "%")
