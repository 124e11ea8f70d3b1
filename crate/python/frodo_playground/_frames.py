"""What a data frame knows and its CSV would lose: levels of labels, the index, and which columns are categories."""

import re
from collections.abc import Iterable

import numpy as np
import pandas as pd

from ._engine import FrodoError

# What pandas calls an empty cell in a header of several rows.
UNNAMED = re.compile(r"Unnamed: \d+_level_\d+")
# Words that the reader of tables takes for a missing cell or a number.
RESERVED_WORDS = {"na", "n/a", "nan", "null", "none", "inf", "infinity"}


def flat_name(label: object, separator: str = " ") -> str:
    """A label as text. One with several levels, such as ("sales", 2021), becomes "sales 2021"."""
    levels = map(str, label if isinstance(label, tuple) else [label])
    return separator.join(level for level in levels if level and not UNNAMED.fullmatch(level))


def flat_names(labels: Iterable[object], separator: str = " ") -> list[str]:
    return [flat_name(label, separator) for label in labels]


def columns_called(frame: pd.DataFrame, name: object) -> list[str]:
    """The flat names that a name stands for. As in pandas, an upper level stands for all columns below it."""
    wanted = flat_name(name)
    if frame.columns.nlevels == 1 or wanted in flat_names(frame.columns):
        return [wanted]
    uppers = range(1, frame.columns.nlevels)
    below = [label for label in frame.columns if wanted in (flat_name(label[:depth]) for depth in uppers)]
    return flat_names(below or [label for label in frame.columns if wanted in flat_names(label)]) or [wanted]


def column_called(frame: pd.DataFrame, name: object, place: str) -> str:
    first, *others = columns_called(frame, name)
    if others:
        raise FrodoError(f'{place}: "{flat_name(name)}" could be the column "{first}" or "{others[0]}"; name one')
    return first


def flattened(frame: pd.DataFrame, chosen: Iterable[str], notes: list[str]) -> pd.DataFrame:
    """The frame with one row of names. A level of its index becomes a column if its name is among the `chosen`."""
    flat = frame.set_axis(flat_names(frame.columns), axis="columns")
    if frame.columns.nlevels > 1:
        notes.append(f"The header has {frame.columns.nlevels} rows, so each column's names are joined by spaces.")
    wanted = set(chosen) - set(flat.columns)
    for level, name in enumerate(frame.index.names):
        if name is not None and flat_name(name) in wanted:
            flat[flat_name(name)] = frame.index.get_level_values(level)
    return flat


def are_plain_words(categories: list[str]) -> bool:
    """Whether the reader of tables would take each for a word, and no two for the same word."""
    folded = {" ".join(category.casefold().split()) for category in categories}
    return len(folded) == len(categories) and all(word[:1].isalpha() and word not in RESERVED_WORDS for word in folded)


def with_categories_as_words(frame: pd.DataFrame, kept: Iterable[object], notes: list[str]) -> pd.DataFrame:
    """Renames categories that would be read as something else, such as postcodes, but not in the `kept` columns."""
    frame, kept_names = frame.copy(deep=False), {str(name).lower() for name in kept}
    for place, (name, column) in enumerate(frame.items()):
        if not isinstance(column.dtype, pd.CategoricalDtype) or str(name).lower() in kept_names:
            continue
        categories = [str(category) for category in column.cat.categories]
        if not are_plain_words(categories):
            # The numbers keep the categories apart, and in their order.
            digits = len(str(len(categories)))
            words = [f"category {number:0{digits}}: {own}" for number, own in enumerate(categories, 1)]
            frame.isetitem(place, column.cat.rename_categories(words).array)
            notes.append(f'The column "{name}" is categorical, so its values are read as words.')
    return frame


def frame_of(array: object, place: str) -> pd.DataFrame:
    """An array of one or two dimensions as a data frame, in which whatever was masked is missing."""
    if isinstance(array, pd.DataFrame | pd.Series):
        return pd.DataFrame(array)
    if isinstance(array, pd.Index | pd.api.extensions.ExtensionArray):
        return pd.Series(array).to_frame()
    try:
        if not isinstance(array, np.ndarray):
            # A tensor that takes part in a gradient gives up its numbers only as a list.
            array = array.tolist() if hasattr(array, "tolist") else array
            # As objects, since NumPy would turn a NaN among words into the word "nan".
            array = np.ma.array(array, dtype=object)
        frame = pd.DataFrame(np.asarray(array)).infer_objects()
    except (TypeError, ValueError) as error:
        raise FrodoError(f"{place}: expected an array of one or two dimensions ({error})") from None
    if isinstance(array, np.ma.MaskedArray):
        frame = frame.mask(pd.DataFrame(np.asarray(np.ma.getmaskarray(array))))
    return frame
