"""The methods that change a model's materials."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, get_args

from . import _check
from ._material import RELIEF, Material
from ._original import Original
from ._texture import REPEATS, Image, pixels
from ._types import Alpha, Finish, Mapping, Pattern, Sampling, Wrap

if TYPE_CHECKING:
    from ._model import Model


class Styling(Original):
    @property
    def materials(self) -> list[Material]:
        """Copies of its materials."""
        images = self._native.images()
        return [
            Material._from_description(own, images) for own in self._native.materials()
        ]

    def with_material(self, material: Material) -> Model:
        """A copy that is all in one material."""
        _check.instance("material", material, Material)
        description, images = material._describe(self._native.has_vertex_alpha())
        if material._needs_uv() and self.uv is None:
            raise ValueError("material has a texture, which needs uv or a mapping")
        return self._derived(self._native.with_material(description, images))

    def restyled(
        self,
        *,
        texture: Image | None = None,
        pattern: Pattern | None = None,
        bump: Pattern | Image | None = None,
        normal_map: Image | None = None,
        relief: float | None = None,
        mapping: Mapping | None = None,
        repeats: float | None = None,
        sampling: Sampling | Literal["own"] | None = None,
        wrap: Wrap | None = None,
        opacity: float | None = None,
        alpha: Alpha | None = None,
        finish: Finish | None = None,
    ) -> Model:
        """A copy with every material changed, as by the command's options of the same names.

        What is not given stays. `relief` and `opacity` multiply the materials' own, and a
        `sampling` also holds once the model is baked. `Material` describes the rest.
        """
        if texture is not None and pattern is not None:
            raise ValueError("give either a texture or a pattern")
        optional, choice, number = _check.optional, _check.choice, _check.number
        optional(choice, "sampling", sampling, Literal[Sampling, "own"])
        is_pattern = isinstance(bump, str) and bump in get_args(Pattern)
        style = {
            "texture": optional(choice, "pattern", pattern, Pattern)
            or optional(pixels, "texture", texture),
            "bump": bump if is_pattern else optional(pixels, "bump", bump),
            "normal_map": optional(pixels, "normal_map", normal_map),
            "relief": optional(number, "relief", relief, *RELIEF),
            "mapping": optional(choice, "mapping", mapping, Mapping),
            "repeats": optional(number, "repeats", repeats, *REPEATS),
            "sampling": None if sampling == "own" else sampling,
            "keep_sampling": sampling is not None,
            "wrap": optional(choice, "wrap", wrap, Wrap),
            "opacity": optional(number, "opacity", opacity, 0, 1),
            "alpha": optional(choice, "alpha", alpha, Alpha),
            "finish": optional(choice, "finish", finish, Finish),
        }
        return self._derived(self._native.restyled(style))
