"""Run, race and certify methods of distributed optimization, with the FrODO playground's own engine.

A scenario is a dict, the path of a JSON file, or a link. `docs/python.md` in the project describes the rest.
"""

from typing import Literal

from ._engine import FrodoError
from ._inputs import FilePath, Source, fields_in, holds_functions, scenario_of
from ._progress import with_progress
from ._results import Certificates, Report, StudyResults
from ._study import study

__all__ = ["Certificates", "FrodoError", "Report", "StudyResults", "certify", "link", "rank", "run", "study"]


def run(scenario: Source, *, tune: int = 0, mnist: FilePath | None = None) -> Report:
    """Runs every method to its end, after giving each `tune` runs to tune its parameters in.

    `mnist` is the folder with the images, for the problem of that name.
    """
    given, notes = scenario_of(scenario, mnist)
    ready = with_progress(lambda progress: given.tuned(tune, progress)) if tune else given
    return Report(with_progress(ready.run), ready, notes)


def rank(
    scenario: Source,
    *,
    tune: int = 200,
    score: Literal["rounds", "bits", "gradients"] = "rounds",
    mnist: FilePath | None = None,
) -> Report:
    """Tunes every method that suits the scenario, and gives their runs in order of merit."""
    given, notes = scenario_of(scenario, mnist)
    report, contenders = with_progress(lambda progress: given.rank(score, tune, progress))
    return Report(report, contenders, notes)


def certify(
    scenario: Source, *, condition: float | None = None, sigma: float | None = None, best_step: bool = False
) -> Certificates:
    """Proves each method's worst-case rate, for the scenario's curvatures and graph unless others are given."""
    given, _ = scenario_of(scenario, needs_images=False)
    return Certificates(given.certify(condition, sigma, best_step))


def link(scenario: Source, *, site: str = "") -> str:
    """The link that opens the scenario in the playground at the address `site`."""
    fields = fields_in(scenario, "scenario", [])
    if holds_functions(fields):
        raise FrodoError("problem: a link cannot hold Python functions; write them as formulas")
    return f"{site}#{scenario_of(fields, needs_images=False)[0].link()}"
