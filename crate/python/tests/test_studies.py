"""Studies on other executors, and long work that is interrupted."""

import multiprocessing
import os
import pickle
import signal
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import frodo_playground as frodo
import numpy as np
import pandas as pd
import pytest
from distributed import Client, LocalCluster, SchedulerPlugin, WorkerPlugin

STUDY = {
    "version": 1,
    "scenario": {
        "version": 1,
        "problem": {"kind": "preset", "name": "crossed-valleys"},
        "start": {"kind": "box"},
        "methods": [{"kind": "nids"}, {"kind": "frodo"}],
    },
    "samples": 12,
    "sweeps": [{"kind": "values", "set": "network.kind", "values": ["ring", "complete"]}],
}


def test_a_study_has_the_command_lines_results_on_threads_and_processes(cli):
    results = frodo.study(STUDY)
    assert results == cli("study", "-", "--json", given=STUDY)
    assert (len(results.table()), len(results.summary())) == (48, 4)
    assert results.table()["error"][1] == results["trials"][0]["runs"][1]["error"]
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as executor:
        assert frodo.study(STUDY, executor) == results
    assert frodo.study("frodo-starts") == cli("study", "frodo-starts", "--json")


def test_a_data_frame_gives_the_samples():
    results = frodo.study({"scenario": STUDY["scenario"], "table": pd.DataFrame({"alpha": [0.1, 50.0]})})
    assert (results.table()["status"] == "diverged").tolist() == [False, False, True, True]


def test_a_header_of_several_rows_or_a_file_gives_the_samples(tmp_path):
    (tmp_path / "samples.csv").write_text("stop.rounds;alpha\n3;0,01\n5;0,02\n")
    levelled = pd.DataFrame({("stop", "rounds"): [3, 5], ("alpha", ""): [0.01, 0.02]})
    for table in levelled, tmp_path / "samples.csv":
        results = frodo.study({"scenario": STUDY["scenario"], "table": table})
        assert results.table()["rounds"].tolist() == [3, 3, 5, 5]
    assert "Commas are read as decimal marks." in results.reading_notes


def test_a_table_has_labels_as_they_were_written():
    formulas = ["-cos(x)", "+x^2", "x^4"]
    scenario = {"version": 1, "problem": {"kind": "formula", "formula": "x^2", "agents": 2}, "stop": {"rounds": 1}}
    sweep = {"kind": "values", "set": "problem.formula", "values": formulas}
    table = frodo.study({"scenario": scenario, "samples": 1, "sweeps": [sweep]}).table()
    assert table.iloc[:, 2].unique().tolist() == formulas


def test_dask_gives_the_same_results_when_a_worker_is_killed_midway(tmp_path):
    class Kill(WorkerPlugin):
        """Kills the first worker that begins its fourth task."""

        begun = 0

        def transition(self, key, start, finish, **_):
            self.begun += finish == "executing"
            if self.begun == 4:
                try:
                    (tmp_path / "killed").touch(exist_ok=False)
                except FileExistsError:
                    return
                os.kill(os.getpid(), signal.SIGKILL)

    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path)}
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster, Client(cluster) as client:
        client.register_plugin(Kill())
        results = frodo.study(STUDY, client.get_executor())
    assert (tmp_path / "killed").exists()
    assert results == frodo.study(STUDY)


class Weigh(SchedulerPlugin):
    """Notes the size of each task that reaches the scheduler."""

    def update_graph(self, scheduler, *, tasks, **_):
        sizes = scheduler.__dict__.setdefault("sizes", {})
        sizes.update({key: len(pickle.dumps(scheduler.tasks[key].run_spec)) for key in tasks})


def test_dask_gets_a_studys_data_once_from_a_client_or_its_executor(tmp_path):
    x = np.random.default_rng(0).normal(size=(1000, 4))
    problem = {"kind": "data", "x": x, "y": x.sum(axis=1), "loss": "least-squares"}
    study = {"scenario": {"problem": problem, "stop": {"rounds": 2}}, "samples": 10}
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None, "local_directory": str(tmp_path)}
    with Client(n_workers=2, threads_per_worker=1, processes=False, **options) as client:
        client.cluster.scheduler.add_plugin(Weigh())
        for executor in client, client.get_executor():
            sizes = client.cluster.scheduler.sizes = {}
            assert frodo.study(study, executor) == frodo.study(study)
            *trials, data = sorted(sizes.values())
            assert len(trials) == 10
            assert sum(trials) < x.nbytes < data


def test_what_is_no_executor_is_refused():
    with pytest.raises(frodo.FrodoError, match="executor: expected an executor or a Dask client, but found int"):
        frodo.study(STUDY, 4)


class Counting(ThreadPoolExecutor):
    """Counts its tasks, and is interrupted in place of the one after the `most`."""

    def __init__(self, most):
        super().__init__(1)
        self.most, self.begun = most, 0

    def submit(self, work, *arguments):
        def counted():
            self.begun += 1
            if self.begun > self.most:
                raise KeyboardInterrupt
            return work(*arguments)

        return super().submit(counted)


def test_an_interrupted_study_resumes_here_or_in_the_command_line(cli, tmp_path):
    saved, other = tmp_path / "saved.jsonl", tmp_path / "other.jsonl"
    with pytest.raises(KeyboardInterrupt):
        frodo.study(STUDY, Counting(5), resume=saved)
    other.write_bytes(saved.read_bytes())
    rest = Counting(100)
    assert frodo.study(STUDY, rest, resume=saved) == frodo.study(STUDY)
    assert rest.begun == 24 - 5
    assert cli("study", "-", "--json", "--resume", other, given=STUDY) == frodo.study(STUDY)


@pytest.mark.skipif(not hasattr(signal, "SIGXFSZ"), reason="only where a file's size can be limited")
def test_a_full_disk_costs_no_results(tmp_path):
    import resource

    saved, limits = tmp_path / "saved.jsonl", resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (3000, limits[1]))
    try:
        with pytest.warns(UserWarning, match="saved trials"):
            results = frodo.study(STUDY, resume=saved)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert results == frodo.study(STUDY) == frodo.study(STUDY, resume=saved)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="only where processes fork")
def test_a_forked_process_can_still_tune_and_run():
    scenario = {"problem": {"kind": "preset", "name": "logistic"}, "stop": {"rounds": 3, "tolerance": 0}}
    here = states_after_tuning(scenario)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(states_after_tuning, [scenario]).get(timeout=120) == here


def states_after_tuning(scenario):
    return frodo.run(scenario, tune=2).states[0].tolist()
