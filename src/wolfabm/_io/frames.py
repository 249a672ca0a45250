"""A pandas data frame as a CSV file, so that it is read, sent and stored like any other table."""

import re
import sys
from typing import Any

from .._errors import notice

_R_MISSING_INTEGER = -(2**31)  # how reticulate hands over NA in a column of whole numbers


def is_data_frame(value: object) -> bool:
    # Whoever has a data frame has imported pandas already.
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.DataFrame)


def frame_as_csv(frame: Any) -> bytes:
    if "rpytools" in sys.modules:  # reticulate's own package
        _doubt_logicals(frame)
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index()
    cells = frame.astype(object).where(frame.notna(), "").map(_cell)
    return str(cells.to_csv(index=False, lineterminator="\n")).encode("utf-8", "replace")


def _doubt_logicals(frame: Any) -> None:
    if names := [str(name) for name, cells in frame.items() if cells.dtype == bool and cells.any()]:
        notice(
            f"R hands NA in a logical column over as TRUE. If there is one in {', '.join(names)}, "
            "convert the column with as.character(), or load wolfabm.R as the manual's R page does."
        )


def _cell(value: object) -> str:
    if isinstance(value, int) and value == _R_MISSING_INTEGER:
        return ""
    if isinstance(value, float):
        # As text, 1.234 could also be a thousand and more.
        return re.sub(r"^(-?[1-9]\d{0,2}\.\d{3})$", r"\g<1>0", str(value).removesuffix(".0"))
    return str(value)
