"""Running a solver under test so that a crash or a hang does not end the campaign."""

from __future__ import annotations

import contextlib
import ctypes
import multiprocessing
import os
import queue
import signal
import threading
import time
import traceback
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any, Callable

from ._worker import Json

Attempt = Callable[[Json], Json]
"""Takes the worker's problem and returns the answer for it."""

# A thread in compiled code cannot be stopped, and waiting longer for it would overrun a time limit.
_STOPPING_SECONDS = 0.3
# A child that hangs ends itself, but only well after a living parent would have ended it.
_SPARE_SECONDS, _LONGEST_ALARM = 3, 1e8


def _guarded(attempt: Attempt, problem: Json) -> Json:
    try:
        return attempt(problem)
    except KeyboardInterrupt:
        raise
    except BaseException as error:
        return {"crash": f"{type(error).__name__}: {error}".splitlines()[0], "log": traceback.format_exc()}


class ThreadRunner:
    """Runs the solver in one thread of this process, and in a new one after a hang."""

    def __init__(self, attempt: Attempt):
        self._attempt = attempt
        self._thread: threading.Thread | None = None
        self._dismissed: list[threading.Thread] = []

    def run(self, problem: Json, timeout: float) -> Json:
        if self._thread is None:
            self._problems: queue.SimpleQueue[Json | None] = queue.SimpleQueue()
            self._answers: queue.SimpleQueue[Json | None] = queue.SimpleQueue()
            self._thread = threading.Thread(target=self._serve, args=(self._problems, self._answers), daemon=True)
            self._thread.start()
        self._busy = True
        self._problems.put(problem)
        try:
            answer = self._answers.get(timeout=timeout)
        except queue.Empty:
            self._dismiss()
            return {"hung": True}
        self._busy = False
        if answer is None:
            raise KeyboardInterrupt
        return answer

    def _serve(self, problems: queue.SimpleQueue[Json | None], answers: queue.SimpleQueue[Json | None]) -> None:
        try:
            for problem in iter(problems.get, None):
                answers.put(_guarded(self._attempt, problem))
        except KeyboardInterrupt:
            answers.put(None)

    def close(self) -> None:
        """End the thread, and give a solver that was interrupted a moment to stop."""
        self._dismiss()
        deadline = time.monotonic() + _STOPPING_SECONDS
        for thread in self._dismissed:
            thread.join(max(deadline - time.monotonic(), 0))

    def _dismiss(self) -> None:
        thread, self._thread = self._thread, None
        if thread is None:
            return
        if self._busy and thread.ident and hasattr(ctypes, "pythonapi"):
            # This stops Python code at once, and compiled code when it returns.
            ctypes.pythonapi.PyThreadState_SetAsyncExc(
                ctypes.c_ulong(thread.ident), ctypes.py_object(KeyboardInterrupt))
        self._problems.put(None)
        self._dismissed.append(thread)


class ProcessRunner:
    """Runs the solver in a child process, and in a new one after a hang or its death."""

    def __init__(self, attempt: Attempt):
        self._attempt = attempt
        self._process: BaseProcess | None = None

    def _start(self) -> BaseProcess:
        # Only a fork can pass on a lambda or a closure.
        context: Any = multiprocessing.get_context("fork" if hasattr(os, "fork") else "spawn")
        self._pipe, far_end = context.Pipe()
        process: BaseProcess = context.Process(target=_serve_parent, args=(self._attempt, far_end), daemon=True)
        # A pool's process may have no children, lest they outlive it. This one watches its parent.
        own = multiprocessing.current_process()
        was_daemon, own.daemon = own.daemon, False
        try:
            process.start()
        finally:
            own.daemon = was_daemon
        far_end.close()
        self._pipe.recv()  # starting does not count against the timeout
        return process

    def run(self, problem: Json, timeout: float) -> Json:
        process = self._process = self._process or self._start()
        try:
            self._pipe.send((problem, timeout))
            if self._pipe.poll(timeout):
                answer: Json = self._pipe.recv()
                return answer
            code = process.exitcode  # another process may hold the pipe of a dead one open
        except (EOFError, ConnectionError):
            process.join(timeout)
            code = process.exitcode or 0
        self.close()
        return {"hung": True} if code is None else {"crash": _cause_of_exit(code)}

    def close(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            _kill_group(process.pid)
            process.kill()
            process.join()
            self._pipe.close()


def _serve_parent(attempt: Attempt, pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends this process
    multiprocessing.current_process().daemon = False  # so that the solver may start processes
    if hasattr(os, "setpgid"):
        os.setpgid(0, 0)  # so that those end with it
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    pipe.send(None)
    while True:
        problem, timeout = pipe.recv()
        # Compiled code that holds the interpreter's lock keeps the thread from seeing the parent's death.
        _die_after(min(2 * timeout + _SPARE_SECONDS, _LONGEST_ALARM))
        answer = _guarded(attempt, problem)
        _die_after(0)
        pipe.send(answer)


def _die_after(seconds: float) -> None:
    """0 cancels the last call."""
    if hasattr(signal, "setitimer"):
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.setitimer(signal.ITIMER_REAL, seconds)


def _exit_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    wait([parent.sentinel])
    _kill_group(os.getpid())
    os._exit(1)


def _kill_group(leader: int | None) -> None:
    if leader and hasattr(os, "killpg"):
        with contextlib.suppress(ProcessLookupError, PermissionError):  # all have ended
            os.killpg(leader, signal.SIGKILL)


def _cause_of_exit(code: int) -> str:
    return f"ended by a signal: {signal.strsignal(-code)}" if code < 0 else "the solver ended its process"
