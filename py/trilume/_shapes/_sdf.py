"""Signed distance shapes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import _native
from .._common import _arrays, _check
from .._common._notebook import counted, extent
from .._common._options import Math
from .._common._progress import ProgressBar
from .._common._types import Doubles, Floats, Progress
from .._elements._material import Material
from .._elements._transform import translation
from .._models._mesh import Mesh
from ._implicit import Implicit, surface_mesh

_LONGEST = 1e12
_MAX_RESOLUTION = 1024


class _Nodes(NamedTuple):
    """Shapes and operations in postfix order, each with four numbers and a matrix."""

    kinds: tuple[str, ...]
    numbers: Doubles
    places: Doubles

    @classmethod
    def one(cls, kind: str, *numbers: float) -> _Nodes:
        return cls((kind,), np.array([[*numbers, 0, 0, 0][:4]], float), np.eye(4)[None])


class Sdf(Implicit):
    """A solid that is known by its signed distance: simple shapes, joined, cut and blended.

    Start from `Sdf.sphere` and its like, which are centred on the origin, round ones about the Y
    axis. `a | b`, `a & b` and `a - b` are the union, intersection and difference. A shape never
    changes. Rays meet it exactly, beside the meshes of a `Scene`; `isosurface` makes a mesh of it.

    >>> bead = Sdf.sphere(2) - Sdf.cylinder(0.5, 9)
    >>> bead.distances([(0, 0, 0), (1, 0, 0)]).round(3).tolist()
    [0.5, -0.5]
    """

    def __init__(self, nodes: _Nodes, material: Material | None = None) -> None:
        if not isinstance(nodes, _Nodes):
            raise TypeError("an Sdf comes from Sdf.sphere, Sdf.cuboid and their like")
        kinds, numbers, places = self._nodes = nodes
        self._material = material
        self._native = _native.Sdf(
            kinds,
            _arrays.frozen(numbers, np.float32),
            _arrays.floats("the shape's transform", places, None),
        )
        self._preparations: dict[Math, _native.PreparedModel] = {}

    @classmethod
    def sphere(cls, radius: float = 1) -> Sdf:
        """A ball."""
        return cls(_Nodes.one("sphere", *_lengths(radius=radius)))

    @classmethod
    def cuboid(cls, size: ArrayLike = (2, 2, 2), *, rounding: float = 0) -> Sdf:
        """A box of this extent in X, Y and Z. Its edges have the radius `rounding`, if that fits."""
        given = _arrays.triple("size", size)
        sides = (_check.positive("size", side, _LONGEST) for side in given)
        return cls(_Nodes.one("cuboid", *sides, _width("rounding", rounding)))

    @classmethod
    def cylinder(
        cls, radius: float = 1, height: float = 2, *, rounding: float = 0
    ) -> Sdf:
        """A cylinder whose rims are rounded as a cuboid's edges are."""
        lengths = _lengths(radius=radius, height=height)
        return cls(_Nodes.one("cylinder", *lengths, _width("rounding", rounding)))

    @classmethod
    def capsule(cls, radius: float = 0.5, length: float = 1) -> Sdf:
        """All within `radius` of a line that is `length` long."""
        return cls(_Nodes.one("capsule", *_lengths(radius=radius, length=length)))

    @classmethod
    def cone(cls, radius: float = 1, height: float = 2) -> Sdf:
        """A cone whose tip points up."""
        return cls(_Nodes.one("cone", *_lengths(radius=radius, height=height)))

    @classmethod
    def torus(cls, radius: float = 1, tube_radius: float = 0.4) -> Sdf:
        """All within `tube_radius` of a circle."""
        lengths = _lengths(radius=radius, tube_radius=tube_radius)
        return cls(_Nodes.one("torus", *lengths))

    def union(self, other: Sdf, *, blend: float = 0) -> Sdf:
        """What is in either, with a fillet about `blend` wide. It keeps this one's material."""
        return self._combined("union", other, blend)

    def intersection(self, other: Sdf, *, blend: float = 0) -> Sdf:
        """What is in both. The rest is as for `union`."""
        return self._combined("intersection", other, blend)

    def difference(self, other: Sdf, *, blend: float = 0) -> Sdf:
        """What is in this one and not in the other. The rest is as for `union`."""
        return self._combined("difference", other, blend)

    __or__, __and__, __sub__ = union, intersection, difference

    def _combined(self, kind: str, other: Sdf, blend: float) -> Sdf:
        lists = [self._nodes, _check.instance("other", other, Sdf)._nodes]
        if kind != "difference":
            # With the longer first, few results ever wait for their operation.
            lists.sort(key=lambda nodes: -len(nodes.kinds))
        lists.append(_Nodes.one(kind, _width("blend", blend)))
        kinds, numbers, places = zip(*lists, strict=True)
        nodes = _Nodes(sum(kinds, ()), np.concatenate(numbers), np.concatenate(places))
        return Sdf(nodes, self._material)

    def transformed(self, transform: ArrayLike) -> Sdf:
        """A copy moved, turned, mirrored or scaled evenly by a 4 x 4 matrix.

        Stretching would spoil the distances, but `Scene.add` can do it to the finished shape.
        """
        places = _arrays.affine("transform", transform) @ self._nodes.places
        try:
            return Sdf(self._nodes._replace(places=places), self._material)
        except ValueError as error:
            raise ValueError(f"transform is refused: {error}") from None

    def at(self, offset: ArrayLike) -> Sdf:
        """A copy moved by (x, y, z)."""
        return self.transformed(translation(offset))

    def with_material(self, material: Material) -> Sdf:
        """A copy in a material. A texture with no mapping is wrapped around it as on a globe."""
        return Sdf(self._nodes, _check.instance("material", material, Material))

    @property
    def bounds(self) -> Doubles:
        """The least and the greatest corner of a box around it, which may have room to spare."""
        return np.array(self._native.bounds())

    def distances(self, points: ArrayLike, *, progress: Progress = None) -> Floats:
        """How far points of shape (..., 3) are from the surface; negative inside.

        That is exact for one shape. After an operation it may fall short, but has the right sign.
        """
        own = _arrays.vectors("points", points)
        with ProgressBar("measuring", progress) as report:
            return self._native.distances(own, report).reshape(own.shape[:-1])

    def normals(self, points: ArrayLike, *, progress: Progress = None) -> Floats:
        """The unit direction in which the distance grows, at points of shape (..., 3)."""
        own = _arrays.vectors("points", points)
        with ProgressBar("measuring", progress) as report:
            return self._native.normals(own, report).reshape(own.shape)

    def isosurface(self, resolution: int = 96, *, progress: Progress = None) -> Mesh:
        """A closed mesh by marching cubes, with so many cells along the longest side of `bounds`."""
        cells = _check.integer("resolution", resolution, 2, _MAX_RESOLUTION)
        with ProgressBar("meshing", progress) as report:
            arrays = self._native.isosurface(cells, report)
        material = self._material
        if material is not None and material._needs_uv():
            material = replace(material, mapping="spherical")
        return surface_mesh(arrays, material)

    @property
    def _sources(self) -> Sequence[str]:
        images = self._material._describe()[1] if self._material else []
        return [source for _, source in images if source]

    def _prepared(self, math: Math | None) -> _native.PreparedModel:
        math = math or "float"
        if math not in self._preparations:
            material = self._material._describe() if self._material else None
            self._preparations[math] = self._native.prepare(material, math)
        return self._preparations[math]

    def __reduce__(self) -> tuple[Any, ...]:
        return Sdf, (self._nodes, self._material)

    def __repr__(self) -> str:
        shapes = counted((len(self._nodes.kinds) + 1) // 2, "shape")
        return f"<Sdf: {shapes}, {extent(self.bounds)}>"


def _lengths(**lengths: float) -> list[float]:
    return [_check.positive(name, value, _LONGEST) for name, value in lengths.items()]


def _width(name: str, value: float) -> float:
    return _check.number(name, value, 0, _LONGEST)
