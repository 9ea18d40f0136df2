"""Data that rounding has spoilt, and numbers of other libraries."""

from fractions import Fraction

import numpy as np
import pytest

import uso_exact
from uso_exact import InputError, ModelWarning, NonConvexError, linprog, solve_qp


def test_a_gram_matrix_is_solved_as_its_refusal_advises():
    for seed in range(10):
        X = np.random.default_rng(seed).standard_normal((5, 12))
        problem = dict(P=X.T @ X, q=X[0], lb=-np.ones(12), ub=np.ones(12))
        with pytest.raises(NonConvexError, match="repair=True"):
            solve_qp(**problem)
        result = solve_qp(**problem, repair=True)
        assert result.success and "repaired" in result.message and 0 < max(result.exact.repair.ridge.values()) < 1e-6
        assert uso_exact.verify(result.exact.model, result.exact.certificate)


def test_a_miss_by_rounding_has_its_size_and_the_way_out():
    problem = dict(P=np.eye(2), q=[-2, -2], G=[[0, 0], [1, 1]], h=[0.3 - (0.1 + 0.2), 2], A=[[1, -1]], b=[0])
    assert "infeasible only by 5.55e-17" in solve_qp(**problem).message and "repair=True" in solve_qp(**problem).message
    result = solve_qp(**problem, repair=True)
    assert (result.fun, list(result.slack), list(result.con), result.exact.slack) == (-3, [0, 0], [0], [0, 0])
    assert "by at least 1." in linprog([1], A_ub=[[1]], b_ub=[-1]).message
    assert linprog([1], A_ub=[[1]], b_ub=[-1], repair=True).exact.repair.row_shift == {"ub0": 1}
    assert linprog([1], repair=True).exact.repair is None


def test_the_settings_of_other_solvers():
    assert solve_qp([[1]], [1], solver="osqp", eps_abs=1e-9).fun == -0.5
    with pytest.warns(ModelWarning, match="'max_iter' of osqp is ignored"):
        solve_qp([[1]], [1], solver="osqp", max_iter=5)
    with pytest.raises(TypeError, match="time_limt"):
        solve_qp([[1]], [1], time_limt=5)


def test_sympy():
    sympy = pytest.importorskip("sympy")
    assert linprog([1], A_ub=[[-1]], b_ub=[-sympy.Rational(2, 3)], bounds=(0, sympy.oo)).exact.fun == Fraction(2, 3)
    assert linprog([-1], A_ub=sympy.Matrix([[2.5]]), b_ub=[5]).fun == -2
    assert linprog([1], bounds=(sympy.Float("0.1234567890123456789012", 30), None)).exact.fun.denominator > 10 ** 20
    assert linprog([1], bounds=(sympy.sqrt(2), None)).fun == 2 ** 0.5
    for no_number in (sympy.I, sympy.Symbol("x")):
        with pytest.raises(TypeError, match="not a real number"):
            linprog([no_number])


def test_cvxopt():
    cvxopt = pytest.importorskip("cvxopt")
    for form in (cvxopt.matrix, lambda columns: cvxopt.sparse(cvxopt.matrix(columns))):
        G, h = form([[1., 0, 0], [1., -1, 0]]), cvxopt.matrix([1., 0, 0])  # by columns
        assert solve_qp(form([[2., 0], [0, 4]]), form([-2., -4]), G, h).exact.x == [Fraction(1, 3), Fraction(2, 3)]


def test_bounds_in_a_table():
    table = pytest.importorskip("pandas").DataFrame({"least": [0, 1], "most": [None, 4]})
    assert linprog([3, 2], [[-1, -1]], [-5], bounds=table).fun == 11


def test_goals_in_order_with_pulp():
    pulp = pytest.importorskip("pulp")
    for seed in range(100):
        draw = np.random.default_rng(seed)
        problem = pulp.LpProblem("goals", pulp.LpMaximize if seed % 2 else pulp.LpMinimize)
        x = [pulp.LpVariable(f"x{j}", 0, 9) for j in range(4)]
        rows, goals = ([pulp.lpDot(a, x) for a in draw.integers(1, 9, (3, 4)).tolist()] for _ in range(2))
        for row in rows:
            problem += row <= 10 if seed % 2 else row >= 10
        assert problem.sequentialSolve(goals, solver=uso_exact.pulp.Solver()) == [1, 1, 1]


def test_pulp_tells_the_way_out_of_another_solvers_rounding():
    pulp = pytest.importorskip("pulp")
    problem, x = pulp.LpProblem("third"), pulp.LpVariable("x", upBound=0.33333333)
    problem += 3 * x >= 1
    with pytest.warns(ModelWarning, match=r"only by 1e-08.*Solver\(repair=True\)"):
        assert problem.solve(uso_exact.pulp.Solver()) == pulp.LpStatusInfeasible
    assert problem.solve(uso_exact.pulp.Solver(repair=True)) == pulp.LpStatusOptimal


def test_cobra_after_add_pfba():
    cobra = pytest.importorskip("cobra")
    model = cobra.io.load_model("textbook")
    cobra.flux_analysis.parsimonious.add_pfba(model)
    model.constraints[-1].lb += 1e-12  # whichever way GLPK has rounded
    with pytest.warns(ModelWarning, match="infeasible only by.*repair=True"):
        assert uso_exact.cobra.optimize(model).status == "infeasible"
    with pytest.raises(cobra.exceptions.Infeasible, match="repair=True"):
        uso_exact.cobra.optimize(model, raise_error=True)
    with pytest.raises(InputError, match="repair=True"):
        uso_exact.cobra.flux_variability_analysis(model)
    assert uso_exact.cobra.optimize(model, repair=True).objective_value == pytest.approx(518.422086)
    assert len(uso_exact.cobra.flux_variability_analysis(model, ["PGI"], repair=True)) == 1
