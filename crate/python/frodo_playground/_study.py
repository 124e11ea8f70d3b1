"""Spreads a study's trials over an executor."""

import functools
import os
from collections.abc import Mapping
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from pathlib import Path

import pandas as pd

from . import _engine
from ._engine import FrodoError
from ._inputs import FilePath, Source, fields_in, holds_functions, load_mnist, plain_scenario
from ._progress import progress_bar
from ._results import StudyResults
from ._values import json_of

# Every task carries the study, so many short trials go in batches.
MOST_TASKS = 500
# In seconds. On Windows, Ctrl+C does not end a wait that has no limit.
PATIENCE = 0.1


def study_of(source: Source) -> _engine.Study:
    built_in = _engine.built_in_study(source) if isinstance(source, str) else None
    fields = fields_in(built_in or source, "study")
    scenario, table = fields.get("scenario"), fields.get("table")
    if isinstance(scenario, Mapping):
        if holds_functions(scenario):
            raise FrodoError("scenario, problem: a study cannot hold Python functions; call run for each case")
        fields["scenario"] = plain_scenario(scenario, [])
    if isinstance(table, pd.DataFrame):
        return _engine.Study(json_of({**fields, "table": None}, "study"), table.to_csv(index=False))
    return _engine.Study(json_of(fields, "study"), None)


@functools.lru_cache(maxsize=1)
def known_study(text: str) -> _engine.Study:
    return _engine.Study(text, None)


def run_trials(text: str, trials: list[int], mnist: FilePath | None) -> list[str]:
    """What a worker does."""
    own = known_study(text)
    if own.needs_images():
        load_mnist(mnist)
    return [own.run(trial) for trial in trials]


def study(
    study: Source, executor: Executor | None = None, *, resume: FilePath | None = None, mnist: FilePath | None = None
) -> StudyResults:
    """Runs a study: a dict, a file, or the name of a built-in one.

    Its trials go to the `executor`, or else to a thread for each core. The results are the same on any.
    With `resume`, each trial is saved in that file as it ends, and those that it has already are left out.
    """
    checked = study_of(study)
    journal = _engine.Journal(checked, None if resume is None else Path(resume))
    workers = executor or ThreadPoolExecutor(os.cpu_count())
    waiting: set[Future[list[str]]] = set()
    try:
        text, missing = checked.json(), journal.missing()
        size = 1 + len(missing) // MOST_TASKS
        for first in range(0, len(missing), size):
            waiting.add(workers.submit(run_trials, text, missing[first : first + size], mnist))
        with progress_bar(len(missing), "trials") as bar:
            while waiting:
                done, waiting = wait(waiting, PATIENCE, FIRST_COMPLETED)
                # Whatever has ended well is saved before a failure is raised.
                for future in sorted(done, key=lambda own: own.cancelled() or own.exception() is not None):
                    for trial in future.result():
                        journal.add(trial)
                        bar.update()
        return StudyResults(*journal.results())
    finally:
        journal.close()
        for future in waiting:
            future.cancel()
        if executor is None:
            workers.shutdown(wait=False)
