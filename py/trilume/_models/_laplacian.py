"""Laplacians and curvature."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .._common import _arrays, _check
from .._common._notebook import counted
from .._common._options import EdgeWeights
from .._common._types import Doubles, Indices
from ._mesh import as_model
from ._model import Model
from ._trimesh import Foreign


class Laplacian(NamedTuple):
    """A symmetric matrix in compressed sparse rows: pass it to `scipy.sparse.csr_array`.

    It holds the weight of each edge, and on the diagonal minus the sum of the row's others.
    """

    data: Doubles
    indices: Indices
    indptr: Indices


@dataclass(frozen=True, eq=False, repr=False)
class Curvature:
    """How a surface bends at each vertex. A ball's curvatures are positive, seen from outside.

    A vertex on a border takes the curvatures of its inner neighbours. One with no area has none.

    Attributes:
        mean, gaussian: 1 / r and 1 / r**2 on a sphere.
        principal: Of shape (n, 2): the greatest and the least curvature along any direction.
        directions: Of shape (n, 2, 3): those two directions, as unit vectors.
        normal: Of shape (n, 3).
        area: Each vertex's part of the surface: the diagonal of the mass matrix.
        angle_defect: Within the surface, `gaussian * area`; on a border, how far that turns. Its
            sum is 2 pi times the Euler characteristic.
    """

    mean: Doubles
    gaussian: Doubles
    principal: Doubles
    directions: Doubles
    normal: Doubles
    area: Doubles
    angle_defect: Doubles

    def __repr__(self) -> str:
        return f"<Curvature: at {len(self.mean):,} vertices>"


class Surface:
    """The faces of a model, joined wherever they share a position, to be measured.

    Attributes:
        vertices: Each distinct position of the model, in order of first appearance. For a `Mesh`
            that repeats none, they are its own.
        faces: Triangles, without those whose corners coincide.
        position_ids: For each of the model's `vertices`, its row here.
    """

    def __init__(self, model: Model | Foreign) -> None:
        self._model = as_model("model", model)
        self._native = self._model._surface()
        vertices, faces, ids = self._native.arrays()
        self.vertices: Doubles = _arrays.frozen(vertices.reshape(-1, 3), np.float64)
        self.faces: Indices = _arrays.frozen(faces.reshape(-1, 3), np.uint32)
        self.position_ids: Indices = _arrays.frozen(ids, np.uint32)

    def laplacian(self, weights: EdgeWeights = "uniform") -> Laplacian:
        """The matrix that sums, at each vertex, the weighted differences to its neighbours.

        Args:
            weights: "uniform" gives each edge 1; the diagonals of quads are not edges. With
                "cotangent", dividing each row by `curvature().area` gives Laplace-Beltrami.
        """
        weights = _check.choice("weights", weights, EdgeWeights)
        return Laplacian(*self._native.laplacian(weights))

    def curvature(self) -> Curvature:
        """Mean, Gaussian and principal curvature at each of its `vertices`."""
        fields = self._native.curvature()
        shapes = {"principal": (2,), "directions": (2, 3), "normal": (3,)}
        for name, shape in shapes.items():
            fields[name] = fields[name].reshape(-1, *shape)
        return Curvature(**fields)

    def __reduce__(self) -> tuple[Any, ...]:
        return Surface, (self._model,)

    def __repr__(self) -> str:
        return f"<Surface: {counted(len(self.faces), 'triangle')}>"
