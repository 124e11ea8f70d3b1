"""Results that are copied, stored, or sent back by another process."""

import copy
import multiprocessing
import pickle
import sys
import threading
from concurrent.futures import ProcessPoolExecutor

import frodo_playground as frodo
import pandas as pd
import pytest

SCENARIO = {"problem": {"kind": "preset", "name": "ill-conditioned"}}
FIT = {
    "problem": {"kind": "data", "x": [[0], [1], [None], [3]], "y": [1, 3, 5, 7], "loss": "least-squares", "agents": 2}
}


def of_functions(*agents):
    return {"problem": {"kind": "functions", "agents": agents, "dimension": 1, "convex": True}, "stop": {"rounds": 9}}


def bowl(x):
    return (x - 1) ** 2, 2 * (x - 1)


def pickled(result):
    return pickle.loads(pickle.dumps(result))


def test_a_report_comes_back_from_another_process():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        report = pool.submit(frodo.run, SCENARIO).result()
    pd.testing.assert_frame_equal(report.table(), frodo.run(SCENARIO).table())
    pd.testing.assert_frame_equal(report.curves(), frodo.run(SCENARIO).curves())


@pytest.mark.parametrize("duplicate", [pickled, copy.copy, copy.deepcopy, lambda one: pickled(pickled(one))])
def test_a_copy_has_all_that_the_result_has(duplicate):
    closure = of_functions(lambda x: (x**2, 2 * x), bowl)
    reports = frodo.run(FIT), frodo.run(closure, tune=3), frodo.rank({**FIT, "stop": {"rounds": 9}}, tune=2)
    for result in *reports, frodo.certify(FIT), frodo.study({"scenario": FIT}):
        other = duplicate(result)
        assert (type(other), other, other.reading_notes) == (type(result), result, result.reading_notes)
        pd.testing.assert_frame_equal(other.table(), result.table())
        if isinstance(result, frodo.Report):
            pd.testing.assert_frame_equal(other.curves(), result.curves(), check_exact=True)
        assert other._repr_html_() == result._repr_html_()
    assert duplicate(frodo.link(FIT)).reading_notes == reports[0].reading_notes != []


def test_functions_that_cannot_be_pickled_cost_only_the_curves():
    lock = threading.Lock()
    report = frodo.run(of_functions(lambda x: lock and bowl(x)))
    assert len(copy.deepcopy(report).curves()) == len(report.curves())
    other = pickled(report)
    assert other.optimum == pytest.approx([1])
    assert report["runs"][0]["headline"] in other._repr_html_()
    with pytest.raises(frodo.FrodoError, match="lacks its functions, since they cannot be pickled"):
        other.curves()


def test_a_report_opens_where_its_functions_are_unknown(monkeypatch):
    stored = pickle.dumps(frodo.run(of_functions(bowl)))
    monkeypatch.delattr(sys.modules[__name__], "bowl")
    assert pickle.loads(stored).optimum == pytest.approx([1])
    with pytest.raises(frodo.FrodoError, match="cannot be unpickled here"):
        pickle.loads(stored).curves()
