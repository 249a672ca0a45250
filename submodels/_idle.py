"""What several steps say when they turn out to have done nothing."""

from collections.abc import Callable
from typing import Any

Yearly = Callable[[str], Any]


def if_never(yearly: Yearly, column: str, reason: str) -> dict[str, str]:
    """Calls the whole step idle if a column that counts its work is 0 throughout."""
    return {} if yearly(column).any() else {"*": f"{reason} in any replicate"}
