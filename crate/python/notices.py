"""The notices of what the native module includes. The page's come from build/notices.js, which needs Node.js."""

import itertools
import json
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import TypedDict

LICENCE_FILES = ("licen", "copying", "notice", "copyright", "unlicense")
STANDARD_TEXTS = "The standard texts are those of LICENSE-MIT and LICENSE-APACHE."


class Package(TypedDict):
    """What is used of a package in `cargo metadata`."""

    name: str
    version: str
    license: str | None
    repository: str | None
    authors: list[str]
    manifest_path: str


def cargo(root: Path, *words: str) -> str:
    return subprocess.run(["cargo", *words], cwd=root, stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout


def linked_crates(root: Path) -> list[Package]:
    """Other people's crates that are linked into the module on this platform, and so no macros or build scripts."""
    tree = cargo(root, "tree", "--package=frodo-python", "--edges=normal,no-proc-macro", "--prefix=none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    metadata = json.loads(cargo(root, "metadata", "--format-version=1", "--filter-platform=host-tuple"))
    return [one for one in metadata["packages"] if one["source"] and (one["name"], f"v{one['version']}") in linked]


def entries(root: Path) -> Iterator[tuple[str, str]]:
    """A heading and a text for each thing that is included."""
    yield (
        "Rust's standard library (MIT OR Apache-2.0)\nSource: https://github.com/rust-lang/rust",
        f"Copyright the Rust Project Contributors. {STANDARD_TEXTS}",
    )
    for grid in sorted(root.glob("crate/core/data/power-grid-*.m")):
        credit = itertools.takewhile(lambda line: line.startswith("%"), grid.read_text(encoding="utf-8").splitlines())
        yield f"The data of {grid.stem} (CC BY 4.0)", "\n".join(line.lstrip("% ") for line in credit)
    for crate in linked_crates(root):
        if not crate["license"]:
            raise RuntimeError(f"{crate['name']} {crate['version']} names no licence")
        paths = sorted(Path(crate["manifest_path"]).parent.iterdir())
        files = [path for path in paths if path.is_file() and path.name.lower().startswith(LICENCE_FILES)]
        heading = f"{crate['name']} {crate['version']} ({crate['license']})\nSource: {crate['repository']}"
        for file in files:
            yield heading, file.read_text(encoding="utf-8", errors="replace").strip()
        if not files:
            authors = ", ".join(crate["authors"]) or f"the contributors to {crate['name']}"
            yield heading, f"It comes with no licence file. Its authors: {authors}. {STANDARD_TEXTS}"


def of_native_module(root: Path) -> str:
    """`root` is the folder of the Cargo workspace. Crates with one text share it."""
    headings: dict[str, list[str]] = {}
    for heading, text in entries(root):
        headings.setdefault(text, []).append(heading)
    sections = ("\n".join(["=" * 80, *own, "", text, ""]) for text, own in headings.items())
    return "\n".join(["The native module of frodo-playground includes the following.\n", *sections])
