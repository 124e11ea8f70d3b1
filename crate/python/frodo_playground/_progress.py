"""What the user is told while work goes on: its progress, and warnings."""

import inspect
import warnings
from collections.abc import Callable
from typing import NoReturn, TypeVar

with warnings.catch_warnings():
    # In a notebook without widgets, this would end up in the output of the cell that imports the package.
    warnings.filterwarnings("ignore", "IProgress not found")
    from tqdm.auto import tqdm

Answer = TypeVar("Answer")
#: The engine calls it several times a second with how much is done, of how much, and in what unit.
Watcher = Callable[[int, int, str], None]


def progress_bar(total: int | None = None, unit: str = "") -> "tqdm[NoReturn]":
    """It appears after a second, in a terminal or a notebook, and goes at the end."""
    return tqdm(total=total, unit=f" {unit}", delay=1, leave=False, disable=None)


def with_progress(work: Callable[[Watcher], Answer]) -> Answer:
    """Does some of the engine's work under a progress bar."""
    with progress_bar() as bar:

        def show(done: int, total: int, unit: str) -> None:
            bar.total, bar.unit = total, f" {unit}"
            bar.update(done - bar.n)

        return work(show)


def warn(message: str) -> None:
    """A warning at the line of the user's program that called this package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
