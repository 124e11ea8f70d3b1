"""MNIST's images, which each process loads once."""

import functools
import os
from pathlib import Path

from . import _engine
from ._engine import FrodoError
from ._values import FilePath


def load_mnist(folder: FilePath | None) -> None:
    if folder is None:
        raise FrodoError("mnist: this problem needs the folder with MNIST's four files")
    load_once(os.path.abspath(folder))


@functools.lru_cache(maxsize=1)
def load_once(folder: str) -> None:
    def content(name: str) -> bytes:
        # Some mirrors have a dot before "idx".
        for own in (name, name.replace("-idx", ".idx"), f"{name}.gz"):
            if Path(folder, own).is_file():
                return Path(folder, own).read_bytes()
        raise FrodoError(f"mnist: {folder} has no {name}")

    _engine.load_mnist(*map(content, _engine.mnist_files()))
