"""The methods that change a model's shape."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _check, _native, _texture
from ._original import Original
from ._texture import Image
from ._types import EdgeWeights

if TYPE_CHECKING:
    from ._model import Model


class Modelling(Original):
    """Each method keeps seams and materials joined, and makes the normals afresh."""

    def subdivide(
        self,
        steps: int = 1,
        *,
        crease_degrees: float | None = None,
        creases: ArrayLike | None = None,
    ) -> Model:
        """A finer and rounder copy: by Loop if all faces are triangles, else by Catmull-Clark.

        Args:
            steps: Each makes four times as many faces, up to 2**25 triangles.
            crease_degrees: Edges that bend by more than this stay sharp. By default none does.
            creases: Further edges that stay sharp, as pairs of indices into `vertices`.
        """
        steps = _check.integer("steps", steps, 0)
        angle = _check.optional(_check.number, "crease_degrees", crease_degrees, 0, 180)
        ends = np.empty((0, 2, 3))
        if creases is not None:
            ends = self.vertices[
                _arrays.indices("creases", creases, (2,), len(self.vertices))
            ]
        return self._derived(_native.subdivide(self._native, steps, angle, ends))

    def displace(self, heights: Image, *, scale: float, midlevel: float = 0) -> Model:
        """A copy whose vertices move along their normals by `scale * (height - midlevel)`.

        It adds no vertices, so `subdivide` first.

        Args:
            heights: Laid on by `uv`, as a texture is. A 2-D array or PIL image of floats is taken
                as it is. In any other image, black is 0 and white is 1, and 16 bits all count.
        """
        scale = _check.number("scale", scale)
        midlevel = _check.number("midlevel", midlevel)
        return self._derived(
            _native.displace(
                self._native, _texture.heights("heights", heights), scale, midlevel
            )
        )

    def smooth(self, steps: int = 10, *, weights: EdgeWeights = "uniform") -> Model:
        """A copy with less noise and the same volume. Borders stay in place.

        Args:
            steps: More remove broader bumps. There may be up to 1,000.
            weights: "uniform" also evens out the spacing of vertices. "cotangent" mostly leaves
                it, and so keeps textures in place.
        """
        steps = _check.integer("steps", steps, 0)
        weights = _check.choice("weights", weights, EdgeWeights)
        return self._derived(_native.smooth(self._native, steps, weights))
