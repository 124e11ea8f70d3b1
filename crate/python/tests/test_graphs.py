"""Graphs and matrices keep their meaning on the way into a network."""

import frodo_playground as frodo
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

# The Metropolis weights of a path of three.
PATH = np.array([[2, 1, 0], [1, 1, 1], [0, 1, 2]]) / 3
W = np.array([[0.5, 0.5, 0], [0, 0.75, 0.25], [0.125, 0, 0.875]])


def mix(network):
    """One round of mixing from the unit vectors, after which the agents' states are the weight matrix."""
    scenario = {
        "problem": {"kind": "formula", "formula": "x1^2 + x2^2 + x3^2", "agents": 3},
        "network": network,
        "start": {"kind": "points", "points": np.eye(3)},
        "methods": [{"kind": "rule", "title": "Mix", "text": "round:\n x = mix(x)"}],
        "stop": {"rounds": 1},
    }
    return frodo.run(scenario)


def weights(network):
    return mix(network).states[0]


def test_a_frames_columns_are_paired_with_its_rows_by_label():
    frame = nx.to_pandas_adjacency(nx.path_graph("abc"))[["b", "a", "c"]]
    report = mix(frame)
    assert report.states[0] == pytest.approx(PATH)
    assert report["names"] == ["a", "b", "c"]
    assert "order of the rows" in report.reading_notes[0]
    numbered = nx.to_pandas_adjacency(nx.path_graph(3))[[1, 0, 2]]
    pairs = pd.MultiIndex.from_tuples([("x", 1), ("x", 2), ("y", 1)])
    levelled = pd.DataFrame(PATH > 0, pairs, pairs).iloc[:, [1, 0, 2]]
    for other in numbered, numbered.rename(columns=str), numbered.astype("Int64"), levelled:
        assert weights(other) == pytest.approx(PATH)


def test_a_frame_with_labels_on_one_side_is_paired_by_position():
    report = mix(pd.DataFrame(PATH, columns=list("cab")))
    assert (report.states[0], report["names"]) == (pytest.approx(PATH), list("cab"))
    assert "by position" in mix(pd.DataFrame(PATH, list("abc"), list("xyz"))).reading_notes[0]


def test_a_frame_can_list_edges():
    # It has as many rows as columns, and is no matrix all the same.
    graph = nx.Graph([(0, 1, {"weight": 0.5}), (1, 2, {"weight": 0.25}), (0, 2, {"weight": 0.125})])
    expected = np.eye(3) - nx.laplacian_matrix(graph).toarray()
    assert weights(nx.to_pandas_edgelist(graph)) == pytest.approx(expected)


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
def test_parallel_edges_add_up_as_in_networkx(kind):
    graph = kind()
    graph.add_weighted_edges_from([(0, 1, 0.125), (0, 1, 0.25), (1, 0, 0.0625), (1, 2, 0.5), (2, 0, 0.25)])
    heard = nx.to_numpy_array(graph).T
    report = mix(graph)
    assert report.states[0] == pytest.approx(heard + np.diag(1 - heard.sum(axis=1)))
    assert "parallel edges" in report.reading_notes[0]
    bare = kind([(0, 1), (0, 1), (1, 2), (2, 0)])
    assert weights(bare) == pytest.approx(weights(nx.to_numpy_array(bare)))


def test_nodes_that_print_alike_stay_apart():
    assert weights(nx.path_graph([1, "1", (1,)])) == pytest.approx(PATH)


def test_masked_entries_are_no_links_and_other_arrays_are_matrices():
    masked = np.ma.masked_equal([[9, 1, 9], [1, 9, 1], [9, 1, 9]], 9)
    assert "masked" in mix(masked).reading_notes[0]
    plain = masked.filled(0)
    sparse = [scipy.sparse.coo_array(plain).asformat(name) for name in ("csc", "dia", "dok", "lil", "bsr")]
    for matrix in masked, plain.view(np.matrix), plain.tolist(), plain.astype(bool), *sparse:
        assert weights(matrix) == pytest.approx(PATH)


@pytest.mark.parametrize("matrix", [W, W.T, np.eye(3) - W, PATH, W - np.diag(np.diag(W)), np.roll(np.eye(3), 1, 0)])
@pytest.mark.parametrize("orientation", ["sends", "hears"])
def test_with_an_orientation_a_matrix_is_the_same_graph_from_a_file_and_from_python(matrix, orientation, tmp_path):
    np.savetxt(tmp_path / "matrix.csv", matrix, delimiter=",")
    scipy.io.mmwrite(tmp_path / "matrix.mtx", scipy.sparse.coo_array(matrix))
    graphs = matrix, scipy.sparse.csr_array(matrix), tmp_path / "matrix.csv", tmp_path / "matrix.mtx"
    first, *others = (weights({"graph": graph, "orientation": orientation}).tolist() for graph in graphs)
    assert others == [first] * 3
    links = ~np.eye(3, dtype=bool)
    assert ((np.array(first) != 0) == ((matrix if orientation == "hears" else matrix.T) != 0))[links].all()


def test_an_array_whose_file_would_be_another_graph_gets_a_warning(tmp_path):
    np.savetxt(tmp_path / "w.csv", W, delimiter=",")
    assert weights(tmp_path / "w.csv") == pytest.approx(W)
    assert weights({"graph": W, "orientation": "hears"}) == pytest.approx(W)
    with pytest.warns(UserWarning, match='"orientation": "hears"'):
        report = mix(W)
    assert report.states[0].tolist() == weights({"graph": W, "orientation": "sends"}).tolist()
    assert '"orientation": "hears"' in report.reading_notes[-1]


def test_a_laplacian_and_a_symmetric_weight_matrix_need_no_warning():
    assert weights(np.eye(3) - W) == pytest.approx(W)
    assert weights(nx.laplacian_matrix(nx.path_graph(3))) == pytest.approx(PATH)
    assert weights(PATH) == pytest.approx(PATH)


@pytest.mark.parametrize(
    ("network", "message"),
    [
        (pd.DataFrame(PATH, list("abc"), list("abd")), 'only one has "c"'),
        (pd.DataFrame(PATH, list("aab"), list("aba")), '"a" is given twice'),
        (pd.DataFrame(PATH).astype("Float64").mask(PATH == 0), "row 1, column 3: .* it is missing"),
        (scipy.sparse.csr_array(np.where(PATH == 0, np.inf, PATH)), "row 1, column 3: .* found inf"),
        (nx.Graph([(0, 1, {"weight": pd.NA})]), "the weight from 0 to 1: expected a finite number"),
        (PATH * 1j, "complex"),
        ({"graph": W, "orientation": "up"}, 'orientation: expected "sends" or "hears"'),
        ({"graph": nx.path_graph(3), "orientation": "hears"}, "only a matrix"),
    ],
)
def test_a_graph_that_has_no_meaning_is_refused(network, message):
    with pytest.raises(frodo.FrodoError, match=message):
        mix(network)
