"""Spline surfaces, evaluated on whole arrays."""

import math

import numpy as np
from numpy.typing import ArrayLike

from .. import _native
from .._common import _arrays, _check
from .._common._types import Floats, Size
from .._elements._material import Material
from .._models._mesh import Mesh, grid, tessellated
from ._curve import Basis, native_basis

_MAX_PLACES = 1 << 28


class Patch:
    """A surface over a grid of control points, in float32.

    u runs along a row of the grid, and v from row to row. Seen from the front, u runs to the right
    and v up. Methods broadcast u and v together, and add an axis of 3.

    Args:
        points: Of shape (rows, columns, 3).
        basis, closed: As for a `Curve`: one for both directions, or one each for u and v.
        knots: A pair, for u and for v. Either may be None.
        weights: Of shape (rows, columns).
    """

    def __init__(
        self,
        points: ArrayLike,
        basis: Basis | tuple[Basis, Basis] = "bezier",
        *,
        closed: bool | tuple[bool, bool] = False,
        knots: tuple[ArrayLike | None, ArrayLike | None] = (None, None),
        weights: ArrayLike | None = None,
    ) -> None:
        self._points = _arrays.floats("points", points, (None, None, 3))
        rows, columns, _ = self._points.shape
        names = (
            (basis, basis) if isinstance(basis, str) else _check.pair("basis", basis)
        )
        closures = (
            (closed, closed) if np.isscalar(closed) else _check.pair("closed", closed)
        )
        self._bases = [
            *map(
                native_basis,
                names,
                closures,
                _check.pair("knots", knots),
                (columns, rows),
            )
        ]
        self._weights = (
            None
            if weights is None
            else _arrays.floats("weights", weights, (rows, columns)).ravel().tolist()
        )
        self._domain, self._span_counts = self._native().layout()

    @property
    def points(self) -> Floats:
        """The control points."""
        return self._points

    @property
    def domain(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """The first and the last u, and the first and the last v."""
        (u_start, u_end), (v_start, v_end) = self._domain
        return (u_start, u_end), (v_start, v_end)

    @property
    def span_counts(self) -> tuple[int, int]:
        """How many polynomial pieces it has in u and in v."""
        return self._span_counts[0], self._span_counts[1]

    def point(self, u: ArrayLike, v: ArrayLike) -> Floats:
        """The point at each (u, v). Calling the patch does the same."""
        return self._evaluate("point", u, v)

    __call__ = point

    def derivatives(self, u: ArrayLike, v: ArrayLike) -> tuple[Floats, Floats]:
        """The derivatives by u and by v."""
        return self._evaluate("by u", u, v), self._evaluate("by v", u, v)

    def normal(self, u: ArrayLike, v: ArrayLike) -> Floats:
        """The unit normal of the front; NaN where the patch has no area."""
        return self._evaluate("normal", u, v)

    def mesh(
        self, *, segments: Size = (32, 32), material: Material | None = None
    ) -> Mesh:
        """Its triangles, in so many segments along u and along v."""
        return tessellated(self._native().mesh(grid(segments)), material)

    def _native(self) -> _native.Patch:
        points = np.require(self._points, requirements=["C", "A"])
        return _native.Patch(self._bases, points, self._points.shape[1], self._weights)

    def _evaluate(self, quantity: str, u: ArrayLike, v: ArrayLike) -> Floats:
        us, vs = _arrays.floats("u", u, None), _arrays.floats("v", v, None)
        try:
            shape = np.broadcast_shapes(us.shape, vs.shape)
        except ValueError:
            raise ValueError(
                f"u and v do not go together: {us.shape} and {vs.shape}"
            ) from None
        if math.prod(shape) > _MAX_PLACES:
            raise ValueError(f"u and v make more than {_MAX_PLACES} places")
        places = np.empty((*shape, 2), np.float32)
        places[..., 0], places[..., 1] = us, vs
        return self._native().evaluate(quantity, places).reshape(*shape, 3)

    def __repr__(self) -> str:
        rows, columns, _ = self._points.shape
        return f"<Patch: {self._bases[0][0]} by {self._bases[1][0]}, {rows} x {columns} points>"

    def _repr_png_(self) -> bytes:
        return self.mesh()._repr_png_()
