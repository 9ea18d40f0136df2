"""An exact solver for PuLP.

>>> import pulp, uso_exact
>>> x = pulp.LpVariable("x", lowBound=0)
>>> problem = pulp.LpProblem("example", pulp.LpMaximize)
>>> problem += x + 1
>>> problem += 3 * x <= 1
>>> solver = uso_exact.pulp.Solver()
>>> _ = problem.solve(solver)
>>> x.varValue, solver.solution.objective
(0.3333333333333333, Fraction(4, 3))
"""

from __future__ import annotations

import itertools
import math
import operator
import warnings
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, Callable

import pulp

from . import _adapt
from ._errors import InputError, UnsupportedError
from ._model import Model
from ._numbers import CUSTOMARY_INFINITY, Floats, Number
from ._repair import Repair
from ._solve import Level, Solution
from ._storage import Name
from ._worker import Json

__all__ = ["Solver", "to_model"]

# PuLP 4 lists a problem's constraints, and wants statistics from a solver where earlier ones want a status.
_WANTS_STATISTICS = hasattr(pulp.LpSolver, "buildStats")

# PuLP's settings for a search among integers, or for its speed. No value of them changes an exact answer.
_WITHOUT_EFFECT = {"gapRel", "gapAbs", "maxNodes", "threads", "presolve", "cuts", "strong"}
# Ours, which PuLP keeps and copies in a solver's optionsDict.
_SETTINGS = {"warmStart", "prove", "floats", "repair"}

_last: _adapt.Notes[Solution] = _adapt.Notes()  # by problem


class IntegerError(UnsupportedError, pulp.PulpSolverError):  # type: ignore[misc]
    """The problem is not continuous. Code that is written for PuLP's solvers catches this too."""


def _constraints(problem: pulp.LpProblem) -> list[tuple[Name, pulp.LpConstraint]]:
    """Return the constraints under the problem's keys, if it has any: their own names may be missing or repeated."""
    if not hasattr(problem.constraints, "items"):  # PuLP 4
        listed = problem.constraints()
        return list(zip(_adapt.distinct(constraint.name or "row" for constraint in listed), listed))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # PuLP 3 tells the keys in no other way
        return list(zip(_adapt.distinct(map(str, problem.constraints)), problem.constraints.values()))


def _sides(lower: Number | None, upper: Number | None) -> tuple[Number | None, Number | None]:
    """Drop a float that PuLP's own solvers take for no bound."""
    if lower == upper:
        return lower, upper
    return (None if isinstance(lower, float) and lower <= -CUSTOMARY_INFINITY else lower,
            None if isinstance(upper, float) and upper >= CUSTOMARY_INFINITY else upper)


def _has_ordered_sets(problem: pulp.LpProblem) -> bool:
    return bool(problem.has_sos() if hasattr(problem, "has_sos") else problem.sos1 or problem.sos2)


def is_model(model: object) -> bool:
    return isinstance(model, pulp.LpProblem)


def to_model(problem: pulp.LpProblem, *, relax: bool = False, floats: Floats | None = None) -> Model:
    """Return a PuLP problem as a model, for `inspect`, `sensitivity` and the rest."""
    variables = problem.variables()
    integers = [variable.name for variable in variables if variable.cat != pulp.LpContinuous]
    if not relax and (integers or _has_ordered_sets(problem)):
        what = f"integer variables, such as {integers[0]}" if integers else "special ordered sets"
        raise IntegerError(f"uso-exact takes no {what}; Solver(mip=False) solves the relaxation, "
                           "and to_model(problem, relax=True) gives it")
    if problem.sense not in (pulp.LpMinimize, pulp.LpMaximize):
        raise InputError(f"the sense of a problem is LpMinimize or LpMaximize, not {problem.sense!r}")
    objective = pulp.LpAffineExpression() if problem.objective is None else problem.objective
    model = Model(problem.name or "", maximize=problem.sense == pulp.LpMaximize, constant=objective.constant,
                  floats=floats)
    identify: Callable[[pulp.LpVariable], object] = operator.attrgetter("name")
    if len(set(map(identify, variables))) < len(variables):
        identify = hash
    places = {identify(variable): j for j, variable in enumerate(variables)}
    costs = {identify(variable): cost for variable, cost in objective.items()}
    columns = [_sides(variable.lowBound, variable.upBound) for variable in variables]
    _adapt.set_columns(model, _adapt.distinct(variable.name for variable in variables),
                       [costs.get(key, 0) for key in places], [b[0] for b in columns], [b[1] for b in columns])
    constraints, a, rows = _constraints(problem), _adapt.Triplets(), []
    for i, (name, constraint) in enumerate(constraints):
        if constraint.sense not in (pulp.LpConstraintLE, pulp.LpConstraintEQ, pulp.LpConstraintGE):
            raise InputError(f"the constraint {name} has the sense {constraint.sense!r}, which is none of PuLP's")
        rows.append(_sides(None if constraint.sense == pulp.LpConstraintLE else -constraint.constant,
                           None if constraint.sense == pulp.LpConstraintGE else -constraint.constant))
        terms = list(constraint.items())
        a.add(i, [places[identify(variable)] for variable, _ in terms], [value for _, value in terms])
    _adapt.set_rows(model, [name for name, _ in constraints], a.matrix("the constraints", model._floats),
                    [b[0] for b in rows], [b[1] for b in rows])
    columns_by_key, rows_by_id = dict(zip(places, model.column_names)), {id(c): name for name, c in constraints}

    def lookup(values: Mapping[Name, Fraction], key: Any) -> Fraction:
        if isinstance(key, pulp.LpVariable):
            return values[columns_by_key[identify(key)]]
        return values[rows_by_id.get(id(key)) or str(getattr(key, "name", key))]

    model._lookup = lookup
    return model


def held_answer(problem: pulp.LpProblem, model: Model) -> Json:
    """PuLP calls a point optimal also if its solver was stopped, but says so in `sol_status`."""
    status = pulp.LpStatus[problem.status].lower()
    if status in ("infeasible", "unbounded"):
        return {"status": status}
    variables = problem.variables()
    claims: Json = {"x": [0 if v.name == "__dummy" else v.varValue for v in variables]}
    if None in claims["x"]:
        raise _adapt.no_answer("solve()")
    claims["status"] = "optimal" if getattr(problem, "sol_status", None) == pulp.LpSolutionOptimal else "stopped"
    duals = [constraint.pi for _, constraint in _constraints(problem)]
    if duals and None not in duals and claims["status"] == "optimal":
        # PuLP gives HiGHS a maximisation as a minimisation, and passes its duals on as they are.
        is_negated = problem.sense == pulp.LpMaximize and getattr(problem.solver, "name", "") == "HiGHS"
        claims["duals"] = [-dual for dual in duals] if is_negated else duals
    return claims


class Solver(pulp.LpSolver):  # type: ignore[misc]
    """Fills in each variable's `varValue` and `dj`, and each constraint's `pi` and `slack`.

    Signs follow the problem's own sense, and all four are None if there is no optimum.
    Afterwards, `solution` has the exact values by name, and the certificate. mip=False solves the
    relaxation of an integer problem. `msg` prints the report. `warmStart` starts from the last solution.
    It also takes `timeLimit`, `prove`, `floats` and `repair`. Settings that cannot change an exact answer, such as
    `gapRel` and `threads`, have no effect, and any other is an error.
    """

    name = "USO_EXACT"

    def __init__(self, mip: bool = True, msg: bool = False, timeLimit: float | None = None, *,
                 warmStart: bool = False, prove: Level = "answer", floats: Floats | None = None,
                 repair: Repair = False, **others: Any):
        _require_known(others)
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, warmStart=warmStart, prove=prove, floats=floats,
                         repair=repair, **others)
        self.solution: Solution | None = None

    def __setattr__(self, name: str, value: object) -> None:
        if name in _SETTINGS:
            self.optionsDict[name] = value
        super().__setattr__(name, value)

    def available(self) -> bool:
        return True

    def copy(self) -> Solver:
        return Solver(self.mip, self.msg, self.timeLimit, **self.optionsDict)

    def actualSolve(self, lp: pulp.LpProblem) -> Any:
        began = pulp.apis.core.clocks() if _WANTS_STATISTICS else None
        settings = self.optionsDict
        _require_known({**settings, "options": self.options})  # they may have been set after the solver was made
        chosen = _adapt.Settings(time_limit=self.timeLimit).updated(
            {key: value for key, value in settings.items() if key in _adapt.Settings._fields and value is not None})
        limits, last = chosen.limits(), _last.get(lp)
        model = to_model(lp, relax=not self.mip, floats=chosen.floats)
        start, self.solution = (self.solution or last) if settings.get("warmStart") else None, None
        self.solution = _adapt.solve_as_door(model, chosen, limits, start, lambda: _adapt.point_by_name(model, last),
                                             "Solver(repair=True)", self.msg)
        _last.set(lp, self.solution)
        _fill_in(lp, self.solution)
        status = self.solution.status
        if _WANTS_STATISTICS:
            reason = getattr(pulp.LpSolveStatus, "TimeLimit" if status == "unknown" else status.title())
            return self.buildStats(lp, reason, status == "optimal", start=began)
        if status == "unknown":
            lp.assignStatus(pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound)
        else:
            lp.assignStatus(getattr(pulp, "LpStatus" + status.title()))
        return lp.status

    def actualResolve(self, lp: pulp.LpProblem) -> Any:
        return self.actualSolve(lp)


def _require_known(settings: Mapping[str, object]) -> None:
    for key, value in settings.items():
        if value and key not in _SETTINGS | _WITHOUT_EFFECT:
            raise InputError(f"this solver has no setting {key!r}: "
                             "it takes mip, msg, timeLimit, warmStart, prove, floats and repair")


def _fill_in(problem: pulp.LpProblem, solution: Solution) -> None:
    """Without an optimum, everything becomes None, so that no earlier value passes for this one."""
    def floats(key: str) -> Iterable[float | None]:
        return solution._doubles(key) if solution.status == "optimal" else itertools.repeat(None)

    for variable, value, cost in zip(problem.variables(), floats("x"), floats("reduced_costs")):
        _assign(variable, varValue=value, dj=cost)
    for (_, constraint), dual, slack in zip(_constraints(problem), floats("duals"), floats("slacks")):
        _assign(constraint, pi=dual, slack=slack)


def _assign(target: object, **values: float | None) -> None:
    for name, value in values.items():
        setattr(target, name, value)
        if value is None and getattr(target, name) is not None:  # PuLP 4 ignores None
            setattr(target, name, math.nan)


# PuLP finds a solver by name in this list, as when it reads one back from JSON.
getattr(pulp.apis, "_all_solvers", []).append(Solver)
