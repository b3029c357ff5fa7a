"""Keyframe tracks and quaternion slerp, evaluated on whole arrays."""

import numpy as np
from numpy.typing import ArrayLike

from .. import _native
from .._common import _arrays, _check
from .._common._notebook import counted
from .._common._options import Interpolation
from .._common._types import Floats

_KINDS = {(): "number", (3,): "vector", (4,): "quaternion"}


class Track:
    """Values at given times, as glTF defines them, in float32.

    It holds its first value before those times, and its last after.

    Args:
        times: Of shape (n,). They never decrease, and two that are equal make a jump.
        values: Numbers (n,), vectors (n, 3), or quaternions (n, 4) as x, y, z, w.
        interpolation: "step"; "linear", in which a rotation takes the short way at a steady rate;
            or "cubic", a Hermite curve.
        velocities: For "cubic", one for each value. With a second axis of length 2, those on
            arriving and on leaving.
    """

    def __init__(
        self,
        times: ArrayLike,
        values: ArrayLike,
        interpolation: Interpolation = "linear",
        *,
        velocities: ArrayLike | None = None,
    ) -> None:
        self._times = _arrays.floats("times", times, (None,))
        count = len(self._times)
        if not count or (np.diff(self._times) < 0).any():
            raise ValueError("times must be at least one, and never decrease")
        keys = _arrays.floats("values", values, None)
        self._shape = keys.shape[1:]
        if keys.shape[:1] != (count,) or self._shape not in _KINDS:
            wanted = f"({count},), ({count}, 3) or ({count}, 4)"
            raise ValueError(f"values must have shape {wanted}, not {keys.shape}")
        if self._shape == (4,):
            turns = _arrays.quaternions("values", values)
            # Velocities are to the scale of the keys as they are given.
            keys = keys if velocities is not None else turns
        self._interpolation = _check.choice(
            "interpolation", interpolation, Interpolation
        )
        if (velocities is None) == (interpolation == "cubic"):
            raise ValueError("velocities and interpolation='cubic' need each other")
        self._keys = keys if velocities is None else _with_velocities(keys, velocities)

    def at(self, time: ArrayLike) -> Floats:
        """The value at each time, of any shape. Calling the track does the same."""
        width = self._shape[0] if self._shape else 1
        times = _arrays.numeric("time", time, None)
        _arrays.common_shape(width, time=times.shape)
        found = _native.track_at(
            _arrays.frozen(self._times, np.float32),
            _arrays.frozen(self._keys, np.float32),
            width,
            self._interpolation,
            _arrays.floats("time", times, None).ravel(),
        )
        if not np.isfinite(found).all():
            raise ValueError("velocities take the track past the range of float32")
        return found.reshape(times.shape + self._shape)

    __call__ = at

    def __repr__(self) -> str:
        keys = counted(len(self._times), _KINDS[self._shape])
        span = f"{self._times[0]:g} to {self._times[-1]:g}"
        return f"<Track: {keys}, {self._interpolation}, from {span}>"


def _with_velocities(values: Floats, velocities: ArrayLike) -> Floats:
    """Each value between its velocities on arriving and on leaving."""
    given = _arrays.floats("velocities", velocities, None)
    paired = (len(values), 2, *values.shape[1:])
    if given.shape not in (values.shape, paired):
        wanted = f"{values.shape} or {paired}"
        raise ValueError(f"velocities must have shape {wanted}, not {given.shape}")
    arriving, leaving = (
        given.swapaxes(0, 1) if given.shape == paired else (given, given)
    )
    return np.stack([arriving, values, leaving], axis=1)


def slerp(start: ArrayLike, end: ArrayLike, t: ArrayLike) -> Floats:
    """The turn at `t` of the short way from `start` (0) to `end` (1), at a steady rate.

    Args:
        start, end: Quaternions of shape (..., 4), as x, y, z, w, and of any length.
        t: Broadcast with their rows. One outside 0 to 1 counts as the nearer end.
    """
    starts, ends = _arrays.quaternions("start", start), _arrays.quaternions("end", end)
    fractions = _arrays.floats("t", t, None)
    shape = _arrays.common_shape(
        4, start=starts.shape[:-1], end=ends.shape[:-1], t=fractions.shape
    )
    turns = _native.slerp(
        np.broadcast_to(starts, (*shape, 4)).ravel(),
        np.broadcast_to(ends, (*shape, 4)).ravel(),
        np.broadcast_to(fractions, shape).ravel(),
    )
    return turns.reshape(*shape, 4)
