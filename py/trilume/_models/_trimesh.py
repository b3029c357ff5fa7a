"""Reading the meshes, point clouds and scenes of other libraries, above all trimesh's.

They are known by their attributes, so that no library has to be imported.
"""

import json
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple, Protocol, runtime_checkable

import numpy as np

from .. import _native
from .._common import _arrays
from .._common._types import Doubles
from .._common._warning import warn
from .._elements._material import Material
from ._load import load_bytes

#: What trimesh puts in a material's colour when it is given none.
_UNSET_COLOR = (102, 102, 102, 255)
#: The texture that trimesh makes up for a mesh that has coordinates but no material.
_UNSET_IMAGE = bytes((100, 100, 100, 255)) * 4
_MTL_MAPS = ("map_", "bump", "norm", "disp", "decal", "refl")


@runtime_checkable
class HasVertices(Protocol):
    """A mesh, which also has `.faces`, or a point cloud or path, which does not."""

    @property
    def vertices(self) -> Any: ...


@runtime_checkable
class HasGraph(Protocol):
    """A `trimesh.Scene`."""

    @property
    def geometry(self) -> Any: ...
    @property
    def graph(self) -> Any: ...


Foreign = HasVertices | HasGraph


class Appearance(NamedTuple):
    """The arguments of `Mesh` that say how a surface looks."""

    uv: Any = None
    colors: Any = None
    face_colors: Any = None
    material: Material | None = None


def instances(scene: HasGraph) -> Iterator[tuple[HasVertices, list[Doubles]]]:
    """Each geometry of a scene, with the world transform of every node that holds it."""
    transforms: dict[str, list[Doubles]] = {}
    for node in scene.graph.nodes_geometry:
        transform, name = scene.graph[node]
        checked = _arrays.affine(f"the transform of node {node!r}", transform)
        transforms.setdefault(name, []).append(checked)
    for name, own in transforms.items():
        geometry = scene.geometry[name]
        if not isinstance(geometry, HasVertices):
            warn([f"{name!r} is a {type(geometry).__name__}, and is left out"])
        elif len(geometry.vertices):
            yield geometry, own


def polylines(path: Any) -> tuple[Any, Any, Any]:
    """The vertices, lines and colours of a trimesh path in two or three dimensions."""
    runs = [entity.discrete(path.vertices) for entity in path.entities]
    lengths = [len(run) for run in runs]
    points = np.concatenate(runs)
    starts = np.delete(np.arange(len(points)), np.cumsum(lengths) - 1)
    return (
        np.pad(points, [(0, 0), (0, 3 - points.shape[1])]),
        starts[:, None] + (0, 1),
        None if path.colors is None else np.repeat(path.colors, lengths, axis=0),
    )


def appearance(other: HasVertices) -> Appearance:
    """As much as it has of trimesh's `visual`."""
    visual: Any = getattr(other, "visual", None)
    kind = getattr(visual, "kind", None)
    if kind == "vertex" and np.size(visual.vertex_colors) > 1:
        return Appearance(colors=visual.vertex_colors)
    if kind == "face":
        return Appearance(face_colors=visual.face_colors)
    if kind != "texture":
        return Appearance()
    # trimesh counts v from the bottom.
    uv = None if visual.uv is None else visual.uv[:, :2] * (1, -1) + (0, 1)
    if hasattr(visual.material, "baseColorFactor"):
        colors = visual.vertex_attributes.data.get("color")
        colors = None if colors is None else _from_linear(colors)
        return Appearance(uv, colors, None, _from_pbr(visual.material, uv is not None))
    image = getattr(visual.material, "image", None)
    if image is not None and image.size == (2, 2) and image.tobytes() == _UNSET_IMAGE:
        return Appearance(uv, getattr(other, "vertex_attributes", {}).get("color"))
    if hasattr(visual.material, "diffuse"):
        return Appearance(uv, material=_from_mtl(visual.material, uv is not None))
    warn([f"a {type(visual.material).__name__} is left out"])
    return Appearance(uv)


def _from_mtl(simple: Any, has_uv: bool) -> Material:
    """trimesh's `SimpleMaterial`, whose `kwargs` hold the statements of its MTL file."""
    stated = simple.kwargs
    image = _if_mapped(simple.image, has_uv)
    is_unset = "kd" not in stated and tuple(simple.diffuse) == _UNSET_COLOR
    is_white = image is not None and (is_unset or not simple.diffuse[:3].any())
    has_highlight = "ks" in stated or tuple(simple.specular) != _UNSET_COLOR
    opacity = simple.diffuse[3] / 255
    if "d" in stated:
        opacity = float(stated["d"][-1])
    elif "tr" in stated:
        # MeshLab writes `Tr 1` for solid.
        opacity = 1 - float(stated["tr"][-1]) or 1
    light = np.resize(np.asarray(stated.get("ke", 0), float), 3).clip(0, 32767)
    glow = max(light.max(), 1)
    warn(f"{name} is left out" for name in stated if name.startswith(_MTL_MAPS))
    return Material(
        "#ffffff" if is_white else simple.diffuse[:3],
        specular=simple.specular[:3] if has_highlight else "#000000",
        shininess=np.clip(simple.glossiness, 1, 1000),
        emissive=light / glow,
        glow=glow,
        opacity=np.clip(opacity, 0, 1),
        srgb="kd" not in stated,
        texture=image,
    )


def _from_pbr(pbr: Any, has_uv: bool) -> Material:
    """trimesh's `PBRMaterial`. The glTF reader converts its factors, as it would a file's."""
    color = pbr.baseColorFactor
    surface = {
        "baseColorFactor": None if color is None else color / 255,
        "metallicFactor": pbr.metallicFactor,
        "roughnessFactor": pbr.roughnessFactor,
    }
    stated = {
        "emissiveFactor": pbr.emissiveFactor,
        "alphaMode": pbr.alphaMode,
        "alphaCutoff": pbr.alphaCutoff,
    }
    # Factors that scale a texture mean nothing without it.
    if pbr.metallicRoughnessTexture is not None:
        surface |= {"metallicFactor": 0, "roughnessFactor": 1}
    if pbr.emissiveTexture is not None:
        del stated["emissiveFactor"]
    unused = ("metallicRoughnessTexture", "emissiveTexture", "occlusionTexture")
    warn(f"{name} is left out" for name in unused if getattr(pbr, name) is not None)

    one_point = {"attributes": {"POSITION": 0}, "mode": 0, "material": 0}
    document = {
        "asset": {"version": "2.0"},
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [one_point]}],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": 1}
        ],
        "bufferViews": [{"buffer": 0, "byteLength": 12}],
        "buffers": [{"byteLength": 12, "uri": "data:;base64," + "A" * 16}],
        "materials": [_json(stated) | {"pbrMetallicRoughness": _json(surface)}],
    }
    [material] = load_bytes("material.gltf", json.dumps(document).encode()).materials
    return replace(
        material,
        # trimesh cannot tell a one-sided material from one that says nothing.
        double_sided=True,
        texture=_if_mapped(pbr.baseColorTexture, has_uv),
        normal_map=_if_mapped(pbr.normalTexture, has_uv),
    )


def _if_mapped(image: Any, has_uv: bool) -> Any:
    if image is not None and not has_uv:
        warn(["a texture is left out, since the mesh has no texture coordinates"])
    return image if has_uv else None


def _json(values: dict[str, Any]) -> dict[str, Any]:
    given = {name: value for name, value in values.items() if value is not None}
    return {name: np.asarray(value).tolist() for name, value in given.items()}


def _from_linear(colors: Any) -> Any:
    """glTF's vertex colours, which are linear floats or normalized integers, in sRGB."""
    white = np.iinfo(colors.dtype).max if colors.dtype.kind == "u" else 1
    unit = np.clip(np.array(colors, np.float32) / white, 0, 1)
    unit[:, :3] = _native.to_srgb(_arrays.frozen(unit[:, :3], np.float32)).reshape(
        -1, 3
    )
    return unit
