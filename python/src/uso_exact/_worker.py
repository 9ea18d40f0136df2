"""Worker processes, and the messages of docs/protocol.md.

A call takes an idle worker or starts one, and has it to itself. So threads
never share a pipe, and a solver that is being fuzzed may call this package.
Workers hold no state: whatever interrupts a call just kills its worker.
"""

from __future__ import annotations

import atexit
import collections
import errno
import json
import os
import subprocess
import sys
import threading
import time
from array import array
from typing import Any, Callable, Dict, NamedTuple, Union

import _uso_exact_program

from ._errors import InputError, NonConvexError, UnsupportedError, WorkerError, in_python_terms, warn
from ._limits import Limits
from ._numbers import Real, fraction_of_text, text_of

PROTOCOL = "uso-exact-worker/1"

# A worker that is found dead this soon was most likely killed while it was idle.
_RETRY_SECONDS = 0.1
_PIPE_BYTES = 1 << 16
_MOST_IDLE = os.cpu_count() or 1

Json = Dict[str, Any]
Attachment = Union[bytes, "array[float]", "array[int]"]


class Message(NamedTuple):
    fields: Json
    attachments: list[bytes]


class _Died(Exception):
    """A pipe has closed."""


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


def _own_process_group() -> dict[str, Any]:
    """Return the keywords of Popen that keep a terminal's Ctrl-C from the workers that are idle."""
    if sys.platform == "win32":
        return {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW}
    # A session is the second choice, since Linux may give it a share of the CPU that ignores `nice`.
    return {"process_group": 0} if sys.version_info >= (3, 11) else {"start_new_session": True}


def _missing(program: str, error: OSError) -> WorkerError:
    advice = "install the package with pip, or set USO_EXACT_PROGRAM"
    return WorkerError(f"cannot start {program}: {error.strerror}; {advice}")


def save(path: str, content: bytes) -> str | None:
    """Have the program write a file, whole or not at all. Return its complaint, if any."""
    program = _uso_exact_program.path()
    flags = getattr(subprocess, "CREATE_NO_WINDOW", 0)
    try:
        run = subprocess.run([program, "serve", "save", path, str(len(content))], input=content,
                             stderr=subprocess.PIPE, creationflags=flags)
    except OSError as error:
        raise _missing(program, error) from error
    return run.stderr.decode(errors="replace").strip() if run.returncode else None


class _Worker:
    """One process. Its pipes have no buffers, whose locks would not survive a fork."""

    def __init__(self) -> None:
        program = _uso_exact_program.path()
        try:
            self.process = subprocess.Popen(
                [program, "serve", "--abandon"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0,
                cwd=os.path.dirname(program), **_own_process_group())
        except OSError as error:
            raise _missing(program, error) from error
        assert self.process.stdin and self.process.stdout
        self.input, self.output = self.process.stdin, self.process.stdout
        self.unread = bytearray()

    def send(self, message: bytes) -> None:
        rest = memoryview(message)
        try:
            while rest:
                rest = rest[self.input.write(rest):]
        except BrokenPipeError:
            raise _Died from None
        except OSError as error:
            if error.errno != errno.EINVAL:  # which is a broken pipe on Windows
                raise
            raise _Died from None

    def receive(self) -> Message:
        searched = 0
        while (end := self.unread.find(b"\n", searched)) < 0:
            searched = len(self.unread)
            self.unread += self._read(_PIPE_BYTES)
        fields = json.loads(self.unread[:end].decode())
        del self.unread[:end + 1]
        return Message(fields, [self._take(length) for length in fields.get("attached", ())])

    def _take(self, length: int) -> bytes:
        """Return the next bytes. Exact vectors can have many megabytes, which are copied only once."""
        chunks = [bytes(self.unread[:length])]
        del self.unread[:length]
        missing = length - len(chunks[0])
        while missing:
            chunks.append(self._read(min(missing, _PIPE_BYTES)))
            missing -= len(chunks[-1])
        return b"".join(chunks)

    def _read(self, most: int) -> bytes:
        chunk: bytes = self.output.read(most)
        if not chunk:
            raise _Died
        return chunk

    def close_pipes(self) -> None:
        self.input.close()
        self.output.close()


_idle: collections.deque[_Worker] = collections.deque()
_alive: set[_Worker] = set()
# Held over a fork, so that a child knows of every pipe that it inherits.
_starting = threading.RLock()


def _start() -> _Worker:
    with _starting:
        worker = _Worker()
        _alive.add(worker)
    return worker


def _end(worker: _Worker) -> int:
    worker.process.kill()
    worker.close_pipes()
    _alive.discard(worker)
    return worker.process.wait()


@atexit.register
def _end_all() -> None:
    """If Python is killed instead, the workers see their input end, and exit."""
    while _idle:
        _end(_idle.pop())
    for worker in list(_alive):
        worker.process.kill()  # its pipes belong to a daemon thread
        worker.process.wait()


def _disown() -> None:
    """In a forked child, let go of the parent's workers."""
    global _starting
    _starting = threading.RLock()
    for worker in _alive:
        worker.close_pipes()
        worker.process.returncode = 0  # so that it is neither waited for nor killed
    _alive.clear()
    _idle.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=lambda: _starting.acquire(), after_in_parent=lambda: _starting.release(), after_in_child=_disown)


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
    try:
        worker, may_retry = _idle.pop(), True
    except IndexError:
        worker, may_retry = _start(), False
    began = time.monotonic()
    try:
        worker.send(request)
        reply = worker.receive()
        while answer is not None and "problem" in reply.fields:
            may_retry = False
            worker.send(_encode(answer(reply.fields)))
            reply = worker.receive()
    except _Died:
        may_retry = may_retry and time.monotonic() - began < _RETRY_SECONDS
        code = _end(worker)
        if may_retry:
            return None
        how = f"was killed by signal {-code}" if code < 0 else f"exited with code {code}"
        raise WorkerError(f"the uso-exact process {how}; the next call starts a new one") from None
    except BaseException:
        _end(worker)
        raise
    # Ending a worker that was stopped gives back its memory, and leaves no doubt that its work is over.
    if "last" in reply.fields or "stopped" in reply.fields or len(_idle) >= _MOST_IDLE:
        _end(worker)
    else:
        _idle.append(worker)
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
