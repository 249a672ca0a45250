"""Hybrid tiger salamanders in a pond. These two names are what a step of your own needs."""

from ._population import SalamanderPopulation
from ._step import SalamanderStep

__all__ = ["SalamanderPopulation", "SalamanderStep"]
