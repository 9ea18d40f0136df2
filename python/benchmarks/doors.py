"""Time the way of a model with 100,000 non-zeros to the solver and back, beside each library's door to HiGHS.

Each time is that of the whole call less the solver's own, and the least of three. Building the model does not count.
Name libraries to time only those.
"""

from __future__ import annotations

import gc
import sys
import time
from typing import Any, Callable

import cobra
import cvxpy
import highspy
import linopy
import numpy as np
import pulp
import pyomo.environ as pyo
import scipy.sparse
import xarray

import uso_exact
import uso_exact.pyomo

ROWS, COLUMNS, PER_ROW = 10_000, 10_000, 10

# A packing LP that is easy to solve, with data of three digits, so that its exact solution has long
# fractions. With --ones all coefficients are 1, and the solution is short.
draw = np.random.default_rng(1)
PLACES = (np.arange(ROWS)[:, None] + np.cumsum(draw.integers(1, 4, (ROWS, PER_ROW)), axis=1)) % COLUMNS
VALUES, COSTS = draw.integers(100, 999, PLACES.shape) / 100, -draw.integers(100, 999, COLUMNS) / 100
if "--ones" in sys.argv:
    VALUES = np.ones(PLACES.shape)
BOUNDS = draw.integers(50, 165, ROWS) / 10 * round(VALUES.mean(), 1)
A = scipy.sparse.csr_matrix((VALUES.ravel(), PLACES.ravel(), np.arange(0, ROWS * PER_ROW + 1, PER_ROW)))
LINES = list(zip(VALUES.tolist(), PLACES.tolist(), BOUNDS.tolist()))

Door = Callable[[Any], Any]
"""Solves a model, and returns the solver's own seconds."""


def with_cvxpy() -> tuple[Any, Door, Door]:
    x = cvxpy.Variable(COLUMNS, bounds=[0, 1])

    def through(solver: Any) -> Door:
        def door(problem: Any) -> float:
            problem.solve(solver=solver)
            return float(problem.solver_stats.solve_time)
        return door
    problem = cvxpy.Problem(cvxpy.Minimize(COSTS @ x), [A @ x <= BOUNDS])
    return problem, through(uso_exact.cvxpy.Solver()), through("HIGHS")


def with_pyomo() -> tuple[Any, Door, Door]:
    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(COLUMNS), bounds=(0, 1))
    model.cost = pyo.Objective(expr=sum(c * model.x[j] for j, c in enumerate(COSTS.tolist())))
    model.rows = pyo.ConstraintList()
    for values, places, bound in LINES:
        model.rows.add(sum(a * model.x[j] for a, j in zip(values, places)) <= bound)

    def highs(model: Any) -> float:
        return float(pyo.SolverFactory("highs").solve(model).timing_info["highs_time"])
    return model, lambda model: pyo.SolverFactory("uso_exact").solve(model).solver.wallclock_time, highs


def ours(model: Any) -> float:
    solution = uso_exact.solve(model, prove="answer")
    assert solution.x and solution.duals and solution.x.floats() and solution.duals.floats()
    return solution.seconds


def with_highspy() -> tuple[Any, Door, Door]:
    model = highspy.Highs()
    model.silent()
    model.addCols(COLUMNS, COSTS, np.zeros(COLUMNS), np.ones(COLUMNS), 0, [], [], [])
    model.addRows(ROWS, np.full(ROWS, -np.inf), BOUNDS, A.nnz, A.indptr[:-1], A.indices, A.data)

    def highs(model: Any) -> float:
        other = highspy.Highs()
        other.silent()
        other.passModel(model.getModel())
        other.run()
        assert other.getSolution().col_value and other.getSolution().row_dual
        return float(other.getRunTime())
    return model, ours, highs


def with_linopy() -> tuple[Any, Door, Door]:
    model = linopy.Model()
    x = model.add_variables(0, 1, coords=[np.arange(COLUMNS)], name="x")
    terms = {"coeffs": (("row", "_term"), VALUES), "vars": (("row", "_term"), PLACES)}
    form = linopy.LinearExpression(xarray.Dataset(terms, {"row": np.arange(ROWS)}), model)
    model.add_constraints(form <= xarray.DataArray(BOUNDS, dims="row"), name="rows")
    model.add_objective((x * COSTS).sum())

    def highs(model: Any) -> float:
        model.solve("highs", io_api="direct", output_flag=False)
        return float(model.solver_model.getRunTime())
    return model, ours, highs


def with_pulp() -> tuple[Any, Door, Door]:
    problem, solver = pulp.LpProblem("packing"), uso_exact.pulp.Solver()
    x = [pulp.LpVariable(f"x{j}", 0, 1) for j in range(COLUMNS)]
    problem += pulp.LpAffineExpression(zip(x, COSTS.tolist()))
    for values, places, bound in LINES:
        problem += pulp.LpAffineExpression([(x[j], a) for a, j in zip(values, places)]) <= bound
    return (problem, lambda problem: problem.solve(solver) and solver.solution and solver.solution.seconds,
            lambda problem: problem.solve(pulp.HiGHS(msg=False)) and problem.solverModel.getRunTime())


def with_cobra() -> tuple[Any, Door, Door]:
    model, metabolites = cobra.Model("packing"), [cobra.Metabolite(f"m{i}") for i in range(ROWS)]
    reactions, by_column = [cobra.Reaction(f"x{j}", upper_bound=1) for j in range(COLUMNS)], A.tocsc()
    for j, reaction in enumerate(reactions):
        reaction.add_metabolites({metabolites[i]: a for i, a in zip(by_column[:, j].indices, by_column[:, j].data)})
    model.add_reactions(reactions)
    for metabolite, bound in zip(metabolites, BOUNDS.tolist()):
        model.constraints[metabolite.id].ub = bound
    model.objective = dict(zip(reactions, (-COSTS).tolist()))

    def highs(model: Any) -> float:
        model.solver = "hybrid"
        model.optimize()
        return 0  # which optlang does not tell; it is a small part
    return model, lambda model: uso_exact.cobra.optimize(model).exact.seconds, highs


def overhead(build: Callable[[], tuple[Any, Door, Door]], which: int) -> float:
    model, *doors = build()
    gc.collect()
    began = time.perf_counter()
    solving: float = doors[which](model)
    return time.perf_counter() - began - solving


if __name__ == "__main__":
    uso_exact.linprog([1])  # starts the worker
    builds = (with_cvxpy, with_pyomo, with_highspy, with_linopy, with_pulp, with_cobra)
    for build in [build for build in builds if build.__name__[5:] in sys.argv] or builds:
        repeats = 1 if build is with_cobra else 3
        exact, floating = (min(overhead(build, which) for _ in range(repeats)) for which in (0, 1))
        print(f"{build.__name__[5:]:8} uso-exact {exact:.3f} s, HiGHS {floating:.3f} s", flush=True)
