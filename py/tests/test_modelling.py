"""Modelling, against closed forms, trimesh and the command."""

import pickle

import numpy as np
import pytest
import scipy.sparse
import scipy.sparse.linalg
import trilume as tl
import trimesh
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial import KDTree


def assert_same_points(found, wanted, tolerance):
    assert KDTree(found).query(wanted)[0].max() <= tolerance
    assert KDTree(wanted).query(found)[0].max() <= tolerance


@pytest.fixture(scope="module")
def manual(run_samples):
    return run_samples("docs/modelling.md")


def test_listed_creases_keep_a_face_flat(manual):
    bowl = manual["bowl"]
    top = bowl.vertices[:, 1] > 1 - 1e-6
    assert top[bowl.quads].all(axis=1).sum() == 4**4
    assert manual["ball"].bounds[1, 1] < 0.9


def test_quads_come_back_as_they_went_in(manual):
    cube = manual["cube"]
    assert cube.quads is cube.faces and tl.Mesh.cuboid().quads is None
    mirrored = cube.subdivide().transformed(tl.scale((-1, 1, 1)))
    again = tl.Mesh(mirrored.vertices, mirrored.quads).subdivide()
    assert_same_points(again.vertices, cube.subdivide(2).vertices, 1e-6)
    assert (np.sum(again.normals * again.vertices, axis=1) > 0).all()


def test_loop_agrees_with_trimesh():
    rough = trimesh.creation.icosphere(1)
    rough.vertices += np.random.default_rng(3).normal(0, 0.05, rough.vertices.shape)
    wanted, _ = trimesh.remesh.subdivide_loop(rough.vertices, rough.faces, 2)
    assert_same_points(tl.Mesh(rough).subdivide(2).vertices, wanted, 1e-6)


def test_the_command_does_the_same(command, model_file, image_file, tmp_path):
    options = "--smooth 2 --smooth-weights cotangent --subdivide 1 --crease-degrees 50"
    heights = ["--displace", image_file, "--displace-scale", -0.1]
    options = [*options.split(), *heights, "--displace-midlevel", 0.5]
    command("convert", model_file, "-o", tmp_path / "theirs.stl", *options)
    model = tl.load(model_file).smooth(2, weights="cotangent")
    model = model.subdivide(crease_degrees=50)
    with pytest.warns(tl.ModelWarning, match="STL cannot hold"):
        model.displace(image_file, scale=-0.1, midlevel=0.5).save(tmp_path / "ours.stl")
    assert (tmp_path / "ours.stl").read_bytes() == (
        tmp_path / "theirs.stl"
    ).read_bytes()


def test_float_heights_keep_their_range_and_detail():
    ground = tl.Mesh.plane((2, 2)).displace([[-3.0, 0.001]], scale=2, midlevel=1)
    wanted = np.where(ground.uv[:, 0] == 0, -8, -1.998)
    assert_allclose(ground.vertices[:, 1], wanted, rtol=1e-6)


@pytest.mark.parametrize(
    ("shape", "characteristic"),
    {
        "sphere": 2,
        "cuboid": 2,
        "cylinder": 2,
        "cone": 2,
        "torus": 0,
        "plane": 1,
    }.items(),
)
def test_ready_shapes_have_their_topology(shape, characteristic):
    mesh = getattr(tl.Mesh, shape)()
    for model in mesh, mesh.subdivide(crease_degrees=30):
        surface = tl.Surface(model)
        assert_allclose(
            surface.vertices[surface.position_ids], model.vertices, atol=1e-9
        )
        total = surface.curvature().angle_defect.sum()
        assert total == pytest.approx(2 * np.pi * characteristic, abs=1e-8)


def test_a_sphere_has_its_spectrum_and_curvature():
    ball = trimesh.creation.icosphere(3, radius=2)
    surface = pickle.loads(pickle.dumps(tl.Surface(ball)))
    assert_array_equal(surface.vertices, ball.vertices)
    curvature = surface.curvature()
    assert_allclose(curvature.principal, 0.5, rtol=1e-6)
    assert_allclose(curvature.normal, ball.vertices / 2, atol=1e-9)
    assert_allclose(curvature.directions @ curvature.normal[:, :, None], 0, atol=1e-9)
    assert_allclose(curvature.angle_defect, ball.vertex_defects, atol=1e-9)

    uniform = scipy.sparse.csr_array(surface.laplacian())
    assert_array_equal(-uniform.diagonal(), ball.vertex_degree)
    # The eigenvalues are l (l + 1) / r**2, each 2 l + 1 times.
    cotangent = scipy.sparse.csr_array(surface.laplacian("cotangent"))
    mass = scipy.sparse.diags_array(curvature.area)
    values, _ = scipy.sparse.linalg.eigsh(-cotangent, 4, mass, sigma=-0.1)
    assert_allclose(np.sort(values), [0, 0.5, 0.5, 0.5], atol=1e-3)
