"""Scenarios that hold Python's own objects: tables, graphs and functions."""

import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

import numpy as np

from . import _engine
from ._engine import FrodoError
from ._graphs import with_graph
from ._mnist import load_mnist
from ._tables import with_table
from ._values import Array, FilePath, array_of, fields_of, json_of

__all__ = ["FilePath", "Source", "fields_in", "load_mnist", "plain_scenario", "scenario_of"]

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


def plain_scenario(source: Source, notes: list[str]) -> dict[str, object]:
    """The scenario as a file would hold it. `notes` is told how its table and its graph were read."""
    fields = fields_in(source, "scenario", notes)
    problem = fields.get("problem")
    if isinstance(problem, Mapping) and problem.get("kind") == "data":
        fields["problem"] = with_table(dict(problem), notes)
    return with_graph(fields, notes)


def for_engine(function: Callable[[Array], object], agent: int) -> Callable[[list[float]], tuple[float, list[float]]]:
    def call(x: list[float]) -> tuple[float, list[float]]:
        both = function(np.array(x))
        if not isinstance(both, tuple | list) or len(both) != 2:
            raise FrodoError(f"agent {agent}: expected a value and a gradient, but found {type(both).__name__}")
        value, gradient = (array_of(own, f"agent {agent}") for own in both)
        if value.size != 1:
            raise FrodoError(f"agent {agent}: expected one number as the value, but found {value.size}")
        return value.item(), gradient.ravel().tolist()

    return call


def of_functions(fields: dict[str, object], problem: Mapping[str, object], notes: list[str]) -> _engine.Scenario:
    if unknown := set(problem) - {"kind", "agents", "dimension", "convex"}:
        raise FrodoError(
            f'problem: unknown field "{min(unknown)}"; the fields here are kind, agents, dimension, convex'
        )
    agents, dimension = problem.get("agents"), problem.get("dimension")
    if not isinstance(agents, Sequence) or not all(map(callable, agents)):
        raise FrodoError("problem, agents: expected a list of functions")
    if not isinstance(dimension, int | np.integer) or not 0 <= dimension < 2**31:
        raise FrodoError(f"problem, dimension: expected the number of coordinates, but found {dimension}")
    # The reader of graphs counts the problem's agents.
    rest = plain_scenario({**fields, "problem": {"agents": [0] * len(agents)}}, notes)
    functions = [for_engine(function, agent) for agent, function in enumerate(agents, 1)]
    text = json_of({**rest, "problem": None}, "scenario")
    return _engine.Scenario.of_functions(text, functions, int(dimension), bool(problem.get("convex")))


def holds_functions(scenario: Mapping[str, object]) -> bool:
    problem = scenario.get("problem")
    return isinstance(problem, Mapping) and problem.get("kind") == "functions"


def scenario_of(
    source: Source, mnist: FilePath | None = None, *, needs_images: bool = True
) -> tuple[_engine.Scenario, list[str]]:
    """The checked scenario, and how its table and its graph were read."""
    notes = list[str]()
    fields = fields_in(source, "scenario", notes)
    problem = fields.get("problem")
    if isinstance(problem, Mapping) and problem.get("kind") == "functions":
        return of_functions(fields, problem, notes), notes
    scenario = _engine.Scenario(json_of(plain_scenario(fields, notes), "scenario"))
    if needs_images and scenario.needs_images():
        load_mnist(mnist)
    return scenario, notes
