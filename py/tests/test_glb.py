"""Saved GLB files, as Khronos's validator, trimesh and the specification in numpy see them."""

import json
import shutil
import subprocess
from collections.abc import Callable
from pathlib import Path

import numpy as np
import PIL.Image
import pytest
import trimesh
from gltf_creature import INTERPOLATIONS, creature
from gltf_reference import Glb
from manual import ROOT
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial import KDTree

Convert = Callable[..., Path]

VALIDATOR = "gltf-validator@2.0.0-dev.3.10"
VALIDATE = """
const file = new Uint8Array(require("fs").readFileSync(process.argv[1]));
require("gltf-validator").validateBytes(file).then((r) => console.log(JSON.stringify(r)));
"""
CORNERS = "v 0 0 0 1 0 0\nv 2 0 0 0 1 0\nv 2 1 0 0 0 1\nv 0 1 3 1 1 1\nvt 0 0\nvt 1 0\nvt 0 1\n"
MATERIALS = [
    "Kd 1 0.5 0\nKs 1\nNs 30\nKe 4 1 0",
    "map_Kd -clamp on noise.png\nbump noise.png\nd 0.5",
    "norm noise.png\nmap_d noise.png",
    "illum 7\nNi 1.3",
    "illum 5",
    "Pm 1\nPr 0.2",
]


@pytest.fixture(scope="module")
def convert(
    command: Callable[..., bytes], tmp_path_factory: pytest.TempPathFactory
) -> Convert:
    """Saves a model as GLB, and has the validator find no error in it."""
    modules = ROOT / "target/node" / VALIDATOR
    if not shutil.which("npm"):
        subprocess.run([ROOT / "tools/need", "npm"], check=True)
    if not (modules / "package-lock.json").exists():
        install = ["npm", "install", "--silent", "--ignore-scripts", "--prefix"]
        subprocess.run([*install, modules, VALIDATOR], check=True)

    def run(source: Path, *options: object) -> Path:
        saved = tmp_path_factory.mktemp("glb") / "saved.glb"
        command("convert", source, "-o", saved, *options)
        report = subprocess.check_output(["node", "-e", VALIDATE, saved], cwd=modules)
        issues = json.loads(report)["issues"]
        assert issues["numErrors"] == 0, issues["messages"]
        return saved

    return run


def assert_same_triangles(found: np.ndarray, wanted: np.ndarray) -> None:
    """In any order, from any corner, but the same way round."""
    from_each_corner = np.concatenate([np.roll(wanted, turn, 1) for turn in range(3)])
    tree = KDTree(from_each_corner.reshape(-1, 9))
    gaps, nearest = tree.query(found.reshape(-1, 9), p=np.inf)
    assert sorted(nearest % len(wanted)) == list(range(len(wanted)))
    assert gaps.max() < 2e-5


def test_trimesh_finds_the_same_scene(convert: Convert, model_file: Path) -> None:
    source, saved = trimesh.load(model_file), trimesh.load(convert(model_file))
    assert_same_triangles(saved.to_mesh().triangles, source.to_mesh().triangles)
    assert set(saved.graph.nodes_geometry) == set(source.graph.nodes_geometry)
    assert len(saved.geometry) == len(source.geometry) == 2

    before, after = (
        max(own.geometry.values(), key=lambda mesh: len(mesh.faces))
        for own in (source, saved)
    )
    assert_allclose(after.visual.uv, after.vertices[:, :2] / 3 + 0.5, atol=1e-6)
    assert_array_equal(
        *(
            own.visual.material.baseColorTexture.convert("RGB")
            for own in (before, after)
        )
    )


def test_animations_play_as_in_the_source(convert: Convert, tmp_path: Path) -> None:
    path = tmp_path / "creature.glb"
    path.write_bytes(creature())
    source, saved = Glb(creature()), Glb(convert(path).read_bytes())
    for name in INTERPOLATIONS:
        for seconds in [0, 0.3, 0.9, 1.7, 2]:
            assert_same_triangles(
                *(g.triangles(name, seconds) for g in (saved, source))
            )
    for options in [("--up", "z"), ("--max-triangles", 12)]:
        assert len(Glb(convert(path, *options).read_bytes()).json["animations"]) == 3


@pytest.mark.parametrize("name", ["draco-edgebreaker.glb", "meshopt-khr.glb"])
def test_compressed_models_are_saved_plain(convert: Convert, name: str) -> None:
    torus = trimesh.load(convert(ROOT / "host/tests/compressed" / name)).to_mesh()
    assert len(torus.faces) == 48
    assert_allclose(torus.bounds[1], [2.5, 2.5 * np.sin(np.pi / 3), 0.5], atol=1e-3)


def test_materials_lines_and_points(
    convert: Convert, image_file: Path, tmp_path: Path
) -> None:
    PIL.Image.open(image_file).save(tmp_path / "noise.png")
    library = "".join(f"newmtl m{i}\n{own}\n" for i, own in enumerate(MATERIALS))
    uses = "usemtl m{}\nf 1/1 2/2 3/3\nf 1 3 4\nl 1 4\np 2\n"
    elements = "".join(map(uses.format, range(len(MATERIALS))))
    (tmp_path / "a.mtl").write_text(library)
    (tmp_path / "a.obj").write_text(f"mtllib a.mtl\n{CORNERS}{elements}")
    saved = trimesh.load(convert(tmp_path / "a.obj"))
    kinds = {type(geometry) for geometry in saved.geometry.values()}
    assert kinds == {trimesh.Trimesh, trimesh.path.Path3D, trimesh.PointCloud}
    assert_allclose(saved.to_mesh().area, len(MATERIALS) * (1 + 3.5))
