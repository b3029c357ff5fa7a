"""`Scene`: instances of models, with lights and a background."""

import itertools
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._common import _arrays, _check
from .._common._notebook import counted
from .._common._types import Color, Doubles, Triple
from .._elements._light import Light, Sky
from .._elements._material import Material
from .._models._mesh import as_model
from .._models._model import Model
from .._models._trimesh import Foreign
from .._renderer._drawable import Drawable
from .._renderer._snapshot import IDENTITY, Instance, Snapshot, Surroundings
from .._shapes._implicit import Implicit
from .._shapes._sdf import Sdf

_MAX_ID = (1 << 31) - 1
_MAX_LIGHTS = 256


class Scene(Drawable):
    """Models, each with a transform and an id. One model can stand in many places at little cost.

    Args:
        lights: By default, soft lights that move with the camera. An empty list is darkness.
        background: The colour where nothing is.
        sky: What traced rays find beyond the scene.
    """

    def __init__(
        self,
        *,
        lights: Iterable[Light] | None = None,
        background: Color | None = None,
        sky: Sky | None = None,
    ) -> None:
        self._instances: list[Instance] = []
        self._last_id = 0
        self._surroundings = Surroundings()
        self._cached: Snapshot | None = None
        self.lights, self.background, self.sky = lights, background, sky

    def add(
        self,
        model: Model | Implicit | Foreign,
        transform: ArrayLike | None = None,
        id: int | None = None,
        *,
        material: Material | None = None,
    ) -> int:
        """Adds a model, an `Sdf` or a lone `Volume`, and returns its id.

        Args:
            transform: A 4 x 4 matrix from the model's coordinates to the world.
            id: What `Frame.ids` and `Hits.ids` hold for it, from 1 up. Models may share one. By
                default it is one more than the greatest so far.
            material: Adds a copy of the model in this material.
        """
        own = model if isinstance(model, Implicit) else as_model("model", model)
        id = _check.integer("id", self._last_id + 1 if id is None else id, 1, _MAX_ID)
        rows = (
            IDENTITY
            if transform is None
            else _arrays.affine("transform", transform).tolist()
        )
        if material is not None:
            if not isinstance(own, Model | Sdf):
                raise TypeError(f"a {type(own).__name__} takes no material")
            own = own.with_material(material)
        self._instances.append(Instance(own, rows, id))
        self._last_id, self._cached = max(self._last_id, id), None
        return id

    def move(self, id: int, transform: ArrayLike) -> None:
        """Gives the models with this id a new transform."""
        rows = _arrays.affine("transform", transform).tolist()
        for index in self._find(id):
            self._instances[index] = self._instances[index]._replace(transform=rows)
        self._cached = None

    def remove(self, id: int) -> None:
        """Takes out the models with this id."""
        for index in reversed(self._find(id)):
            del self._instances[index]
        self._cached = None

    def _find(self, id: int) -> list[int]:
        id = _check.integer("id", id)
        found = [
            index for index, instance in enumerate(self._instances) if instance.id == id
        ]
        if not found:
            raise _check.wrong_value("id", "that of a model in the scene", id)
        return found

    @property
    def ids(self) -> list[int]:
        """The id of each model, in the order that they were added."""
        return [instance.id for instance in self._instances]

    @property
    def lights(self) -> tuple[Light, ...] | None:
        """Its own lights, or None for the default ones."""
        return self._surroundings.lights

    @lights.setter
    def lights(self, lights: Iterable[Light] | None) -> None:
        self._surround(lights=_check.optional(_lights, "lights", lights))

    @property
    def background(self) -> Triple | None:
        """The colour where nothing is, or None for the default."""
        return self._surroundings.background

    @background.setter
    def background(self, color: Color | None) -> None:
        self._surround(background=_check.optional(_arrays.color, "background", color))

    @property
    def sky(self) -> Sky | None:
        """What traced rays find beyond the scene."""
        return self._surroundings.sky

    @sky.setter
    def sky(self, sky: Sky | None) -> None:
        self._surround(sky=_check.optional(_check.instance, "sky", sky, Sky))

    def _surround(self, **change: Any) -> None:
        self._surroundings, self._cached = self._surroundings._replace(**change), None

    @property
    def bounds(self) -> Doubles:
        """The least and the greatest corner of a box around the models' boxes, as two rows."""
        corners = [
            np.dot(transform, (*corner, 1))[:3]
            for model, transform, _ in self._instances
            for corner in itertools.product(*model.bounds.T)
        ] or [np.zeros(3)]
        return np.array([np.min(corners, axis=0), np.max(corners, axis=0)])

    def _snapshot(self) -> Snapshot:
        if self._cached is None:
            self._cached = Snapshot(tuple(self._instances), self._surroundings)
        return self._cached

    def __getstate__(self) -> dict[str, object]:
        # The list is copied so that `copy.copy` gives a scene of its own.
        return {**vars(self), "_instances": list(self._instances), "_cached": None}

    def __repr__(self) -> str:
        meshes = (own for own, *_ in self._instances if isinstance(own, Model))
        triangles = counted(sum(own.triangle_count for own in meshes), "triangle")
        lights = (
            "default lights"
            if self.lights is None
            else counted(len(self.lights), "light")
        )
        return (
            f"<Scene: {counted(len(self._instances), 'model')}, {triangles}, {lights}>"
        )


def _lights(name: str, value: object) -> tuple[Light, ...]:
    if not isinstance(value, Iterable):
        raise _check.wrong_type(name, "a list of lights", value)
    lights = tuple(itertools.islice(value, _MAX_LIGHTS + 1))
    if len(lights) > _MAX_LIGHTS:
        raise ValueError(f"{name} must be at most {_MAX_LIGHTS}")
    return tuple(_check.instance(f"each of {name}", light, Light) for light in lights)


#: Whatever can be rendered.
Subject = Scene | Model | Implicit | Foreign


def drawable(scene: object) -> Drawable:
    return scene if isinstance(scene, Drawable) else as_model("scene", scene)
