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

import collections
import itertools
import math
import operator
import warnings
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Callable

import pulp

from ._errors import InputError, UnsupportedError
from ._model import Model
from ._numbers import CUSTOMARY_INFINITY, Floats, Number
from ._solve import Level, Solution, solve

__all__ = ["Solver", "to_model"]

# PuLP 4 lists a problem's constraints, and wants statistics from a solver where earlier ones want a status.
_WANTS_STATISTICS = hasattr(pulp.LpSolver, "buildStats")

# PuLP's settings for a search among integers, or for its speed. No value of them changes an exact answer.
_WITHOUT_EFFECT = {"gapRel", "gapAbs", "maxNodes", "threads", "presolve", "cuts", "strong"}
# Ours, which PuLP keeps and copies in a solver's optionsDict.
_SETTINGS = {"warmStart", "prove", "floats"}


class IntegerError(UnsupportedError, pulp.PulpSolverError):  # type: ignore[misc]
    """The problem is not continuous. Code that is written for PuLP's solvers catches this too."""


def _constraints(problem: pulp.LpProblem) -> list[tuple[str, pulp.LpConstraint]]:
    """Return the constraints under the problem's keys, if it has any: their own names may be missing or repeated."""
    if not hasattr(problem.constraints, "items"):  # PuLP 4
        listed = problem.constraints()
        return list(zip(_distinct(constraint.name or "row" for constraint in listed), listed))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # PuLP 3 tells the keys in no other way
        return list(zip(_distinct(map(str, problem.constraints)), problem.constraints.values()))


def _distinct(names: Iterable[str]) -> Iterator[str]:
    """PuLP lets names repeat. A space, which its names never have, sets the later ones apart."""
    seen: collections.Counter[str] = collections.Counter()
    for name in names:
        seen[name] += 1
        yield name if seen[name] == 1 else f"{name} {seen[name]}"


def _sides(lower: Number | None, upper: Number | None) -> tuple[Number | None, Number | None]:
    """Drop a float that PuLP's own solvers take for no bound."""
    if lower == upper:
        return lower, upper
    return (None if isinstance(lower, float) and lower <= -CUSTOMARY_INFINITY else lower,
            None if isinstance(upper, float) and upper >= CUSTOMARY_INFINITY else upper)


def _has_ordered_sets(problem: pulp.LpProblem) -> bool:
    return bool(problem.has_sos() if hasattr(problem, "has_sos") else problem.sos1 or problem.sos2)


def to_model(problem: pulp.LpProblem, *, relax: bool = False, floats: Floats | None = None) -> Model:
    """Return a PuLP problem as a model, for `inspect`, `sensitivity` and the rest."""
    variables = problem.variables()
    integers = [variable.name for variable in variables if variable.cat != pulp.LpContinuous]
    if not relax and (integers or _has_ordered_sets(problem)):
        what = f"integer variables, such as {integers[0]}" if integers else "special ordered sets"
        raise IntegerError(f"uso-exact takes no {what}; Solver(mip=False) solves the relaxation")
    if problem.sense not in (pulp.LpMinimize, pulp.LpMaximize):
        raise InputError(f"the sense of a problem is LpMinimize or LpMaximize, not {problem.sense!r}")
    objective = pulp.LpAffineExpression() if problem.objective is None else problem.objective
    model = Model(problem.name or "", maximize=problem.sense == pulp.LpMaximize, constant=objective.constant,
                  floats=floats)
    identify: Callable[[pulp.LpVariable], object] = operator.attrgetter("name")
    if len(set(map(identify, variables))) < len(variables):
        identify = hash
    names = dict(zip(map(identify, variables), _distinct(variable.name for variable in variables)))
    costs = {identify(variable): cost for variable, cost in objective.items()}
    for variable in variables:
        key = identify(variable)
        model.add_column(names[key], costs.get(key, 0), *_sides(variable.lowBound, variable.upBound))
    for name, constraint in _constraints(problem):
        if constraint.sense not in (pulp.LpConstraintLE, pulp.LpConstraintEQ, pulp.LpConstraintGE):
            raise InputError(f"the constraint {name} has the sense {constraint.sense!r}, which is none of PuLP's")
        bound = -constraint.constant
        sides = _sides(None if constraint.sense == pulp.LpConstraintLE else bound,
                       None if constraint.sense == pulp.LpConstraintGE else bound)
        model.add_row(name, {names[identify(variable)]: a for variable, a in constraint.items()}, *sides)
    return model


class Solver(pulp.LpSolver):  # type: ignore[misc]
    """Fills in each variable's `varValue` and `dj`, and each constraint's `pi` and `slack`.

    Signs follow the problem's own sense, and all four are None if there is no optimum.
    Afterwards, `solution` has the exact values by name, and the certificate. mip=False solves the
    relaxation of an integer problem. `msg` prints the report. `warmStart` starts from the last solution.
    It also takes `timeLimit`, `prove` and `floats`. Settings that cannot change an exact answer, such as
    `gapRel` and `threads`, have no effect, and any other is an error.
    """

    name = "USO_EXACT"

    def __init__(self, mip: bool = True, msg: bool = False, timeLimit: float | None = None, *,
                 warmStart: bool = False, prove: Level = "answer", floats: Floats | None = None, **others: Any):
        _require_known(others)
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, warmStart=warmStart, prove=prove, floats=floats,
                         **others)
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
        model = to_model(lp, relax=not self.mip, floats=settings.get("floats"))
        start, self.solution = self.solution if settings.get("warmStart") else None, None
        self.solution = solve(model, prove=settings.get("prove", "answer"), start=start, time_limit=self.timeLimit)
        if self.msg:
            print(self.solution)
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
                             "it takes mip, msg, timeLimit, warmStart, prove and floats")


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
