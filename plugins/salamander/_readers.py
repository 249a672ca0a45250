"""Reads a user's posterior and rainfall tables, once a process."""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from wolfabm import InputError, InputFile, Row, read_table

COEFFICIENTS = (
    *("meta_growth_a", "meta_growth_b", "meta_growth_sd"),
    *("adult_growth_a", "adult_growth_b", "adult_growth_sd"),
    *("meta_survival_a", "survival_b", "adult_survival_a"),
    *("meta_survival_divisor", "adult_survival_divisor"),
    *("maturity_a", "maturity_b", "eggs_a", "eggs_b"),
    *("mass_density", "larval_density_a", "larval_density_b"),
    *("breeding_rain_a", "breeding_rain_b"),
    *("mass_days_squared", "mass_days", "mass_his", "mass_a"),
    *("larval_days", "larval_his", "larval_a", "rain_fail_mm", "rain_full_mm"),
)
SEASONS = ("dec_jan_mm", "oct_jun_mm")
# Far past any real coefficient or rainfall, and far short of overflow in the counts of young.
_LARGEST = 1e6


@lru_cache(maxsize=8)
def read_posterior(file: InputFile) -> np.ndarray:
    """A row a draw, in the order of `COEFFICIENTS`."""
    rows = _rows(file, COEFFICIENTS, "table of posterior draws")
    return np.array([[_number(row, name) for name in COEFFICIENTS] for row in rows])


@lru_cache(maxsize=8)
def read_rainfall(file: InputFile) -> np.ndarray:
    """A row a year, in the order of `SEASONS`."""
    return np.array([_year_of_rain(row) for row in _rows(file, SEASONS, "table of rainfall")])


class PosteriorTable:
    """What `wolfabm check` needs to know of such a table."""

    columns: tuple[str, ...] = COEFFICIENTS
    reader = staticmethod(read_posterior)

    @classmethod
    def read(cls, file: InputFile, columns: Mapping[str, str]) -> None:
        if columns:
            raise InputError(f"{file}: the salamander model takes no --column. Rename the columns.")
        cls.reader(file)


class RainfallTable(PosteriorTable):
    columns = SEASONS
    reader = staticmethod(read_rainfall)


def _rows(file: InputFile, columns: tuple[str, ...], kind: str) -> list[Row]:
    table = read_table(file, columns, kind=kind)
    if not len(table):
        raise table.error("there are no rows below the header. Add at least one.")
    for column in table.unread:
        if "weight" in column.lower() and len(set(table.cells_of(column))) > 1:
            raise table.error(
                f"the column '{column}' is not read, so every row would count the same. Resample "
                "the rows by their weights, or leave the column out: write the file as "
                f'{{ file = "{file.name}", ignore = "{column}" }}.'
            )
    return list(table)


def _year_of_rain(row: Row) -> tuple[float, float]:
    winter, season = (_number(row, name) for name in SEASONS)
    if winter > season:
        raise row.error(
            f"December–January rain ({winter:g}) is more than that of October–June ({season:g}), "
            "which includes it. Check that the columns are not swapped."
        )
    return winter, season


def _number(row: Row, name: str) -> float:
    value: float = row.number(name)
    if not abs(value) <= _LARGEST:
        raise row.error(f"{row[name]} is too large. Check its units and decimal mark.", name)
    if name.endswith("_divisor") and value <= 0:
        raise row.error(f"{row[name]} divides a chance, so it must be above 0.", name)
    if name.endswith(("_sd", "_mm")) and value < 0:
        raise row.error(f"{row[name]} is negative. Give 0 or more, or remove the row.", name)
    return value
