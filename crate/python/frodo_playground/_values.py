"""Python's values as the JSON that the engine reads."""

import json
import math
import os
from collections.abc import Iterable, Mapping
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
    """Any array of numbers, written out."""
    try:
        # The test for a protocol takes longer than most objectives do.
        if not isinstance(value, np.ndarray | float):
            value = value.toarray() if isinstance(value, Sparse) else value
            # A tensor that takes part in a gradient gives up its numbers only as a list.
            value = value.tolist() if isinstance(value, Listable) and not isinstance(value, np.ndarray) else value
        return np.asarray(value, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise FrodoError(f"{place}: expected numbers, but {error}") from None


def plain(value: object, place: str) -> object:
    """The same in dicts, lists, strings and numbers. A field that is None is left out."""
    if not isinstance(value, str | int | float | list | dict):
        value = array_of(value, place) if isinstance(value, Sparse | pd.DataFrame) else value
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


def json_of(value: object, place: str) -> str:
    return json.dumps(plain(value, place))


def fields_of(text: str, place: str) -> dict[str, object]:
    value = json.loads(text)
    if not isinstance(value, dict):
        raise FrodoError(f"{place}: expected an object")
    return value
