"""A program written against the release 25d9053, which uses all that its Python package made public.

Every later release must pass this file unchanged. A result may gain fields, and a table columns, so the tests ask only
that the released ones are there. The figures are closed forms, except where a comment says that the release gave them.
"""

import base64
import copy
import gzip
import json
import multiprocessing
import pickle
import struct
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import frodo_playground as frodo
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from distributed import Client
from frodo_playground import Certificates, FrodoError, Report, StudyResults, certify, link, rank, run, study

BOWLS = {"kind": "formulas", "agents": ["0.5x^2", "0.5(x-3)^2", "0.5(x-9)^2"]}
CENTRES = np.array([0.0, 3.0, 9.0])
SCENARIO = {
    "version": 1,
    "problem": BOWLS,
    "network": {"kind": "path"},
    "start": {"kind": "points", "points": [[0], [0], [0]]},
    "methods": [{"kind": "nids"}, {"kind": "rule", "title": "Mine", "text": "round:\n x = mix(x - grad(x) / 4)"}],
    "stop": {"rounds": 400, "tolerance": 1e-6},
}
STUDY = {
    "scenario": {**SCENARIO, "methods": [{"kind": "nids"}, {"kind": "diging", "alpha": 0.1}]},
    "samples": 3,
    "sweeps": [{"kind": "values", "set": "network.kind", "values": ["path", "complete"]}],
}

RUN_COLUMNS = {
    *("kind", "status", "rounds", "settled", "to_settle", "error", "objective", "verdict", "explanation"),
    *("warnings", "parameters", "sent", "gradients", "bits", "hessians", "solves"),
}
CERTIFICATE_COLUMNS = {"kind", "rate", "least_rate", "sigma", "parameters", "explanation"}
TRIAL_FIGURES = {"status", "rounds", "settled", "error", "objective", "sent", "gradients"}


def test_the_public_names():
    names = {"Certificates", "FrodoError", "Report", "StudyResults", "certify", "link", "rank", "run", "study"}
    assert names <= set(frodo.__all__)
    assert issubclass(FrodoError, ValueError)
    assert all(issubclass(result, dict) for result in (Report, Certificates, StudyResults))


def test_a_report_and_its_fields():
    report = run(scenario=SCENARIO, tune=0, mnist=None)
    assert isinstance(report, Report)
    assert json.loads(json.dumps(report)) == report
    assert {"optimum", "searched", "runs", "notes"} <= report.keys()
    assert (report["searched"], report.reading_notes) == (False, [])
    assert report.optimum.dtype == np.float64
    assert report.optimum.tolist() == report["optimum"] == pytest.approx([4])
    nids, mine = report["runs"]
    assert RUN_COLUMNS | {"agents", "states"} <= nids.keys()
    assert {"rounds", "sent", "bits", "gradients", "hessians", "solves"} <= nids["to_settle"].keys()
    assert (nids["kind"], nids["status"], nids["agents"]) == ("nids", "converged", [1, 2, 3])
    assert nids["verdict"].startswith("converged in ")
    assert nids["objective"] == pytest.approx(0.5 * (16 + 1 + 25))
    assert nids["bits"] == 64 * nids["sent"]
    assert (mine["kind"], mine["title"], mine["status"]) == ("rule", "Mine", "biased")
    assert [states.shape for states in report.states] == [(3, 1), (3, 1)]
    assert report.states[0].ravel() == pytest.approx([4, 4, 4], abs=1e-6)
    assert isinstance(report._repr_html_(), str)


def test_a_reports_data_frames():
    report = run(SCENARIO)
    table, curves = report.table(), report.curves()
    assert (table.index.name, table.index.tolist()) == ("method", ["nids", "Mine"])
    assert RUN_COLUMNS <= set(table.columns)
    assert table.loc["nids", "rounds"] == report["runs"][0]["rounds"]
    assert curves.columns[:3].tolist() == ["method", "round", "error"]
    assert {"gap", "disagreement", "sent", "gradients", "agent1_x1", "agent2_x1", "agent3_x1"} <= set(curves.columns)
    assert curves["method"].unique().tolist() == ["NIDS", "Mine"]
    assert curves["round"].dtype.kind == "i"
    # From 0, the error is 4, and the sum is 3/2 · 4² above its least.
    assert curves.loc[0, ["round", "error", "gap", "disagreement"]].tolist() == pytest.approx([0, 4, 24, 0])


def test_what_is_unknown_or_not_finite():
    assert run({"problem": {"kind": "formulas", "agents": ["x"]}, "stop": {"rounds": 2}}).optimum is None
    undefined = {"kind": "rule", "title": "Undefined", "text": "round:\n x = x / 0"}
    assert np.isnan(run({**SCENARIO, "methods": [undefined]}).states[0]).all()


def test_a_scenario_as_a_file_as_json_and_as_a_link(tmp_path):
    path = tmp_path / "scenario.json"
    path.write_text(json.dumps(SCENARIO))
    fragment, address = link(SCENARIO), link(scenario=path, site="https://example.org/")
    assert isinstance(fragment, str)
    assert fragment.startswith("#")
    assert address == f"https://example.org/{fragment}"
    without_version = {name: value for name, value in SCENARIO.items() if name != "version"}
    for source in (path, str(path), json.dumps(SCENARIO), fragment, address, without_version):
        assert run(source).states[0].tolist() == run(SCENARIO).states[0].tolist()


def test_tuning_and_ranking():
    slow = {**SCENARIO, "methods": [{"kind": "diging", "alpha": 0.001}]}
    assert [run(slow, tune=runs)["runs"][0]["status"] for runs in (0, 20)] == ["round-limit", "converged"]
    for score in ("rounds", "bits", "gradients"):
        ranking = rank(scenario=SCENARIO, tune=1, score=score, mnist=None)
        assert isinstance(ranking, Report)
        costs = [one["to_settle"][score] for one in ranking["runs"] if one["to_settle"]]
        assert len(costs) > 5
        assert costs == sorted(costs)
    assert len(ranking.table()) == len(ranking.states) == len(ranking["runs"])
    assert (ranking.optimum.tolist(), ranking.reading_notes) == (pytest.approx([4]), [])
    assert "NIDS" in set(ranking.curves()["method"])


def test_certificates():
    scenario = {**SCENARIO, "methods": [{"kind": "diging", "alpha": 0.01}, {"kind": "adam"}]}
    proved = certify(scenario=scenario, condition=10, sigma=0.3, best_step=False)
    assert isinstance(proved, Certificates)
    assert (proved["convexity"], proved["smoothness"]) == (1, 10)
    assert isinstance(proved["notes"], list)
    assert CERTIFICATE_COLUMNS | {"proof"} <= proved["runs"][0].keys()
    table = proved.table()
    assert CERTIFICATE_COLUMNS <= set(table.columns)
    assert (table.index.name, table.index.tolist()) == ("method", ["diging", "adam"])
    # 1 − αm, the slowest mode of gradient descent.
    assert table["rate"].tolist() == pytest.approx([0.99, np.nan], abs=1e-3, nan_ok=True)
    assert table.loc["diging", "sigma"] == 0.3
    assert certify(scenario, condition=10, sigma=0.3, best_step=True)["runs"][0]["rate"] < 0.98
    # The Metropolis weights of a path of three have the eigenvalues 1, 2/3 and 0.
    assert certify(scenario)["runs"][0]["sigma"] == pytest.approx(2 / 3, abs=1e-3)


def test_a_studys_fields_and_data_frames():
    results = study(study=STUDY, executor=None, resume=None, mnist=None)
    assert isinstance(results, StudyResults)
    assert {"study", "trials", "groups", "findings"} <= results.keys()
    assert results["study"]["scenario"]["problem"]["agents"] == BOWLS["agents"]
    assert [trial["trial"] for trial in results["trials"]] == [1, 2, 3, 4, 5, 6]
    assert TRIAL_FIGURES | {"limit"} <= results["trials"][0]["runs"][0].keys()
    group = {"condition", "method", "spread", "converged", "diverged", "unfinished", "test"}
    assert group <= results["groups"][0].keys()
    table, summary = results.table(), results.summary()
    assert TRIAL_FIGURES | {"trial", "sample", "method", "accuracy"} <= set(table.columns)
    assert table.iloc[:4, 2].tolist() == ["path", "path", "complete", "complete"]
    assert table["objective"].tolist() == pytest.approx([21] * 12)
    assert (group - {"spread"}) | {"spread.mean", "spread.deviation", "spread.quartiles"} <= set(summary.columns)
    assert summary["converged"].tolist() == [3] * 4
    assert summary["method"].tolist() == ["NIDS", "DIGing"] * 2
    assert "DIGing" in results._repr_html_()


def test_a_study_from_a_file_a_name_or_a_data_frame(tmp_path):
    path = tmp_path / "study.json"
    path.write_text(json.dumps({"version": 1, **STUDY}))
    assert study(path) == study(str(path)) == study(STUDY)
    assert {"claim", "printed", "ours", "agrees", "reason"} <= study("frodo-starts")["findings"][0].keys()
    sampled = study({"scenario": STUDY["scenario"], "table": pd.DataFrame({"alpha": [0.1, 50.0]})})
    assert sampled.table()["status"].tolist() == ["converged", "converged", "diverged", "diverged"]


def test_a_study_on_executors_and_from_saved_trials(tmp_path):
    expected, saved = study(STUDY), tmp_path / "saved.jsonl"
    with ThreadPoolExecutor(2) as executor:
        assert study(STUDY, executor, resume=saved) == expected
    # This executor has been shut down, so every trial must come from the file.
    assert study(STUDY, executor, resume=str(saved)) == expected
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor:
        assert study(STUDY, executor=executor) == expected
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None, "local_directory": str(tmp_path)}
    with Client(n_workers=1, processes=False, **options) as client:
        assert study(STUDY, client.get_executor()) == expected


X = np.array([[1.0, 0], [2, 5], [4, 1], [0, 3], [7, 2], [3, 3]])
Y = 1 + X @ [2, 3]
FIT = {"kind": "data", "loss": "least-squares", "ridge": np.float32(0), "agents": np.int64(2)}


def fitted(**data):
    return run({"problem": {**FIT, **data}, "stop": {"rounds": 1}})


def test_tables_and_arrays(tmp_path):
    frame = pd.DataFrame({"a": X[:, 0], "b": X[:, 1], "unused": [5, 1, 4, 1, 5, 9], "y": Y})
    frame.to_csv(tmp_path / "table.csv.gz", index=False)
    for table in (frame, tmp_path / "table.csv.gz"):
        assert fitted(table=table, label="y", features=["a", "b"]).optimum == pytest.approx([1, 2, 3])
    assert fitted(table=frame.to_csv(index=False), label="y").optimum == pytest.approx([1, 2, 3, 0], abs=1e-8)
    for x in (X, X.tolist(), pd.DataFrame(X), scipy.sparse.csr_array(X), scipy.sparse.coo_matrix(X)):
        for y in (Y, Y.tolist(), pd.Series(Y)):
            assert fitted(x=x, y=y).optimum == pytest.approx([1, 2, 3])
    frame.loc[0, "a"] = np.nan
    report = fitted(table=frame, label="y")
    assert any("1 row" in note for note in report.reading_notes)


def test_the_figures_of_a_fit():
    classifier = fitted(x=X, y=Y > 12, loss="logistic", ridge=0.1)
    assert 0 <= classifier.table()["accuracy"].iloc[0] <= 1
    assert fitted(x=X, y=Y, held_out=0.34)["runs"][0]["test_error"] > 0


def mixed_once(network):
    """The weights with which the agents have mixed their starts, which were the unit vectors."""
    scenario = {
        "problem": {"kind": "formula", "formula": "x1^2 + x2^2 + x3^2", "agents": 3},
        "network": network,
        "start": {"kind": "points", "points": np.eye(3)},
        "methods": [{"kind": "rule", "title": "Mix", "text": "round:\n x = mix(x)"}],
        "stop": {"rounds": 1},
    }
    return run(scenario).states[0]


def test_graphs_and_matrices(tmp_path):
    path = nx.path_graph(3)
    (tmp_path / "edges.txt").write_text("1 2\n2 3\n")
    matrices = nx.to_numpy_array(path), nx.to_scipy_sparse_array(path), nx.to_pandas_adjacency(path)
    for graph in (path, *matrices, tmp_path / "edges.txt"):
        metropolis = np.array([[2, 1, 0], [1, 1, 1], [0, 1, 2]]) / 3
        assert mixed_once(graph) == pytest.approx(metropolis)
        assert mixed_once({"graph": graph}) == pytest.approx(metropolis)
        uniform = np.array([[3, 3, 0], [2, 2, 2], [0, 3, 3]]) / 6
        assert mixed_once({"graph": graph, "weights": "uniform"}) == pytest.approx(uniform)
    named = run({**SCENARIO, "network": nx.path_graph(["Oslo", "Bergen", "Tromsø"])})
    assert named["names"] == ["Oslo", "Bergen", "Tromsø"]
    assert any("3 nodes" in note for note in named.reading_notes)


def test_in_an_array_row_i_sends_to_column_j():
    sends = np.array([[0, 0.2, 0], [0, 0, 0.3], [0.4, 0, 0]])
    hears = sends.T + np.diag(1 - sends.sum(axis=0))
    assert mixed_once(sends) == pytest.approx(hears)
    assert mixed_once(nx.from_numpy_array(sends, create_using=nx.DiGraph)) == pytest.approx(hears)
    # Even where its rows add up to 1, as those of a weight matrix do.
    assert mixed_once(sends + np.diag(1 - sends.sum(axis=1))) == pytest.approx(hears)


class Tensor:
    """Gives up its numbers only as a list, as PyTorch's do."""

    def __init__(self, numbers):
        self.tolist = numbers.tolist


def test_functions():
    def bowl(centre):
        return lambda x: (0.5 * (x[0] - centre) ** 2, x - centre)

    for convex in (False, True):
        problem = {"kind": "functions", "agents": [bowl(one) for one in CENTRES], "dimension": 1, "convex": convex}
        report = run({**SCENARIO, "problem": problem}, tune=2 * convex)
        assert (report.optimum, report["searched"]) == (pytest.approx([4]), not convex)
    assert report.curves()["error"][0] == pytest.approx(4)
    assert pickle.loads(pickle.dumps(report)) == copy.deepcopy(report) == report
    assert rank({**SCENARIO, "problem": problem, "stop": {"rounds": 5}}, tune=0).optimum == pytest.approx([4])
    assert certify({**SCENARIO, "problem": problem}, condition=2)["runs"][0]["rate"] < 1
    tensors = [lambda x: (Tensor((x - 2) ** 2), Tensor(2 * (x - 2)))]
    assert run({"problem": {**problem, "agents": tensors}, "stop": {"rounds": 1}}).optimum == pytest.approx([2])
    with pytest.raises(ZeroDivisionError):
        run({"problem": {**problem, "agents": [lambda x: 1 / 0]}})


def test_mnist(tmp_path):
    random = np.random.default_rng(0)
    for name, count in (("train", 200), ("t10k", 100)):
        images = struct.pack(">4I", 2051, count, 28, 28) + random.bytes(count * 28 * 28)
        labels = struct.pack(">2I", 2049, count) + bytes(image % 10 for image in range(count))
        (tmp_path / f"{name}-images-idx3-ubyte.gz").write_bytes(gzip.compress(images))
        (tmp_path / f"{name}-labels.idx1-ubyte").write_bytes(labels)
    scenario = {
        "problem": {"kind": "preset", "name": "mnist", "agents": 2},
        "methods": [{"kind": "no-memory"}],
        "stop": {"rounds": 1},
    }
    report = run(scenario, mnist=tmp_path)
    assert report.curves().columns[:4].tolist() == ["method", "round", "test_loss", "test_accuracy"]
    results = study({"scenario": scenario, "score": "accuracy"}, mnist=str(tmp_path))
    assert results.table()["accuracy"].tolist() == [report["runs"][0]["accuracy"]]


def test_errors(tmp_path):
    for function in (run, rank, certify, link, study):
        with pytest.raises(FileNotFoundError):
            function(tmp_path / "absent.json")
        with pytest.raises(FrodoError):
            function({"problem": {"kind": "unheard-of"}})


def test_results_are_equal_to_their_copies():
    for result in (run(SCENARIO), certify(SCENARIO), study(STUDY)):
        assert pickle.loads(pickle.dumps(result)) == copy.copy(result) == copy.deepcopy(result) == result


# What the release pickled for a study, and for certificates, of gradient descent on x² from x = 1.
PICKLED = """
H4sIAAAAAAACA41VzYscRRSfdedrJ4t48eAhULmt2BlmN2yQHGLAhTksLqKehHV9010zXaa7qq2P6ZnAqjGYS0oUbAUPxrOXHPUUd/8Dv/6BgJe4p1W8
BCT4qrrng8UFZ2CoevU+f++933xU//J2q+Y/9oWhFJE4yBKYjqQwPOoeSKpMolVh19/UJpq+UV2/KF68XWzYhnLC4hCPrTGVigle7K7YhmY6oYWtFbat
QspBMuGU4iY+1hWlUbFbs61MikFCU29ev8l4hOpDIVOTAAZswohyDLVf2NXJO1sFGHshFFxpCayStzjVuZA3ve9nbTsUaZZQjZFbOWWj2OVdB6NFYVyq
IHWl2cyE9zE/7OO3/8ppiQNgqFZKdSwi91KarEYjzK8BSRYDqv5cqhqwzSF4SA7RGx3PUq4rLTJfWdMjqYrdVbumRUIl8JCih3cHr/3653f/2HosEsTj
GWNsM4EBTcrSFLhalIczkpB7aVPllGZlAG04dTA2VCgkljyLg260ZJBUqWMz3M35qUvDZ9ImwqENInDBm11OWMp0Eb+EWbYU1di+qNizjVKMwgaVUkhM
+7ialTUxeI+Gmo1dLZ9XQuwt10W/VpspjSREzGPSv9GeQeZAc/OVzZJZw75GTLvpcUWW0GPbd/o7ruZMUojKKUkp8IUruxbRMQNvuBT0fYOdZg68/WJj
rvx/DtT4XHCUR+WMtiO2uHQMHzLOVOyuCKemShd7WE0bxRHjIxfQ4BzUD0I1LuyhRz4oOxmUVQUl7kHZrKCCOvDoBnNIAwhDIyGcBg7QYI5iZzPYDBCV
YKlpwZUg6HU3t7bxt7e5fRUPQS+40inUIK7Z9VcpYjFkIWC2s7Uta5wwPUUsZ7B1VCqEjjlVakm6PDPVjpabUJfoEVv/qPZcaZ5QUPrgjLSh2CiFpeZ0
MpCAUCBZlNN5ZqFsIxM5ld5FKUAGQcCN45O233/AEUMuoBPkKV423/7xuhRjGl0jghNcQjklFbmQPBaKkjmyisQwpgTRHWMfkN0Icl5KtogWZCsgwKPK
fsgmNCKIfBaTnOmYDCBxmxuRilq87k93iMmcbQ9tCWJFIMPIgCkrwlAJI2icDOJ5hoAmOqbEgUR63e0efl4mQpIhQkdll7wVo0apypElCReaDKi3EZlm
qUm7yEEYQAw9LY0WSK+kCwKL2QLwcmV8+zidaM90G3PN/tHJ42+/fvu3BxTsynT2+HvzaWfzh+fnTtzjLbeaK5OzKkeP5irtZAqZ4WJcsemlk/sfXMx/
BEAacbOxENn2CFfar0//4V+XTj77Oxwaux4xBfhAU0cirrz8nGT7R6ezqPGtc3JeSj4+POPnv3Q+PKew/lElQZ2PfWHXn3z6eOerey2A+JP5Jb7bf3h8
7/unv9w/9TyeDiJwyjdWd7IHd/a+QQRlhcuTsTm+eDnHfxmkjga22BOVuVt0/wUwKMiRjAcAAA==
"""


def test_the_releases_pickles_open():
    results, proved = pickle.loads(gzip.decompress(base64.b64decode(PICKLED)))
    # A step of 1/4 halves x in each of three rounds.
    assert results.table()["error"].tolist() == [0.125]
    assert results.summary()["unfinished"].tolist() == [1]
    assert isinstance(results._repr_html_(), str)
    assert proved.table()["rate"].tolist() == pytest.approx([0.5], abs=1e-3)
