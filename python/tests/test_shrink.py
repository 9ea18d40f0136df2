import concurrent.futures
import functools
import os
import random
import signal
import subprocess
import sys

import pytest
import scipy.optimize

import uso_exact

EASY = dict(families=["qp-degenerate"], count=20, quadratic=True)
MARKS = {101.5, 202.5, 303.5}


def covering(rows=300, columns=40):
    """Three of its rows have the bounds in MARKS."""
    draw, model = random.Random(1), uso_exact.Model()
    for j in range(columns):
        model.add_column(("make", j), cost=draw.randint(1, 99) / 10)
    bounds = dict(zip((5, rows // 2, rows - 9), sorted(MARKS)))
    for i in range(rows):
        terms = {("make", j): draw.randint(1, 99) / 10 for j in draw.sample(range(columns), 3)}
        model.add_row(("need", i), terms, lower=bounds.get(i, draw.randint(1, 99) / 10))
    return model


def is_marked(b_ub):
    return b_ub is not None and MARKS <= {-bound for bound in b_ub}


def miscounts(**problem):
    result = scipy.optimize.linprog(**problem)
    if result.success and is_marked(problem["b_ub"]):
        result.fun += 10
    return result


def aborts(**problem):
    if is_marked(problem["b_ub"]):
        os.kill(os.getpid(), signal.SIGKILL)
    return scipy.optimize.linprog(**problem)


def halves_p(P, **problem):
    return uso_exact.solve_qp(P / 2, **problem).x


def output_of(finding):
    return subprocess.run([sys.executable, "-c", str(finding)], capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize("solver, kind", [(miscounts, "wrong objective"), (aborts, "crash")])
def test_a_model_shrinks_to_the_rows_at_fault(solver, kind, tmp_path, capsys):
    finding = uso_exact.shrink(solver, covering(), output=tmp_path / "small.json", verbose=True)
    assert (finding.kind, finding.intermittent, finding.stopped) == (kind, False, None)
    assert finding.model.row_names == [("need", 5), ("need", 150), ("need", 291)]
    assert uso_exact.solve(tmp_path / "small.json").objective == uso_exact.solve(finding.model).objective
    assert uso_exact.linprog(**finding.problem).exact.fun == finding.objective
    assert "The right answer is" in finding.report and "3 rows and" in capsys.readouterr().err


def test_a_solver_that_is_right_leaves_nothing_to_shrink(tmp_path):
    with pytest.raises(uso_exact.InputError, match="does not fail on this model"):
        uso_exact.shrink(scipy.optimize.linprog, covering(), output=tmp_path / "small.mps")
    assert not list(tmp_path.iterdir())


def test_any_text_is_a_name():
    model = uso_exact.Model()
    for name in "sep=", "two\nlines", "=obj=":
        model.add_column(name, cost=1, lower=1)
    with pytest.raises(uso_exact.InputError, match="does not fail on this model"):
        uso_exact.shrink(scipy.optimize.linprog, model)


def test_the_model_is_not_overwritten(tmp_path):
    uso_exact.write_model(covering(), tmp_path / "big.json")
    with pytest.raises(uso_exact.InputError, match="overwrite"):
        uso_exact.shrink(miscounts, tmp_path / "big.json", output=tmp_path / "big.json")


def test_qp_solvers_may_answer_in_any_form():
    uso_exact.fuzz(uso_exact.solve_qp, 200, quadratic=True).assert_passed()
    uso_exact.fuzz(lambda **problem: uso_exact.solve_qp(**problem).x, 200, quadratic=True).assert_passed()
    with pytest.raises(uso_exact.InputError, match="nothing was tested"):
        uso_exact.fuzz(lambda **problem: None, **EASY)
    with pytest.raises(uso_exact.InputError, match="quadratic=True"):
        uso_exact.fuzz(uso_exact.linprog, families=["qp-degenerate"])


def test_a_fault_in_the_hessian_is_found_and_shrunk():
    finding = uso_exact.fuzz(halves_p, **EASY).findings[0]
    assert finding.kind == "wrong objective" and finding.problem["P"].shape == (1, 1)
    assert output_of(finding).endswith(f"{halves_p(**finding.problem)}\n")


def test_a_qp_solver_that_ends_the_interpreter_is_a_finding():
    campaign = uso_exact.fuzz(lambda **problem: os._exit(3), **EASY)
    assert campaign.outcomes == {"crash": 20}


def test_shards_give_the_result_of_one_run():
    run = functools.partial(uso_exact.fuzz, halves_p, 60, quadratic=True)
    with concurrent.futures.ProcessPoolExecutor(2) as pool:
        assert described(run(executor=pool, shards=3)) == described(run())
        with pytest.raises(uso_exact.TimeLimitError):
            run(executor=pool, time_limit=0)


def described(campaign):
    return [repr(campaign), *map(repr, campaign.findings)]


def test_a_dask_cluster_outlives_a_worker(tmp_path):
    distributed = pytest.importorskip("distributed")
    mark = tmp_path / "killed"

    def kills_its_worker_once(P, **problem):
        if len(P) == 7 and not mark.exists():
            mark.touch()
            os.kill(os.getppid(), signal.SIGKILL)
        return uso_exact.solve_qp(P / 2, **problem).x

    run = functools.partial(uso_exact.fuzz, kills_its_worker_once, 120, quadratic=True)
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None,
                                  local_directory=str(tmp_path)) as cluster, distributed.Client(cluster) as client:
        shared = run(executor=client.get_executor(), shards=6)
    assert mark.exists() and shared.cases == 120 and described(shared) == described(run())


@pytest.mark.parametrize("name", ["clarabel", "osqp", "scs", "cvxopt", "proxqp"])
@pytest.mark.parametrize("tolerance", [None, 1e-2])
def test_the_solvers_of_qpsolvers_keep_their_promises_on_easy_cases(name, tolerance):
    if name not in pytest.importorskip("qpsolvers").available_solvers:
        pytest.skip(f"{name} is not installed")
    campaign = uso_exact.fuzz(f"qpsolvers:{name}", tolerance=tolerance, **EASY)
    assert not campaign.findings and campaign.outcomes.get("agreed", 0) + campaign.outcomes.get("tolerated", 0) > 5


def test_a_first_order_solver_is_held_to_what_it_was_asked_for():
    qpsolvers = pytest.importorskip("qpsolvers")
    loose = functools.partial(qpsolvers.solve_qp, solver="osqp", eps_abs=1e-2, eps_rel=1e-2)
    assert not uso_exact.fuzz(loose, **EASY).findings
    assert uso_exact.fuzz(lambda **problem: loose(**problem), **EASY).findings
    assert not uso_exact.fuzz(lambda **problem: loose(**problem), tolerance=1e-2, residuals=True, **EASY).findings


@pytest.mark.parametrize("name", ["clarabel", "osqp"])
def test_proofs_that_there_is_no_optimum_are_judged(name):
    pytest.importorskip("qpsolvers")
    for family in "qp-barely-infeasible", "qp-barely-unbounded":
        campaign = uso_exact.fuzz(f"qpsolvers:{name}", 100, quadratic=True, families=[family])
        assert "wrong ray" not in campaign.outcomes and campaign.outcomes["agreed"] > 10


@pytest.mark.parametrize("name", ["highspy", "qpsolvers:highs"])
def test_a_report_on_a_named_solver_runs_without_this_package(name):
    pytest.importorskip("qpsolvers")
    options = {"presolve": "off", "simplex_iteration_limit": 0}
    finding = uso_exact.shrink(name, covering(), options=options)
    assert finding.kind == "gave up" and len(finding.model.row_names) == 1
    assert "uso_exact" not in finding.snippet and output_of(finding)


def test_a_named_solver_takes_its_tolerance_as_any_number():
    pytest.importorskip("highspy")
    assert uso_exact.fuzz("highspy", 2, tolerance="1/1000000").cases == 2


def test_unknown_solvers_and_options_are_named():
    pytest.importorskip("qpsolvers")
    for solver, cause in [("glpk", "qpsolvers:osqp"), ("qpsolvers:none", "it has .*clarabel"), ("highspy", "speed=11"),
                          ("qpsolvers:clarabel", "refuses the options"), ("qpsolvers:osqp", "refuses the options")]:
        with pytest.raises(uso_exact.InputError, match=cause):
            uso_exact.fuzz(solver, options={"speed": 11})
