"""HTML for a notebook's output. It asks no host for anything, and needs scripts only for the live playground."""

import base64
import html
import uuid
from collections.abc import Iterable, Mapping
from pathlib import Path

import pandas as pd

from . import _engine
from ._engine import FrodoError
from ._values import fields_of

PAGE = Path(__file__).with_name("page.html.gz")

# A frame's document can have a fragment only if it has an address, so the page becomes a blob. One output can be
# shown several times, each with this script, so the script takes every place that is still waiting for its frame.
LIVE = """<div class="{name}">{still}</div>
<script>
document.querySelectorAll(".{name}").forEach(async (place) => {{
  place.className = "";
  const bytes = Uint8Array.from(atob("{page}"), (byte) => byte.charCodeAt(0));
  const text = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
  const frame = document.createElement("iframe");
  frame.title = "FrODO playground";
  frame.style.cssText = "width: 100%; height: 720px; border: 0";
  frame.src = URL.createObjectURL(new Blob([text], {{ type: "text/html" }})) + "#{fragment}";
  place.replaceChildren(frame);
}});
</script>"""


def holds_data(scenario_json: str) -> bool:
    """Whether it has a user's table, matrices, functions, power grid or graph. Formulas and settings are no data."""
    scenario = fields_of(scenario_json, "scenario")
    problem = scenario["problem"]
    assert isinstance(problem, Mapping)
    is_described = problem["kind"] in ("preset", "formula", "formulas", "power-grid") and not problem.get("case")
    return not is_described or lists_a_graph([scenario["network"], scenario["events"]])


def lists_a_graph(value: object) -> bool:
    if isinstance(value, Mapping):
        return any(map(value.get, ("edges", "names", "positions"))) or lists_a_graph(list(value.values()))
    return isinstance(value, list) and any(map(lists_a_graph, value))


def live(scenario: _engine.Scenario, still: str) -> str:
    """The playground on a scenario, which takes the place of the HTML `still` where scripts run.

    It raises `FrodoError` if the page was not built, or cannot hold the scenario.
    """
    if not PAGE.is_file():
        raise FrodoError("playground: this package was built without the page")
    if scenario.needs_images():
        raise FrodoError("playground: the page in a notebook has no MNIST images")
    page = base64.b64encode(PAGE.read_bytes()).decode()
    return LIVE.format(name=f"frodo-{uuid.uuid4().hex}", still=still, page=page, fragment=scenario.link())


def image(svg: str) -> str:
    """Jupyter takes `<svg>` out of an untrusted notebook, but leaves `<img>`."""
    address = f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"
    return f'<img alt="The chart of the race" style="max-width: 100%" src="{address}">'


def paragraph(text: str) -> str:
    return f"<p>{html.escape(text)}</p>"


def summary(table: pd.DataFrame, remarks: Iterable[str]) -> str:
    """A table, and a paragraph for each remark. The classes keep a notebook from typesetting text between dollars."""

    def row(tag: str, cells: Iterable[object]) -> str:
        return "".join(f'<{tag} style="text-align: left">{html.escape(str(cell))}</{tag}>' for cell in cells)

    body = "".join(f"<tr>{row('td', cells)}</tr>" for cells in table.itertuples(index=False))
    paragraphs = "".join(map(paragraph, remarks))
    return (
        '<div class="tex2jax_ignore mathjax_ignore">'
        f"<table><thead><tr>{row('th', table.columns)}</tr></thead><tbody>{body}</tbody></table>{paragraphs}</div>"
    )
