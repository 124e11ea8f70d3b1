"""A `data` problem's table, from a data frame, a file or arrays."""

import os
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from . import _engine
from ._engine import FrodoError
from ._values import Array, Sparse, array_of, fields_of, json_of


def check_shapes(x: tuple[int, ...], y: tuple[int, ...]) -> None:
    if len(x) != 2 or y != x[:1] or 0 in x:
        raise FrodoError(f"problem: expected a row of x for each entry of y, but found {x} and {y}")


def libsvm_of(x: Sparse, y: Array) -> bytes:
    check_shapes(x.shape, y.shape)
    # By way of coordinates, which adds up any entry that is given twice.
    rows, width = x.tocoo().tocsr(), x.shape[1]
    values, lines = array_of(rows.data, "problem, x"), list[str]()
    for label, start, end in zip(y.tolist(), rows.indptr[:-1], rows.indptr[1:], strict=True):
        entries = dict(zip(rows.indices[start:end].tolist(), values[start:end].tolist(), strict=True))
        if not lines:
            # It fixes the width, even if the last column is empty.
            entries.setdefault(width - 1, 0)
        lines.append(" ".join([repr(label), *(f"{column + 1}:{value!r}" for column, value in entries.items())]))
    return "\n".join(lines).encode()


def with_table(problem: dict[str, object], notes: list[str]) -> dict[str, object]:
    """A `data` problem whose `table` is a data frame or a path, or which has the arrays `x` and `y`."""
    content = None
    if "x" in problem or "y" in problem:
        if surplus := problem.keys() & {"table", "label", "features"}:
            raise FrodoError(f"problem: x and y take the place of {min(surplus)}; give one or the other")
        given, y = problem.pop("x", ()), array_of(problem.pop("y", ()), "problem, y")
        problem.update(table=None, label="label", features=())
        if isinstance(given, Sparse):
            content = libsvm_of(given, y)
        else:
            x = array_of(given, "problem, x")
            check_shapes(x.shape, y.shape)
            names = [f"feature {column + 1}" for column in range(x.shape[1])]
            problem.update(table=pd.DataFrame(x, columns=names).assign(label=y), features=names)
    table = problem.get("table")
    if isinstance(table, pd.DataFrame):
        content = table.to_csv(index=False).encode()
    elif isinstance(table, os.PathLike):
        content = Path(table).read_bytes()
    elif content is None:
        return problem
    features = problem.pop("features", ())
    if isinstance(features, str) or not isinstance(features, Iterable):
        raise FrodoError("problem, features: expected a list of the columns' names")
    rest = json_of({**problem, "table": None}, "problem")
    text, own = _engine.add_table(rest, content, isinstance(table, pd.DataFrame), [str(name) for name in features])
    notes.extend(own)
    return fields_of(text, "problem")
