"""Builds the package with maturin, after adding the page, where that can be built, and the notices.

This file runs in the project's checkout, as crate/python/backend.py, and at the top of an unpacked source distribution.
"""

import gzip
import os
import shutil
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

import maturin
import notices
from maturin import build_editable

__all__ = ["build_editable", "build_sdist", "build_wheel"]

HERE = Path(__file__).resolve().parent
IS_CHECKOUT = not (HERE / "PKG-INFO").exists()
ROOT = HERE.parents[1] if IS_CHECKOUT else HERE
PACKED = HERE / "frodo_playground" / "page.html.gz"
PAGE_NOTICES = HERE / "PAGE-NOTICES.txt"


def can_build_page() -> bool:
    """Whether its tools are there already. Installing a Python package must not install those."""
    if not (shutil.which("npm") and shutil.which("rustc")):
        return False
    words = ["rustc", "--print", "target-libdir", "--target", "wasm32-unknown-unknown"]
    folder = subprocess.run(words, capture_output=True, text=True, check=False).stdout.strip()
    return bool(folder) and Path(folder).is_dir()


def pack_page() -> None:
    """Copies the built page into the package, with the notices of what the page includes."""
    PACKED.write_bytes(gzip.compress((ROOT / "dist" / "frodo-playground.html").read_bytes(), mtime=0))
    shutil.copyfile(ROOT / "dist" / "THIRD-PARTY-NOTICES.txt", PAGE_NOTICES)


def prepare() -> None:
    """A checkout builds the page anew, and a source distribution keeps the page that it came with.

    FRODO_PAGE=no leaves the page out, and FRODO_PAGE=keep takes the one that was packed before.
    """
    choice = os.environ.get("FRODO_PAGE") or ("build" if IS_CHECKOUT else "keep")
    if choice != "keep":
        PACKED.unlink(missing_ok=True)
        PAGE_NOTICES.unlink(missing_ok=True)
        is_wanted = choice != "no" and IS_CHECKOUT and can_build_page()
        if is_wanted and subprocess.run(["cargo", "xtask", "build"], cwd=ROOT, check=False).returncode == 0:
            pack_page()
    if not PACKED.exists():
        print("The page was not built, so a result in a notebook will show its chart.", file=sys.stderr)
    (HERE / "THIRD-PARTY-NOTICES.txt").write_text(notices.of_native_module(ROOT), encoding="utf-8")


def build_wheel(
    wheel_directory: str, config_settings: Mapping[str, object] | None = None, metadata_directory: str | None = None
) -> str:
    """The hook of PEP 517. There is none for the metadata alone, which list the notices that `prepare` writes."""
    prepare()
    return str(maturin.build_wheel(wheel_directory, config_settings, metadata_directory))


def build_sdist(sdist_directory: str, config_settings: Mapping[str, object] | None = None) -> str:
    """The hook of PEP 517."""
    prepare()
    return str(maturin.build_sdist(sdist_directory, config_settings))


if __name__ == "__main__":
    pack_page()
