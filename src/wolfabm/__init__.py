"""Simulate wolf populations animal by animal.

The public names are listed in `__init__.pyi`. Each is imported on first use, so that the command
line starts at once.
"""

import lazy_loader as _lazy_loader

from ._version import __version__ as __version__

__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
