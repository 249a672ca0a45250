"""The living wolves in the order of their ids. living_wolves.pxd gives the C types."""

from .wolf import Wolf


class Living:
    """A list from which the dead are swept when it is next read: quicker than a dictionary.

    Whoever ends a wolf's life lowers `size`.
    """

    def __init__(self) -> None:
        self._wolves: list[Wolf] = []
        self.size = 0

    def add(self, wolf: Wolf) -> None:
        """Its id must be higher than any so far."""
        self._wolves.append(wolf)
        self.size += 1

    def all(self) -> list[Wolf]:
        """The list itself, which the caller must not change, hand out or keep past a death."""
        if len(self._wolves) != self.size:
            self._wolves = [wolf for wolf in self._wolves if wolf.is_alive]
        return self._wolves

    def find(self, wolf_id: int) -> Wolf | None:
        low, high = 0, len(self._wolves)
        while low < high:
            middle = (low + high) // 2
            wolf = self._wolves[middle]
            if wolf.unique_id == wolf_id:
                return wolf if wolf.is_alive else None
            if wolf.unique_id < wolf_id:
                low = middle + 1
            else:
                high = middle
        return None
