"""A set-up packed for travel: its input files and plugin sources go with it."""

import pickle
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import cloudpickle

from ..._core.catalogue import import_plugin
from ..._core.failures import describe_failure
from ..._core.outputs import Outcome
from ..._core.setup import Setup
from ..._errors import InputError, RunError, StepError
from ..._io.source import InputFile
from ..._version import __version__


class Job:
    """Put one in a task. In the worker, `setup` is ready for use, whatever disk that has."""

    def __init__(self, setup: Setup, plugins: Sequence[InputFile]) -> None:
        self._setup: Setup | None = setup
        self._plugins = tuple(plugins)
        self._packed = b""
        self._version = __version__

    @property
    def setup(self) -> Setup:
        if self._version != __version__:
            raise RunError(
                f"A worker has wolfabm {__version__}, but the run uses {self._version}. "
                "Install the same version everywhere."
            )
        return self._setup or _unpack(self._packed, self._plugins)

    def __getstate__(self) -> dict[str, Any]:
        # Packed apart, because a plugin's classes exist only once its source has run.
        self._packed = self._packed or cloudpickle.dumps(self._setup)
        return vars(self) | {"_setup": None}


def simulate(setups: Sequence[Setup], first: int) -> Sequence[Outcome]:
    """Replicates `first` and on, one a set-up. `first` is a multiple of the model's batch."""
    model = setups[0].model
    outcomes: list[Outcome] = []
    for start in range(0, len(setups), model.batch):
        batch = enumerate(setups[start : start + model.batch], first + start)
        drawn = [setup.for_replicate(replicate) for replicate, setup in batch]
        try:
            outcomes += model.simulate_batch(drawn, first + start)
        except (InputError, StepError):
            raise
        except Exception as error:
            raise StepError(
                f"The {model.name} model failed in replicate {first + start} of variant "
                f"'{drawn[0].label}': {describe_failure(error)}"
            ) from error
    return outcomes


@lru_cache(maxsize=4)
def _unpack(packed: bytes, plugins: tuple[InputFile, ...]) -> Setup:
    for plugin in plugins:
        import_plugin(plugin)
    try:
        setup: Setup = pickle.loads(packed)
    except ImportError as error:
        raise InputError(
            f"A worker cannot import a step: {error}. Install its package there, or use --plugin."
        ) from None
    return setup
