"""A `data` problem's table, from a data frame, a file or arrays."""

import os
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd

from . import _engine
from ._engine import FrodoError
from ._frames import column_called, columns_called, flat_names, flattened, frame_of, with_categories_as_words
from ._progress import warn
from ._values import Sparse, array_of, fields_of, json_of

LABEL = "label"

OTHER_ORDER = (
    "problem: x and y have the same labels in their indexes, but in different orders. Their rows are paired by "
    "position. To pair them by label, write y.loc[x.index]. To keep this pairing without the warning, write "
    "y.to_numpy()."
)


def check_shapes(x: tuple[int, ...], y: tuple[int, ...]) -> None:
    if len(x) != 2 or y != (x[0], 1) or 0 in x:
        found = y[:1] if y[1] == 1 else y
        raise FrodoError(f"problem: expected a row of x for each entry of y, but found {x} and {found}")


def with_numbers_as_floats(frame: pd.DataFrame, place: str) -> pd.DataFrame:
    """Booleans become 0 and 1, and short floats keep all their digits. Words, categories and times stay."""
    frame = frame.copy(deep=False)
    for number, (_, column) in enumerate(frame.items()):
        kind = pd.api.types.infer_dtype(column)
        if column.dtype != np.float64 and kind in ("boolean", "floating", "complex", "decimal", "mixed-integer-float"):
            frame.isetitem(number, array_of(column, place))
    return frame


def paired(x: pd.DataFrame, y: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """`y` in the order of the rows of `x`, where both came with an index."""
    if x.index.equals(y.index):
        return y
    if not (x.index.is_unique and y.index.is_unique and x.index.isin(y.index).all()):
        notes.append("The indexes of x and y differ, so their rows are paired by position.")
        return y
    # Row numbers may be left from before a shuffle, or be new after it, so they prove nothing.
    if any(own.index.equals(pd.RangeIndex(len(own))) for own in (x, y)):
        warn(OTHER_ORDER)
        notes.append(OTHER_ORDER)
        return y
    notes.append("The entries of y are put in the order of the rows of x, by their labels.")
    return y.reindex(x.index)


def frame_of_arrays(x: object, y: object, notes: list[str]) -> pd.DataFrame:
    """The features' columns, and then the label's."""
    features, labels = frame_of(x, "problem, x"), frame_of(y, "problem, y")
    check_shapes(features.shape, labels.shape)
    if isinstance(x, pd.DataFrame | pd.Series) and isinstance(y, pd.DataFrame | pd.Series):
        labels = paired(features, labels, notes)
    names = flat_names(features.columns)
    distinct = {name.strip().lower() for name in names if name[:1].isalpha()} - {LABEL}
    if len(distinct) < len(names):
        names = [f"feature {column + 1}" for column in range(len(names))]
    features = with_numbers_as_floats(features, "problem, x").set_axis(names, axis="columns")
    labels = with_numbers_as_floats(labels, "problem, y").set_axis([LABEL], axis="columns")
    return pd.concat([own.reset_index(drop=True) for own in (features, labels)], axis="columns")


def numbered_classes(y: pd.DataFrame, problem: dict[str, object], notes: list[str]) -> "pd.Series[float]":
    """LIBSVM's labels are numbers. So classes in words are numbered, and the problem's `positive` with them."""
    try:
        return pd.Series(array_of(y, "problem, y").ravel())
    except FrodoError:
        if problem.get("loss") == "least-squares":
            raise
    words = y.iloc[:, 0].astype("string")
    numbers = {word: number for number, word in enumerate(sorted(words.dropna().unique()))}
    if (positive := problem.get("positive")) is not None:
        if str(positive) not in numbers:
            raise FrodoError(f'problem, positive: no row has the class "{positive}"')
        problem["positive"] = str(numbers[str(positive)])
    listed = ", ".join(f'{number} is "{word}"' for word, number in numbers.items())
    notes.append(f"The classes are numbered: {listed}.")
    return words.map(numbers).astype(float)


def libsvm_of(x: Sparse, y: object, problem: dict[str, object], notes: list[str]) -> bytes:
    given = frame_of(y, "problem, y")
    check_shapes(x.shape, given.shape)
    labels = numbered_classes(given, problem, notes)
    # By way of coordinates, which adds up any entry that is given twice.
    rows, width = x.tocoo().tocsr(), x.shape[1]
    values, lines = array_of(rows.data, "problem, x"), list[str]()
    for label, start, end in zip(labels.tolist(), rows.indptr[:-1], rows.indptr[1:], strict=True):
        if np.isnan(label):
            continue
        entries = dict(zip(rows.indices[start:end].tolist(), values[start:end].tolist(), strict=True))
        if not lines:
            # It fixes the width, even if the last column is empty.
            entries.setdefault(width - 1, 0)
        lines.append(" ".join([repr(label), *(f"{column + 1}:{value!r}" for column, value in entries.items())]))
    if skipped := len(labels) - len(lines):
        notes.append(f"Skipped {skipped} of {len(labels)} rows, where y is missing.")
    return "\n".join(lines).encode()


def csv_of(
    frame: pd.DataFrame, problem: dict[str, object], features: list[object], notes: list[str]
) -> tuple[bytes, list[str]]:
    """The frame as CSV, and the features' names there. The problem's `label` and `group` get their names there too."""
    roles = {
        role: column_called(frame, problem[role], f"problem, {role}")
        for role in ("label", "group")
        if problem.get(role) is not None
    }
    problem.update(roles)
    names = [name for feature in features for name in columns_called(frame, feature)]
    flat = flattened(frame, [*roles.values(), *names], notes)
    return with_categories_as_words(flat, roles.values(), notes).to_csv(index=False).encode(), names


def with_table(problem: dict[str, object], notes: list[str]) -> dict[str, object]:
    """A `data` problem whose `table` is a data frame or a path, or which has the arrays `x` and `y`."""
    table = problem.get("table")
    if "x" in problem or "y" in problem:
        if surplus := problem.keys() & {"table", "label", "features"}:
            raise FrodoError(f"problem: x and y take the place of {min(surplus)}; give one or the other")
        x, y = problem.pop("x", ()), problem.pop("y", ())
        problem["label"] = LABEL
        if isinstance(x, Sparse):
            return read(problem, libsvm_of(x, y, problem, notes), [], notes, is_frame=False)
        table = frame_of_arrays(x, y, notes)
        problem["features"] = table.columns[:-1]
    if not isinstance(table, pd.DataFrame | os.PathLike):
        return problem
    features = problem.pop("features", ())
    if isinstance(features, str) or not isinstance(features, Iterable):
        raise FrodoError("problem, features: expected a list of the columns' names")
    if isinstance(table, pd.DataFrame):
        return read(problem, *csv_of(table, problem, list(features), notes), notes, is_frame=True)
    return read(problem, Path(table).read_bytes(), [str(name) for name in features], notes, is_frame=False)


def read(
    problem: dict[str, object], content: bytes, features: list[str], notes: list[str], *, is_frame: bool
) -> dict[str, object]:
    text, own = _engine.add_table(json_of({**problem, "table": None}, "problem"), content, is_frame, features)
    notes.extend(own)
    return fields_of(text, "problem")
