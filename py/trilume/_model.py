"""Geometry with its materials."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _check, _moment, _native
from ._baking import Baking
from ._contents import Contents, Member
from ._display import counted, extent
from ._drawable import Drawable
from ._modelling import Modelling
from ._styling import Styling
from ._types import Bytes, Doubles, Floats, Indices, Math, Path, Skinning
from ._warning import warn

SAVE_SUFFIXES = tuple(f".{name}" for name in _native.SAVE_EXTENSIONS)


class Arrays(NamedTuple):
    vertices: Doubles
    faces: Indices
    lines: Indices
    normals: Floats | None
    uv: Floats | None
    colors: Bytes | None
    face_colors: Bytes | None = None


class Model(Drawable, Modelling, Styling, Baking):
    """Triangles, lines and points with their materials. Get one from `load` or `Mesh`.

    A model never changes: its methods return new ones, and its arrays are read-only. It is prepared
    for drawing when it is first drawn, and then never again.
    """

    _triangles_per_face = 1

    def __init__(self, native: _native.Model) -> None:
        if not isinstance(native, _native.Model):
            raise TypeError("a Model comes from trilume.load or trilume.Mesh")
        self._native = native
        self._preparations: dict[Math, _native.PreparedModel] = {}

    @property
    def vertices(self) -> Doubles:
        """Positions, of shape (n, 3). A loaded model has one for each side of a seam or crease."""
        return self._arrays.vertices

    @property
    def faces(self) -> Indices:
        """Rows of indices into `vertices`, counter-clockwise from the front."""
        return self._arrays.faces

    @property
    def quads(self) -> Indices | None:
        """Rows of four indices into `vertices`, if every face is a quad, as after Catmull-Clark."""
        return self._quads

    @property
    def lines(self) -> Indices:
        """The ends of its lines, as pairs of indices into `vertices`."""
        return self._arrays.lines

    @property
    def normals(self) -> Floats | None:
        """One for each vertex. A `Mesh` has only those that it was given."""
        return self._arrays.normals

    @property
    def uv(self) -> Floats | None:
        """Texture coordinates for each vertex, with (0, 0) at the image's top left."""
        return self._arrays.uv

    @property
    def colors(self) -> Bytes | None:
        """Red, green, blue and alpha for each vertex."""
        return self._arrays.colors

    @property
    def triangle_count(self) -> int:
        """The number of triangles."""
        return self._native.counts()[0]

    @property
    def vertex_count(self) -> int:
        """The number of distinct positions in use: 8 for a cube."""
        return self._native.vertex_count()

    @property
    def area(self) -> float:
        """The area of all triangles."""
        return self._native.area()

    @property
    def bounds(self) -> Doubles:
        """The least and the greatest corner of the box around it, as two rows."""
        return np.array(self._native.bounds())

    @property
    def animations(self) -> dict[str, float]:
        """The name of each animation, and its length in seconds. `animate` draws one."""
        return _moment.by_name(self._native.animations())

    def posed(
        self,
        animation: str | int | None = None,
        time: float = 0.0,
        *,
        skinning: Skinning = "linear",
    ) -> Model:
        """A copy that stands still in one pose, with the same vertices in the same order.

        Args:
            animation: A name in `animations`, or a number from 0. With None, the model is at rest.
            time: In seconds. Past the animation's end, the pose is its last.
            skinning: "linear" as glTF has it, or "dual-quaternion", which keeps a joint's volume.
        """
        moment = _moment.checked(self.animations, animation, time, skinning)
        return Model(self._native.posed(moment))

    def transformed(self, transform: ArrayLike) -> Model:
        """A copy moved by a 4 x 4 matrix. To move a model often, use `Scene.move`."""
        moved = self._native.transformed(
            _arrays.affine("transform", transform).tolist()
        )
        _arrays.doubles("the model after transform", moved.bounds(), None)
        if self._native.animations() and not moved.animations():
            warn(["a transform that flattens the model ends its animations"])
        return self._derived(moved)

    def save(self, path: Path) -> None:
        """Writes a .glb file, which keeps everything, or .obj, .stl or .ply with files beside it.

        What the format cannot hold is named in a `ModelWarning`. It raises ValueError rather than
        replace a texture, library or buffer that the model was read from.
        """
        warn(self._native.save(_check.path("path", path, *SAVE_SUFFIXES)))

    @property
    def _sources(self) -> Sequence[str]:
        return self._native.sources()

    def _derived(self, native: _native.Model) -> Model:
        known = self._native.warnings()
        new = (line for line in native.warnings() if line not in known)
        warn([*self._losses(), *new], stacklevel=4)
        return Model(native)

    @cached_property
    def _arrays(self) -> Arrays:
        placed = self._native.placed()
        widths = {
            "vertices": 3,
            "faces": 3,
            "lines": 2,
            "normals": 3,
            "uv": 2,
            "colors": 4,
        }
        for name, flat in placed.items():
            if flat is not None:
                flat.flags.writeable = False
                placed[name] = flat.reshape(-1, widths[name])
        return Arrays(**placed)

    @cached_property
    def _quads(self) -> Indices | None:
        flat = self._native.quads()
        return None if flat is None else _arrays.frozen(flat.reshape(-1, 4), np.uint32)

    def _surface(self) -> _native.Surface:
        return _native.Surface.from_model(self._native)

    def _prepared(self, math: Math | None) -> _native.PreparedModel:
        """For pictures in a number type, or with None for ray queries."""
        math = math or "float"
        if math not in self._preparations:
            self._preparations[math] = _native.PreparedModel.from_model(
                self._native, math
            )
        return self._preparations[math]

    def _actor(self) -> _native.Model | bytes:
        """The form that holds its animations."""
        return self._native

    def _contents(self) -> Contents:
        return Contents((Member(self),))

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (
            self._native.geometry(),
            self._native.materials(),
            self._native.images(),
            self._sources,
        )

    def _summary(self) -> str:
        counts = zip(
            [*self._native.counts(), len(self.animations)],
            ("triangle", "line", "point", "animation"),
            strict=True,
        )
        sides = extent(self.bounds)
        return ", ".join(
            [*(counted(count, thing) for count, thing in counts if count), sides]
        )

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._summary()}>"


def _unpickle(
    geometry: bytes,
    materials: list[dict[str, Any]],
    images: list[Any],
    sources: list[str],
) -> Model:
    images = [(np.ascontiguousarray(rgba), source) for rgba, source in images]
    return Model(_native.Model.from_geometry(geometry, materials, images, sources))
