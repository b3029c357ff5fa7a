"""Checks of the arguments of the physics and IK solvers, whose products must fit in float32."""

import numpy as np

from . import _arrays, _check
from ._types import Floats, Triple

LIMIT = float(1 << 40)
MAX_ITERATIONS = 4096


def floats(name: str, value: object, shape: _arrays.Shape) -> Floats:
    """A writable copy."""
    return _arrays.doubles(name, value, shape, -LIMIT, LIMIT).astype(np.float32)


def triple(name: str, value: object) -> Triple:
    return _arrays.triple(name, _arrays.doubles(name, value, (3,), -LIMIT, LIMIT))


def amount(name: str, value: object) -> float:
    return _check.number(name, value, 0, LIMIT)


def amounts(name: str, value: object, count: int, low: float = 0) -> Floats:
    """One for all, or one for each."""
    array = _arrays.numeric(name, value, None)
    checked = _arrays.doubles(name, array, (count,) if array.ndim else (), low, LIMIT)
    return _arrays.frozen(np.broadcast_to(checked, count), np.float32)


def iterations(name: str, value: object, low: int = 1) -> int:
    return _check.integer(name, value, low, MAX_ITERATIONS)
