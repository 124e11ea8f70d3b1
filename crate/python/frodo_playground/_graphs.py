"""A scenario's network, from a NetworkX graph, a matrix, a data frame or a file."""

import os
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Protocol, runtime_checkable

import numpy as np
import numpy.typing as npt
import pandas as pd

from . import _engine
from ._engine import FrodoError
from ._frames import flat_names
from ._progress import warn
from ._values import Array, Listable, Sparse, array_of, fields_of, json_of

Entries = tuple[npt.NDArray[np.intp], npt.NDArray[np.intp], Array]

# The most characters that the engine keeps of an agent's name.
NAME_LENGTH = 100

OTHER_ORIENTATION = (
    "network: this array is read as an adjacency matrix, in which row i sends to column j. In a file, the same numbers "
    'would be a weight matrix or a Laplacian, in which row i hears column j. For that graph, write {"graph": matrix, '
    '"orientation": "hears"}. To keep this graph without the warning, write "sends".'
)


@runtime_checkable
class Graph(Protocol):
    """One of NetworkX's graphs."""

    @property
    def nodes(self) -> Iterable[object]: ...
    def edges(self, *, data: bool) -> Iterable[tuple[object, object, Mapping[str, object]]]: ...
    def is_directed(self) -> bool: ...


def node_link_json(graph: Graph, notes: list[str]) -> str:
    """The graph as a file would hold it. A multigraph's parallel edges add up, as in NetworkX's own matrices."""
    places = {node: place for place, node in enumerate(graph.nodes)}
    weights: dict[tuple[int, int], list[float | None]] = {}
    for source, target, attributes in graph.edges(data=True):
        weight = attributes.get("weight")
        if weight is not None:
            place = f"network, the weight from {source} to {target}"
            number = array_of(weight, place)
            if number.size != 1 or not np.isfinite(number).all():
                raise FrodoError(f"{place}: expected a finite number, but found {weight}")
        weights.setdefault((places[source], places[target]), []).append(None if weight is None else number.item())
    if parallel := sum(len(own) > 1 for (source, target), own in weights.items() if source != target):
        pairs = "1 pair of nodes has" if parallel == 1 else f"{parallel} pairs of nodes have"
        notes.append(f"{pairs} parallel edges. Their weights are added up, and an edge without a weight counts as 1.")
    links = [
        {"source": source, "target": target, "weight": own[0] if len(own) == 1 else total(own)}
        for (source, target), own in weights.items()
    ]
    nodes = [{"id": place, "label": str(node)} for node, place in places.items()]
    return json_of({"directed": graph.is_directed(), "nodes": nodes, "links": links}, "network")


def total(weights: list[float | None]) -> float:
    return sum(1.0 if weight is None else weight for weight in weights)


def is_edge_list(frame: pd.DataFrame) -> bool:
    """Whether it has the columns that NetworkX's `to_pandas_edgelist` writes, and no rows of those names."""
    ends = {"source", "target"}
    return ends <= {name.lower() for name in flat_names(frame.columns)} and not ends & set(flat_names(frame.index))


def labelled_matrix(frame: pd.DataFrame, notes: list[str]) -> tuple[pd.DataFrame, list[str] | None]:
    """The frame with its columns in the order of its rows, and the nodes' names if it has any."""
    rows, columns = flat_names(frame.index), flat_names(frame.columns)
    if len(rows) != len(columns):
        raise FrodoError(
            f"network: expected a square matrix, or the columns source and target, but found the shape {frame.shape}"
        )
    counts = [[str(number + first) for number in range(len(rows))] for first in (0, 1)]
    if set(rows) == set(columns) and rows != columns:
        for labels in rows, columns:
            if twice := [label for label, count in Counter(labels).items() if count > 1]:
                raise FrodoError(
                    f'network: the label "{twice[0]}" is given twice, so rows and columns cannot be paired'
                )
        places = {label: place for place, label in enumerate(columns)}
        frame = frame.iloc[:, [places[label] for label in rows]]
        notes.append("The columns are put in the order of the rows, by their labels.")
    elif rows != columns and counts[0] in (rows, columns):
        # pandas has numbered one side, which had no labels.
        rows = columns if rows == counts[0] else rows
    elif rows != columns and set(rows) & set(columns):
        lone = next(label for label in [*rows, *columns] if label not in rows or label not in columns)
        raise FrodoError(f'network: expected the same labels on the rows and the columns, but only one has "{lone}"')
    elif rows != columns:
        notes.append("The rows and the columns have different labels, so they are paired by position.")
    return frame, None if rows in counts else rows


def entries_of(matrix: object, notes: list[str]) -> tuple[int, Entries]:
    """A square matrix's size, and the row, column and value of each entry that is not zero."""
    if isinstance(matrix, np.ma.MaskedArray) and np.ma.is_masked(matrix):
        notes.append("A masked entry is read as no link.")
        matrix = matrix.filled(0)
    given = matrix if isinstance(matrix, Sparse) else array_of(matrix, "network")
    if len(given.shape) != 2 or given.shape[0] != given.shape[1]:
        raise FrodoError(f"network: expected a square matrix, but found the shape {given.shape}")
    if isinstance(given, np.ndarray):
        rows, columns = np.nonzero(given)
        values = given[rows, columns]
    else:
        # By way of coordinates, which adds up any entry that is given twice.
        compressed = given.tocoo().tocsr()
        rows = np.repeat(np.arange(given.shape[0]), np.diff(compressed.indptr))
        columns, values = compressed.indices, array_of(compressed.data, "network")
    for entry in np.flatnonzero(~np.isfinite(values))[:1]:
        found = "it is missing" if np.isnan(values[entry]) else f"found {values[entry]}"
        place = f"network, row {rows[entry] + 1}, column {columns[entry] + 1}"
        raise FrodoError(f"{place}: expected a finite number, or 0 for no link, but {found}")
    return given.shape[0], (rows, columns, values)


def matrix_market(size: int, entries: Entries) -> bytes:
    """In this format, no matrix can be taken for a list of edges."""
    lines = [f"{row + 1} {column + 1} {value!r}" for row, column, value in zip(*(own.tolist() for own in entries))]
    return "\n".join(["%%MatrixMarket matrix coordinate real general", f"{size} {size} {len(lines)}", *lines]).encode()


def network_in(scenario: Mapping[str, object]) -> dict[str, object]:
    network = scenario["network"]
    assert isinstance(network, dict)
    return network


def read(rest: str, content: bytes, rows_hear: bool | None, notes: list[str]) -> dict[str, object]:
    text, own = _engine.add_graph(rest, content, rows_hear)
    notes.extend(own)
    return fields_of(text, "scenario")


def with_matrix(rest: str, matrix: object, rows_hear: bool | None, notes: list[str]) -> dict[str, object]:
    """Unless `rows_hear` says otherwise, an array's rows send, even where those of a file would hear."""
    size, entries = entries_of(matrix, notes)
    content, as_in_a_file = matrix_market(size, entries), list[str]()
    scenario = read(rest, content, rows_hear, as_in_a_file)
    # An adjacency matrix has no negative weights, so a Laplacian's own weights leave no doubt.
    is_laplacian = (entries[2] < 0).any() and fields_of(rest, "scenario")["network"] == {}
    if rows_hear is None and not is_laplacian:
        as_sent = list[str]()
        sending = read(rest, content, False, as_sent)
        if network_in(sending)["edges"] != network_in(scenario)["edges"]:
            warn(OTHER_ORIENTATION)
            notes.extend([*as_sent, OTHER_ORIENTATION])
            return sending
    notes.extend(as_in_a_file)
    return scenario


def with_graph(scenario: dict[str, object], notes: list[str]) -> dict[str, object]:
    """The scenario with its network as a file would hold it. `notes` is told how the graph was read."""
    network = scenario.get("network")
    if isinstance(network, Graph | Sparse | Listable | pd.DataFrame | os.PathLike | list):
        network = {"graph": network}
    if not (isinstance(network, Mapping) and "graph" in network):
        return scenario
    if unknown := set(network) - {"graph", "weights", "orientation"}:
        found = min(map(str, unknown))
        raise FrodoError(f"network: beside a graph there can only be weights and orientation, but found {found}")
    graph, orientation = network["graph"], network.get("orientation")
    if orientation not in (None, "sends", "hears"):
        raise FrodoError(f'network, orientation: expected "sends" or "hears", but found {orientation!r}')
    rows_hear = None if orientation is None else orientation == "hears"
    rest = json_of({**scenario, "network": {"weights": network.get("weights")}}, "scenario")
    if isinstance(graph, os.PathLike):
        return read(rest, Path(graph).read_bytes(), rows_hear, notes)
    if isinstance(graph, Graph) or (isinstance(graph, pd.DataFrame) and is_edge_list(graph)):
        if orientation:
            raise FrodoError("network, orientation: only a matrix has one")
        text = node_link_json(graph, notes) if isinstance(graph, Graph) else graph.to_csv(index=False)
        return read(rest, text.encode(), None, notes)
    matrix, names = labelled_matrix(graph, notes) if isinstance(graph, pd.DataFrame) else (graph, None)
    scenario = with_matrix(rest, matrix, rows_hear, notes)
    if names:
        network_in(scenario)["names"] = [name[:NAME_LENGTH] for name in names]
    return scenario
