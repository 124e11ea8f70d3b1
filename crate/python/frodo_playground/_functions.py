"""A problem whose objectives are Python functions."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from . import _engine
from ._engine import FrodoError
from ._values import Array, array_of, json_of

Objective = Callable[[Array], object]


def holds_functions(scenario: Mapping[str, object]) -> bool:
    problem = scenario.get("problem")
    return isinstance(problem, Mapping) and problem.get("kind") == "functions"


def for_engine(function: Objective, agent: int) -> Callable[[list[float]], tuple[float, list[float]]]:
    def call(x: list[float]) -> tuple[float, list[float]]:
        both = function(np.array(x))
        if not isinstance(both, tuple | list) or len(both) != 2:
            raise FrodoError(f"agent {agent}: expected a value and a gradient, but found {type(both).__name__}")
        value, gradient = (array_of(own, f"agent {agent}") for own in both)
        if value.size != 1:
            raise FrodoError(f"agent {agent}: expected one number as the value, but found {value.size}")
        return value.item(), gradient.ravel().tolist()

    return call


@dataclass(frozen=True)
class Functions:
    """A checked problem of the kind `functions`."""

    agents: list[Objective]
    dimension: int
    is_convex: bool

    @staticmethod
    def of(problem: Mapping[str, object]) -> "Functions":
        if unknown := set(problem) - {"kind", "agents", "dimension", "convex"}:
            raise FrodoError(
                f'problem: unknown field "{min(unknown)}"; the fields here are kind, agents, dimension, convex'
            )
        agents, dimension = problem.get("agents"), problem.get("dimension")
        if not isinstance(agents, Sequence) or not all(map(callable, agents)):
            raise FrodoError("problem, agents: expected a list of functions")
        if not isinstance(dimension, int | np.integer) or not 0 <= dimension < 2**31:
            raise FrodoError(f"problem, dimension: expected the number of coordinates, but found {dimension}")
        return Functions(list(agents), int(dimension), bool(problem.get("convex")))

    def within(self, scenario: Mapping[str, object]) -> _engine.Scenario:
        """The scenario with these functions in place of its problem."""
        functions = [for_engine(function, agent) for agent, function in enumerate(self.agents, 1)]
        rest = json_of({**scenario, "problem": None}, "scenario")
        return _engine.Scenario.of_functions(rest, functions, self.dimension, self.is_convex)
