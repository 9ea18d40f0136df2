"""An exact solver for Pyomo's LPs and QPs. Importing this module registers it under the name "uso_exact".

>>> import pyomo.environ as pyo, uso_exact.pyomo
>>> model = pyo.ConcreteModel()
>>> model.x = pyo.Var(within=pyo.NonNegativeReals)
>>> model.gain = pyo.Objective(expr=model.x, sense=pyo.maximize)
>>> model.limit = pyo.Constraint(expr=3 * model.x <= 1)
>>> results = pyo.SolverFactory("uso_exact").solve(model)
>>> model.x.value, uso_exact.pyomo.exact(model).x[model.x]
(0.3333333333333333, Fraction(1, 3))
"""

from __future__ import annotations

import contextlib
import importlib
import math
from collections.abc import Mapping, Sequence
from typing import Any

import pyomo.environ as pyo
from pyomo.common.collections import Bunch
from pyomo.core.base.suffix import active_import_suffix_generator
from pyomo.core.expr.symbol_map import SymbolMap
from pyomo.core.kernel.block import IBlock
from pyomo.core.kernel.suffix import import_suffix_generator
from pyomo.core.staleflag import StaleFlagManager
from pyomo.opt import SolutionStatus, SolverResults, SolverStatus, TerminationCondition
from pyomo.opt.results.solution import Solution as Values

from . import _adapt
from ._errors import InputError
from ._numbers import rounded
from ._pyomo_model import Solved, exact, held_answer, is_model, solve_model, to_model, version

__all__ = ["Solver", "exact", "to_model", "is_model", "held_answer"]

_OUTCOMES = {
    "optimal": (SolverStatus.ok, TerminationCondition.optimal),
    "infeasible": (SolverStatus.warning, TerminationCondition.infeasible),
    "unbounded": (SolverStatus.warning, TerminationCondition.unbounded),
    "unknown": (SolverStatus.aborted, TerminationCondition.maxTimeLimit),
}
# By suffix: whether it belongs to variables, its key in a result, and our name for it.
_SUFFIXES = {"dual": (False, "Dual", "duals"), "slack": (False, "Slack", "slacks"), "rc": (True, "Rc", "reduced_costs")}


class Solver:
    """What SolverFactory("uso_exact") returns. It fills in the suffixes dual, rc and slack.

    Its `options` are prove, method, floats, repair, time_limit and memory_limit.
    """

    name = "uso_exact"

    def __init__(self, *, options: Mapping[str, Any] | None = None, solver_io: str | None = None, **settings: Any):
        self.options = Bunch(**{**(options or {}), **settings})

    def solve(self, model: Any, *, tee: bool = False, load_solutions: bool = True, timelimit: float | None = None,
              warmstart: bool = False, options: Mapping[str, Any] | None = None, suffixes: Sequence[str] = (),
              symbolic_solver_labels: bool = True, keepfiles: bool = False, report_timing: bool = False,
              **settings: Any) -> SolverResults:
        """Solve a model. `warmstart` starts from its last solution. There are no files, and labels are always names."""
        given = {**self.options, **(options or {}), **settings}
        if timelimit is not None:
            given["time_limit"] = timelimit
        imported = import_suffix_generator(model, descend_into=False) if isinstance(model, IBlock) else None
        declared = [s.local_name for s in imported] if imported else dict(active_import_suffix_generator(model))
        wanted = {*suffixes, *declared} & set(_SUFFIXES)  # a model may declare those of other solvers too
        for name in set(suffixes) - wanted:
            raise InputError(f"uso-exact fills in the suffixes dual, rc and slack, but not {name!r}")
        solved = solve_model(model, _adapt.Settings().updated(given), warmstart, tee, "options")
        results = _results(solved)
        StaleFlagManager.mark_all_as_stale()
        if solved.solution.status == "optimal" and load_solutions:
            _load(model, solved, wanted & set(declared))
        elif solved.solution.status == "optimal":
            _attach(results, model, solved, wanted)
        return results

    def available(self, exception_flag: bool = True) -> bool:
        return True

    def license_is_valid(self) -> bool:
        return True

    def version(self) -> tuple[int, ...]:
        return version()

    def warm_start_capable(self) -> bool:
        return True

    def default_variable_value(self) -> None:
        return None

    def has_capability(self, name: str) -> bool:
        return name in ("linear", "quadratic_objective")

    def __enter__(self) -> Solver:
        return self

    def __exit__(self, *error: object) -> None:
        pass


def _results(solved: Solved) -> SolverResults:
    solution, results = solved.solution, SolverResults()
    solver, problem, model = results.solver, results.problem, solution._model
    solver.name, solver.wallclock_time = "uso-exact", solution.seconds
    solver.status, solver.termination_condition = _OUTCOMES[solution.status]
    if "memory" in (solution.stopped or "") and solution.status == "unknown":
        solver.termination_condition = TerminationCondition.resourceInterrupt
    outcome = f"{solution.status} after a repair" if solution.repair else solution.status
    solver.termination_message = solution.stopped or f"{outcome}, as proved in exact arithmetic"
    problem.name, problem.sense = model.name, pyo.maximize if model.maximize else pyo.minimize
    problem.number_of_variables = problem.number_of_continuous_variables = len(solved.variables)
    problem.number_of_constraints, problem.number_of_objectives = len(solved.constraints), 1
    value = None if solution.objective is None else rounded(solution.objective)
    problem.lower_bound, problem.upper_bound = (-math.inf, math.inf) if value is None else (value, value)
    return results


def _load(model: Any, solved: Solved, suffixes: set[str]) -> None:
    for variable, value in zip(solved.variables, solved.solution._doubles("x")):
        variable.set_value(value, skip_validation=True)
    StaleFlagManager.mark_all_as_stale(delayed=True)
    for name in suffixes:
        of_variables, _, key = _SUFFIXES[name]
        getattr(model, name).clear()
        getattr(model, name).update(zip(solved.variables if of_variables else solved.constraints, solved.floats(key)))


def _attach(results: SolverResults, model: Any, solved: Solved, suffixes: set[str]) -> None:
    """Put the values into the results, for `model.solutions.load_from`."""
    values, symbols, solution = Values(), SymbolMap(), solved.solution
    values.status, values.gap = SolutionStatus.optimal, 0.0
    columns, rows = ([f"{kind} {name}" for name in names]
                     for kind, names in (("x", solution._model.column_names), ("c", solution._model.row_names)))
    symbols.addSymbols(zip([*solved.variables, *solved.constraints], columns + rows))
    values.variable.update({symbol: {"Value": x} for symbol, x in zip(columns, solution._doubles("x"))})
    for name in suffixes:
        of_variables, label, key = _SUFFIXES[name]
        for symbol, value in zip(columns if of_variables else rows, solved.floats(key)):
            (values.variable if of_variables else values.constraint).setdefault(symbol, {})[label] = value
    if solved.objective is not None:
        symbols.addSymbol(solved.objective, "objective")
        values.objective["objective"] = {"Value": results.problem.lower_bound}
    results.solution.insert(values)
    if isinstance(model, IBlock):
        values.symbol_map, values.default_variable_value = symbols, None
    else:
        results._smap = symbols


with contextlib.suppress(ImportError):  # Pyomo's newer interface to solvers still changes between its versions
    importlib.import_module(f"{__package__}._pyomo_contrib")
pyo.SolverFactory.register(Solver.name, doc="Exact, proved answers to LPs and convex QPs")(Solver)
