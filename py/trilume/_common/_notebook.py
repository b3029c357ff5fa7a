"""Helpers for `repr` and for showing pictures in notebooks."""

import os
import tempfile
from collections.abc import Callable

from ._types import Doubles


def png(save: Callable[[str], object]) -> bytes:
    """The bytes of the file that `save` writes."""
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "picture.png")
        save(path)
        with open(path, "rb") as file:
            return file.read()


def extent(bounds: Doubles) -> str:
    return " x ".join(f"{side:.3g}" for side in bounds[1] - bounds[0])


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'' if count == 1 else 's'}"
