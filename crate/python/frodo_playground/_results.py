"""Results: dicts with the command line's JSON, which also give arrays and data frames.

A notebook saves whatever a result displays. So as text and as HTML, a result shows a summary without the user's data.
"""

import contextlib
import io
import json
from collections.abc import Sequence

import numpy as np
import pandas as pd

from . import _notebook
from ._engine import FrodoError
from ._progress import with_progress
from ._scenario import PickledScenario, Scenario
from ._values import Array, fields_of

# A sweep's longer values, such as whole tables and graphs, are shown by number.
LONGEST_LABEL = 40


def cell(value: object) -> str:
    """A value as a summary shows it."""
    if isinstance(value, float):
        return "" if np.isnan(value) else f"{value:.6g}"
    return "" if value is None else str(value)


def pointer(notes: Sequence[object], subject: str, place: str) -> list[str]:
    """Says where some notes are, since they can quote the data."""
    count = "is 1 note" if len(notes) == 1 else f"are {len(notes)} notes"
    return [f"There {count} on {subject}, in {place}."] if notes else []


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

    def _overview(self) -> tuple[pd.DataFrame, list[str]]:
        """The table and the remarks that it displays."""
        raise NotImplementedError

    def _displayed(self) -> tuple[pd.DataFrame, list[str]]:
        table, remarks = self._overview()
        cells = pd.DataFrame([map(cell, row) for row in table.itertuples(index=False)], columns=table.columns)
        return cells, remarks + pointer(self.reading_notes, "how your input was read", ".reading_notes")

    def __repr__(self) -> str:
        table, remarks = self._displayed()
        return "\n".join([table.to_string(index=False), *remarks])

    def _repr_html_(self) -> str:
        return _notebook.summary(*self._displayed())


class Report(Result):
    """What `frodo run --json` prints. A notebook shows its verdicts, and its chart or the live playground."""

    def __init__(self, text: str, scenario: Scenario, reading_notes: list[str]) -> None:
        super().__init__(text, reading_notes)
        self._scenario: Scenario | PickledScenario = scenario
        self._chart: str | None = None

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

    def playground(self) -> "Playground":
        """The live playground on the scenario, for a notebook to show. The notebook then holds the scenario's data."""
        problem = fields_of(self._scenario.json(), "scenario")["problem"]
        if isinstance(problem, dict) and problem["kind"] == "custom":
            raise FrodoError("playground: the page cannot run Python functions; write them as formulas")
        live = _notebook.live(self._scenario.runnable(), self._chart_html())
        return Playground(super()._repr_html_() + live)

    def _overview(self) -> tuple[pd.DataFrame, list[str]]:
        table = self.table()
        remarks = [
            f"{method}: {remark}"
            for method, explanation, warnings in zip(table.index, table["explanation"], table["warnings"])
            for remark in (explanation, *warnings)
            if isinstance(remark, str)
        ]
        notes = list(map(str, self._rows("notes")))
        if _notebook.holds_data(self._scenario.json()):
            notes = pointer(notes, "the problem and the graph", '["notes"]')
        shown = table.filter(["headline", "error", "objective", "accuracy", "test_error"]).reset_index()
        return shown.rename(columns={"headline": "verdict"}), remarks + notes

    def _chart_html(self) -> str:
        """The first call runs the scenario again."""
        try:
            self._chart = self._chart or with_progress(self._scenario.runnable().svg)
        except FrodoError as error:
            return _notebook.paragraph(f"There is no chart. {error}")
        return _notebook.image(self._chart)

    def _repr_html_(self) -> str:
        if not _notebook.holds_data(self._scenario.json()):
            with contextlib.suppress(FrodoError):
                return self.playground()._repr_html_()
        return super()._repr_html_() + self._chart_html()


class Playground:
    """The live playground, as a notebook's output."""

    def __init__(self, html: str) -> None:
        self._html = html

    def __repr__(self) -> str:
        return "<The FrODO playground, which a notebook can show>"

    def _repr_html_(self) -> str:
        return self._html


class Certificates(Result):
    """What `frodo certify --json` prints."""

    def table(self) -> pd.DataFrame:
        """A row for each method. Its rate is missing where nothing is proved."""
        return self._by_method("proof")

    def _overview(self) -> tuple[pd.DataFrame, list[str]]:
        table = self.table()
        remarks = [f"{method}: {explanation}" for method, explanation in table["explanation"].items()]
        shown = table.filter(["rate", "covers_scenario", "rests_at_optimum", "sigma"]).reset_index()
        return shown, [*remarks, *map(str, self._rows("notes"))]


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

    def _overview(self) -> tuple[pd.DataFrame, list[str]]:
        summary, study = self.summary(), self["study"]
        assert isinstance(study, dict)
        shown = summary.filter(["method", "converged", "diverged", "unfinished", "spread.mean", "spread.deviation"])
        shown = shown.rename(columns={"spread.mean": f"mean {study['score']}", "spread.deviation": "deviation"})
        for place, sweep in enumerate(study["sweeps"]):
            labels = [condition[place] for condition in summary["condition"]]
            if "set" in sweep and any(len(label) > LONGEST_LABEL or "\n" in label for label in labels):
                labels = [f"value {number + 1}" for number in pd.factorize(pd.Series(labels))[0]]
            shown.insert(place, sweep.get("set", sweep.get("name")), labels, allow_duplicates=True)
        findings = self._rows("findings")
        return shown, [f"{one['claim']}: {one['ours']} (printed: {one['printed']})." for one in findings]


class Link(str):
    """A link, which is text."""

    #: How the scenario's files, table and graph were read.
    reading_notes: list[str]
