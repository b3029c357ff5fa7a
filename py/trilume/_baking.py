"""The methods that make a model fit for a device."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

from . import _check, _native
from ._original import Original
from ._progress import Meter
from ._types import Lighting, PixelFormat, Progress
from ._warning import warn

if TYPE_CHECKING:
    from ._baked import Baked
    from ._model import Model


class Baking(Original):
    def simplify(self, max_triangles: int, *, progress: Progress = None) -> Model:
        """A copy with at most so many triangles. Borders and seams stay closed."""
        budget = _check.integer("max_triangles", max_triangles)
        with Meter("simplifying", progress) as report:
            return self._derived(self._native.simplify(budget, report))

    def bake(
        self,
        *,
        max_triangles: int | None = None,
        max_bytes: int | None = None,
        max_texture_size: int = 256,
        texture_format: PixelFormat = "rgb565",
        palette_bits: Literal[4, 8] | None = None,
        lighting: Lighting | None = None,
        keep_uvs: bool = False,
        cull_back_faces: bool = False,
        bvh: bool = False,
        progress: Progress = None,
    ) -> Baked:
        """The form that a device draws from flash, as `trilume bake` makes it.

        Args:
            max_triangles, max_bytes: Budgets to simplify to. The second also shrinks textures.
            max_texture_size, texture_format, palette_bits: How textures are stored.
            lighting: "ao" or "radiosity", to store that light in vertex colours.
            keep_uvs: Keep texture coordinates that no texture uses.
            cull_back_faces: A closed model then looks the same, and draws faster.
            bvh: Store a tree, so that a device can trace the model from flash.
        """
        from ._baked import Baked

        optional, integer = _check.optional, _check.integer
        if optional(integer, "palette_bits", palette_bits) not in (None, 4, 8):
            raise _check.wrong_value("palette_bits", "4 or 8", palette_bits)
        options = {
            "max_triangles": optional(integer, "max_triangles", max_triangles),
            "max_bytes": optional(integer, "max_bytes", max_bytes),
            "max_texture_size": integer(
                "max_texture_size", max_texture_size, 1, _check.MAX_SIDE
            ),
            "texture_format": _check.choice(
                "texture_format", texture_format, PixelFormat
            ),
            "palette_bits": palette_bits,
            "lighting": optional(_check.choice, "lighting", lighting, Lighting),
            "keep_uvs": _check.flag("keep_uvs", keep_uvs),
            "cull_back_faces": _check.flag("cull_back_faces", cull_back_faces),
            "bvh": _check.flag("bvh", bvh),
        }
        with Meter("baking", progress) as report:
            data, error, lines = _native.bake(self._native, options, report)
        warn([*self._losses(), *lines])
        baked = Baked(data, _sources=self._native.sources())
        baked._geometric_error = error
        return baked
