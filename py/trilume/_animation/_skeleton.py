"""Trees of nodes, and forward kinematics."""

from collections.abc import Iterable
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike

from .. import _native
from .._common import _arrays, _check
from .._common._notebook import counted
from .._common._types import Floats

MAX_NODES = 1 << 16


class Skeleton:
    """Which node hangs from which.

    Args:
        parents: Each node's parent, which must come before it. None or -1 makes a root.
    """

    def __init__(self, parents: Iterable[int | None]) -> None:
        if not isinstance(parents, Iterable):
            raise _check.wrong_type("parents", "a list of nodes", parents)
        self._parents: list[int | None] = []
        for node, given in enumerate(islice(parents, MAX_NODES + 1)):
            parent = _check.optional(
                _check.integer, f"parents[{node}]", given, -1, node - 1
            )
            self._parents.append(None if parent == -1 else parent)
        if not 1 <= len(self._parents) <= MAX_NODES:
            raise ValueError(f"parents must be from 1 to {MAX_NODES} nodes")

    def place(
        self,
        *,
        translations: ArrayLike = (0, 0, 0),
        rotations: ArrayLike = (0, 0, 0, 1),
        scales: ArrayLike = (1, 1, 1),
    ) -> Floats:
        """Each node's transform into the space of the whole skeleton, of shape (..., nodes, 4, 4).

        Within its parent, a node is scaled, then turned, then moved. The arguments are broadcast
        together, so one row serves all nodes, and axes in front can hold many poses.

        Args:
            translations, scales: Of shape (..., nodes, 3).
            rotations: Quaternions of shape (..., nodes, 4), as x, y, z, w.
        """
        parts = {
            "translations": _arrays.vectors("translations", translations),
            "rotations": _arrays.quaternions("rotations", rotations),
            "scales": _arrays.vectors("scales", scales),
        }
        count = len(self._parents)
        for name, own in parts.items():
            if own.shape[-2:-1] not in ((), (1,), (count,)):
                raise ValueError(f"{name} must have {count} rows, not {own.shape[-2]}")
        shapes = {name: own.shape[:-2] + (count,) for name, own in parts.items()}
        shape = _arrays.common_shape(16, **shapes)
        columns = [
            np.broadcast_to(own, shape + own.shape[-1:]) for own in parts.values()
        ]
        poses = np.concatenate(columns, axis=-1).ravel()
        return _native.place_nodes(self._parents, poses).reshape(*shape, 4, 4)

    def __repr__(self) -> str:
        return f"<Skeleton: {counted(len(self._parents), 'node')}>"
