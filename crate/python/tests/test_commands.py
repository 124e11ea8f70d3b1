"""Each function gives the command line's numbers."""

import io
import pickle
import re

import frodo_playground as frodo
import numpy as np
import pandas as pd
import pytest

RING = {
    "version": 1,
    "problem": {"kind": "preset", "name": "crossed-valleys", "agents": 5, "condition": 4},
    "network": {"kind": "ring"},
    "methods": [{"kind": "diging"}, {"kind": "rule", "title": "Mine", "text": "round:\n x = mix(x - grad(x) / 4)"}],
    "stop": {"rounds": 300},
}


def test_a_run_from_a_dict_a_file_or_a_link(cli, root):
    assert frodo.run(RING) == cli("run", "-", "--json", given=RING)
    assert frodo.run(RING, tune=8) == cli("run", "-", "--json", "--tune", "8", given=RING)
    path = root / "tests/formats/scenario-v1-faults.json"
    assert frodo.run(path) == frodo.run(str(path)) == cli("run", path, "--json")
    link = frodo.link(RING, site="https://example.org/")
    assert link == cli("link", "-", "--site", "https://example.org/", given=RING, parse=str.strip)
    assert frodo.run(link)["runs"][0]["states"] == frodo.run(RING)["runs"][0]["states"]


def test_a_ranking_and_certificates(cli):
    assert frodo.rank(RING, tune=2, score="bits") == cli(
        "rank", "-", "--json", "--tune", "2", "--score", "bits", given=RING
    )
    proved = frodo.certify(
        {**RING, "methods": [{"kind": "diging", "alpha": 0.01}, {"kind": "adam"}]}, condition=10, sigma=0.3
    )
    # The slowest mode of gradient descent, 1 − αm, which DIGing attains with so short a step.
    assert proved.table()["rate"].tolist() == pytest.approx([0.99, np.nan], abs=1e-3, nan_ok=True)
    assert frodo.certify(RING, best_step=True) == cli("certify", "-", "--json", "--best-step", given=RING)


def test_results_give_arrays_and_data_frames(cli):
    report = frodo.run(RING)
    assert (report.optimum.shape, report.states[1].shape) == ((2,), (5, 2))
    assert report.table().loc["Mine", "error"] == np.abs(report.states[1] - report.optimum).max()
    printed = pd.read_csv(io.StringIO(cli("run", "-", "--csv", given=RING, parse=str)))
    pd.testing.assert_frame_equal(report.curves(), printed, check_dtype=False)
    assert pickle.loads(pickle.dumps(report)) == report


def test_bad_input_raises_the_usual_message(cli):
    bad = {**RING, "methods": [{"kind": "diging", "alpha": -1}]}
    with pytest.raises(frodo.FrodoError) as refusal:
        frodo.run(bad)
    assert cli("run", "-", given=bad) == f"frodo: -: {refusal.value}\n"


@pytest.mark.parametrize(
    ("act", "message"),
    [
        (lambda: frodo.run({**RING, "stop": {"tolerance": np.nan}}), "stop, tolerance: expected a finite number"),
        (lambda: frodo.run({**RING, "seed": object()}), "seed: expected a dict, a list"),
        (lambda: frodo.run(7), "expected a dict, a path or a link"),
        (lambda: frodo.run(RING, tune=-1), "tune: expected a whole number"),
        (lambda: frodo.rank(RING, score="speed"), "score: expected rounds"),
        (lambda: frodo.certify(RING, sigma=2), "sigma"),
        (lambda: frodo.run({"problem": {"kind": "preset", "name": "mnist"}}), "needs the folder"),
    ],
)
def test_bad_python_values_are_named(act, message):
    with pytest.raises(frodo.FrodoError, match=message):
        act()


def test_the_manuals_examples_run(root, monkeypatch, tmp_path):
    examples = re.findall(r"```python\n(.*?)```", (root / "docs/python.md").read_text(encoding="utf-8"), re.DOTALL)
    assert len(examples) >= 3
    monkeypatch.chdir(tmp_path)
    names = {}
    for example in examples:
        exec(example, names)
    assert names["report"].optimum == pytest.approx([2, 2], abs=1e-6)
    assert len(names["results"].table()) == 40
