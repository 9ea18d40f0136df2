from fractions import Fraction

import numpy as np
import pytest

import uso_exact

cp = pytest.importorskip("cvxpy")
Solver, exact = uso_exact.cvxpy.Solver, uso_exact.cvxpy.exact


def test_parameters_reuse_the_compiled_problem_and_the_basis():
    draw = np.random.default_rng(1)
    x, b = cp.Variable(30, nonneg=True), cp.Parameter(20, value=np.ones(20))
    problem = cp.Problem(cp.Maximize(draw.random(30) @ x + 5), [draw.random((20, 30)) @ x <= b])
    problem.solve(solver=Solver())
    program, first = problem._cache.param_prog, exact(problem)
    b.value = 2 * b.value
    problem.solve(solver=Solver())
    assert exact(problem).value - 5 == 2 * (first.value - 5)
    assert float(exact(problem).value) == pytest.approx(problem.value)
    assert problem._cache.param_prog is program and problem.solver_stats.num_iters == 0 < first.solution.iterations
    problem.solve(solver=Solver(), warm_start=False)
    assert problem.solver_stats.num_iters > 0


def test_exact_values_have_the_shapes_and_signs_of_the_floats():
    X, S, D, t = cp.Variable((2, 3)), cp.Variable((2, 2), symmetric=True), cp.Variable((2, 2), diag=True), cp.Variable()
    constraints = [3 * X >= np.arange(6).reshape(2, 3), 7 * S[0] == [1, 2], S[1, 1] == t, cp.diag(D) >= [1, 2], t <= 0]
    problem = cp.Problem(cp.Maximize(-cp.sum_squares(X) - cp.abs(t - 1) - cp.trace(D)), constraints)
    problem.solve(solver=Solver())
    named = uso_exact.solve(problem)
    assert named.objective == exact(problem).value and named.x["%s[1, 2]" % X.name()] == Fraction(5, 3)
    assert "columns that were added" in repr(named)
    for variable in (X, S, D, t):
        floats = variable.value.toarray() if variable is D else variable.value
        assert np.array_equal(np.array(exact(problem)[variable], float), floats)
        assert np.array_equal(exact(problem)[variable], named.x[variable])
    for constraint in constraints:
        assert np.array_equal(np.array(exact(problem)[constraint], float), constraint.dual_value)
    ours = [c.dual_value for c in constraints]
    problem.solve(solver="CLARABEL")
    assert all(c.dual_value == pytest.approx(dual, abs=1e-3) for c, dual in zip(constraints, ours))


def test_what_is_refused_is_named():
    x, n = cp.Variable(2), cp.Variable(integer=True, name="crates")
    for objective, constraint, cause in [(cp.norm(x), x >= 1, "second-order cone"),
                                         (cp.exp(x[0]), x >= 1, "exponential cone"),
                                         (n, n >= 0.5, "integer variables, such as crates")]:
        problem = cp.Problem(cp.Minimize(objective), [constraint])
        with pytest.raises(cp.SolverError, match=cause):
            problem.solve(solver=Solver())
        with pytest.raises(uso_exact.UnsupportedError, match=cause):
            uso_exact.inspect(problem)
    assert uso_exact.solve(uso_exact.to_model(problem, relax=True)).objective == Fraction(1, 2)
    problem = cp.Problem(cp.Minimize(cp.sum(x)), [x >= 1])
    with pytest.raises(uso_exact.InputError, match="no option 'eps'"):
        problem.solve(solver=Solver(), eps=1e-9)
    with pytest.raises(uso_exact.TimeLimitError):
        problem.solve(solver=Solver(), time_limit=0)


def test_a_gram_matrix_needs_the_repair_that_the_error_names():
    X, x = np.random.default_rng(1).standard_normal((3, 8)), cp.Variable(8, bounds=[-1, 1])
    problem = cp.Problem(cp.Minimize(cp.quad_form(x, cp.psd_wrap(X.T @ X)) + X[0] @ x))
    with pytest.raises(uso_exact.NonConvexError, match="repair=True"):
        problem.solve(solver=Solver())
    assert problem.solve(solver=Solver(repair=True)) == pytest.approx(-0.25, abs=1e-6)


def test_a_rounded_optimum_can_come_back():
    x = cp.Variable(2, nonneg=True)
    least = cp.Problem(cp.Minimize(cp.sum(x)), [3 * cp.sum(x) >= 1]).solve(solver=Solver())
    second = cp.Problem(cp.Minimize(x[0]), [3 * cp.sum(x) >= 1, cp.sum(x) <= least])
    second.solve(solver=Solver())
    assert list(exact(second)[x]) == [0, Fraction(1, 3)] and len(exact(second).solution.unrounded) == 1
    assert cp.Problem(cp.Minimize(0), [3 * cp.sum(x) >= 1, cp.sum(x) <= 0.333]).solve(solver=Solver()) == np.inf


def test_check_completes_the_variables_that_cvxpy_adds():
    draw, x = np.random.default_rng(1), cp.Variable(6)
    limit = (cp.norm1(x) <= 1).set_label("budget")
    problem = cp.Problem(cp.Minimize(cp.sum_squares(draw.standard_normal((9, 6)) @ x - 3) + cp.max(x)), [limit])
    problem.solve(solver="CLARABEL")
    assert uso_exact.check(problem)
    optimum = x.value
    x.value = 0.9 * optimum
    assert uso_exact.check(problem).verdict == "suboptimal"
    x.value = 1.1 * optimum
    assert uso_exact.check(problem).primal.violations[0].name == "budget"


def test_variables_and_constraints_serve_for_names_in_questions():
    x, first, second = cp.Variable(2, name="x"), cp.Variable(name="y"), cp.Variable(name="y")
    floor = x >= 1
    problem = cp.Problem(cp.Minimize(cp.sum(x) + first + second), [floor, first >= 1, second >= 2])
    assert list(uso_exact.sensitivity(problem, columns=[x, second]).columns) == ["x[0]", "x[1]", "y 2"]
    with pytest.raises(uso_exact.InputError, match="one column or row"):
        uso_exact.curve(problem, cost={x: 1})
    crossed = cp.Problem(problem.objective, [*problem.constraints, x <= 0])
    assert list(uso_exact.solve(crossed, repair={"rows": [floor]}).x[x]) == [0, 0]


@pytest.mark.filterwarnings("ignore:(?s).*NonPos")
def test_nonpos_is_a_linear_constraint():
    x = cp.Variable()
    limit = cp.NonPos(3 * x - 1)
    problem = cp.Problem(cp.Maximize(x), [limit])
    problem.solve(solver=Solver())
    assert exact(problem)[x] == exact(problem)[limit] == Fraction(1, 3) and uso_exact.check(problem)
