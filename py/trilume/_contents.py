"""What a scene holds at one moment. It never changes, so a frame can come back to it."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._light import Light, Sky
from ._types import Indices, Math, Triple

if TYPE_CHECKING:
    from ._implicit import Implicit
    from ._model import Model

IDENTITY: list[list[float]] = np.eye(4).tolist()


class Member(NamedTuple):
    model: Model | Implicit
    transform: list[list[float]] = IDENTITY
    id: int = 1


class Surroundings(NamedTuple):
    lights: tuple[Light, ...] | None = None
    background: Triple | None = None
    sky: Sky | None = None


@dataclass(frozen=True, eq=False)
class Contents:
    members: tuple[Member, ...]
    surroundings: Surroundings = field(default_factory=Surroundings)
    _scenes: dict[Math | None, _native.Scene] = field(default_factory=dict)

    def native(self, math: Math | None) -> _native.Scene:
        """For pictures in a number type, or with None for ray queries."""
        if math not in self._scenes:
            placed = [
                (model._prepared(math), transform)
                for model, transform, _ in self.members
            ]
            self._scenes[math] = _native.Scene(placed, self.surroundings)
        return self._scenes[math]

    @cached_property
    def sources(self) -> frozenset[str]:
        """The files that its models and their textures came from."""
        models = {member.model for member in self.members}
        return frozenset(path for model in models for path in model._sources)

    def ids(self, places: Indices) -> NDArray[np.int32]:
        """The ids of members that are counted from 1. Zero stays zero."""
        return np.array([0, *(member.id for member in self.members)], np.int32)[places]

    def __reduce__(self) -> tuple[type[Contents], tuple[object, ...]]:
        return Contents, (self.members, self.surroundings)
