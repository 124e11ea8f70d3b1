"""Run, race and certify methods of distributed optimization, with the FrODO playground's own engine.

A scenario is a dict, the path of a JSON file, or a link. `docs/python.md` in the project describes the rest.
"""

from typing import Literal

from ._engine import FrodoError
from ._inputs import Source, scenario_of
from ._progress import with_progress
from ._results import Certificates, Link, Report, StudyResults
from ._study import study
from ._values import FilePath

__all__ = ["Certificates", "FrodoError", "Report", "StudyResults", "certify", "link", "rank", "run", "study"]


def run(scenario: Source, *, tune: int = 0, mnist: FilePath | None = None) -> Report:
    """Runs every method to its end, after giving each `tune` runs to tune its parameters in.

    `mnist` is the folder with the images, for the problem of that name.
    """
    given, notes = scenario_of(scenario, mnist)
    ready = given.runnable()
    if tune:
        ready = with_progress(lambda watcher: given.checked.tuned(tune, watcher))
    return Report(with_progress(ready.run), given.changed_to(ready), notes)


def rank(
    scenario: Source,
    *,
    tune: int = 200,
    score: Literal["rounds", "bits", "gradients"] = "rounds",
    mnist: FilePath | None = None,
) -> Report:
    """Tunes every method that suits the scenario, and gives their runs in order of merit."""
    given, notes = scenario_of(scenario, mnist)
    report, contenders = with_progress(lambda watcher: given.runnable().rank(score, tune, watcher))
    return Report(report, given.changed_to(contenders), notes)


def certify(
    scenario: Source, *, condition: float | None = None, sigma: float | None = None, best_step: bool = False
) -> Certificates:
    """Proves each method's worst-case rate, for the scenario's curvatures and graph unless others are given."""
    given, notes = scenario_of(scenario)
    return Certificates(given.checked.certify(condition, sigma, best_step), notes)


def link(scenario: Source, *, site: str = "") -> Link:
    """The link that opens the scenario in the playground at the address `site`."""
    given, notes = scenario_of(scenario)
    if given.functions:
        raise FrodoError("problem: a link cannot hold Python functions; write them as formulas")
    text = Link(f"{site}#{given.checked.link()}")
    text.reading_notes = notes
    return text
