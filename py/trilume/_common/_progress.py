"""The progress bar or callback of long work."""

import sys
import time
from collections.abc import Callable

from . import _check
from ._types import Progress

QUIET_SECONDS = 1.0
BAR_LENGTH = 30


class ProgressBar:
    """Follows a `progress` argument for the length of a `with` block."""

    def __init__(self, task: str, progress: Progress) -> None:
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise _check.wrong_type(
                "progress", "None, True, False or a callable", progress
            )
        self._task, self._progress = task, progress
        self._start = time.monotonic()
        self._line = ""

    def __enter__(self) -> Callable[[float], None]:
        return self

    def __call__(self, fraction: float) -> None:
        if callable(self._progress):
            self._progress(fraction)
        elif self._is_wanted():
            bar = "#" * int(fraction * BAR_LENGTH)
            self._show(f"{self._task} [{bar:<{BAR_LENGTH}}] {fraction:4.0%}")

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        if self._line:
            self._show(" " * len(self._line) + "\r")
        if failure is None and callable(self._progress):
            self._progress(1.0)

    def _is_wanted(self) -> bool:
        if self._progress is not None:
            return bool(self._progress)
        is_watched = "ipykernel" in sys.modules or (
            sys.stderr is not None and sys.stderr.isatty()
        )
        return is_watched and time.monotonic() - self._start > QUIET_SECONDS

    def _show(self, line: str) -> None:
        if line != self._line:
            print("\r" + line, end="", file=sys.stderr, flush=True)
            self._line = line
