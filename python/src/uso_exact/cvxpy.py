"""An exact solver for CVXPY's LPs and QPs.

>>> import cvxpy, uso_exact
>>> x = cvxpy.Variable(2, nonneg=True)
>>> problem = cvxpy.Problem(cvxpy.Maximize(x[0] + x[1]), [3 * x <= [1, 2]])
>>> float(problem.solve(solver=uso_exact.cvxpy.Solver()))
1.0
>>> uso_exact.cvxpy.exact(problem)[x].tolist()
[Fraction(1, 3), Fraction(2, 3)]
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import cvxpy
import numpy
import scipy.sparse
from cvxpy import settings as keys
from cvxpy.reductions.cvx_attr2constr import recover_value_for_leaf
from cvxpy.reductions.solution import Solution as Outcome
from cvxpy.reductions.solution import failure_solution
from cvxpy.reductions.solvers.qp_solvers.qp_solver import QpSolver

from . import _adapt
from ._errors import InputError, TimeLimitError, UnsupportedError
from ._model import Model
from ._numbers import Floats, rounded
from ._solve import Solution, solve
from ._storage import Name
from ._worker import Json

__all__ = ["Solver", "exact", "Exact", "to_model"]

_CONES = {"SOC": "second-order cone", "PSD": "semidefinite cone", "ExpCone": "exponential cone",
          "PowCone3D": "power cone", "PowConeND": "power cone"}
_STATUSES = {cvxpy.OPTIMAL: "optimal", cvxpy.OPTIMAL_INACCURATE: "optimal", cvxpy.INFEASIBLE: "infeasible",
             cvxpy.INFEASIBLE_INACCURATE: "infeasible", keys.INFEASIBLE_OR_UNBOUNDED: "infeasible or unbounded",
             # CVXPY gives this name to a conic solver's ray, which says nothing of feasibility.
             cvxpy.UNBOUNDED: "dual infeasible", cvxpy.UNBOUNDED_INACCURATE: "dual infeasible"}


class Refusal(UnsupportedError, cvxpy.SolverError):  # type: ignore[misc]
    """The problem is not an LP or a QP. Code that is written for CVXPY's solvers catches this too."""


class Stopped(TimeLimitError, cvxpy.SolverError):  # type: ignore[misc]
    """A limit came before any proof. CVXPY has no status for that, since its "user_limit" needs a point."""


class _Layout:
    """Where the user's variables and constraints are in the program that CVXPY has compiled."""

    def __init__(self, program: Any):
        self.variables, self._first_column = program.variables, program.var_id_to_col
        self.constraints = program.constraints
        starts = itertools.accumulate((c.size for c in self.constraints), initial=0)
        self._first_row = {c.id: start for c, start in zip(self.constraints, starts)}

    def places(self, key: Any) -> Any:
        """Return the column or row of each entry, or -1 where a variable is 0 by its structure."""
        if isinstance(key, cvxpy.Constraint) and (key.id in self._first_row or not key.size):
            return self._first_row.get(key.id, 0) + numpy.arange(key.size).reshape(key.shape, order="F")
        if not isinstance(key, cvxpy.Variable):
            raise KeyError(key)
        if not key.size:
            return numpy.zeros(key.shape, int)
        # CVXPY replaces a symmetric, diagonal or sparse variable by a shorter one of the same id or name.
        twins = [v for v in self.variables if v.id == key.id] or [v for v in self.variables if v.name() == key.name()]
        if len(twins) != 1 or key.is_complex():
            raise KeyError(key)
        numbers = 1 + self._first_column[twins[0].id] + numpy.arange(twins[0].size).reshape(twins[0].shape, order="F")
        if numbers.shape != key.shape:
            numbers = recover_value_for_leaf(key, numbers, project=False)
        return numpy.asarray(numbers.toarray() if scipy.sparse.issparse(numbers) else numbers).astype(int) - 1

    def pick(self, key: Any, value_at: Callable[[int], Fraction]) -> Any:
        places = self.places(key)
        values = [value_at(k) if k >= 0 else Fraction() for k in places.ravel().tolist()]
        return numpy.array(values, dtype=object).reshape(places.shape)[()]


def _model(data: Json, sign: int, floats: Floats | None, constant: float,
           columns: list[Name] | None = None, rows: list[Name] | None = None) -> Model:
    """Return a compiled program, with its objective negated for the sign -1."""
    model, n = Model(maximize=sign < 0, constant=sign * float(constant), floats=floats), data["n_var"]
    lower, upper = (numpy.full(n, none) if data[side] is None else data[side]
                    for side, none in ((keys.LOWER_BOUNDS, -numpy.inf), (keys.UPPER_BOUNDS, numpy.inf)))
    _adapt.set_columns(model, columns, sign * data[keys.Q], lower, upper)
    _adapt.set_rows(model, rows, scipy.sparse.vstack([data[keys.A], data[keys.F]]),
                    numpy.concatenate([data[keys.B], numpy.full(data["n_ineq"], -numpy.inf)]),
                    numpy.concatenate([data[keys.B], data[keys.G]]))
    if data[keys.P].count_nonzero():
        model._quadratic = _adapt.entries_of(model, sign * data[keys.P], "the objective")
    return model


class _Solved(NamedTuple):
    solution: Solution
    layout: _Layout


_last_optima: _adapt.Notes[tuple[Solution, int]] = _adapt.Notes()  # by variable, with its first column


class Solver(QpSolver):  # type: ignore[misc]
    """Pass this as `solver=` to `Problem.solve`. Afterwards, `exact(problem)` has the fractions.

    It takes the keywords prove, method, floats, repair, time_limit and memory_limit, and so does `Problem.solve`.
    An infeasible problem gets a Farkas certificate as its dual values, as from CVXPY's other solvers.
    """

    BOUNDED_VARIABLES = True
    MIP_CAPABLE = True  # so that CVXPY leaves the refusal to can_solve, which names the variable

    def __init__(self, **settings: Any):
        super().__init__()
        self._settings = _adapt.Settings().updated(settings)

    def __eq__(self, other: object) -> bool:
        """CVXPY compiles a problem again for a solver that differs from the last."""
        return type(other) is type(self) and vars(other) == vars(self)

    def __hash__(self) -> int:
        return hash(type(self))

    def name(self) -> str:
        return "USO_EXACT"

    def import_solver(self) -> None:
        pass

    def cite(self, data: Json) -> str:
        return "@misc{uso-exact, title = {uso-exact: exact linear and convex quadratic programming}}"

    def can_solve(self, problem_form: Any) -> bool:
        for cone in problem_form.cones(quad_obj=True) - {*self.SUPPORTED_CONSTRAINTS, cvxpy.NonPos}:
            raise Refusal(f"uso-exact takes only LPs and QPs, and this problem needs a "
                          f"{_CONES.get(cone.__name__, cone.__name__)}")
        return True

    def solve_via_data(self, data: Json, warm_start: bool, verbose: bool, solver_opts: Json,
                       solver_cache: Json | None = None) -> _Solved:
        settings = self._settings.updated({key: v for key, v in solver_opts.items() if key != "use_quad_obj"})
        limits, program, cache = settings.limits(), data[keys.PARAM_PROB], {} if solver_cache is None else solver_cache
        _refuse_integers(program.variables)
        model = _model(data, 1, settings.floats, data[keys.OFFSET])
        solution = _adapt.solve_as_door(model, settings, limits, cache.get(self.name()) if warm_start else None,
                                        lambda: _last_optimum(program), "Solver(repair=True)", verbose)
        cache[self.name()] = solution
        if solution.status == "optimal":
            for variable in program.variables:
                _last_optima.set(variable, (solution, program.var_id_to_col[variable.id]))
        return _Solved(solution, _Layout(program))

    def apply(self, problem: Any) -> tuple[Json, Json]:
        data, inverse = super().apply(problem)
        return {**data, keys.OFFSET: inverse[keys.OFFSET]}, inverse

    def invert(self, solved: _Solved, inverse_data: Any) -> Outcome:
        solution = solved.solution
        if solution.status == "unknown":
            raise Stopped(solution.stopped)
        attributes = {keys.SOLVE_TIME: solution.seconds, keys.NUM_ITERS: solution.iterations, keys.EXTRA_STATS: solved}
        duals = -numpy.array(solution._doubles("duals" if solution.status == "optimal" else "farkas")) + 0.0
        constraints = solved.layout.constraints if len(duals) else []
        pieces = numpy.split(duals, numpy.cumsum([c.size for c in constraints], dtype=int))
        by_id = {c.id: piece[0] if c.size == 1 else piece for c, piece in zip(constraints, pieces)}
        if solution.objective is None:
            return failure_solution(solution.status, attributes, by_id)
        return Outcome(cvxpy.OPTIMAL, rounded(solution.objective), {self.VAR_ID: numpy.array(solution._doubles("x"))},
                       by_id, attributes)


def _refuse_integers(variables: Sequence[cvxpy.Variable]) -> None:
    for variable in variables:
        if variable.attributes["integer"] or variable.attributes["boolean"]:
            raise Refusal(f"uso-exact takes no integer variables, such as {variable.name()}")


def _last_optimum(program: Any) -> _adapt.Point | None:
    point: list[Fraction | None] = [None] * program.x.size
    last = None
    for variable in program.variables:
        solution, first = _last_optima.get(variable) or (None, 0)
        x, place = solution and solution.x, program.var_id_to_col[variable.id]
        if x:
            point[place:place + variable.size] = [x[f"x{first + k}"] for k in range(variable.size)]
            last = solution
    return None if last is None else _adapt.Point(point, last)


class Exact:
    """The exact values of a solved problem. Index it by a variable for its value, or by a constraint for its dual."""

    def __init__(self, solved: _Solved, sign: int):
        self._layout, self.solution = solved.layout, solved.solution
        """The solution of the minimisation that CVXPY has compiled, with its certificate."""
        self.value = None if self.solution.objective is None else sign * self.solution.objective

    def __getitem__(self, key: cvxpy.Variable | cvxpy.Constraint) -> Any:
        is_variable = isinstance(key, cvxpy.Variable)
        if self.solution.status != "optimal":
            raise InputError(f"the problem is {self.solution.status}, so it has no values")
        values = (self.solution.x if is_variable else self.solution.duals) or dict[Name, Fraction]()
        return self._layout.pick(key, lambda k: values[f"x{k}"] if is_variable else -values[f"r{k}"])


def exact(problem: cvxpy.Problem) -> Exact:
    """Return the fractions behind the floats of a problem that `Solver` has solved last."""
    solved = problem.solver_stats and problem.solver_stats.extra_stats
    if not isinstance(solved, _Solved):
        raise InputError("solve the problem with solver=uso_exact.cvxpy.Solver() first")
    return Exact(solved, _sign(problem))


def _sign(problem: cvxpy.Problem) -> int:
    return -1 if isinstance(problem.objective, cvxpy.Maximize) else 1


def is_model(model: object) -> bool:
    return isinstance(model, cvxpy.Problem)


def to_model(problem: cvxpy.Problem, *, relax: bool = False, floats: Floats | None = None) -> Model:
    """Return the problem as CVXPY compiles it, at the present values of its parameters.

    Columns are named as in x[0, 1]. A constraint is named by its label, or as in constraints[2], and reads
    "smaller side - larger side <= constant". What CVXPY adds is named added[0], added[1] and so on.
    """
    for variable in problem.variables():
        if variable.is_complex():
            raise Refusal(f"only uso_exact.cvxpy.Solver takes complex variables, such as {variable.name()}")
    if not any(variable.size for variable in problem.variables()):
        raise InputError("the problem has no variables")
    # A copy leaves the problem's own compiled form in its cache.
    data = cvxpy.Problem(problem.objective, problem.constraints).get_problem_data(Solver(), ignore_dpp=True)[0]
    layout = _Layout(data[keys.PARAM_PROB])
    if not relax:
        _refuse_integers(layout.variables)
    columns, added = _names(layout, data["n_var"], [(v.name(), v) for v in problem.variables()])
    labelled = [(getattr(c, "label", None) or f"constraints[{k}]", c) for k, c in enumerate(problem.constraints)]
    rows, _ = _names(layout, data["n_eq"] + data["n_ineq"], labelled)
    model = _model(data, _sign(problem), floats, data[keys.OFFSET], columns, rows)
    for j in data[keys.BOOL_IDX]:
        lower, upper = model.bounds(columns[j])
        model.set_bounds(columns[j], max(lower or 0, 0), 1 if upper is None else min(upper, Fraction(1)))

    def lookup(values: Mapping[Name, Fraction], key: Any) -> Any:
        return layout.pick(key, lambda k: values[(columns if isinstance(key, cvxpy.Variable) else rows)[k]])

    model._lookup, model._added = lookup, added
    return model


def _names(layout: _Layout, count: int, families: list[tuple[str, Any]]) -> tuple[list[Name], int]:
    """Return the names of the columns or rows, and how many of them CVXPY has added."""
    names: dict[int, str] = {}
    for family, member in reversed(families):  # so that the first of a constraint that is listed twice counts
        indices = itertools.product(*(map(str, range(size)) for size in member.shape))
        texts = [f"{family}[{', '.join(index)}]" for index in indices] if member.shape else [family]
        names.update(zip(reversed(layout.places(member).ravel().tolist()), reversed(texts)))
    added = itertools.count()
    return _adapt.distinct(names.get(k) or f"added[{next(added)}]" for k in range(count)), next(added)


def held_answer(problem: cvxpy.Problem, model: Model) -> Json:
    claims: Json = {"status": _STATUSES.get(problem.status, "stopped")}
    if claims["status"] not in ("optimal", "stopped"):
        return claims
    if any(variable.value is None for variable in problem.variables()):
        raise _adapt.no_answer("solve()")
    x, rows = _held(model, model.column_names, problem.variables()), model.row_names
    duals = _held(model, rows, problem.constraints)
    claims.update(x=_completed(model, x, list(duals)), objective=problem.value)
    if len(duals) == len(rows) and None not in duals.values():  # CVXPY keeps none for the rows that it adds
        claims["duals"] = {name: -_sign(problem) * dual for name, dual in duals.items()}
    return claims


def _held(model: Model, names: list[Name], members: Sequence[Any]) -> dict[Name, Any]:
    """Return the values of variables, or the duals of constraints, by name."""
    assert model._lookup
    held: dict[Name, Any] = {}
    identity: dict[Name, Any] = dict(zip(names, names))
    for member in members:
        values = member.value if isinstance(member, cvxpy.Variable) else member.dual_value
        values = numpy.broadcast_to(values.toarray() if scipy.sparse.issparse(values) else values, member.shape)
        held.update(zip(numpy.ravel(model._lookup(identity, member)).tolist(), values.ravel().tolist()))
    held.pop(Fraction(), None)  # the structural zeros
    return held


def _completed(model: Model, x: dict[Name, Any], own_rows: list[Name]) -> dict[Name, Any]:
    """Add the best values of CVXPY's own variables, which it does not keep. Only the user's rows may be violated."""
    if not model._added:
        return x
    rest = model.copy()
    for name, value in x.items():
        rest.set_bounds(name, value, value)
    return dict(solve(rest, prove="answer", repair={"rows": own_rows, "norm": "sum"}, certificate=False).x or x)
