"""`ModelWarning`: a flaw of a model that does not stop the work."""

import warnings
from collections.abc import Iterable


class ModelWarning(UserWarning):
    """Something was wrong with a model, or had to be given up, but the work went on."""


def warn(lines: Iterable[str], stacklevel: int = 3) -> None:
    for line in lines:
        warnings.warn(line, ModelWarning, stacklevel)
