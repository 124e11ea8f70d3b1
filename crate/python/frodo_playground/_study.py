"""Reads a study, spreads its trials over workers, and gathers their results."""

import os
from collections.abc import Mapping
from concurrent.futures import FIRST_COMPLETED, Executor, wait
from pathlib import Path

import pandas as pd

from . import _engine
from ._engine import FrodoError
from ._frames import flat_names
from ._functions import holds_functions
from ._inputs import Source, fields_in, plain_scenario
from ._progress import progress_bar, warn
from ._results import StudyResults
from ._values import FilePath, json_of
from ._workers import DaskClient, DaskWorkers, Task, Workers, workers_of

# Each task has a cost of its own, so many short trials go in batches.
MOST_TASKS = 500
# In seconds. On Windows, Ctrl+C does not end a wait that has no limit.
PATIENCE = 0.1


def study_of(source: Source, notes: list[str]) -> _engine.Study:
    """The checked study. `notes` is told how its files, tables and graph were read."""
    built_in = _engine.built_in_study(source) if isinstance(source, str) else None
    fields = fields_in(built_in or source, "study", notes)
    scenario, table = fields.get("scenario"), fields.get("table")
    if isinstance(scenario, Mapping | os.PathLike):
        scenario = fields_in(scenario, "scenario", notes)
        if holds_functions(scenario):
            raise FrodoError("scenario, problem: a study cannot hold Python functions; call run for each case")
        fields["scenario"] = plain_scenario(scenario, notes)
    if isinstance(table, pd.DataFrame):
        # The levels of a header are the parts of a path, such as ("faults", "noise").
        content = table.to_csv(index=False, header=flat_names(table.columns, ".")).encode()
    elif isinstance(table, os.PathLike):
        content = Path(table).read_bytes()
    else:
        return _engine.Study(json_of(fields, "study"))
    without_table = _engine.Study(json_of({**fields, "table": None}, "study"))
    checked, own = without_table.with_table(content, isinstance(table, pd.DataFrame))
    notes.extend(own)
    return checked


def has_ended_well(task: Task) -> bool:
    return task.done() and not task.cancelled() and task.exception() is None


def run_missing_trials(journal: _engine.Journal, workers: Workers | DaskWorkers) -> None:
    missing, waiting = journal.missing(), set[Task]()
    size = 1 + len(missing) // MOST_TASKS
    try:
        for first in range(0, len(missing), size):
            waiting.add(workers.submit(missing[first : first + size]))
        with progress_bar(len(missing), "trials") as bar:
            while waiting:
                for task in wait(waiting, PATIENCE, FIRST_COMPLETED).done:
                    waiting.remove(task)
                    for trial in task.result():
                        journal.add(trial)
                        bar.update()
    finally:
        workers.stop(waiting)
        # Whatever has ended is saved before a failure or Ctrl+C is raised.
        for task in filter(has_ended_well, waiting):
            for trial in task.result():
                journal.add(trial)


def study(
    study: Source,
    executor: Executor | DaskClient | None = None,
    *,
    resume: FilePath | None = None,
    mnist: FilePath | None = None,
) -> StudyResults:
    """Runs a study: a dict, a file, or the name of a built-in one.

    Its trials go to the `executor`, which can also be a Dask client, or else to a thread for each core. The results
    are the same on any. With `resume`, each trial is saved in that file as it ends, and those that it has already are
    left out.
    """
    notes = list[str]()
    checked = study_of(study, notes)
    journal = _engine.Journal(checked, None if resume is None else Path(resume))
    try:
        run_missing_trials(journal, workers_of(executor, checked.json(), mnist))
        return StudyResults(*journal.results(), notes)
    finally:
        if failure := journal.close():
            warn(failure)
