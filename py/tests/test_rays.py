"""Ray queries."""

import numpy as np
import pytest
import trilume as tl
from numpy.testing import assert_allclose, assert_array_equal


def shuffled_sphere():
    ball = tl.Mesh.sphere()
    return tl.Mesh(ball.vertices, np.random.default_rng(0).permutation(ball.faces))


@pytest.mark.parametrize("kind", ["mesh", "file", "baked"])
def test_hits_name_the_rows_of_faces(model_file, kind):
    model = shuffled_sphere() if kind == "mesh" else tl.load(model_file)
    model = model.bake() if kind == "baked" else model
    corners, weights = model.vertices[model.faces], np.array([0.2, 0.3, 0.5])
    points = weights @ corners
    fronts = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    fronts /= np.linalg.norm(fronts, axis=1, keepdims=True)

    hits = model.nearest_hits(points + 0.01 * fronts, -7 * fronts)
    assert_array_equal(hits.faces, np.arange(len(corners)))
    assert_allclose(hits.weights - weights, 0, atol=1e-3)
    assert_allclose(hits.positions, points, atol=1e-5)
    assert_allclose(hits.distances, 0.01, atol=1e-5)
    assert not hits.is_back.any()


def test_quads_count_as_one_face():
    corners = [(x, y, 0) for x in range(4) for y in range(2)]
    strip = tl.Mesh(corners, [(4, 6, 7, 5), (0, 2, 3, 1), (2, 4, 5, 3)])
    origins = [(x, y, 1) for x in (0.5, 1.5, 2.5) for y in (0.1, 0.9)]
    assert strip.nearest_hits(origins, (0, 0, -1)).faces.tolist() == [1, 1, 2, 2, 0, 0]


def test_rays_broadcast_and_end(square):
    scene = tl.Scene()
    scene.add(square, tl.translation((1e6, 0, 0)), id=5)
    origins = np.array([[(1e6, 0, 2)], [(1e6, 0, -3)], [(1e6 + 2, 0, 2)]])
    hits = scene.nearest_hits(origins, [(0, 0, -1), (0, 0, 1)])
    assert hits.ids.tolist() == [[5, 0], [0, 5], [0, 0]]
    assert_allclose(
        hits.distances, [[2, np.inf], [np.inf, 3], [np.inf, np.inf]], rtol=1e-5
    )
    assert_array_equal(hits.is_back[hits.is_hit], [False, True])
    assert_allclose(hits.normals[hits.is_hit], [(0, 0, 1)] * 2, atol=1e-4)
    assert (hits.faces[~hits.is_hit] == -1).all()
    assert scene.any_hits(origins[0, 0], (0, 0, -1), reach=[1.9, 2.1]).tolist() == [
        False,
        True,
    ]


def test_no_rays_and_nothing_to_hit(square):
    assert square.nearest_hits(np.empty((0, 3)), (0, 0, 1)).positions.shape == (0, 3)
    assert not tl.Scene().any_hits((0, 0, 0), (0, 0, 1))
    assert (
        not tl.Mesh.from_lines(square.vertices)
        .nearest_hits((0, 0, 1), (0, 0, -1))
        .is_hit
    )
