"""SciPy's linprog and qpsolvers' solve_qp."""

from __future__ import annotations

import math
import numbers
import re
from array import array
from collections.abc import Mapping
from typing import Any, Callable

from ._arrays import LARGE, ArrayLike, Reals, filled, flatten, labels, matrix, numpy, require_same_order, vector
from ._errors import InputError, ModelWarning, UnsupportedError, warn
from ._limits import Limits, Size
from ._model import Model
from ._numbers import CUSTOMARY_INFINITY, Floats, rounded
from ._repair import Repair
from ._result import OptimizeResult, result_of
from ._solve import Level, solve_own
from ._storage import Entries, Group

_SCIPY_METHODS = ("highs", "highs-ds", "highs-ipm", "revised simplex")
# From here on HiGHS, which is SciPy's solver, takes a bound for none.
_SCIPY_INFINITY = 1e20
# What the solvers of qpsolvers call their tolerances, as in eps_abs, tol_feas and FeasibilityTol.
_TOLERANCE = re.compile("eps|tol", re.IGNORECASE)


def _is_flag(value: object) -> bool:
    return value in (True, False)


def _is_size(value: object) -> bool:
    return value is None or isinstance(value, numbers.Real) and float(value) >= 0


# SciPy's options, with their valid values. Exact arithmetic has no use for most.
_OPTIONS: dict[str, Callable[[object], bool]] = {
    **dict.fromkeys(["disp", "presolve", "autoscale", "rr", "bland", "sparse", "cholesky", "sym_pos"], _is_flag),
    **dict.fromkeys(["time_limit", "maxiter", "tol", "primal_feasibility_tolerance", "dual_feasibility_tolerance",
                     "ipm_optimality_tolerance", "mip_rel_gap", "mip_max_nodes"], _is_size),
    "simplex_dual_edge_weight_strategy": lambda v: v in (None, "dantzig", "devex", "steepest", "steepest-devex"),
}


def linprog(c: ArrayLike, A_ub: ArrayLike = None, b_ub: ArrayLike = None, A_eq: ArrayLike = None,
            b_eq: ArrayLike = None, bounds: ArrayLike = (0, None), method: str = "auto", callback: None = None,
            options: Mapping[str, Any] | None = None, x0: ArrayLike = None, integrality: ArrayLike = None, *,
            prove: Level = "answer", floats: Floats | None = None, start: OptimizeResult | None = None,
            repair: Repair = False, time_limit: float | None = None,
            memory_limit: Size | None = None) -> OptimizeResult:
    """Minimise c @ x subject to A_ub @ x <= b_ub, A_eq @ x == b_eq and the bounds, exactly and with proof.

    The arguments and the result are those of scipy.optimize.linprog. The result's `exact` has the same
    fields as fractions.

    >>> result = linprog([-1, -1], A_ub=[[3, 1], [1, "7/2"]], b_ub=[1, 0.5])
    >>> result.status, result.exact.fun
    (0, Fraction(-7, 19))
    >>> result.exact.x
    [Fraction(6, 19), Fraction(1, 19)]

    prove="shortest" gives the shortest optimum, which does not depend on the method. With floats="binary"
    a float means the double itself, not its shortest decimal. `start` is the result of a similar problem,
    and `x0` a point near the optimum: either can save time. If nothing is proved within `time_limit`
    seconds, or the `memory_limit` in bytes or as in "512MiB", the status is 1. With repair=True, a problem
    that has no optimum, as rounded data often do, is replaced by the nearest that has one.

    SciPy's names for `method` are accepted, and its tolerances are ignored. `maxiter` is ignored with a
    warning, and a `callback` raises NotImplementedError. As in SciPy, NaN in `bounds` is no bound, and so is
    a float from 1e20 on in `bounds` or `b_ub`. The floats of the result are the exact values correctly
    rounded, except that `lower.residual` and `upper.residual` are differences of floats.
    """
    if callback is not None:
        raise NotImplementedError("uso_exact.linprog does not call a callback")
    if integrality is not None and any(flatten(integrality, "integrality", "binary")[1]):
        raise UnsupportedError("uso-exact has no integer variables: leave out integrality to solve the relaxation")
    settings = _valid_options(options or {})
    times = [seconds for seconds in (time_limit, settings.get("time_limit")) if seconds is not None]
    limits = Limits(min(times, default=None), memory_limit)
    require_same_order(c=labels(c), A_ub=labels(A_ub, -1), A_eq=labels(A_eq, -1), bounds=labels(bounds, 0))
    model = _model("c", c, floats)
    model._rows = [_rows(model, "A_ub", A_ub, "b_ub", b_ub, "ub"), _rows(model, "A_eq", A_eq, "b_eq", b_eq, "eq")]
    model._columns = _columns(len(model._cost), *_bounds(bounds, len(model._cost), model._floats))
    _drop_huge_bounds(model, _SCIPY_INFINITY)
    method = "auto" if method.lower() in _SCIPY_METHODS else method.lower()
    return _solve(model, prove, method, start, _point(model, "x0", x0), limits, repair,
                  settings.get("disp", False))


def solve_qp(P: ArrayLike, q: ArrayLike, G: ArrayLike = None, h: ArrayLike = None, A: ArrayLike = None,
             b: ArrayLike = None, lb: ArrayLike = None, ub: ArrayLike = None, solver: str | None = None,
             initvals: ArrayLike = None, verbose: bool = False, *, method: str = "auto", prove: Level = "answer",
             floats: Floats | None = None, start: OptimizeResult | None = None, repair: Repair = False,
             time_limit: float | None = None, memory_limit: Size | None = None, **settings: object) -> OptimizeResult:
    """Minimise x @ P @ x / 2 + q @ x subject to G @ x <= h, A @ x == b and lb <= x <= ub.

    The arguments are those of qpsolvers.solve_qp, so variables are free by default. `solver` and its tolerances
    are ignored. The other keywords are those of `linprog`, and so is the result: its `x` is what qpsolvers returns.
    P must be symmetric, with both triangles. If it is not positive semidefinite, this raises NonConvexError;
    repair=True mends that where rounding is the cause. A float bound from 1e30 on is no bound.

    >>> solve_qp([[2, 1], [1, 2]], [-1, -1], A=[1, 2], b=0).exact.x
    [Fraction(1, 3), Fraction(-1, 6)]
    """
    limits = Limits(time_limit, memory_limit)
    for key in settings:
        if not _TOLERANCE.search(key) and solver is None:
            raise TypeError(f"solve_qp has no keyword {key!r}; it ignores such keywords only beside solver=")
        if not _TOLERANCE.search(key):
            warn(f"the setting {key!r} of {solver} is ignored")
    require_same_order(P=labels(P, 0), **{"the columns of P": labels(P, -1)}, q=labels(q), G=labels(G, -1),
                       A=labels(A, -1), lb=labels(lb), ub=labels(ub))
    model = _model("q", q, floats)
    n, floats = len(model._cost), model._floats
    rows, quadratic = matrix(P, "P", n, floats, allow_row=True)
    model._quadratic = Entries(quadratic, n)
    if rows != n:
        raise InputError(f"P must be {n} by {n}, as q has {n} entries, but it has {rows} rows")
    model._rows = [_rows(model, "G", G, "h", h, "ub", True), _rows(model, "A", A, "b", b, "eq", True)]
    model._columns = _columns(n, _side(lb, "lb", n, floats, -math.inf), _side(ub, "ub", n, floats, math.inf))
    _drop_huge_bounds(model, CUSTOMARY_INFINITY)
    return _solve(model, prove, method, start, _point(model, "initvals", initvals), limits, repair, verbose)


def _solve(model: Model, prove: Level, method: str, start: OptimizeResult | None, point: list[float] | None,
           limits: Limits, repair: Repair, show: bool) -> OptimizeResult:
    earlier = start.exact.solution if isinstance(start, OptimizeResult) else start
    solution = solve_own(model, ["certificate"], prove, method, earlier or point, limits, repair)
    result = result_of(solution, len(model._rows[0].lower))
    if show:
        print(result)
    return result


def _valid_options(options: Mapping[str, Any]) -> dict[str, Any]:
    valid = {}
    for name, value in options.items():
        if name not in _OPTIONS:
            _warn_as_scipy(f"the option {name!r} is unknown, and is ignored")
        elif not _OPTIONS[name](value):
            _warn_as_scipy(f"the option {name!r} cannot be {value!r}, and is ignored")
        else:
            valid[name] = value
    if valid.get("maxiter") is not None:
        _warn_as_scipy("the option 'maxiter' is ignored: use 'time_limit'")
    return valid


def _warn_as_scipy(message: str) -> None:
    try:
        from scipy.optimize import OptimizeWarning
    except ImportError:
        warn(message, ModelWarning)
    else:
        warn(message, OptimizeWarning)


def _model(name: str, cost: ArrayLike, floats: Floats | None) -> Model:
    model = Model(floats=floats)
    model._cost = vector(cost, name, model._floats)
    if not model._cost:
        raise InputError(f"{name} must have an entry for each variable, and there must be one")
    return model


def _rows(model: Model, a_name: str, a: ArrayLike, b_name: str, b: ArrayLike, prefix: str,
          allow_row: bool = False) -> Group:
    if labels(b) is not None:
        require_same_order(**{a_name: labels(a, 0), b_name: labels(b)})
    count, coefficients = matrix(a, a_name, len(model._cost), model._floats, allow_row)
    # qpsolvers, unlike SciPy, lets an inequality have the bound infinity.
    upper = vector(b, b_name, model._floats, math.inf if b_name == "h" else None)
    if len(upper) != count:
        raise InputError(f"{b_name} must have one entry for each of the {count} rows of {a_name}, not {len(upper)}")
    if -math.inf in upper:
        raise InputError(f"{b_name} must not contain -inf")
    lower = upper[:] if prefix == "eq" else filled(-math.inf, count)
    return Group(lower, upper, prefix, entries=Entries(coefficients, len(model._cost)))


def _bounds(bounds: ArrayLike, n: int, floats: Floats) -> tuple[Reals, Reals]:
    """Return the lower and the upper bounds: for each variable, or one for all."""
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):  # scipy.optimize.Bounds
        return _side(bounds.lb, "bounds", n, floats, -math.inf), _side(bounds.ub, "bounds", n, floats, math.inf)
    try:
        shape, values = flatten(() if bounds is None else bounds, "bounds", floats, (-math.inf, math.inf))
    except TypeError as error:
        raise InputError(*error.args) from None  # as SciPy has it
    if not values:
        return filled(0.0, 1), filled(math.inf, 1)
    if shape == (n, 2):
        return values[0::2], values[1::2]
    if shape in ((2,), (1, 2), (2, 1)):
        return values[:1], values[1:]
    raise InputError(f"bounds must be one pair (lower, upper), or {n} such pairs, not of the shape {shape}")


def _drop_huge_bounds(model: Model, infinity: float) -> None:
    """Make each float bound infinite that is NaN or reaches the caller's `infinity`. Exact numbers are meant."""
    def widened(side: Reals, sign: float) -> Reals:
        none = sign * math.inf
        if not isinstance(side, array):
            return [none if isinstance(b, float) and not sign * b < infinity else b for b in side]
        if len(side) > LARGE and numpy():
            given = numpy().frombuffer(side)
            return array("d", numpy().where(sign * given < infinity, given, none).tobytes())
        return array("d", [b if sign * b < infinity else none for b in side])

    columns, inequalities = model._columns, model._rows[0]
    columns.lower, columns.upper = widened(columns.lower, -1.0), widened(columns.upper, 1.0)
    inequalities.upper = widened(inequalities.upper, 1.0)


def _side(side: ArrayLike, name: str, n: int, floats: Floats, blank: float) -> Reals:
    values = vector([blank] if side is None else side, name, floats, blank)
    if len(values) not in (1, n):
        raise InputError(f"{name} must have one entry for each of the {n} variables, not {len(values)}")
    return values


def _columns(n: int, lower: Reals, upper: Reals) -> Group:
    is_impossible = math.inf in lower or -math.inf in upper
    lower, upper = (side if len(side) == n else filled(side[0], n) for side in (lower, upper))
    if is_impossible:
        # No number is that large, which the model says with crossed bounds.
        for j in range(len(lower)):
            if lower[j] == math.inf or upper[j] == -math.inf:
                lower[j], upper[j] = 1.0, 0.0
    return Group(lower, upper, "x")


def _point(model: Model, name: str, point: ArrayLike) -> list[float] | None:
    if point is None:
        return None
    values = vector(point, name, "binary")
    if len(values) != len(model._cost):
        raise InputError(f"{name} must have one entry for each of the {len(model._cost)} variables")
    return [x if math.isfinite(x) else 0.0 for x in map(rounded, values)]
