"""Blend shapes and skinning of arrays."""

from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from .. import _native
from .._common import _arrays, _check
from .._common._notebook import counted
from .._common._options import Skinning
from .._common._types import Floats
from ._skeleton import MAX_NODES

#: Weights that were stored in bytes do not quite add up to 1.
_WEIGHT_SLACK = 0.01


def add_blend_shape(
    vectors: ArrayLike, offsets: ArrayLike, weight: ArrayLike
) -> Floats:
    """Positions or normals, plus `weight` times a blend shape. Shapes come before skinning.

    Args:
        vectors: Of shape (n, 3).
        offsets: Of shape (n, 3), or (k, n, 3) for k shapes.
        weight: A number, or one for each of k shapes.
    """
    rest = _arrays.floats("vectors", vectors, (None, 3))
    shapes = _arrays.numeric("offsets", offsets, None)
    count = shapes.shape[:1] if shapes.ndim == 3 else ()
    moved = _native.add_blend_shape(
        rest,
        _arrays.floats("offsets", shapes, (*count, *rest.shape)),
        _arrays.floats("weight", weight, count).ravel(),
    )
    return _in_range("weight", moved)


class Skin:
    """Which bones move each vertex of a mesh, and how much.

    Args:
        bones: Of shape (n, 1) to (n, 4): indices into the transforms that `apply` is given.
        weights: Of the same shape, and each row adds up to 1. A bone with none need not exist.
    """

    def __init__(self, bones: ArrayLike, weights: ArrayLike) -> None:
        indices = _arrays.indices("bones", bones, (1, 2, 3, 4), MAX_NODES)
        given_weights = _arrays.doubles("weights", weights, indices.shape, 0)
        totals = given_weights.sum(axis=1)
        for row in np.flatnonzero(np.abs(totals - 1) > _WEIGHT_SLACK):
            raise ValueError(f"weights[{row}] must add up to 1, not {totals[row]:g}")
        padding = ((0, 0), (0, 4 - indices.shape[1]))
        self._bones, self._weights = (
            np.pad(indices, padding),
            np.pad(given_weights, padding),
        )
        used = indices[given_weights > 0]
        self._bone_count = int(used.max()) + 1 if used.size else 0

    @overload
    def apply(
        self,
        transforms: ArrayLike,
        positions: ArrayLike,
        normals: None = None,
        *,
        skinning: Skinning = "linear",
    ) -> Floats: ...

    @overload
    def apply(
        self,
        transforms: ArrayLike,
        positions: ArrayLike,
        normals: ArrayLike,
        *,
        skinning: Skinning = "linear",
    ) -> tuple[Floats, Floats]: ...

    def apply(
        self,
        transforms: ArrayLike,
        positions: ArrayLike,
        normals: ArrayLike | None = None,
        *,
        skinning: Skinning = "linear",
    ) -> Any:
        """The new positions of the mesh at rest; with `normals`, the pair of both.

        Args:
            transforms: A 4 x 4 matrix for each bone: its node's place, times the inverse of its
                place at rest.
            positions, normals: Of shape (n, 3).
            skinning: "linear" as glTF has it, or "dual-quaternion", which keeps a joint's volume.
        """
        matrices = _arrays.affines("transforms", transforms, (None,))
        if len(matrices) < self._bone_count:
            wanted = f"one for each of {counted(self._bone_count, 'bone')}"
            raise _check.wrong_value("transforms", wanted, len(matrices))
        shape = (len(self._bones), 3)
        facing = _check.optional(_arrays.floats, "normals", normals, shape)
        moved, turned = _native.skin(
            (
                _arrays.frozen(self._bones, np.uint16),
                _arrays.frozen(self._weights, np.float32),
            ),
            _arrays.frozen(matrices, np.float32),
            _check.choice("skinning", skinning, Skinning),
            _arrays.floats("positions", positions, shape),
            np.empty(0, np.float32) if facing is None else facing,
        )
        moved = _in_range("transforms", moved)
        return moved if facing is None else (moved, turned.reshape(shape))

    def __repr__(self) -> str:
        bones = counted(self._bone_count, "bone")
        return f"<Skin: {bones}, {counted(len(self._bones), 'row')}>"


def _in_range(cause: str, moved: Floats) -> Floats:
    if not np.isfinite(moved).all():
        raise ValueError(f"{cause} must keep every vertex within the range of float32")
    return moved.reshape(-1, 3)
