"""Ctrl+C stops work that would take hours. Nothing is timed: work that went on would pass a generous deadline."""

import multiprocessing
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import frodo_playground as frodo
import pytest
from distributed import Client

DEADLINE = 60
ENDLESS = {
    "problem": {"kind": "preset", "name": "random-quadratics", "agents": 100, "dimension": 100},
    "faults": {"noise": 0.01},
    "stop": {"rounds": 10**7, "tolerance": 0},
}
ENDLESS_STUDY = {"scenario": ENDLESS, "samples": 8}
# Finding the optimum of this problem takes long.
SEARCH = {
    "problem": {
        "kind": "formula",
        "formula": "sum(k = 1..d-1, sin(x_k * x_{k+1} + i) + x_k^4)",
        "agents": 100,
        "dimension": 200,
    },
    "stop": {"rounds": 0},
}

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the engine's threads are looked for in /proc")


def engine_threads(process="self"):
    def name(thread):
        try:
            return (thread / "comm").read_text()
        except OSError:
            return ""

    return [thread for thread in Path(f"/proc/{process}/task").iterdir() if name(thread) == "frodo\n"]


def wait_until(condition):
    deadline = time.monotonic() + DEADLINE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def interrupt(work, process="self"):
    """Presses Ctrl+C once an engine thread has been at work for a while, and waits until there is none."""

    def is_busy():
        before = set(engine_threads(process))
        time.sleep(0.3)
        return before & set(engine_threads(process))

    def press():
        wait_until(is_busy)
        signal.raise_signal(signal.SIGINT)

    # A shell's background job begins with this signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # This thread can press only if the work has let go of the interpreter.
    presser = threading.Thread(target=press)
    presser.start()
    with pytest.raises(KeyboardInterrupt):
        work()
    presser.join()
    wait_until(lambda: not engine_threads(process))


@pytest.mark.parametrize(
    "work",
    [
        lambda: frodo.run(ENDLESS),
        lambda: frodo.run(ENDLESS, tune=50),
        lambda: frodo.rank(ENDLESS),
        lambda: frodo.study(ENDLESS_STUDY),
        lambda: frodo.study({**ENDLESS_STUDY, "tune": 50}),
        lambda: frodo.run(SEARCH),
        lambda: frodo.certify(SEARCH),
        lambda: frodo.link(SEARCH),
    ],
    ids=["run", "tuning", "rank", "study", "tuned study", "optimum", "certify", "link"],
)
def test_no_thread_is_left_and_the_next_call_works(work):
    interrupt(work)
    assert frodo.run({"problem": {"kind": "formulas", "agents": ["(x-2)^2"]}}).optimum == pytest.approx([2])


def test_a_users_threads_are_free_again():
    with ThreadPoolExecutor(1) as executor:
        interrupt(lambda: frodo.study(ENDLESS_STUDY, executor))
        assert executor.submit(abs, -1).result(DEADLINE) == 1


def test_a_users_processes_are_free_again_though_the_signal_never_reached_them(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor:
        worker = executor.submit(os.getpid).result()
        interrupt(lambda: frodo.study(ENDLESS_STUDY, executor), worker)
        assert executor.submit(os.getpid).result(DEADLINE) == worker
    assert not list(tmp_path.glob("frodo-*"))


def test_dasks_workers_are_free_again(tmp_path):
    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path)}
    with Client(n_workers=1, threads_per_worker=1, **options) as client:
        worker = client.submit(os.getpid, pure=False).result()
        interrupt(lambda: frodo.study(ENDLESS_STUDY, client), worker)
        assert client.submit(os.getpid, pure=False).result(DEADLINE) == worker


def test_the_trials_that_had_ended_in_an_unfinished_batch_are_saved(monkeypatch, tmp_path):
    monkeypatch.setattr(frodo._study, "MOST_TASKS", 1)
    scenario = {**ENDLESS, "problem": {"kind": "preset", "name": "random-quadratics", "agents": 30}}
    study = {"scenario": scenario, "sweeps": [{"kind": "values", "set": "stop.rounds", "values": [1, 2, 10**7]}]}
    saved = tmp_path / "saved.jsonl"
    interrupt(lambda: frodo.study(study, resume=saved))
    assert len(saved.read_text().splitlines()) == 1 + 2


@pytest.mark.parametrize("convex", [True, False], ids=["rounds", "optimum"])
@pytest.mark.parametrize("function", [frodo.run, frodo.rank])
def test_an_objective_is_interrupted_and_never_called_again(function, convex):
    calls = []

    def objective(x):
        calls.append(threading.current_thread())
        if len(calls) == 300:
            signal.raise_signal(signal.SIGINT)
            time.sleep(3600)
        return x @ x, 2 * x

    signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        function(
            {**ENDLESS, "problem": {"kind": "functions", "agents": [objective] * 4, "dimension": 2, "convex": convex}}
        )
    assert calls == [threading.main_thread()] * 300
    assert not engine_threads()


PROGRAM = f"""
import os, signal, threading
import numpy as np
import frodo_playground as frodo

def least_squares(seed):
    random = np.random.default_rng(seed)
    a, b = random.normal(size=(20000, 5)), random.normal(size=20000)
    return lambda x: (((a @ x - b) ** 2).sum() / 2, a.T @ (a @ x - b))

functions = {{"kind": "functions", "agents": [least_squares(i) for i in range(4)], "dimension": 5, "convex": True}}
endless = {ENDLESS}
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
"""


@pytest.mark.parametrize(
    "call", ["run({**endless, 'problem': functions})", "rank(endless)", "study({'scenario': endless, 'samples': 8})"]
)
def test_a_program_ends_as_one_that_was_interrupted(call):
    words = [sys.executable, "-c", f"{PROGRAM}frodo.{call}"]
    done = subprocess.run(words, capture_output=True, text=True, timeout=DEADLINE, check=False)
    assert (done.returncode, done.stderr.splitlines()[-1]) == (-signal.SIGINT, "KeyboardInterrupt")
