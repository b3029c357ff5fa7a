"""Inverse kinematics, in float32."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .. import _native
from .._common import _arrays, _check, _solver_checks
from .._common._dataclass import set_fields
from .._common._types import Floats


@dataclass(frozen=True, eq=False)
class Limb:
    """Two bones as `solve_limb` posed them.

    Attributes:
        joint: The elbow or knee.
        tip: The target, or the nearest point to it that the limb can reach.
        upper_turn: The quaternion (x, y, z, w) that takes the first bone to its new pose.
        lower_turn: The same for the second bone. It includes the first one's turn.
        reached: Whether the target is within reach.
    """

    joint: Floats
    tip: Floats
    upper_turn: Floats
    lower_turn: Floats
    reached: bool


def solve_limb(points: ArrayLike, target: ArrayLike, pole: ArrayLike) -> Limb:
    """Poses two bones so that their tip is nearest to `target`.

    Args:
        points: The root, joint and tip, of shape (3, 3).
        target: The point to reach for.
        pole: The point that the joint bends towards.
    """
    given = _solver_checks.floats("points", points, (3, 3))
    if not np.diff(given, axis=0).any(axis=1).all():
        raise ValueError("points must give each bone a length")
    places, turns, reached = _native.solve_limb(
        given.tolist(),
        _solver_checks.triple("target", target),
        _solver_checks.triple("pole", pole),
    )
    joint, tip, upper, lower = (np.array(own, np.float32) for own in places + turns)
    return Limb(joint, tip, upper, lower, reached)


@dataclass(frozen=True)
class Joint:
    """A hinge and the bone that it turns. Hinges joined by bones of no length make a ball joint.

    Attributes:
        axis: What it turns about, when every angle of the chain is zero.
        bone: The way to the next joint or the tip, in the same pose.
        limits: Its least and greatest angle, in radians. By default it turns freely.
    """

    axis: ArrayLike
    bone: ArrayLike
    limits: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        set_fields(
            self,
            axis=_arrays.direction("axis", self.axis),
            bone=_solver_checks.triple("bone", self.bone),
            limits=_check.optional(_limits, "limits", self.limits),
        )


def _limits(name: str, value: object) -> tuple[float, float]:
    lower, upper = _solver_checks.floats(name, value, (2,)).tolist()
    if lower > upper:
        raise _check.wrong_value(name, "(lower, upper)", value)
    return lower, upper


@dataclass(frozen=True, eq=False)
class Reach:
    """How near `Chain.solve` came.

    Attributes:
        angles: The pose, in radians.
        reached: Whether the tip is within the tolerance of the target.
        distance: From the tip to the target.
        iterations: How many steps were tried, over all restarts.
    """

    angles: Floats
    reached: bool
    distance: float
    iterations: int


class Chain:
    """Joints from a root to a tip. Its pose is an angle in radians for each, which you keep."""

    def __init__(self, joints: Iterable[Joint], *, root: ArrayLike = (0, 0, 0)) -> None:
        if not isinstance(joints, Iterable):
            raise _check.wrong_type("joints", "a list of joints", joints)
        checked = [_check.instance("each of joints", own, Joint) for own in joints]
        if not any(np.any(joint.bone) for joint in checked):
            raise ValueError("joints must have at least one bone with a length")
        self._joints = [(own.axis, own.bone, own.limits) for own in checked]
        self._root = _solver_checks.triple("root", root)
        self._native()

    def solve(
        self,
        target: ArrayLike,
        angles: ArrayLike | None = None,
        *,
        tolerance: float | None = None,
        iterations: int = 64,
        restarts: int = 8,
    ) -> Reach:
        """The pose, within the limits, whose tip is at `target` or as near as was found.

        Args:
            target: The point to reach for.
            angles: The pose to start from; by default all zero. The last frame's is best.
            tolerance: How near is near enough; by default 1/8192 of the chain's length.
            iterations: The most steps from each starting pose.
            restarts: How many other poses to start from while the target is missed. With none,
                the pose never jumps, but a chain that its limits have trapped stays so.
        """
        return Reach(
            *self._native().solve(
                _solver_checks.triple("target", target),
                self._angles(np.zeros(len(self._joints)) if angles is None else angles),
                _check.optional(_check.positive, "tolerance", tolerance),
                _solver_checks.iterations("iterations", iterations),
                _solver_checks.iterations("restarts", restarts, 0),
            )
        )

    def tip(self, angles: ArrayLike) -> Floats:
        """The end of the last bone."""
        return np.array(self._native().tip(self._angles(angles)), np.float32)

    def transforms(self, angles: ArrayLike) -> Floats:
        """A 4 x 4 matrix for each bone, which poses a model that has its joint at the origin."""
        return np.array(self._native().transforms(self._angles(angles)), np.float32)

    def _angles(self, angles: object) -> list[float]:
        checked = _solver_checks.floats("angles", angles, (len(self._joints),))
        return [float(angle) for angle in checked]

    def _native(self) -> _native.Chain:
        return _native.Chain(self._joints, self._root)

    def __repr__(self) -> str:
        return f"<Chain: {len(self._joints)} joints>"
