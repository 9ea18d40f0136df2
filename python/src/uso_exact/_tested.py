"""The kinds of solver that can be tested: a function, a solver of qpsolvers, and highspy."""

from __future__ import annotations

import functools
import importlib
import inspect
import math
import warnings
from collections.abc import Mapping
from typing import Any, Callable, NamedTuple, Union

from . import _keywords, _snippet
from ._errors import InputError
from ._fields import field_of
from ._keywords import Keywords
from ._numbers import Number, default_floats, real
from ._worker import Json

Solver = Union[Callable[..., Any], str]


class Promise(NamedTuple):
    """What a solver's documentation says of its accuracy."""

    options: tuple[str, ...]
    """Those that set its tolerances."""
    default: float = 1e-6
    """The loosest of their defaults, or what a simplex method is held to if that is looser."""
    residuals: bool = True
    needs: tuple[str, ...] = ()
    """Options without which it promises nothing of the duality gap."""


_EPS = ("eps_abs", "eps_rel")
_TOLS = ("feastol", "abstol", "reltol")
_PROMISES = {
    "clarabel": Promise(("tol_feas", "tol_gap_abs", "tol_gap_rel")),
    "cvxopt": Promise(_TOLS), "ecos": Promise(_TOLS), "piqp": Promise(_EPS),
    "osqp": Promise(_EPS, 1e-3), "scs": Promise(_EPS, 1e-4),
    "qpalm": Promise(_EPS, 1e-4), "proxqp": Promise(_EPS, 1e-5, needs=("check_duality_gap",)),
    "daqp": Promise(("primal_tol",), residuals=False),
    "highs": Promise(("primal_feasibility_tolerance", "dual_feasibility_tolerance"), residuals=False),
}
_UNIT = {"values": [1], "i": [0], "j": [0]}
_SIMPLEST = {"cost": [0], "lower": [0], "upper": [2], "row_lower": [1], "row_upper": [None], "entries": _UNIT,
             "hessian": _UNIT}


class Tested:
    """A solver with the way to call it, and what it is held to. This one is a function."""

    def __init__(self, solver: Callable[..., Any], quadratic: bool, options: Mapping[str, Any]):
        self.function = solver
        if options:
            self.function = functools.partial(solver, **options)
        self.quadratic = quadratic
        self.tolerance: Number = "1e-6"
        self.residuals = False
        self.sparse: bool | None = None

    def keywords(self, problem: Json) -> Keywords:
        return _keywords.for_solve_qp(problem) if self.quadratic else _keywords.for_linprog(problem)

    def attempt(self, problem: Json) -> Json:
        default_floats.set(problem["floats"])  # for this thread alone
        result = self.function(**self.keywords(problem))
        return (_keywords.answer_of_solve_qp if self.quadratic else _keywords.answer_of_linprog)(result, problem)

    def script(self, floats: str) -> list[str]:
        """Return the lines that solve `problem`."""
        own = "solve_qp" if self.quadratic else "linprog"
        return ["import uso_exact", f'print(uso_exact.{own}(**problem, floats="{floats}"))', "",
                *_snippet.call(self.function)]


class Named(Tested):
    """A solver whose options are known, so that it is asked for the tolerance that it is held to."""

    def __init__(self, name: str, tolerance: Number | None, options: Mapping[str, Any]):
        promise = _PROMISES.get(name, Promise(()))
        asked = {} if tolerance is None else dict.fromkeys(promise.options, float(real(tolerance, "decimal")))
        self.name, self.residuals = name, promise.residuals
        self.options: dict[str, Any] = {**dict.fromkeys(promise.needs, True), **asked, **options}
        self.tolerance = max((self.options.get(key, promise.default) for key in promise.options),
                             default=promise.default if tolerance is None else tolerance)


class InQpsolvers(Named):
    def __init__(self, name: str, tolerance: Number | None, options: Mapping[str, Any]):
        qpsolvers = _imported("qpsolvers")
        if name not in qpsolvers.available_solvers:
            raise InputError(f"qpsolvers has no solver {name!r} here; it has {', '.join(qpsolvers.available_solvers)}")
        super().__init__(name, tolerance, options)
        self.quadratic, self.sparse = True, name in qpsolvers.sparse_solvers
        if self.options:
            try:
                self.attempt({**_SIMPLEST, "sparse": self.sparse})
            except Exception as error:  # which would else be a finding in every case
                raise InputError(f"{name} refuses the options {self.options}: {error}") from error

    def attempt(self, problem: Json) -> Json:
        qpsolvers = _imported("qpsolvers")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # it warns of every problem that has no optimum
            try:
                solution = qpsolvers.solve_problem(qpsolvers.Problem(**self.keywords(problem)), self.name,
                                                   **self.options)
            except qpsolvers.ProblemError as refusal:
                return {"gave_up": str(refusal)}
        return _keywords.answer_of_solve_qp(solution, problem) if solution.found else self._failure(solution, problem)

    def _failure(self, solution: Any, problem: Json) -> Json:
        """qpsolvers tells only that there is no solution. Some solvers leave their reason and its proof in `extras`."""
        extras = solution.extras
        status = str(field_of(extras.get("info", extras), "status") or "found no solution")
        words = status.lower().replace(" ", "")
        if (self.name, words) in (("clarabel", "primalinfeasible"), ("osqp", "primalinfeasible")):
            weights = extras.get("prim_inf_cert")
            if weights is not None:  # of the inequalities, the equations and the columns
                inequalities, equations = map(len, _keywords.sides_of(problem))
                solution = {"z": weights[:inequalities], "y": weights[inequalities:inequalities + equations]}
            return _keywords.claim("infeasible", farkas=_keywords.multipliers(solution, problem))
        if (self.name, words) in (("clarabel", "dualinfeasible"), ("osqp", "dualinfeasible")):
            return _keywords.claim("dual infeasible", ray=extras.get("dual_inf_cert", solution.x))
        return {"gave_up": status} if self.name in ("clarabel", "osqp") else _keywords.found_nothing(status)

    def script(self, floats: str) -> list[str]:
        options = "".join(f", {key}={value!r}" for key, value in self.options.items())
        return ["import qpsolvers",
                f"solution = qpsolvers.solve_problem(qpsolvers.Problem(**problem), {self.name!r}{options})",
                "print(solution.found, solution.x, solution.z, solution.y, solution.extras)"]


def run_highs(options: dict[str, Any], c: Any, A: Any, row_lower: Any, row_upper: Any, lower: Any, upper: Any,
              Q: Any) -> Any:
    import highspy
    import numpy as np
    highs = highspy.Highs()
    for key, value in options.items():
        highs.setOptionValue(key, value)
    highs.addRows(len(row_lower), row_lower, row_upper, 0, [], [], [])
    highs.addCols(len(c), c, lower, upper, A.nnz, A.indptr[:-1], A.indices, A.data)
    if Q.nnz:
        highs.passHessian(len(c), Q.nnz, highspy.HessianFormat.kSquare, np.array(Q.indptr), Q.indices, Q.data)
    highs.run()
    return highs


class Highspy(Named):
    def __init__(self, quadratic: bool, tolerance: Number | None, options: Mapping[str, Any]):
        highspy = _imported("highspy")
        super().__init__("highs", tolerance, options)
        self.quadratic, self.sparse = quadratic, True
        probe = highspy.Highs()
        probe.silent()
        for key, value in self.options.items():
            if probe.setOptionValue(key, value) != highspy.HighsStatus.kOk:
                raise InputError(f"HiGHS refuses the option {key}={value!r}")

    def keywords(self, problem: Json) -> Keywords:
        sides = {key: _keywords.vector(problem[key], math.inf if key.endswith("upper") else -math.inf)
                 for key in ("row_lower", "row_upper", "lower", "upper")}
        return {"c": _keywords.vector(problem["cost"]),
                "A": _keywords.whole_matrix(problem, "entries", len(problem["row_lower"])), **sides,
                "Q": _keywords.whole_matrix(problem, "hessian", len(problem["cost"]))}

    def attempt(self, problem: Json) -> Json:
        from .highspy import STATUSES
        highs = run_highs({"output_flag": False, **self.options}, **self.keywords(problem))
        status, solution = highs.getModelStatus(), highs.getSolution()
        word = STATUSES.get(status.name)
        if word != "optimal":
            return _keywords.claim(word) if word else {"gave_up": highs.modelStatusToString(status)}
        return _keywords.claim(word, highs.getObjectiveValue(), x=solution.col_value,
                               duals=solution.row_dual if solution.dual_valid else None)

    def script(self, floats: str) -> list[str]:
        return ["from typing import Any", "", "", inspect.getsource(run_highs), "",
                f"solution = run_highs({self.options!r}, **problem).getSolution()",
                "print(solution.col_value, solution.row_dual)"]


def _imported(library: str) -> Any:
    try:
        return importlib.import_module(library)
    except ImportError as error:
        raise InputError(f"{library} is not installed; pip install {library}") from error


def takes_qp(solver: Solver) -> bool:
    """Whether the solver is known to take solve_qp's keywords, or any QP."""
    try:
        return isinstance(solver, str) or "P" in inspect.signature(solver).parameters
    except (TypeError, ValueError):
        return False


def tested(solver: Solver, quadratic: bool, tolerance: Number | None, residuals: bool | None,
           options: Mapping[str, Any] | None) -> Tested:
    options = dict(options or {})
    result: Tested
    if isinstance(solver, functools.partial) and _is_of_qpsolvers(solver.func) and "solver" in solver.keywords:
        options = {**solver.keywords, **options}
        solver = f"qpsolvers:{options.pop('solver')}"
    if solver == "highspy":
        result = Highspy(quadratic, tolerance, options)
    elif isinstance(solver, str) and solver.startswith("qpsolvers:"):
        result = InQpsolvers(solver.partition(":")[2], tolerance, options)
    elif isinstance(solver, str):
        raise InputError(f'there is no solver {solver!r}; give "highspy", a name like "qpsolvers:osqp", or a function')
    elif callable(solver):
        result = Tested(solver, quadratic, options)
        result.tolerance = result.tolerance if tolerance is None else tolerance
    else:
        raise TypeError(f"the solver must be callable or a name, not {type(solver).__name__}")
    result.residuals = result.residuals if residuals is None else residuals
    return result


def _is_of_qpsolvers(function: object) -> bool:
    return getattr(function, "__module__", None) == "qpsolvers.solve_qp"
