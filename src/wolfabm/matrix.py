"""Sets a simulation against the matrix model that its own event log gives.

The published matrix models need nothing from here: `wolfabm.run` runs their scenarios.
"""

from ._matrix.comparison.comparison import MatrixComparison, compare

__all__ = ["MatrixComparison", "compare"]
