"""Spreading views or tiles over the workers of an executor."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Protocol

from . import _check, _native, _shot
from ._camera import Camera
from ._courier import Courier, Parcel
from ._frame import Frame, Picture, Source, Survey
from ._progress import Meter
from ._scene import Subject, drawable
from ._shot import Shot
from ._types import Progress

if TYPE_CHECKING:
    from typing_extensions import Unpack

#: Enough for workers to end at about the same time.
_TASKS_A_WORKER = 6


class DaskClient(Protocol):
    def get_executor(self) -> Executor: ...


def render_views(
    scene: Subject,
    cameras: Iterable[Camera],
    executor: Executor | DaskClient,
    *,
    buffers: bool = False,
    workers: int | None = None,
    progress: Progress = None,
    **options: Unpack[_shot.RenderOptions],
) -> list[Frame]:
    """A frame for each camera, drawn on an executor. Each equals what `render` gives.

    The scene is sent to each process about once, and stays there for the next call.

    Args:
        executor: Any of `concurrent.futures`, or a `dask.distributed.Client`.
        buffers: Have the workers find `depth`, `normals` and `ids` too. Otherwise those are worked
            out here, if they are read.
        workers: How many tasks the executor does at once, if it does not tell.
        options: Those of `render`. Each task uses one thread, unless `threads` says more.
    """
    if not isinstance(cameras, Iterable):
        raise _check.wrong_type("cameras", "a list of cameras", cameras)
    cameras = [_check.instance("each of cameras", camera, Camera) for camera in cameras]
    buffers, courier = _check.flag("buffers", buffers), Courier(executor, workers)
    if not cameras:
        return []
    first, contents = _shot.checked(cameras[0], options), drawable(scene)._contents()
    given_size = first.size if options.get("size") is not None else None
    shots = [
        replace(first, camera=own, size=given_size or _shot.default_size(own))
        for own in cameras
    ]

    runs = _runs(len(shots), courier)
    tasks = [
        partial(_draw, [*map(_portable, shots[start:end])], buffers)
        for start, end in runs
    ]
    with Meter("drawing", progress) as report:
        batches = courier.run(
            Parcel(contents, first.environment, first.math), tasks, report
        )
    drawn = zip(itertools.chain.from_iterable(batches), shots, strict=True)
    files = Source(contents, first).files
    return [
        Frame(picture, film, survey or Source(contents, shot), files)
        for (picture, film, survey), shot in drawn
    ]


def render_tiles(
    scene: Subject,
    camera: Camera | None,
    executor: Executor | DaskClient,
    *,
    workers: int | None = None,
    progress: Progress = None,
    **options: Unpack[_shot.RenderOptions],
) -> Frame:
    """One path-traced frame, in tiles on an executor. It equals what `render` gives, to the bit.

    With None for a camera, one is found. The other arguments are as for `render_views`.
    """
    shot = _shot.checked(camera, {"renderer": "path", **options})
    if shot.renderer != "path":
        raise _check.wrong_value("renderer", "'path' for tiles", shot.renderer)
    contents, courier = drawable(scene)._contents(), Courier(executor, workers)
    tasks = [
        partial(_expose, _portable(shot), *rows)
        for rows in _runs(shot.size[1], courier)
    ]
    with Meter("tracing", progress) as report:
        tiles = courier.run(
            Parcel(contents, shot.environment, shot.math), tasks, report
        )
    return Source(contents, shot).develop(_native.Film.join(shot.size, tiles))


def _runs(count: int, courier: Courier) -> Iterable[tuple[int, int]]:
    tasks = min(count, _TASKS_A_WORKER * courier.workers)
    return itertools.pairwise(count * task // tasks for task in range(tasks + 1))


def _portable(shot: Shot) -> Shot:
    """The shot for a worker, without what is in the parcel."""
    return replace(shot, environment=None, threads=shot.threads or 1)


def _source(shot: Shot, parcel: Parcel) -> Source:
    return Source(parcel.contents, replace(shot, environment=parcel.environment))


def _draw(
    shots: list[Shot], buffers: bool, parcel: Parcel
) -> list[tuple[Picture, _native.Film | None, Survey | None]]:
    frames = (_source(shot, parcel).take(Meter("", False)) for shot in shots)
    return [
        (own._picture, own._film, own._survey() if buffers else None) for own in frames
    ]


def _expose(shot: Shot, top: int, bottom: int, parcel: Parcel) -> _native.Film:
    return _source(shot, parcel).expose(top, bottom, Meter("", False))
