"""Worker processes: starting, keeping and ending them.

A call takes an idle worker or starts one, and has it to itself. So threads
never share a pipe, and a solver that is being fuzzed may call this package.
Workers hold no state: whatever interrupts a call just kills its worker.
"""

from __future__ import annotations

import atexit
import collections
import contextlib
import errno
import importlib
import io
import json
import os
import select
import subprocess
import sys
import threading
import weakref
from typing import Any, Dict, NamedTuple

import _uso_exact_program

from ._errors import WorkerError

_PIPE_BYTES = 1 << 16
# Each time that a pipe fills, the two processes must take turns. Python 3.9 has no name for F_SETPIPE_SZ.
_SET_PIPE_SIZE, _LARGE_PIPE_BYTES = 1031, 1 << 20
_MOST_IDLE = os.cpu_count() or 1
# How often a thread that waits for a worker looks whether Ctrl-C has reached the main thread.
_WATCH_MILLISECONDS = 50

Json = Dict[str, Any]


class Message(NamedTuple):
    fields: Json
    attachments: list[bytes]


class Died(Exception):
    """A pipe has closed."""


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


class Worker:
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
        self.unread, self._buffer = bytearray(), memoryview(bytearray(_PIPE_BYTES))
        if sys.platform == "linux":
            with contextlib.suppress(OSError):  # the system may allow no more
                for pipe in (self.input, self.output):
                    importlib.import_module("fcntl").fcntl(pipe, _SET_PIPE_SIZE, _LARGE_PIPE_BYTES)

    def send(self, message: bytes) -> None:
        rest = memoryview(message)
        try:
            while rest:
                rest = rest[self.input.write(rest):]
        except BrokenPipeError:
            raise Died from None
        except OSError as error:
            if error.errno != errno.EINVAL:  # which is a broken pipe on Windows
                raise
            raise Died from None

    def receive(self) -> Message:
        searched = 0
        while (end := self.unread.find(b"\n", searched)) < 0:
            searched = len(self.unread)
            self.unread += self._buffer[:self._read_into(self._buffer)]
        fields = json.loads(self.unread[:end].decode())
        del self.unread[:end + 1]
        return Message(fields, [self._take(length) for length in fields.get("attached", ())])

    def _take(self, length: int) -> bytes:
        """Return the next bytes. Exact vectors can have many megabytes, which are read straight into their place."""
        if length <= len(self.unread):
            content = bytes(self.unread[:length])
        else:
            whole = io.BytesIO(bytes(length))
            with whole.getbuffer() as room:
                filled = len(self.unread)
                room[:filled] = self.unread
                while filled < length:
                    filled += self._read_into(room[filled:])
            content = whole.getvalue()
        del self.unread[:length]
        return content

    def _read_into(self, room: memoryview) -> int:
        if hasattr(select, "poll") and threading.current_thread() is not threading.main_thread():
            _await_unless_interrupted(self.output.fileno())
        count: int = self.output.readinto(room)  # type: ignore[attr-defined]
        if not count:
            raise Died
        return count

    def close_pipes(self) -> None:
        self.input.close()
        self.output.close()

    def end(self) -> int:
        self.process.kill()
        self.close_pipes()
        return self.process.wait()

    def __del__(self) -> None:
        """An interrupt can come between any two steps of a call, which then just drops its worker."""
        if hasattr(self, "unread"):
            self.end()


def _await_unless_interrupted(descriptor: int) -> None:
    """Python raises KeyboardInterrupt in the main thread alone, which would then wait for this one's solve."""
    # A prompt keeps the last error on show, so there only a new one counts.
    old = getattr(sys, "last_value", None) if hasattr(sys, "ps1") else None
    waiting = select.poll()
    waiting.register(descriptor, select.POLLIN)
    while not waiting.poll(_WATCH_MILLISECONDS):
        by_thread: dict[int | None, object] = getattr(sys, "_current_exceptions", dict)()  # from Python 3.10 on
        handled = by_thread.get(threading.main_thread().ident)
        errors = [handled[1] if isinstance(handled, tuple) else handled, getattr(sys, "last_value", None)]
        if any(isinstance(error, KeyboardInterrupt) and error is not old for error in errors):
            raise KeyboardInterrupt


_idle: collections.deque[Worker] = collections.deque()
_alive: weakref.WeakSet[Worker] = weakref.WeakSet()
# Held over a fork, so that a child knows of every pipe that it inherits.
_starting = threading.RLock()


def take() -> tuple[Worker, bool]:
    """Return a worker, and whether it has been idle."""
    try:
        return _idle.pop(), True
    except IndexError:
        return _start(), False


def _start() -> Worker:
    """Start a worker from another thread, since an interrupt within Popen would lose the process."""
    outcome: list[Worker | Exception] = []

    def start() -> None:
        try:
            with _starting:
                worker = Worker()
                _alive.add(worker)
            outcome.append(worker)
        except Exception as error:
            outcome.append(error)

    starter = threading.Thread(target=start, daemon=True)
    try:
        starter.start()
    except RuntimeError:  # Python is exiting
        start()
    else:
        starter.join()
    if isinstance(outcome[0], Exception):
        raise outcome[0]
    return outcome[0]


def give_back(worker: Worker) -> None:
    if len(_idle) >= _MOST_IDLE:
        worker.end()
    else:
        _idle.append(worker)


@atexit.register
def _end_all() -> None:
    """If Python is killed instead, the workers see their input end, and exit."""
    while _idle:
        _idle.pop().end()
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
