"""Limits, interrupts, threads, forks and deaths. The waits bound a failure; none is a test of speed."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest

import uso_exact
from uso_exact import _process

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="these tests read /proc")

# A dense LP that takes many minutes.
SLOW = """
import random, uso_exact
def slow(**keywords):
    draw, n = random.Random(1).random, 700
    A = [[draw() * 10 ** (-40 * draw()) for _ in range(n)] for _ in range(n)]
    return uso_exact.linprog([1] * n, A_eq=A, b_eq=[draw() for _ in range(n)], bounds=(None, None), **keywords)
"""
namespace = {}
exec(SLOW, namespace)
slow = namespace["slow"]


def third(n):
    return uso_exact.linprog([1], A_eq=[[3]], b_eq=[n]).exact.fun


def status_of(pid):
    """Return a process's state and its CPU seconds."""
    try:
        with open(f"/proc/{pid}/stat") as file:
            fields = file.read().rpartition(")")[2].split()
    except (FileNotFoundError, ProcessLookupError):
        return "Z", 0
    return fields[0], int(fields[11]) / os.sysconf("SC_CLK_TCK")


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def only_worker():
    _process._end_all()
    third(1)
    return _process._idle[0].process.pid


@pytest.fixture
def start_script():
    """Start a script that has a worker, and return both."""
    scripts = []

    def start(code):
        opening = "uso_exact.linprog([1]); print(uso_exact._process._idle[0].process.pid, flush=True)\n"
        scripts.append(subprocess.Popen([sys.executable, "-c", SLOW + opening + code], text=True,
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True))
        return scripts[-1], int(scripts[-1].stdout.readline())

    yield start
    for script in scripts:
        with script:
            script.kill()


def test_one_worker_serves_many_calls():
    pid = only_worker()
    with pytest.raises(uso_exact.InputError):
        uso_exact.linprog([1], method="none")
    assert third(2) == Fraction(2, 3) and [worker.process.pid for worker in _process._idle] == [pid]


@pytest.mark.parametrize("limit", [dict(time_limit=0.2), dict(options={"time_limit": 0})])
def test_a_time_limit_stops_the_work(limit):
    pid = only_worker()
    result = slow(**limit)
    assert status_of(pid)[0] == "Z"
    assert (result.status, result.success, result.x, result.exact.fun) == (1, False, None, None)
    assert third(3) == 1


def test_a_memory_limit_stops_the_work():
    result = slow(memory_limit=20 << 20)
    assert result.status == 1 and "memory limit of 20MiB" in result.exact.solution.stopped
    assert result.message.startswith("Memory limit") and third(3) == 1


def test_a_worker_that_died_idle_is_replaced_silently():
    os.kill(only_worker(), signal.SIGKILL)
    assert third(3) == 1


def test_a_worker_that_dies_at_work_is_reported_and_replaced():
    pid = only_worker()
    killer = threading.Thread(target=lambda: (wait_until(lambda: status_of(pid)[1] > 0.5), os.kill(pid, 9)))
    killer.start()
    with pytest.raises(uso_exact.WorkerError, match="signal 9"):
        slow()
    killer.join()
    assert third(3) == 1


def test_ctrl_c_stops_the_work_and_the_next_call_is_right(start_script):
    script, worker = start_script("""
import signal
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    slow()
except KeyboardInterrupt:
    print(uso_exact.linprog([1], bounds=("2/3", 1)).exact.fun, flush=True)
    input()
""")
    wait_until(lambda: status_of(worker)[1] > 0.3)
    os.killpg(script.pid, signal.SIGINT)
    assert script.stdout.readline() == "2/3\n" and status_of(worker)[0] == "Z"


@pytest.mark.parametrize("code, busy", [
    ("input()", False), ("slow()", True), ("import os\nif os.fork() == 0: os.read(0, 1); os._exit(0)\nslow()", True),
], ids=["idle", "busy", "with a child that lives on"])
def test_no_worker_outlives_a_killed_python(start_script, code, busy):
    script, worker = start_script(code)
    wait_until(lambda: not busy or status_of(worker)[1] > 0.3)
    script.kill()
    wait_until(lambda: status_of(worker)[0] == "Z")


def test_threads_get_their_own_answers():
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(third, range(200))) == [Fraction(n, 3) for n in range(200)]


def test_forked_children_leave_the_parents_worker_alone():
    pid = only_worker()
    with multiprocessing.get_context("fork").Pool(3) as pool:
        pending = pool.map_async(third, range(60))
        assert [third(0), third(6)] == [0, 2]
        assert pending.get(60) == [Fraction(n, 3) for n in range(60)]
    assert third(3) == 1 and _process._idle[0].process.pid == pid


def test_nothing_but_python_is_needed():
    code = """
import sys
sys.modules.update(numpy=None, scipy=None, pulp=None, cobra=None)
import uso_exact
result = uso_exact.linprog([-1, 1], [[2, 1]], [1])
print(result.x, result.lower.marginals, result.upper.residual, uso_exact.fuzz(uso_exact.linprog, 20).findings)
"""
    run = subprocess.run([sys.executable, "-W", "error", "-X", "dev", "-c", code], capture_output=True, text=True)
    assert (run.stdout, run.stderr) == ("[0.5, 0.0] [0.0, 1.5] [inf, inf] []\n", "")


def test_a_missing_program_is_explained(monkeypatch, tmp_path):
    _process._end_all()
    monkeypatch.setenv("USO_EXACT_PROGRAM", str(tmp_path / "none"))
    with pytest.raises(uso_exact.WorkerError, match="USO_EXACT_PROGRAM"):
        third(1)


@pytest.mark.parametrize("wait", ["with pool: future.result()", "future.result()"])
def test_ctrl_c_stops_a_solve_in_another_thread(start_script, wait):
    script, worker = start_script("import concurrent.futures as f\npool = f.ThreadPoolExecutor()\n"
                                  f"future = pool.submit(slow)\n{wait}")
    wait_until(lambda: status_of(worker)[1] > 0.3)
    script.send_signal(signal.SIGINT)
    assert script.wait(60) != 0 and status_of(worker)[0] == "Z"


def test_interrupts_at_any_moment_leave_no_process_behind(start_script):
    script, _ = start_script("""
import gc, os, signal, sys
sys.unraisablehook = lambda error: None
signal.signal(signal.SIGALRM, signal.default_int_handler)
for _ in range(300):
    try:
        signal.setitimer(signal.ITIMER_REAL, random.uniform(1e-5, 4e-3))
        uso_exact.linprog([1], time_limit=random.choice([0, None]))
        signal.setitimer(signal.ITIMER_REAL, 0)
    except KeyboardInterrupt:
        pass
for thread in __import__("threading").enumerate()[1:]:
    if thread.is_alive():  # an interrupt can keep one from starting
        thread.join()
gc.collect()
uso_exact.linprog([1], time_limit=0)
uso_exact._process._end_all()
try:
    print(os.waitpid(-1, os.WNOHANG))
except ChildProcessError:
    print(0)
""")
    assert script.stdout.readline() == "0\n"


def isolated_campaign(_):
    return uso_exact.fuzz(uso_exact.linprog, count=5, isolate=True).cases


def test_a_pool_can_fuzz_in_isolation():
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.map(isolated_campaign, [0]) == [5]
