"""Compares variants with a reference, replicate by replicate."""

from collections.abc import Iterator, Mapping
from itertools import compress
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ..._core.outputs import Column
from ..._errors import InputError
from ..._scenario.scenario import reference_variant
from ..record import Record, VariantRecord
from .collapse import EXTINCT, PopulationSizes, collapse, size_column
from .endpoints import Endpoints
from .paired import PairedDifferences

if TYPE_CHECKING:
    from .results import Results

#: Reported beside the animals handled, by a model that counts them.
_OTHER_TOTALS = ("screened", "shortfall")


def improvement(column: Column) -> int:
    """1 if higher is better, -1 if lower is, and 0 if that depends on the aim."""
    better = column.better or ("lower" if column.style == "risk" else "")
    return {"higher": 1, "lower": -1}.get(better, 0)


class Comparison:
    """A run's variants as strategies within settings, any two of which can be compared."""

    def __init__(self, results: "Results", reference: str | None = None) -> None:
        self.record = record = results.record
        if len(record.variants) < 2:
            raise InputError(
                f"{results.name} was run with one variant, so there is nothing to compare. "
                "Add [variants.NAME] tables or a [grid] to the scenario."
            )
        written = results.reference if reference is None else reference
        self.reference = reference_variant(written, results.variants)
        parts = _differing_parts(record.variants)
        #: A strategy is the first part in which variants differ, and its setting is the rest.
        self.strategy = {label: own[0] or label for label, own in parts.items()}
        self.setting_parts = {label: list(filter(None, own[1:])) for label, own in parts.items()}
        self.setting = {label: " / ".join(own) for label, own in self.setting_parts.items()}
        baseline = self.strategy[self.reference]
        self._baselines = {
            self.setting[label]: label for label, name in self.strategy.items() if name == baseline
        }
        self.measures = _measures(record)
        self._is_risk = np.array([c.style == "risk" for c in self.measures.values()], bool)
        self._improvement = np.array([improvement(c) for c in self.measures.values()])
        self._efforts = [name for name, column in record.columns.items() if column.is_effort]
        self._totals = [*self._efforts, *(n for n in _OTHER_TOTALS if n in record.columns)]
        #: The column that counts the population, if the model has a known one.
        self.size = size_column(record.columns)
        of_fate = [name for name in (self.size, EXTINCT) if name in record.columns]
        self._read = list(dict.fromkeys([*self.measures, *filter(None, of_fate)]))
        self._endpoints = Endpoints(results, self._read, self._totals)

    def nearest_reference(self, label: str) -> str:
        """The reference's strategy in this variant's setting, if that was run."""
        return self._baselines.get(self.setting[label], self.reference)

    def table(self) -> pd.DataFrame:
        parts = [self.contrast(label, reference) for label, reference in self._pairings()]
        columns = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
        return pd.DataFrame(columns)

    def contrast(self, label: str, reference: str) -> dict[str, np.ndarray]:
        """The table's rows for two variants, over the replicates and years that both have."""
        ours, theirs = self.record.variants[label], self.record.variants[reference]
        year, count = min(ours.years, theirs.years), min(ours.replicates, theirs.replicates)
        both, measured = (label, reference), len(self.measures)
        values = [self._endpoints.measures(name, year)[:count, :measured] for name in both]
        found = PairedDifferences(values[0], values[1], self._is_risk)
        same_setting = self.setting[label] == self.setting[reference]
        columns = {
            "variant": label,
            "reference": reference,
            "strategy": self.strategy[label],
            "setting": self.setting[label],
            "same_setting": same_setting,
            "year": year,
            "metric": list(self.measures),
            "pairs": found.pairs,
            "left_out": count - found.pairs,
            "mean": found.mean,
            "reference_mean": found.reference_mean,
            "difference": found.difference,
            "lower": found.lower,
            "upper": found.upper,
            "verdict": found.verdicts(),
            "replicates_needed": found.replicates_needed(),
            "chance_lower": found.chance_lower,
            "chance_higher": found.chance_higher,
            "chance_better": np.select(
                [self._improvement < 0, self._improvement > 0],
                [found.chance_lower, found.chance_higher],
                np.nan,
            ),
        }
        totals = [self._endpoints.totals(name, year)[:count] for name in both]
        columns |= self._effort(totals[0], totals[1], found, same_setting)
        columns |= collapse(*(self._fates(name, year, count) for name in both))
        return {name: _column(value, measured) for name, value in columns.items()}

    def _fates(self, label: str, year: int, count: int) -> PopulationSizes:
        def read(name: str | None, when: int) -> np.ndarray:
            if name not in self._read:
                return np.full(count, np.nan)
            return self._endpoints.measures(label, when)[:count, self._read.index(name)]

        return PopulationSizes(read(self.size, 0), read(self.size, year), read(EXTINCT, year))

    def _effort(
        self, ours: np.ndarray, theirs: np.ndarray, found: PairedDifferences, same_setting: bool
    ) -> dict[str, Any]:
        kinds = len(self._efforts)
        handled = ours[:, :kinds].sum(axis=1)
        extra = handled - theirs[:, :kinds].sum(axis=1)
        # Over the same pairs as the difference, so that the effect per animal is their ratio.
        means = dict(zip(self._totals, map(found.over_pairs, ours.T), strict=True))
        # Between settings, the difference is not the work of the animals handled alone.
        ratios = found.per_unit(extra) if same_setting and extra.any() else (np.nan,) * 3
        return {
            "handled": found.over_pairs(handled) if kinds else np.nan,
            "extra_handled": found.over_pairs(extra) if kinds else np.nan,
            **{name: means.get(name, np.nan) for name in _OTHER_TOTALS},
            **dict(
                zip(("per_animal", "per_animal_lower", "per_animal_upper"), ratios, strict=True)
            ),
        }

    def _pairings(self) -> Iterator[tuple[str, str]]:
        for label in self.record.variants:
            for reference in dict.fromkeys((self.nearest_reference(label), self.reference)):
                if reference != label:
                    yield label, reference


def _measures(record: Record) -> dict[str, Column]:
    """Those with a better and a worse direction lead, then the headline, then the risks."""
    columns = record.columns
    risks = [name for name, column in columns.items() if column.style == "risk"]
    aims = [name for name, column in columns.items() if column.better]
    return {name: columns[name] for name in [*aims, *record.headline, *risks] or columns}


def _differing_parts(variants: Mapping[str, VariantRecord]) -> dict[str, list[str]]:
    """Each variant's name and grid values, but for those that all share."""
    keys = dict.fromkeys(key for variant in variants.values() for key in variant.cell)
    parts = [
        [
            variant.name,
            *(f"{key}={variant.cell[key]}" if key in variant.cell else "" for key in keys),
        ]
        for variant in variants.values()
    ]
    differs = [len(set(values)) > 1 for values in zip(*parts, strict=True)]
    return {label: list(compress(own, differs)) for label, own in zip(variants, parts, strict=True)}


def _column(value: Any, length: int) -> np.ndarray:
    # Text is kept as objects, which share one copy of a long label.
    column = np.empty(length, object if isinstance(value, str | list) else np.asarray(value).dtype)
    column[:] = value
    return column
