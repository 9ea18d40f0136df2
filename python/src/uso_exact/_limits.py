"""The limits of one call."""

from __future__ import annotations

import math
import time
from typing import Union

from ._errors import InputError

Size = Union[int, str]
"""An amount of memory: a number of bytes, or a text such as "512MiB"."""


class Limits:
    """Make these first thing in a call: its time runs from then on, over all its requests."""

    def __init__(self, time_limit: float | None = None, memory_limit: Size | None = None):
        if time_limit is not None and not time_limit >= 0:
            raise InputError(f"the time limit must be at least 0 seconds, not {time_limit}")
        self._seconds = math.inf if time_limit is None else float(time_limit)
        self._memory = memory_limit
        self._began = time.monotonic()

    def seconds_left(self) -> float:
        return max(self._seconds - (time.monotonic() - self._began), 0)

    def fields(self) -> dict[str, float | str]:
        """Return the limits of a request that is sent at once."""
        fields: dict[str, float | str] = {}
        if self._seconds < math.inf:
            fields["time_limit"] = max(self._seconds, 1e-9)  # to the worker, 0 is no limit
            fields["time_spent"] = time.monotonic() - self._began
        if self._memory is not None:
            fields["memory_limit"] = self._memory if isinstance(self._memory, str) else f"{self._memory / 1024}KiB"
        return fields
