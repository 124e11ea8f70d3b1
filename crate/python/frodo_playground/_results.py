"""Results: dicts with the command line's JSON, which also give arrays and data frames."""

import io
import json
from collections.abc import Sequence

import numpy as np
import pandas as pd

from . import _notebook
from ._progress import with_progress
from ._scenario import PickledScenario, Scenario
from ._values import Array


class Result(dict[str, object]):
    #: How the scenario's files, table and graph were read. An earlier release's pickle has only this default.
    reading_notes: Sequence[str] = ()

    def __init__(self, text: str, reading_notes: list[str]) -> None:
        super().__init__(json.loads(text))
        self.reading_notes = reading_notes

    def _rows(self, name: str) -> list[dict[str, object]]:
        rows = self.get(name)
        return rows if isinstance(rows, list) else []

    def _by_method(self, *left_out: str) -> pd.DataFrame:
        runs = self._rows("runs")
        frame = pd.DataFrame(runs, index=pd.Index([run.get("title", run["kind"]) for run in runs], name="method"))
        return frame.drop(columns=["title", *left_out], errors="ignore")


class Report(Result):
    """What `frodo run --json` prints. A notebook shows its verdicts, and its chart or the live playground."""

    def __init__(self, text: str, scenario: Scenario, reading_notes: list[str]) -> None:
        super().__init__(text, reading_notes)
        self._scenario: Scenario | PickledScenario = scenario

    @property
    def optimum(self) -> Array | None:
        """A minimum of the sum, if one is known."""
        return None if self["optimum"] is None else np.array(self["optimum"], dtype=np.float64)

    @property
    def states(self) -> list[Array]:
        """For each run, the agents' last estimates, as agents × coordinates. What is not finite is NaN."""
        return [np.array(run["states"], dtype=np.float64) for run in self._rows("runs")]

    def table(self) -> pd.DataFrame:
        """A row for each run."""
        return self._by_method("agents", "states")

    def curves(self) -> pd.DataFrame:
        """Each method's figures by round. This runs the scenario again."""
        columns, methods = json.loads(with_progress(self._scenario.runnable().curves))
        frames = [pd.DataFrame(rows, columns=columns, dtype=np.float64).assign(method=name) for name, rows in methods]
        return pd.concat(frames, ignore_index=True)[["method", *columns]].astype({columns[0]: int})

    def _repr_html_(self) -> str:
        scenario = self._scenario.runnable()
        return _notebook.playground(scenario) or with_progress(scenario.svg)


class Certificates(Result):
    """What `frodo certify --json` prints."""

    def table(self) -> pd.DataFrame:
        """A row for each method. Its rate is missing where nothing is proved."""
        return self._by_method("proof")


class StudyResults(Result):
    """What `frodo study --json` prints."""

    def __init__(self, text: str, csv: str, reading_notes: list[str]) -> None:
        super().__init__(text, reading_notes)
        self._csv = csv

    def table(self) -> pd.DataFrame:
        """A row for each run, as `frodo study --csv` prints them."""
        # Python's own reading of a number keeps its last bit, which some versions of pandas do not.
        exact = dict.fromkeys(["error", "objective", "accuracy"], lambda text: float(text or "nan"))
        frame = pd.read_csv(io.StringIO(self._csv), converters=exact, keep_default_na=False, na_values=[""])
        # The apostrophe that keeps text from being a formula is for spreadsheets alone.
        return frame.replace(r"^'(\s*[=+@-])", r"\1", regex=True)

    def summary(self) -> pd.DataFrame:
        """A row for each method in each condition, with the statistics of its scores."""
        return pd.json_normalize(self._rows("groups"))

    def _repr_html_(self) -> str:
        return self.summary().to_html(index=False)


class Link(str):
    """A link, which is text."""

    #: How the scenario's files, table and graph were read.
    reading_notes: list[str]
