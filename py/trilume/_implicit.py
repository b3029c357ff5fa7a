"""What signed distance shapes and volumes have in common."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence

from . import _native
from ._contents import Contents, Member
from ._drawable import Drawable
from ._material import Material
from ._mesh import Mesh
from ._types import Doubles, Floats, Indices, Math


class Implicit(Drawable):
    """Something that a scene can hold, and that has no triangles."""

    _triangles_per_face = 1

    @property
    def _sources(self) -> Sequence[str]:
        return ()

    @abstractmethod
    def _prepared(self, math: Math | None) -> _native.PreparedModel:
        """For pictures in a number type, or with None for ray queries."""

    def _contents(self) -> Contents:
        return Contents((Member(self),))


def surface_mesh(
    arrays: tuple[Doubles, Indices, Floats], material: Material | None
) -> Mesh:
    vertices, faces, normals = (flat.reshape(-1, 3) for flat in arrays)
    return Mesh(vertices, faces, normals, material=material)
