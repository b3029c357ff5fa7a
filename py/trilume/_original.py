"""What the methods that make changed copies need of a model."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING

from ._types import Doubles, Floats

if TYPE_CHECKING:
    from ._model import Model
    from ._native import Model as NativeModel


class Original(ABC):
    _native: NativeModel

    @property
    @abstractmethod
    def vertices(self) -> Doubles: ...

    @property
    @abstractmethod
    def uv(self) -> Floats | None: ...

    @abstractmethod
    def _derived(self, native: NativeModel) -> Model:
        """A changed copy as a model, with a warning of all that it has given up."""

    def _losses(self) -> list[str]:
        """What any changed copy gives up."""
        return []
