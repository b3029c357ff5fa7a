"""Checking the animation, time and skinning method that choose a pose."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from .._common import _check
from .._common._options import Skinning


class Moment(NamedTuple):
    """What the native module reads."""

    animation: str | None
    time: float
    skinning: Skinning


def by_name(animations: Iterable[tuple[str, float]]) -> dict[str, float]:
    """One whose name is taken goes by its number, as one with no name does."""
    lengths: dict[str, float] = {}
    for number, (name, length) in enumerate(animations):
        lengths.setdefault(str(number) if name in lengths else name, length)
    return lengths


def find(names: Collection[str], animation: object) -> str:
    """The name of the animation with this name or number."""
    if not names:
        raise ValueError("animation is not found: the model has none")
    if isinstance(animation, str):
        if animation not in names:
            wanted = "one of " + ", ".join(map(repr, names))
            raise _check.wrong_value("animation", wanted, animation)
        return animation
    try:
        return list(names)[_check.integer("animation", animation, 0, len(names) - 1)]
    except TypeError:
        raise _check.wrong_type("animation", "a name or a number", animation) from None


def checked(
    names: Collection[str], animation: object, time: object, skinning: Skinning
) -> Moment:
    moment = Moment(
        None if animation is None else find(names, animation),
        _check.number("time", time, 0),
        _check.choice("skinning", skinning, Skinning),
    )
    if moment.time and animation is None:
        raise ValueError("time needs an animation")
    return moment
