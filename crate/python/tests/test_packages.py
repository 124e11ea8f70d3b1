"""The source distribution, and the wheel that is built from it outside the checkout."""

import email
import os
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1]
ROOT = PACKAGE.parents[1]

# The dependencies are those that the checkout has built. Our own crates are compiled again, as quickly as can be.
QUICK = " ".join(
    f"--config profile.dev.package.{name}.{setting}"
    for name in ("frodo-core", "frodo-plot", "frodo-python")
    for setting in ("opt-level=0", "debug=false", "incremental=false")
)


def python(*words, cwd, **variables):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(
        [sys.executable, *words], cwd=cwd, env={**os.environ, "PATH": path, **variables}, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("packages")
    python("-c", "import backend, sys; backend.build_sdist(sys.argv[1])", folder, cwd=PACKAGE, FRODO_PAGE="keep")
    with tarfile.open(next(folder.glob("*.tar.gz"))) as archive:
        archive.extractall(folder / "source", filter="data")
    # An archive's files have one fixed date, by which Cargo would take an earlier test's build for up to date.
    for path in (folder / "source").rglob("*"):
        os.utime(path)
    options = ["--no-deps", "--no-build-isolation", "--config-settings", f"build-args=--profile dev {QUICK}"]
    target = str(ROOT / os.environ.get("CARGO_TARGET_DIR", "target"))
    python("-m", "pip", "wheel", *options, *(folder / "source").iterdir(), cwd=folder, CARGO_TARGET_DIR=target)
    return next(folder.glob("*.whl"))


def test_the_source_distribution_installs_and_runs(wheel, tmp_path):
    python("-m", "pip", "install", "--no-deps", "--target", tmp_path / "site", wheel, cwd=tmp_path)
    program = """
import frodo_playground as frodo
report = frodo.run({"problem": {"kind": "formulas", "agents": ["(x-1)^2", "(x-3)^2"]}})
print(frodo._engine.__file__, round(report.optimum[0], 9), "<script>" in report._repr_html_(), sep="\\n")
"""
    module, optimum, is_live = python("-c", program, cwd=tmp_path, PYTHONPATH=str(tmp_path / "site")).splitlines()
    assert Path(module).is_relative_to(tmp_path)
    assert float(optimum) == 2
    assert is_live == str((PACKAGE / "frodo_playground/page.html.gz").exists())


def test_the_wheel_holds_its_licences_and_those_of_what_it_includes(wheel):
    with zipfile.ZipFile(wheel) as archive:
        top = zipfile.Path(archive)
        information = next(path for path in top.iterdir() if path.name.endswith(".dist-info"))
        listed = email.message_from_bytes((information / "METADATA").read_bytes()).get_all("License-File")
        texts = {name: (information / "licenses" / name).read_text(encoding="utf-8") for name in listed}
        has_page = (top / "frodo_playground/page.html.gz").exists()
    for name in "LICENSE-MIT", "LICENSE-APACHE":
        assert texts[name] == (ROOT / name).read_text(encoding="utf-8")
    for included in "\npyo3 ", "\nnalgebra ", "\nencoding_rs ", "WHATWG", "Richard D. Christie", "standard library":
        assert included in texts["THIRD-PARTY-NOTICES.txt"]
    assert "\nproptest " not in texts["THIRD-PARTY-NOTICES.txt"]
    assert ("\npreact " in texts.get("PAGE-NOTICES.txt", "")) == has_page
