"""The exceptions and warnings of the package."""

from __future__ import annotations

import sys
import warnings
from fractions import Fraction
from types import FrameType


class Error(Exception):
    """The base of this package's own exceptions."""


class InputError(Error, ValueError):
    """A model, file or argument cannot be used."""


class UnsupportedError(InputError):
    """The model has integer variables, or something else that is not an LP or a convex QP."""


class NonConvexError(InputError):
    """The objective is not convex. Along `direction`, by column, it curves the wrong way."""

    direction: dict[str, Fraction]


class WorkerError(Error, RuntimeError):
    """The program is missing, has died, or found no proof."""


class TimeLimitError(Error, TimeoutError):
    """A limit of time or memory came before there was anything to return."""


class ModelWarning(UserWarning):
    """The model may not be the one that was meant."""


_FLAGS = {
    "--repair": "the keyword repair=True of this call, or of its solver",
    "--repair-limit": 'repair={"limit": ...}',
    "--repair-norm": 'repair={"norm": ...}',
    "--relax": "read_model(path, relax=True)",
    "--dialect": "read_model(path, dialect=...)",
    "--numbers": "read_model(path, numbers=...)",
}


def in_python_terms(message: str) -> str:
    """Explain the flags that a message of the program's names."""
    meanings = [f"{flag} is {meaning}" for flag, meaning in _FLAGS.items() if flag in message]
    return f"{message}\nIn Python, {', and '.join(meanings)}." if meanings else message


def warn(message: str, category: type[Warning] = ModelWarning) -> None:
    """Warn, and point at the first caller outside this package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)
