"""Where a study's trials run, and how the trials that have begun there are stopped.

An executor can cancel only the tasks that have not begun. So each task looks, several times a second, for a sign that
its study has been stopped: in its own process's memory, and in a file that the other processes of the machine see.
"""

import contextlib
import functools
import os
import sys
import tempfile
import uuid
import warnings
import zlib
from collections.abc import Callable, Collection, Mapping
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor, wait
from pathlib import Path
from typing import Protocol, cast

from . import _engine
from ._engine import FrodoError
from ._mnist import load_mnist
from ._values import FilePath

# In seconds, for stopped tasks to hand in the trials that they had ended.
STOPPING_TIME = 0.3

#: The signs of the studies that this process has been told to stop.
stopped: set[str] = set()

#: The JSON of some trials that have ended.
Task = Future[list[str]]


class DaskClient(Protocol):
    """A `distributed.Client`, as a caller's type checker sees it."""

    def get_executor(self) -> Executor: ...


class DaskFuture(Protocol):
    def result(self) -> list[str]: ...
    def add_done_callback(self, callback: Callable[["DaskFuture"], None], /) -> None: ...


class Cluster(Protocol):
    """What is used of such a client."""

    def submit(self, function: object, /, *arguments: object, **options: object) -> DaskFuture: ...
    def run(self, function: Callable[[str], None], argument: str, /, *, on_error: str) -> object: ...
    def cancel(self, futures: list[DaskFuture], /) -> object: ...


def new_sign() -> str:
    """A name for a study's run, which is also the path of the file that stops the run."""
    return os.path.join(tempfile.gettempdir(), f"frodo-stopped-{uuid.uuid4().hex}")


def note_stop(sign: str) -> None:
    stopped.add(sign)


@functools.lru_cache(maxsize=1)
def known_study(packed: bytes) -> _engine.Study:
    return _engine.Study(zlib.decompress(packed).decode())


def run_trials(packed: bytes, trials: list[int], mnist: FilePath | None, sign: str) -> list[str]:
    """What a worker does. If the study is stopped, it returns the trials that had ended."""

    def watch(*_: object) -> None:
        if sign in stopped or os.path.exists(sign):
            raise CancelledError

    ended: list[str] = []
    with contextlib.suppress(CancelledError):
        watch()
        study = known_study(packed)
        if study.needs_images():
            load_mnist(mnist)
        study.run(trials, ended, watch)
    return ended


class Workers:
    """An executor, or else a thread for each core, at work on one study. Each task carries the study."""

    def __init__(self, executor: Executor | None, packed: bytes, mnist: FilePath | None) -> None:
        self._executor = ThreadPoolExecutor(os.cpu_count()) if executor is None else executor
        self._is_own, self._packed, self._mnist, self._sign = executor is None, packed, mnist, new_sign()

    def submit(self, trials: list[int]) -> Task:
        return self._executor.submit(run_trials, self._packed, trials, self._mnist, self._sign)

    def stop(self, unfinished: Collection[Task]) -> None:
        """Stops these tasks, and waits a moment for those that have begun."""
        begun = [task for task in unfinished if not task.cancel()]
        note_stop(self._sign)

        def remove_sign(_: Task) -> None:
            if all(task.done() for task in begun):
                with contextlib.suppress(OSError):
                    os.remove(self._sign)

        if begun:
            with contextlib.suppress(OSError):
                Path(self._sign).touch(exist_ok=False)
        for task in begun:
            task.add_done_callback(remove_sign)
        wait(begun, STOPPING_TIME)
        if self._is_own:
            self._executor.shutdown(cancel_futures=True)


class DaskWorkers:
    """A Dask cluster at work on one study, of which it gets one copy.

    The client's own executor is not used, since it cancels tasks one at a time and logs an error for each.
    """

    def __init__(self, client: Cluster, options: Mapping[str, object], packed: bytes, mnist: FilePath | None) -> None:
        self._client, self._options, self._packed, self._mnist, self._sign = client, options, packed, mnist, new_sign()
        self._futures: dict[Task, DaskFuture] = {}

    @functools.cached_property
    def _study(self) -> DaskFuture:
        # As a task's result, since scattered data would be lost with the worker that holds them.
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return self._client.submit(bytes, self._packed)

    def submit(self, trials: list[int]) -> Task:
        task = Task()

        def relay(future: DaskFuture) -> None:
            try:
                task.set_result(future.result())
            except BaseException as error:
                task.set_exception(error)

        future = self._client.submit(run_trials, self._study, trials, self._mnist, self._sign, **self._options)
        self._futures[task] = future
        future.add_done_callback(relay)
        return task

    def stop(self, unfinished: Collection[Task]) -> None:
        """Stops these tasks, and waits a moment for those that have begun."""
        if unfinished:
            # A client that has lost its cluster has nothing to stop, and its error would hide the first one.
            with contextlib.suppress(Exception):
                self._client.run(note_stop, self._sign, on_error="ignore")
                wait(unfinished, STOPPING_TIME)
                self._client.cancel([self._futures[task] for task in unfinished])


def workers_of(given: Executor | DaskClient | None, study_json: str, mnist: FilePath | None) -> Workers | DaskWorkers:
    packed, distributed = zlib.compress(study_json.encode(), 1), sys.modules.get("distributed")
    if distributed and isinstance(given, distributed.Client):
        return DaskWorkers(given, {}, packed, mnist)
    if distributed and isinstance(given, distributed.cfexecutor.ClientExecutor):
        # Dask has no public way from an executor to its client, and to options such as `resources`.
        return DaskWorkers(given._client, given._kwargs, packed, mnist)
    if given is not None and not hasattr(given, "submit"):
        raise FrodoError(f"executor: expected an executor or a Dask client, but found {type(given).__name__}")
    return Workers(cast(Executor | None, given), packed, mnist)
