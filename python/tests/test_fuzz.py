import functools
import itertools
import multiprocessing
import os
import select
import signal
import subprocess
import sys
import threading
import time

import pytest
import scipy.optimize

import uso_exact

EASY = dict(families=["degenerate"], count=20)


def ignores_equations(A_eq, b_eq, **problem):
    result = uso_exact.linprog(**problem, floats="binary")
    return {"status": result.status, "x": result.x, "fun": result.fun}


def spoiled(spoil):
    def solver(**problem):
        result = uso_exact.linprog(**problem)
        if result.success:
            spoil(result)
        return result
    return solver


def test_an_exact_solver_passes():
    campaign = uso_exact.fuzz(uso_exact.linprog, count=300, seed=1)
    campaign.assert_passed()
    assert campaign.cases == sum(campaign.outcomes.values()) == 300


def test_scipy_passes_on_easy_cases():
    uso_exact.fuzz(scipy.optimize.linprog, **EASY).assert_passed()


@pytest.mark.parametrize("spoil, kind", [
    (lambda r: r.update(status=2), "wrong status"),
    (lambda r: r.update(fun=r.fun + 1), "wrong objective"),
    (lambda r: r.update(x=r.x + 1000), "infeasible point"),
    (lambda r: r.ineqlin.update(marginals=-r.ineqlin.marginals), "wrong duals"),
    (lambda r: r.lower.update(marginals=r.lower.marginals + 1), "wrong duals"),
    (lambda r: r.update(lower=r.upper, upper=r.lower), "wrong duals"),
    (lambda r: r.update(slack=r.slack + 1000), "wrong objective"),
    (lambda r: r.update(x=r.x[1:]), "crash"),
    (lambda r: r.update(fun=float("nan")), "crash"),
    (lambda r: r.update(status="fine"), "crash"),
    (lambda r: sys.exit(1), "crash"),
])
def test_planted_faults_are_found_and_shrunk(spoil, kind):
    findings = [finding for finding in uso_exact.fuzz(spoiled(spoil), **EASY).findings if finding.kind == kind]
    assert findings and len(findings[0].problem["c"]) <= 3


def test_a_finding_is_a_script_that_shows_it(tmp_path):
    campaign = uso_exact.fuzz(ignores_equations, **EASY)
    finding = campaign.findings[0]
    run = subprocess.run([sys.executable, "-c", str(finding)], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert run.stdout.endswith(f"{ignores_equations(**finding.problem)}\n")
    assert uso_exact.linprog(**finding.problem, floats="binary").exact.fun == finding.objective
    with pytest.raises(AssertionError, match="problem = dict"):
        campaign.assert_passed()
    assert list(map(str, uso_exact.fuzz(ignores_equations, **EASY).findings)) == list(map(str, campaign.findings))


def test_the_script_of_a_nameless_solver_runs_too():
    calls = []
    snippet = uso_exact.fuzz(lambda **problem: 1 / 0, count=1).findings[0].snippet
    exec(snippet, {})
    exec(snippet, {"solver": lambda **problem: calls.append(problem)})
    assert "ZeroDivisionError" in snippet and len(calls) == 1


def test_the_script_keeps_a_partial_functions_keywords():
    snippet = uso_exact.fuzz(functools.partial(scipy.optimize.linprog, method="none"), count=1).findings[0].snippet
    assert "from scipy.optimize import linprog\nprint(linprog(**problem, method='none'))" in snippet


def test_a_solver_that_never_answers_does_not_pass():
    with pytest.raises(uso_exact.InputError, match="nothing was tested"):
        uso_exact.fuzz(lambda **problem: {"status": 4}, count=5)


def test_a_solver_that_mostly_gives_up_does_not_pass():
    calls = itertools.count()
    campaign = uso_exact.fuzz(lambda **problem: {"status": 4} if next(calls) % 4 else uso_exact.linprog(**problem), 20)
    with pytest.raises(AssertionError, match="gave up on 15 of 20"):
        campaign.assert_passed()


@pytest.mark.parametrize("instead_of, is_right", [(3, True), (2, False)])
def test_dual_infeasible_claims_an_improving_ray(instead_of, is_right):
    def solver(**problem):
        result = uso_exact.linprog(**problem)
        return {"status": "dual infeasible"} if result.status == instead_of else result

    kinds = {finding.kind for finding in uso_exact.fuzz(solver, count=100).findings}
    assert kinds == (set() if is_right else {"wrong status"})


@pytest.mark.parametrize("isolate", [False, True])
def test_a_hang_is_a_finding(isolate):
    def spins(**problem):
        while True:
            pass
    assert [f.kind for f in uso_exact.fuzz(spins, count=1, timeout=0.01, isolate=isolate).findings] == ["hang"]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="a lambda needs fork")
def test_an_isolated_solver_may_kill_its_process():
    campaign = uso_exact.fuzz(lambda **problem: os.kill(os.getpid(), signal.SIGKILL), count=2, isolate=True)
    assert [(f.kind, f.cause, f.cases) for f in campaign.findings] == [("crash", "ended by a signal: Killed", 2)]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="a closure needs fork")
def test_an_isolated_solver_may_start_processes():
    def solver(**problem):
        helper = multiprocessing.get_context("fork").Process(target=int)
        helper.start()
        helper.join()
        return uso_exact.linprog(**problem)
    assert uso_exact.fuzz(solver, count=2, isolate=True).outcomes == {"agreed": 2}


@pytest.mark.skipif(not hasattr(os, "fork"), reason="a closure needs fork")
@pytest.mark.parametrize("kind", ["hang", "crash"])
def test_the_processes_of_an_isolated_solver_end_with_it(kind):
    def solver(**problem):
        if os.fork() == 0 or kind == "hang":
            time.sleep(20)
        os._exit(1)

    ended, held = os.pipe()
    campaign = uso_exact.fuzz(solver, count=1, rows=1, columns=1, timeout=0.2, isolate=True)
    os.close(held)
    assert select.select([ended], [], [], 5)[0] and campaign.outcomes == {kind: 1}
    os.close(ended)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="a closure needs fork")
def test_a_hang_in_compiled_code_does_not_outlive_a_killed_campaign():
    script = """if True:
        import ctypes, os, uso_exact
        def solver(**problem):
            print("called", flush=True)
            libc = ctypes.PyDLL(None)  # whose calls hold the interpreter's lock
            libc.kill(os.getppid(), 9)
            libc.sleep(30)
        uso_exact.fuzz(solver, count=1, timeout=1, isolate=True)
    """
    assert subprocess.run([sys.executable, "-c", script], stdout=subprocess.PIPE, timeout=20).stdout == b"called\n"


def test_a_time_limit_keeps_the_cases_so_far():
    assert 0 < uso_exact.fuzz(uso_exact.linprog, count=10 ** 9, time_limit=2).cases < 10 ** 9


def test_a_time_limit_does_not_wait_for_a_solver_that_hangs():
    def spins(**problem):
        while True:
            pass

    threads = threading.active_count()
    with pytest.raises(uso_exact.TimeLimitError):
        uso_exact.fuzz(spins, timeout=1e6, time_limit=0.1)
    assert threading.active_count() <= threads


def test_a_model_can_be_mutated(examples):
    assert uso_exact.fuzz(uso_exact.linprog, count=10, mutate=examples / "diet.mps").outcomes == {"agreed": 10}
