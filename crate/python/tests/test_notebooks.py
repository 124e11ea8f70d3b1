"""What a notebook keeps of a result. tests/browser/notebook.spec.js looks at the same in a browser."""

import base64
import gzip
import json
import re
import subprocess
import sys

import frodo_playground as frodo
import nbformat
import networkx as nx
import pytest
from frodo_playground import _notebook

PRESET = {"problem": {"kind": "preset", "name": "ill-conditioned"}}
# Everything private is a word that begins with "Secret", or the number 7.654321.
TABLE = "dose,town,outcome\n" + "7.654321,SecretA,SecretIll\n2,SecretB,SecretWell\n3,SecretA,SecretWell\n" * 3
DATA = {"problem": {"kind": "data", "table": TABLE, "label": "outcome", "agents": 3}, "stop": {"rounds": 30}}


def charts_in(html):
    return [base64.b64decode(text).decode() for text in re.findall(r'src="data:image/svg\+xml;base64,(.*?)"', html)]


def assert_private(text):
    # A link would hold the data in compressed form.
    assert not re.search(r"Secret|7\.654321|#v\d=", " ".join([text, *charts_in(text)]))


@pytest.fixture
def page(monkeypatch, tmp_path):
    """A small page in place of the playground, which need not have been built."""
    monkeypatch.setattr(_notebook, "PAGE", tmp_path / "page.html.gz")
    _notebook.PAGE.write_bytes(gzip.compress(b"<p>The page</p>"))


def test_a_real_notebook_keeps_the_verdicts_and_the_chart_but_no_data(tmp_path):
    (tmp_path / "table.csv").write_text(TABLE)
    cells = [
        """
import frodo_playground as frodo, networkx as nx, pandas as pd
problem = {"kind": "data", "table": pd.read_csv("table.csv"), "label": "outcome"}
network = nx.path_graph("secret".title() + name for name in "XYZ")
scenario = {"problem": problem, "network": network, "methods": [{"kind": "nids"}]}
report = frodo.run(scenario)
report""",
        "results = frodo.study({'scenario': scenario, 'samples': 2}); results",
        "proved = frodo.certify(scenario); proved",
        "frodo.rank({**scenario, 'stop': {'rounds': 9}}, tune=0)",
        "[report, {'study': results}, (proved,)]",
        "print(report, results, proved)",
    ]
    nbformat.write(nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells))), tmp_path / "a.ipynb")
    for words in ["--to", "notebook", "--execute", "--inplace"], ["--to", "html"]:
        subprocess.run([sys.executable, "-m", "nbconvert", *words, "a.ipynb"], cwd=tmp_path, check=True)

    outputs = [cell.outputs for cell in nbformat.read(tmp_path / "a.ipynb", 4).cells]
    assert [len(own) for own in outputs] == [1] * len(cells)
    report, study, proved = (own[0].data for own in outputs[:3])
    for kind in "text/plain", "text/html":
        assert re.search(r"converged in \d+ rounds", report[kind])
        assert ".reading_notes" in report[kind]
        assert "NIDS" in study[kind]
        assert "nids" in proved[kind]
    assert "NIDS" in charts_in(report["text/html"])[0]
    assert_private(json.dumps(outputs).replace('\\"', '"'))
    exported = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert_private(exported)
    assert charts_in(report["text/html"])[0] in charts_in(exported)


@pytest.mark.usefixtures("page")
def test_no_kind_of_data_is_shown_unless_the_playground_is_asked_for(root):
    case = (root / "tests/triangle.m").read_text(encoding="utf-8")
    scenarios = [
        DATA,
        {"problem": {"kind": "quadratics", "agents": [{"a": [[7.654321]], "b": [1]}]}},
        {"problem": {"kind": "power-grid", "case": case}, "stop": {"rounds": 1}},
        {**PRESET, "network": nx.path_graph(["SecretA", "SecretB"])},
        {**PRESET, "network": {"kind": "edges", "edges": [[1, 2]]}},
    ]
    for scenario in scenarios:
        report = frodo.run(scenario)
        assert_private(f"{report} {report!r} {report._repr_html_()} {report.playground()!r}")
        assert len(charts_in(report._repr_html_())) == 1
        assert frodo.link(scenario) in report.playground()._repr_html_()


def test_a_study_shows_neither_its_samples_nor_the_tables_that_it_sweeps():
    sweep = {"kind": "values", "set": "problem.table", "values": [TABLE, TABLE.replace("2,", "4,")]}
    samples = {"columns": ["alpha"], "rows": [[7.654321]]}
    results = frodo.study({"scenario": DATA, "sweeps": [sweep], "table": samples})
    for text in repr(results), results._repr_html_():
        assert_private(text)
        assert "value 2" in text


@pytest.mark.usefixtures("page")
def test_a_scenario_without_data_is_live_and_keeps_its_verdicts_and_chart_outside_the_script():
    assert "<script>" in frodo.run({**PRESET, "network": {"kind": "ring"}})._repr_html_()
    still, script = frodo.run(PRESET)._repr_html_().split("<script>")
    assert "#v1=" in script
    assert "converged in 175 rounds, but overshoots, and converges for good in 260 rounds" in still
    assert len(charts_in(still)) == 1


def test_without_the_page_a_notebook_gets_the_chart_with_titles_as_text(monkeypatch, tmp_path):
    monkeypatch.setattr(_notebook, "PAGE", tmp_path / "absent")
    rule = {"kind": "rule", "title": "<b>x</b>", "text": "round:\n x = mix(x - grad(x) / 4)"}
    report = frodo.run({**PRESET, "methods": [rule]})
    html = report._repr_html_()
    assert not re.search("<b>|<script", html)
    assert "&lt;b&gt;x" in html
    assert "&lt;b&gt;x" in charts_in(html)[0]
    with pytest.raises(frodo.FrodoError, match="built without the page"):
        report.playground()


def test_functions_get_the_chart_and_no_playground():
    problem = {"kind": "functions", "agents": [lambda x: (x**2, 2 * x)], "dimension": 1, "convex": True}
    report = frodo.run({"problem": problem})
    assert charts_in(report._repr_html_())[0].startswith("<svg")
    with pytest.raises(frodo.FrodoError, match="cannot run Python functions"):
        report.playground()
