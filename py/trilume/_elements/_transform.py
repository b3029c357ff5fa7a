"""4 x 4 matrices for column vectors. In `a @ b`, `b` is applied first."""

import math

import numpy as np
from numpy.typing import ArrayLike

from .._common import _arrays, _check
from .._common._types import Doubles


def translation(offset: ArrayLike) -> Doubles:
    """The matrix that moves by (x, y, z)."""
    matrix = np.eye(4)
    matrix[:3, 3] = _arrays.triple("offset", offset)
    return matrix


def scale(factor: ArrayLike) -> Doubles:
    """The matrix that scales about the origin, by one factor or by one for each axis."""
    given = _arrays.numeric("factor", factor, None)
    factors = _arrays.triple("factor", given if given.ndim else [given] * 3)
    return np.diag([*factors, 1.0])


def rotation(axis: ArrayLike, degrees: float) -> Doubles:
    """The matrix that turns about an axis, counter-clockwise as seen from its tip."""
    vector = np.array(_arrays.direction("axis", axis))
    angle = math.radians(_check.number("degrees", degrees))
    cross = np.cross(np.eye(3), vector / np.linalg.norm(vector))
    matrix = np.eye(4)
    matrix[:3, :3] += math.sin(angle) * cross + (1 - math.cos(angle)) * cross @ cross
    return matrix
