"""Python's own tables, graphs and functions."""

import gzip
import json

import frodo_playground as frodo
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

SHARED = {"kind": "formula", "formula": "(x - i)^2", "agents": 4}


def states(network):
    scenario = {
        "problem": SHARED,
        "network": network,
        "methods": [{"kind": "dgd", "alpha": 0.1}],
        "stop": {"rounds": 5},
    }
    return frodo.run(scenario).states[0]


@pytest.mark.parametrize("container", [np.array, scipy.sparse.csr_array, scipy.sparse.coo_matrix, pd.DataFrame])
def test_arrays_give_the_closed_form_of_ridge_regression(container):
    random = np.random.default_rng(1)
    x, y = random.normal(size=(40, 9)) * (random.random((40, 9)) < 0.12), random.normal(size=40)
    problem = {"kind": "data", "x": container(x), "y": y, "loss": "least-squares", "ridge": np.float32(0.5)}
    report = frodo.run({"problem": problem, "methods": [{"kind": "nids"}], "stop": {"rounds": np.int64(5)}})
    features = np.column_stack([np.ones(40), x])
    assert report.optimum == pytest.approx(
        np.linalg.solve(features.T @ features + np.eye(10), features.T @ y), abs=1e-9
    )


def test_a_sparse_matrix_is_never_written_out():
    # Each of the first 3,000 columns has two rows, and the others none: 54 million cells in all.
    rows = np.arange(6000)
    x = scipy.sparse.coo_array((np.full(12_000, 0.5), (np.tile(rows, 2), np.tile(rows // 2, 2))), shape=(6000, 9000))
    y = np.repeat(np.tile([3.0, -3.0], 1500), 2)
    problem = {"kind": "data", "x": x, "y": y, "loss": "least-squares", "ridge": 0.5}
    report = frodo.run({"problem": problem, "methods": [{"kind": "nids"}], "stop": {"rounds": 1}})
    assert report.optimum == pytest.approx([0, *(2 * y[::2] / 3), *np.zeros(6000)], abs=1e-9)


def test_a_data_frame_is_read_as_its_file_is(cli, tmp_path):
    frame = pd.DataFrame(
        {
            "größe, cm": [1.5, 2.5, np.nan, 0.5, 3.0, 1.0],
            "town": pd.Categorical(["a", "b", "a", "c\nd", "b", "a"]),
            "passed": [True, False, True, False, False, True],
        }
    )
    frame.to_csv(tmp_path / "table.csv", index=False)
    scenario = {"version": 1, "problem": {"kind": "data", "label": "passed", "agents": 2}, "stop": {"rounds": 20}}
    printed = cli("run", "-", "--json", "--data", tmp_path / "table.csv", given=scenario)
    for table in (frame, tmp_path / "table.csv"):
        report = frodo.run({**scenario, "problem": {**scenario["problem"], "table": table}})
        assert report == printed
        assert any("Skipped 1 row" in note for note in report.reading_notes)


def test_graphs_and_matrices_are_the_named_shapes():
    ring = nx.cycle_graph(4)
    for network in (ring, nx.to_numpy_array(ring), nx.to_scipy_sparse_array(ring), nx.to_pandas_adjacency(ring)):
        assert states(network) == pytest.approx(states({"kind": "ring"}), abs=1e-14)
    one_way = nx.cycle_graph(4, nx.DiGraph)
    for graph in (one_way, nx.to_numpy_array(one_way)):
        named = states({"kind": "directed-ring", "weights": "uniform"})
        assert states({"graph": graph, "weights": "uniform"}) == pytest.approx(named, abs=1e-14)


def test_a_graph_brings_its_nodes_and_their_names():
    graph = nx.grid_2d_graph(2, 3)
    graph.add_node("alone")
    report = frodo.run({"problem": SHARED, "network": graph, "stop": {"rounds": 1}})
    assert report["names"] == [str(node) for node in graph]


def functions(agents, **more):
    return {"problem": {"kind": "functions", "agents": agents, "dimension": 1}, "methods": [{"kind": "nids"}], **more}


@pytest.mark.filterwarnings("ignore:overflow")
def test_functions_reach_their_minimum_with_gradients_hessians_and_tuning():
    agents = [lambda x, centre=centre: (np.cosh(x - centre), np.sinh(x - centre)) for centre in (1, 2, 3)]
    scenario = functions(
        agents,
        network=nx.path_graph(3),
        methods=[{"kind": "nids"}, {"kind": "esom"}],
        stop={"tolerance": 1e-7, "rounds": 400},
    )
    report = frodo.run(scenario, tune=4)
    assert np.ravel(report.states) == pytest.approx([2] * 6, abs=1e-6)


@pytest.mark.parametrize(
    ("undefined", "cause"),
    [
        (lambda x: (np.nan, 2 * (x - 3)), "objective"),
        (lambda x: (np.ma.masked, 2 * (x - 3)), "objective"),
        (lambda x: ((x - 3) ** 2, x * np.nan), "gradient"),
    ],
)
def test_a_function_that_returns_nan_is_named_with_the_cause(undefined, cause):
    agents = [lambda x: ((x - 1) ** 2, 2 * (x - 1)), undefined]
    report = frodo.run(functions(agents, methods=[{"kind": "nids"}, {"kind": "c-admm"}]))
    assert any(f"Agent 2's {cause} is not a number" in note for note in report["notes"])
    assert report.table()["status"].tolist() == ["diverged"] * 2
    assert report.table()["explanation"].str.contains("Agent 2").all()


def test_a_functions_own_exception_comes_through():
    with pytest.raises(ZeroDivisionError):
        frodo.run(functions([lambda x: 1 / 0]))
    with pytest.raises(ZeroDivisionError):
        frodo.run(functions([lambda x: 1 / 0]), tune=3)


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        (functions([lambda x: 1.0]), "agent 1: expected a value and a gradient"),
        (functions([lambda x: (1.0, x), lambda x: (1.0, [1, 2])]), "agent 2: expected a gradient of length 1"),
        (functions([lambda x: ("low", x)]), "agent 1: expected numbers"),
        (functions(["x^2"]), "expected a list of functions"),
        (functions([np.cosh], network=nx.path_graph(3)), "it has 3 nodes, and the problem has 1"),
        ({"problem": SHARED, "network": np.ones((2, 3))}, "expected a square matrix"),
        ({"problem": {"kind": "data", "x": np.ones((3, 2)), "y": [1, 2]}}, "a row of x for each entry of y"),
    ],
)
def test_bad_input_names_its_place(scenario, message):
    with pytest.raises(frodo.FrodoError, match=message):
        frodo.run(scenario)


def test_files_are_read_in_any_encoding_that_the_command_reads(tmp_path):
    path, edges = tmp_path / "file", "Köln Bonn\nBonn Ulm\nUlm Hof\n"
    for content in edges.encode("utf-16"), edges.encode("cp1252"), gzip.compress(edges.encode()):
        path.write_bytes(content)
        assert states(path).tolist() == states(nx.path_graph(4)).tolist()
    path.write_bytes("x,prix €\n0,1\n1,3\n".encode("cp1252"))
    problem = {"kind": "data", "table": path, "label": "prix €", "loss": "least-squares", "agents": 1}
    assert "Windows-1252" in frodo.run({"problem": problem, "stop": {"rounds": 1}}).reading_notes[0]
    path.write_bytes(frodo.link({"problem": SHARED}).encode("utf-16"))
    assert frodo.run(path).optimum == pytest.approx([2.5])


def test_scenarios_and_studies_can_be_gzipped_or_in_a_code_page(tmp_path):
    scenario = {"version": 1, "problem": SHARED, "network": {"kind": "ring", "names": ["Köln", "Bonn", "Ulm", "Hof"]}}
    path, other = tmp_path / "scenario.json.gz", tmp_path / "study.json.gz"
    path.write_bytes(gzip.compress(json.dumps(scenario, ensure_ascii=False).encode("cp1252")))
    other.write_bytes(gzip.compress(json.dumps({"version": 1, "scenario": scenario}).encode()))
    assert frodo.run(path) == frodo.run(scenario)
    assert "Windows-1252" in frodo.run(path).reading_notes[0]
    assert frodo.study(other) == frodo.study({"scenario": path}) == frodo.study({"scenario": scenario})
    path.write_bytes(path.read_bytes()[:-9])
    with pytest.raises(frodo.FrodoError, match="damaged gzip"):
        frodo.run(path)


def test_nothing_that_is_given_is_passed_over():
    with pytest.raises(frodo.FrodoError, match="take the place of features"):
        frodo.run({"problem": {"kind": "data", "x": [[0, 1], [1, 0]], "y": [0, 1], "features": ["a"]}})
    with pytest.raises(frodo.FrodoError, match="a link cannot hold Python functions"):
        frodo.link({"problem": {"kind": "functions", "agents": [lambda x: (x @ x, 2 * x)], "dimension": 1}})
