from fractions import Fraction as F

import pulp
import pytest

import uso_exact


@pytest.mark.parametrize("sense", [pulp.LpMinimize, pulp.LpMaximize])
def test_values_duals_and_the_constant(sense):
    x, y, z = pulp.LpVariable("x", 0, 5), pulp.LpVariable("y", -1, 1), pulp.LpVariable("z", 0)
    problem = pulp.LpProblem("example", sense)
    problem += sense * (x + 4 * y + 9 * z + 0.1)
    problem += x + y <= 5, "room"
    problem += x + z >= 10, "need"
    problem += z - y == 7, "tie"
    problem += x >= 1, "loose"
    solver = uso_exact.pulp.Solver()
    assert problem.solve(solver) == problem.status == pulp.LpStatusOptimal
    assert [(v.varValue, v.dj) for v in (x, y, z)] == [(4, 0), (-1, 12 * sense), (6, 0)]
    assert [(c.pi, c.slack) for c in problem.constraints.values()] == [(0, 2), (sense, 0), (8 * sense, 0), (0, -3)]
    assert solver.solution.objective == sense * F(541, 10) and pulp.value(problem.objective) == sense * 54.1
    assert uso_exact.sensitivity(uso_exact.pulp.to_model(problem)).rows["tie"].price_up == 8 * sense


def test_constraints_that_share_a_name_all_count():
    x, y, problem = pulp.LpVariable("x", 0, 10), pulp.LpVariable("x", 0, 10), pulp.LpProblem("p", pulp.LpMaximize)
    problem += x + 2 * y
    problem.extend({"cx": pulp.LpConstraint(x, -1, "cap", 3), "cy": pulp.LpConstraint(y, -1, "cap", 4)})
    problem += x + y <= 9
    solver = uso_exact.pulp.Solver()
    problem.solve(solver)
    assert (x.varValue, y.varValue) == (3, 4) and solver.solution.duals == {"cx": 1, "cy": 2, "_C1": 0}
    assert [constraint.pi for constraint in problem.constraints.values()] == [1, 2, 0]


@pytest.mark.parametrize("most, status", [(1e30, pulp.LpStatusUnbounded), (1e19, pulp.LpStatusOptimal)])
def test_the_customary_infinity_is_no_bound(most, status):
    x, problem = pulp.LpVariable("x", 0, most), pulp.LpProblem("p", pulp.LpMaximize)
    problem += x
    problem += x <= most
    assert problem.solve(uso_exact.pulp.Solver()) == status


def test_a_setting_is_obeyed_or_refused():
    x, y, problem = pulp.LpVariable("x", 0), pulp.LpVariable("y", 0), pulp.LpProblem("p")
    problem += x + y == 1
    solver = uso_exact.pulp.Solver(gapRel=0.1)
    solver.prove = "shortest"
    problem.solve(solver.copy())
    assert x.varValue == y.varValue == 0.5
    for setting in ("time_limit", "logPath", "options"):
        with pytest.raises(uso_exact.InputError, match=setting):
            uso_exact.pulp.Solver(**{setting: "5"})
    problem.sense = "max"
    with pytest.raises(uso_exact.InputError, match="LpMaximize"):
        problem.solve(solver)


def test_ordered_sets_are_refused_however_pulp_holds_them():
    x, problem = pulp.LpVariable("x", 0), pulp.LpProblem("p")
    problem += x
    problem.sos1 = {0: {x: 1}}
    with pytest.raises(pulp.PulpSolverError, match="ordered sets"):
        problem.solve(uso_exact.pulp.Solver())
    problem.sos1, problem.has_sos = {}, lambda: True  # as in PuLP 4
    with pytest.raises(pulp.PulpSolverError, match="ordered sets"):
        problem.solve(uso_exact.pulp.Solver())


def test_no_old_value_stays_after_an_infeasible_solve():
    x, problem = pulp.LpVariable("x", 0), pulp.LpProblem("example")
    problem += x >= 1
    solver = uso_exact.pulp.Solver(warmStart=True)
    assert problem.solve(solver) == pulp.LpStatusOptimal and x.varValue >= 1
    problem += x <= 0.5
    assert problem.solve(solver) == pulp.LpStatusInfeasible and x.varValue is None


def test_integers_are_refused_unless_relaxed():
    n, problem = pulp.LpVariable("n", 0.5, cat=pulp.LpInteger), pulp.LpProblem("example")
    problem += n
    with pytest.raises(pulp.PulpSolverError, match="integer variables, such as n"):
        problem.solve(uso_exact.pulp.Solver())
    problem.solve(uso_exact.pulp.Solver(mip=False).copy())
    assert n.varValue == 0.5


def test_a_setting_that_is_made_later_is_refused_too():
    problem, solver = pulp.LpProblem("example"), uso_exact.pulp.Solver()
    problem += pulp.LpVariable("x", 0)
    solver.options = ["sec 1"]
    with pytest.raises(uso_exact.InputError, match="no setting 'options'"):
        problem.solve(solver)


@pytest.mark.parametrize("constant", [0, 1000, -1000])
def test_goals_in_order_may_have_a_constant(constant):
    x, y, problem = pulp.LpVariable("x", 0), pulp.LpVariable("y", 0), pulp.LpProblem("p")
    problem += 3 * x + 3 * y >= 2
    assert problem.sequentialSolve([x + y + constant, x, y], solver=uso_exact.pulp.Solver()) == [1, 1, 1]
    assert (x.varValue, y.varValue) == (0, pytest.approx(2 / 3))
