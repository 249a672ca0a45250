"""A list of numbers that costs no objects to write, free or copy. See also number_buffer.pxd."""

from array import array as new_array
from typing import Any

import cython

if not cython.compiled:
    from ..._kinship.arrays import doubles


class NumberBuffer:
    """Holds floats, and so whole numbers up to 2**53."""

    def __init__(self) -> None:
        self._numbers = new_array("d")
        self._used = self._room = 0

    def put_four(self, first: float, second: float, third: float, fourth: float) -> int:
        if self._used + 4 > self._room:
            self._grow()
        numbers, used = doubles(self._numbers), self._used
        numbers[used], numbers[used + 1] = first, second
        numbers[used + 2], numbers[used + 3] = third, fourth
        self._used = used + 4
        return 0  # In C, -1 stands for an exception.

    def _grow(self) -> None:
        self._numbers.frombytes(bytes(8 * (self._room // 2 + 256)))
        self._room = len(self._numbers)

    def written(self) -> Any:
        """A copy of the numbers, as an array."""
        return self._numbers[: self._used]

    def clear(self) -> None:
        self._used = 0

    def fork(self) -> "NumberBuffer":
        twin = NumberBuffer.__new__(NumberBuffer)
        twin._numbers = self.written()
        twin._used = twin._room = self._used
        return twin
