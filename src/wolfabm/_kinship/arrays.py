"""An array's own memory, valid until it grows. Compiled modules take these from arrays.pxd.

A memoryview would cost more than a small row does.
"""

from typing import Any


def doubles(values: Any) -> Any:
    return values


def integers(values: Any) -> Any:
    return values
