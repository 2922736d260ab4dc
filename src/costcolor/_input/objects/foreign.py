"""Recognises other libraries' objects without importing those libraries."""

import numbers
import sys
from typing import Any

import numpy as np


def is_a(value: Any, module: str, *classes: str) -> bool:
    library = sys.modules.get(module)
    return isinstance(value, tuple(getattr(library, name) for name in classes if hasattr(library, name)))


def is_whole(value: Any) -> bool:
    return type(value) is int or (isinstance(value, numbers.Integral) and not isinstance(value, bool))


def is_missing(value: Any) -> bool:
    """None, NaN, and the marks that pandas and NumPy have for no value."""
    if isinstance(value, float | np.floating):
        return bool(value != value)
    return value is None or type(value).__name__ in ("NAType", "NaTType", "MaskedConstant")


def frame_columns(value: Any) -> list[Any] | None:
    """The column labels of a dataframe of pandas, Polars, Arrow or the like, or None for anything else."""
    if hasattr(type(value), "column_names"):
        return list(value.column_names)
    return list(value.columns) if hasattr(type(value), "columns") else None


def column_values(frame: Any, place: int) -> list[Any]:
    column = frame.iloc[:, place] if hasattr(frame, "iloc") else frame[(frame_columns(frame) or [])[place]]
    for method in ("to_pylist", "to_list", "tolist"):
        if hasattr(column, method):
            return list(getattr(column, method)())
    return list(column)
