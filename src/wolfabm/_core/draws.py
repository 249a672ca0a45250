"""An uncertain parameter: one that is drawn anew for each replicate."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from .stream import named_stream


@dataclass(frozen=True)
class Draw:
    """Draws by inversion, so that every variant of a replicate gets the same quantile."""

    #: The inline table that asked for it.
    written: Mapping[str, Any]
    #: Draws with one stream name share their quantile, as the columns of one table do.
    stream_name: str

    def quantile(self, share: float) -> float:
        raise NotImplementedError

    def value(self, seed: int, replicate: int) -> float:
        return self.quantile(named_stream(seed, replicate, f"draw/{self.stream_name}").random())
