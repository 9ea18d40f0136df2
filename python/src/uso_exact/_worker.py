"""The messages of docs/protocol.md."""

from __future__ import annotations

import json
import sys
import time
from array import array
from typing import Callable, Union

from . import _process
from ._errors import InputError, NonConvexError, UnsupportedError, WorkerError, in_python_terms, warn
from ._limits import Limits
from ._numbers import Real, fraction_of_text, text_of
from ._process import Json, Message

__all__ = ["Json", "Message", "call"]

PROTOCOL = "uso-exact-worker/1"

# A worker that is found dead this soon was most likely killed while it was idle.
_RETRY_SECONDS = 0.1

Attachment = Union[bytes, "array[float]", "array[int]"]


def _encode(fields: Json, limits: Limits | None = None) -> bytes:
    """Return a message in which bytes and arrays have become attachments."""
    attachments: list[memoryview] = []

    def attach(value: Attachment | Real) -> int | str:
        if not isinstance(value, (array, bytes)):
            return text_of(value)
        if sys.byteorder == "big" and isinstance(value, array):
            value = value[:]
            value.byteswap()
        attachments.append(memoryview(value))
        return len(attachments) - 1

    line = json.dumps(fields, default=attach, allow_nan=False, check_circular=False, separators=(",", ":"))
    # The limits come last, since a large model takes some of the time to encode.
    ending = "".join([f',"{key}":{json.dumps(value)}' for key, value in limits.fields().items()]) if limits else ""
    lengths = [attachment.nbytes for attachment in attachments]
    return b"".join([f'{line[:-1]}{ending},"attached":{lengths}}}\n'.encode(), *attachments])


def call(op: str, fields: Json, limits: Limits | None = None, answer: Callable[[Json], Json] | None = None) -> Message:
    """Have a request served. `answer` responds to the worker's questions."""
    request = _encode({"protocol": PROTOCOL, "op": op, **fields}, limits)
    reply = None
    while reply is None:
        reply = _converse(request, answer)
    for warning in reply.fields.get("warnings", ()):
        warn(in_python_terms(warning))
    if "error" in reply.fields:
        raise _exception(reply.fields)
    return reply


def _converse(request: bytes, answer: Callable[[Json], Json] | None) -> Message | None:
    """Return the reply, or None if an idle worker turns out to have died."""
    worker, may_retry = _process.take()
    began = time.monotonic()
    try:
        worker.send(request)
        reply = worker.receive()
        while answer is not None and "problem" in reply.fields:
            may_retry = False
            worker.send(_encode(answer(reply.fields)))
            reply = worker.receive()
    except _process.Died:
        may_retry = may_retry and time.monotonic() - began < _RETRY_SECONDS
        code = worker.end()
        if may_retry:
            return None
        how = f"was killed by signal {-code}" if code < 0 else f"exited with code {code}"
        raise WorkerError(f"the uso-exact process {how}; the next call starts a new one") from None
    except BaseException:
        worker.end()
        raise
    # Ending a worker that was stopped gives back its memory, and leaves no doubt that its work is over.
    if "last" in reply.fields or "stopped" in reply.fields:
        worker.end()
    else:
        _process.give_back(worker)
    return reply


def _exception(fields: Json) -> Exception:
    kind, message = fields["error"]["kind"], in_python_terms(fields["error"]["message"])
    if kind == "non-convex":
        error = NonConvexError(message)
        direction = fields.get("report", {}).get("direction") or {}
        error.direction = {name: fraction_of_text(text) for name, text in direction.items()}
        return error
    if kind == "unsupported":
        return UnsupportedError(message)
    return InputError(message) if kind == "invalid" else WorkerError(message)
