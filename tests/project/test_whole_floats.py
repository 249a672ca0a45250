"""R hands 10 over as 10.0, so every public argument that counts something must take both."""

import inspect
import re

import pandas as pd
import pytest

import wolfabm
from wolfabm import matrix, recapture
from wolfabm._core.whole_numbers import WHOLE_ARGUMENTS, taking_whole_floats

PUBLIC = [
    getattr(module, name) for module in (wolfabm, matrix, recapture) for name in module.__all__
]
FUNCTIONS = [f for f in PUBLIC if inspect.isfunction(f) and f is not wolfabm.read_table]


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda f: f.__name__)
def test_every_whole_argument_is_converted(function):
    for name, parameter in inspect.signature(function).parameters.items():
        kinds = set(re.findall(r"\b(int|float)\b", str(parameter.annotation)))
        if kinds == {"int"}:
            assert name in WHOLE_ARGUMENTS
            assert function.__code__ is taking_whole_floats(function).__code__
        elif "float" in kinds:
            assert name not in WHOLE_ARGUMENTS


def test_only_whole_floats_of_whole_arguments_change():
    given = taking_whole_floats(lambda years, risk, remove: (years, risk, remove))
    assert repr(given(3.0, 1.0, remove=[2.0, 2.5])) == "(3, 1.0, [2, 2.5])"


def test_a_table_is_read_from_a_sheet_given_as_a_float(tmp_path):
    with pd.ExcelWriter(file := tmp_path / "two.xlsx") as book:
        pd.DataFrame({"a": [1], "b": [2]}).to_excel(book, sheet_name="first", index=False)
        pd.DataFrame({"a": [1, 3], "b": [2, 4]}).to_excel(book, sheet_name="second", index=False)
    assert len(list(wolfabm.read_table(file, ["a", "b"], sheet=2.0))) == 2
