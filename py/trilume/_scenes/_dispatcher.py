"""Running tasks on an executor, and sending each of its processes the scene only once.

A task first goes out with just the scene's digest. A process that lacks that scene says so, and the
task goes out again with it. Threads, and processes that have drawn it before, are sent nothing.
"""

import hashlib
import os
import pickle
import threading
import weakref
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from dataclasses import dataclass
from typing import Any, TypeVar

from .._common import _check
from .._common._options import Math
from .._elements._texture import Panorama
from .._renderer._snapshot import Snapshot

T = TypeVar("T")


@dataclass(eq=False)
class Payload:
    """The bulky things that all tasks of a call share."""

    snapshot: Snapshot
    environment: Panorama | None
    math: Math


_known: weakref.WeakValueDictionary[bytes, Payload] = weakref.WeakValueDictionary()
_kept: deque[Payload] = deque(maxlen=2)
_lock = threading.Lock()


def _renew_lock() -> None:
    global _lock
    _lock = threading.Lock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)


def _run(task: bytes, digest: bytes, packed: bytes | None) -> Any:
    """Does a task in a worker. None says that the payload is missing."""
    # The threads of one worker unpack and prepare the scene once between them.
    with _lock:
        payload = _known.get(digest)
        if payload is None:
            if packed is None:
                return None
            payload = _known[digest] = pickle.loads(packed)
            _kept.append(payload)
        payload.snapshot.native(payload.math)
    return pickle.loads(task)(payload)


class Dispatcher:
    """A `concurrent.futures` executor or a dask client, and how many tasks it can do at once."""

    def __init__(self, executor: Any, workers: int | None) -> None:
        client = getattr(executor, "_client", executor)
        self._dask = client if hasattr(client, "scatter") else None
        if self._dask is executor and executor is not None:
            executor = executor.get_executor(pure=False)
        if not hasattr(executor, "submit"):
            raise _check.wrong_type(
                "executor", "an Executor or a dask Client", executor
            )
        self._executor: Executor = executor
        self.workers = (
            _check.optional(_check.integer, "workers", workers) or self._count_workers()
        )

    def _count_workers(self) -> int:
        if self._dask is not None:
            return sum(self._dask.nthreads().values()) or 1
        return getattr(self._executor, "_max_workers", None) or os.cpu_count() or 1

    def run(
        self,
        payload: Payload,
        tasks: Sequence[Callable[[Payload], T]],
        report: Callable[[float], None],
    ) -> list[T]:
        """The result of each task. No more are out than there are workers, so that a task which is
        sent again goes to the worker that it came back from."""
        packed: Any = pickle.dumps(payload, pickle.HIGHEST_PROTOCOL)
        digest = hashlib.sha256(packed).digest()
        payload = _known.setdefault(digest, payload)
        running: dict[Future[T | None], int] = {}
        waiting, misses, results = deque(range(len(tasks))), set[int](), {}

        def submit(index: int, attached: Any = None) -> None:
            running[
                self._executor.submit(
                    _run, pickle.dumps(tasks[index]), digest, attached
                )
            ] = index

        try:
            while waiting or running:
                while waiting and len(running) < self.workers:
                    submit(waiting.popleft())
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    index, result = running.pop(future), future.result()
                    if result is not None:
                        results[index] = result
                        report(len(results) / len(tasks))
                        continue
                    if self._dask is not None and not misses:
                        [packed] = self._dask.scatter(
                            [packed], broadcast=True, hash=False
                        )
                    # Several misses may be one process's, which the first payload will serve.
                    is_needed = self._dask is not None or not misses or index in misses
                    misses.add(index)
                    submit(index, packed if is_needed else None)
        finally:
            for future in running:
                future.cancel()
        return [results[index] for index in range(len(tasks))]
