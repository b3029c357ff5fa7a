"""Tracks, skeletons, blend shapes and skins, against SciPy and closed forms."""

import pickle

import numpy as np
import pytest
import trilume as tl
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import CubicHermiteSpline, interp1d
from scipy.spatial.transform import Rotation, Slerp

TIMES = np.array([-1, 0.5, 1, 3])
ASKED = np.linspace(-2, 4, 24).reshape(4, 6)
HELD = np.clip(ASKED, -1, 3)
POINT, NO_TURN = [(1, 2, 3)], (0, 0, 0, 1)


@pytest.fixture
def random():
    return np.random.default_rng(4)


def matrices(quaternions):
    return Rotation.from_quat(quaternions.reshape(-1, 4)).as_matrix()


@pytest.mark.parametrize("shape", [(4,), (4, 3)])
def test_tracks_of_numbers_and_vectors(random, shape):
    values, velocities = random.normal(size=(2, *shape))
    references = {
        tl.Track(TIMES, values, "step"): interp1d(TIMES, values, "previous", axis=0),
        tl.Track(TIMES, values): interp1d(TIMES, values, axis=0),
        tl.Track(TIMES, values, "cubic", velocities=velocities): CubicHermiteSpline(
            TIMES, values, velocities
        ),
    }
    for track, reference in references.items():
        assert_allclose(
            pickle.loads(pickle.dumps(track))(ASKED), reference(HELD), atol=1e-5
        )
        assert track.at(0.75).shape == shape[1:]


def test_a_bounce_arrives_and_leaves_at_different_velocities():
    velocities = [(9, 2), (-2, 1), (-1, 9)]
    bounce = tl.Track([0, 1, 2], [0, 0, 0], "cubic", velocities=velocities)
    t = np.linspace(0, 1, 9)
    assert_allclose(bounce([t, 1 + t]), [2 * t * (1 - t), t * (1 - t)], atol=1e-6)


def test_quaternions_of_any_length_turn_the_short_way(random):
    keys = random.normal(size=(4, 4))
    found = tl.Track(TIMES, keys)(ASKED)
    wanted = Slerp(TIMES, Rotation.from_quat(keys))(HELD.ravel()).as_matrix()
    assert_allclose(matrices(found), wanted, atol=1e-5)
    assert_allclose(np.linalg.norm(found, axis=-1), 1, atol=1e-5)

    t = np.linspace(0, 1, 5)
    found = tl.slerp(keys[0], keys[1:, None], t)
    assert found.shape == (3, 5, 4)
    for end, own in zip(keys[1:], found, strict=True):
        wanted = Slerp([0, 1], Rotation.from_quat([keys[0], end]))(t).as_matrix()
        assert_allclose(matrices(own), wanted, atol=1e-5)


def test_nodes_are_placed_by_the_product_of_their_ancestors(random):
    parents = [None, 0, 1, 0, -1]
    moves, scales = random.normal(size=(2, 5, 3))
    turns = random.normal(size=(2, 5, 4))
    found = tl.Skeleton(parents).place(
        translations=moves, rotations=turns, scales=scales
    )
    wanted = np.tile(np.eye(4), (2, 5, 1, 1))
    wanted[..., :3, :3] = matrices(turns).reshape(2, 5, 3, 3) * scales[:, None]
    wanted[..., :3, 3] = moves
    for node in 1, 2, 3:
        wanted[:, node] = wanted[:, parents[node]] @ wanted[:, node]
    assert_allclose(found, wanted, atol=1e-5)
    assert_array_equal(tl.Skeleton(np.array([-1, 0])).place(), [np.eye(4)] * 2)


def test_blend_shapes_and_linear_skinning(random):
    rest, *shapes = random.normal(size=(3, 20, 3))
    shaped = tl.add_blend_shape(rest, shapes, [0.5, -2])
    assert_allclose(shaped, rest + 0.5 * shapes[0] - 2 * shapes[1], atol=1e-5)
    assert_allclose(
        tl.add_blend_shape(rest, shapes[0], 3), rest + 3 * shapes[0], atol=1e-5
    )

    transforms, bones = random.normal(size=(6, 3, 4)), random.integers(6, size=(20, 4))
    weights = random.dirichlet([1] * 4, 20)
    points = np.c_[shaped, np.ones(20)]
    wanted = np.einsum("vb,vbij,vj->vi", weights, transforms[bones], points)
    assert_allclose(
        tl.Skin(bones, weights).apply(transforms, shaped), wanted, atol=1e-5
    )


@pytest.mark.parametrize(
    ("skinning", "radius"), [("linear", 0.5), ("dual-quaternion", 1)]
)
def test_a_twist_keeps_its_radius_only_with_dual_quaternions(skinning, radius):
    angles = np.radians(np.arange(0, 360, 45))
    ring, halfway = (
        np.c_[np.cos(own), np.sin(own), 0 * own] for own in (angles, angles + np.pi / 3)
    )
    skin = tl.Skin([(0, 1)] * 8, [(0.5, 0.5)] * 8)
    bones = [np.eye(4), tl.rotation((0, 0, 1), 120)]
    positions, normals = skin.apply(bones, ring, ring, skinning=skinning)
    assert_allclose(positions, radius * halfway, atol=1e-5)
    assert_allclose(normals, halfway, atol=1e-5)


SKIN, ARM, BONES = tl.Skin([[1]], [[1]]), tl.Skeleton([None, 0]), [np.eye(4)] * 2
REFUSED = [
    ("times", lambda: tl.Track([], [])),
    ("times", lambda: tl.Track([1, 0], [0, 0])),
    ("values", lambda: tl.Track([0, 1], [0])),
    ("values", lambda: tl.Track([0], [(1, 2)])),
    ("values", lambda: tl.Track([0], [(0, 0, 0, 0)])),
    ("interpolation", lambda: tl.Track([0], [0], "smooth")),
    ("velocities", lambda: tl.Track([0], [0], "cubic")),
    ("velocities", lambda: tl.Track([0], [0], velocities=[0])),
    ("velocities", lambda: tl.Track([0], POINT, "cubic", velocities=[0])),
    (
        "velocities",
        lambda: tl.Track([0, 1e20], [0, 0], "cubic", velocities=[1e20] * 2)(1),
    ),
    ("time", lambda: tl.Track([0], [0])(np.nan)),
    ("end", lambda: tl.slerp(NO_TURN, POINT, 0)),
    ("t", lambda: tl.slerp([NO_TURN] * 2, NO_TURN, [0, 0, 0])),
    ("t", lambda: tl.slerp([NO_TURN] * 40000, NO_TURN, np.zeros((40000, 1)))),
    ("parents", lambda: tl.Skeleton([0])),
    ("parents", lambda: tl.Skeleton([])),
    ("parents", lambda: tl.Skeleton(2)),
    ("translations", lambda: ARM.place(translations=POINT * 3)),
    ("scales", lambda: ARM.place(scales=2)),
    ("poses", lambda: ARM.place(scales=[1e30] * 3)),
    ("offsets", lambda: tl.add_blend_shape(POINT, POINT * 2, 1)),
    ("weight", lambda: tl.add_blend_shape(POINT, [POINT] * 2, 1)),
    ("weight", lambda: tl.add_blend_shape(POINT, [(1e30, 0, 0)], 1e30)),
    ("bones", lambda: tl.Skin([[0] * 5], [[0.2] * 5])),
    ("bones", lambda: tl.Skin([[1 << 16]], [[1]])),
    ("weights", lambda: tl.Skin([[0, 1]], [[0.5, 0.4]])),
    ("transforms", lambda: SKIN.apply(BONES[:1], POINT)),
    ("transforms", lambda: SKIN.apply([tl.translation(POINT[0]).T] * 2, POINT)),
    ("positions", lambda: SKIN.apply(BONES, POINT * 2)),
    ("normals", lambda: SKIN.apply(BONES, POINT, POINT * 2)),
    ("skinning", lambda: SKIN.apply(BONES, POINT, skinning=1)),
]


@pytest.mark.parametrize(("name", "call"), REFUSED, ids=[name for name, _ in REFUSED])
def test_bad_arguments_are_named(name, call):
    with pytest.raises((ValueError, TypeError), match=rf"\b{name}\b"):
        call()
