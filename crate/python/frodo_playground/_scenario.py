"""A checked scenario with all that running it again takes, even in another process."""

import os
import pickle

import cloudpickle

from . import _engine
from ._engine import FrodoError
from ._functions import Functions
from ._mnist import load_mnist
from ._values import FilePath, fields_of


class Scenario:
    """It never changes, so a copy is the scenario itself."""

    def __init__(self, checked: _engine.Scenario, functions: Functions | None = None, mnist: FilePath | None = None):
        self.checked, self.functions = checked, functions
        self.mnist = None if mnist is None else os.path.abspath(mnist)

    def changed_to(self, checked: _engine.Scenario) -> "Scenario":
        """Another scenario with the same problem."""
        return Scenario(checked, self.functions, self.mnist)

    def json(self) -> str:
        return self.checked.json()

    def runnable(self) -> _engine.Scenario:
        """The engine's scenario, once any images that it needs are loaded."""
        if self.checked.needs_images():
            load_mnist(self.mnist)
        return self.checked

    def __deepcopy__(self, memo: object) -> "Scenario":
        return self

    def __reduce__(self) -> tuple[type["PickledScenario"], tuple[object, ...]]:
        try:
            return PickledScenario, (self.json(), self.functions and cloudpickle.dumps(self.functions), self.mnist)
        except Exception as error:
            return PickledScenario, (self.json(), None, self.mnist, f"they cannot be pickled ({error})")


class PickledScenario:
    """A scenario out of a pickle. It is read only when it must run, so a report opens wherever its functions do not."""

    def __init__(self, json: str, functions: bytes | None, mnist: str | None, loss: str | None = None) -> None:
        self._json, self._functions, self._mnist = json, functions, mnist
        #: Why its functions were left out, if they were.
        self._loss = loss

    def json(self) -> str:
        return self._json

    def runnable(self) -> _engine.Scenario:
        if self._loss is None and self._functions is None:
            return Scenario(_engine.Scenario(self._json), mnist=self._mnist).runnable()
        loss = self._loss
        try:
            if self._functions is not None:
                functions: Functions = pickle.loads(self._functions)
                return functions.within(fields_of(self._json, "scenario"))
        except Exception as error:
            loss = f"they cannot be unpickled here ({error})"
        raise FrodoError(f"problem, agents: this copy of the report lacks its functions, since {loss}")
