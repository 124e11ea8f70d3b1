"""Reads a scenario, which may hold Python's own objects: tables, graphs and functions."""

import os
from collections.abc import Mapping
from pathlib import Path

from . import _engine
from ._engine import FrodoError
from ._functions import Functions
from ._graphs import with_graph
from ._scenario import Scenario
from ._tables import with_table
from ._values import FilePath, fields_of, json_of

Source = Mapping[str, object] | FilePath


def fields_in(source: Source, place: str, notes: list[str]) -> dict[str, object]:
    """A copy of a dict, or what a file or a link holds. A dict need not state its version."""
    if isinstance(source, Mapping):
        return {"version": 1, **source}
    if not isinstance(source, str | os.PathLike):
        raise FrodoError(f"{place}: expected a dict, a path or a link, but found {type(source).__name__}")
    text = os.fspath(source)
    is_itself = text.lstrip().startswith(("#", "{", "http:", "https:", "file:"))
    json, own = _engine.read_json(text.encode() if is_itself else Path(text).read_bytes())
    notes.extend(own)
    return fields_of(json, place)


def plain_scenario(fields: dict[str, object], notes: list[str]) -> dict[str, object]:
    """The scenario as a file would hold it. `notes` is told how its table and its graph were read."""
    problem = fields.get("problem")
    if isinstance(problem, Mapping) and problem.get("kind") == "data":
        fields = {**fields, "problem": with_table(dict(problem), notes)}
    return with_graph(fields, notes)


def scenario_of(source: Source, mnist: FilePath | None = None) -> tuple[Scenario, list[str]]:
    """The checked scenario, and how it was read."""
    notes = list[str]()
    fields = fields_in(source, "scenario", notes)
    problem = fields.get("problem")
    if isinstance(problem, Mapping) and problem.get("kind") == "functions":
        functions = Functions.of(problem)
        # The reader of graphs counts the problem's agents.
        rest = with_graph({**fields, "problem": {"agents": [0] * len(functions.agents)}}, notes)
        return Scenario(functions.within(rest), functions), notes
    return Scenario(_engine.Scenario(json_of(plain_scenario(fields, notes), "scenario")), mnist=mnist), notes
