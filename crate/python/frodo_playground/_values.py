"""Python's values as the JSON that the engine reads."""

import json
import math
import os
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Protocol, runtime_checkable

import numpy as np
import numpy.typing as npt
import pandas as pd

from ._engine import FrodoError

FilePath = str | os.PathLike[str]
Array = npt.NDArray[np.float64]


@runtime_checkable
class Sparse(Protocol):
    """One of SciPy's sparse matrices or arrays."""

    @property
    def shape(self) -> tuple[int, ...]: ...
    def toarray(self) -> npt.ArrayLike: ...
    def tocoo(self) -> "Sparse": ...
    def tocsr(self) -> "CompressedRows": ...


class CompressedRows(Protocol):
    data: npt.ArrayLike
    indices: npt.NDArray[np.intp]
    indptr: npt.NDArray[np.intp]


@runtime_checkable
class Listable(Protocol):
    """An array or a number of NumPy, pandas, PyTorch or JAX."""

    def tolist(self) -> object: ...


def array_of(value: object, place: str) -> Array:
    """Any array of numbers, written out. What is masked or missing becomes NaN."""
    # The tests below take longer than most objectives do.
    if isinstance(value, float) or (type(value) is np.ndarray and value.dtype == np.float64):
        return np.asarray(value)
    if isinstance(value, Sparse):
        value = value.toarray()
    elif isinstance(value, Listable) and not isinstance(value, np.ndarray | np.generic | pd.Series):
        # A tensor that takes part in a gradient gives up its numbers only as a list.
        value = value.tolist()
    try:
        cells = np.asarray(value)
        if cells.dtype.kind in "cmM":
            raise TypeError("found complex numbers" if cells.dtype.kind == "c" else "found dates or times")
        is_known = ~(np.asarray(value.mask if isinstance(value, np.ma.MaskedArray) else False) | pd.isna(cells))
        numbers = np.full(cells.shape, np.nan)
        numbers[is_known] = cells[is_known]
        return numbers
    except (TypeError, ValueError) as error:
        raise FrodoError(f"{place}: expected numbers, but {error}") from None


def plain(value: object, place: str) -> object:
    """The same in dicts, lists, strings and numbers. A field that is None is left out."""
    if not isinstance(value, str | int | float | list | dict):
        if value is pd.NA or value is pd.NaT:
            raise FrodoError(f"{place}: expected a value, but it is missing")
        if value is np.ma.masked:
            raise FrodoError(f"{place}: expected a value, but it is masked")
        if isinstance(value, np.ma.MaskedArray) and value.ndim:
            value = list(np.ma.array(np.asarray(value.data), mask=value.mask))
        elif isinstance(value, Sparse | pd.DataFrame | Fraction | Decimal) or has_times(value):
            value = array_of(value, place)
        value = value.tolist() if isinstance(value, Listable) else value
    if isinstance(value, float) and not math.isfinite(value):
        raise FrodoError(f"{place}: expected a finite number, but found {value}")
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, Mapping):
        return {str(name): plain(own, f"{place}, {name}") for name, own in value.items() if own is not None}
    if isinstance(value, Iterable):
        return [plain(own, f"{place} {number}") for number, own in enumerate(value, 1)]
    raise FrodoError(f"{place}: expected a dict, a list, an array, text or a number, but found {type(value).__name__}")


def has_times(value: object) -> bool:
    """Whether it holds NumPy's dates or durations, which as a list would be bare counts of nanoseconds."""
    return isinstance(value, np.ndarray | np.generic) and value.dtype.kind in "mM"


def json_of(value: object, place: str) -> str:
    return json.dumps(plain(value, place))


def fields_of(text: str, place: str) -> dict[str, object]:
    value = json.loads(text)
    if not isinstance(value, dict):
        raise FrodoError(f"{place}: expected an object")
    return value
