"""Results in the shape of SciPy's, with the exact values beside the floats."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from . import _display
from ._arrays import FloatArray, Reals, differences, float_array, part_of_sign
from ._fields import Fields
from ._files import Certificate
from ._model import Model
from ._numbers import brief, exact, rounded
from ._solve import Solution, Values

STATUS_WORDS = {0: "optimal", 2: "infeasible", 3: "unbounded"}
_OUTCOMES = {
    "optimal": (0, "Optimization terminated successfully. The optimum is proved in exact arithmetic."),
    "unknown": (1, "Nothing is proved."),
    "infeasible": (2, "The problem is infeasible, as proved in exact arithmetic."),
    "unbounded": (3, "The problem is unbounded, as proved in exact arithmetic."),
}


class ExactSide(NamedTuple):
    """How far some constraints are from binding (None if infinitely), and the objective's derivatives by them."""

    residual: Sequence[Fraction | None] | None = None
    marginals: list[Fraction] | None = None


class Exact:
    """The fields of a result as fractions, in lists. Each is made when it is first used.

    Beside SciPy's fields it has `ray`, `farkas`, `certificate`, `fallbacks`, `repair` and `model`.
    """

    def __init__(self, solution: Solution, inequalities: int):
        self.solution = solution
        """The same answer by name."""
        self._inequalities = inequalities

    @property
    def model(self) -> Model:
        """The problem, for `verify`, `inspect` and the rest. Its names are x0, x1, ..., ub0, ... and eq0, ..."""
        return self.solution.model

    @property
    def certificate(self) -> Certificate | None:
        return self.solution.certificate

    @property
    def fallbacks(self) -> list[str]:
        return self.solution.fallbacks

    @property
    def repair(self) -> Fields | None:
        """What repair=True has changed, if anything. All else is then about the changed problem."""
        return self.solution.repair

    @property
    def fun(self) -> Fraction | None:
        return self.solution.objective

    @cached_property
    def x(self) -> list[Fraction] | None:
        return None if self.fun is None else _listed(self.solution.x)

    @cached_property
    def slack(self) -> list[Fraction | None] | None:
        slacks, bounds = _listed(self.solution.slacks, slice(self._inequalities)), self.solution._model._rows[0].upper
        return None if slacks is None else [None if b == math.inf else s for s, b in zip(slacks, bounds)]

    @cached_property
    def con(self) -> list[Fraction] | None:
        return _listed(self.solution.slacks, slice(self._inequalities, None))

    @cached_property
    def ineqlin(self) -> ExactSide:
        return ExactSide(self.slack, _listed(self.solution.duals, slice(self._inequalities)))

    @cached_property
    def eqlin(self) -> ExactSide:
        return ExactSide(self.con, _listed(self.solution.duals, slice(self._inequalities, None)))

    @cached_property
    def lower(self) -> ExactSide:
        return self._side(self.solution._model._columns.lower, 1)

    @cached_property
    def upper(self) -> ExactSide:
        return self._side(self.solution._model._columns.upper, -1)

    @cached_property
    def ray(self) -> list[Fraction] | None:
        """If the problem is unbounded, a direction along which the objective falls without end."""
        return _listed(self.solution.ray)

    @cached_property
    def farkas(self) -> list[Fraction] | None:
        """If it is infeasible, weights that make a contradiction of the inequalities and then the equations."""
        return _listed(self.solution.farkas)

    def _side(self, bounds: Reals, sign: int) -> ExactSide:
        costs, floats = self.solution.reduced_costs, self.solution._model._floats
        if self.x is None or costs is None:
            return ExactSide()
        residual = [None if abs(b) == math.inf else sign * (x - exact(b, floats)) for x, b in zip(self.x, bounds)]
        return ExactSide(residual, [cost if sign * cost > 0 else Fraction(0) for cost in costs.values()])

    def __repr__(self) -> str:
        x = self.solution.x
        if self.fun is None or x is None:
            return f"<Exact: {self.solution.status}>"
        shown = [brief(x[name]) for name in list(x)[:6]] + ["..."] * (len(x) > 6)
        return f"<Exact: fun {brief(self.fun)}, x [{', '.join(shown)}]>"


def _listed(values: Values | None, part: slice = slice(None)) -> list[Fraction] | None:
    return None if values is None else [values[name] for name in list(values)[part]]


class OptimizeResult(Fields):
    """What scipy.optimize.linprog returns, and `exact`. Vectors are None unless there is an optimum."""

    x: FloatArray
    fun: float | None
    success: bool
    status: int
    """0 optimal, 1 limit of time or memory, 2 infeasible, 3 unbounded."""
    message: str
    slack: FloatArray
    con: FloatArray
    ineqlin: Fields
    """Its `residual` and `marginals`; likewise for the next three."""
    eqlin: Fields
    lower: Fields
    upper: Fields
    nit: int
    exact: Exact

    def _heading(self) -> str:
        lines = [f"message: {self.message}", f"success: {self.success}", f" status: {self.status}"]
        if self.exact.fun is not None:
            lines.append(f"    fun: {self.fun!r} (exact.fun: {brief(self.exact.fun)})")
        return "\n".join(lines)

    def __repr__(self) -> str:
        return self._heading() + (f"\n\n{self.exact.solution.x!r}" if self.success else "")

    def _repr_html_(self) -> str:
        x = self.exact.solution.x
        return _display.html_text(self._heading()) + (x._repr_html_() if x and self.success else "")


def result_of(solution: Solution, split: int) -> OptimizeResult:
    """Restate the solution of a model whose rows are so many inequalities, and then the equations."""
    status, message = _OUTCOMES[solution.status]
    if solution.miss:
        message += " " + solution._miss_text("repair=True")
    if solution.repair:
        changes = ", ".join(f"{key} up to {size:g}" for key, size in solution.repair.largest.items())
        message += f" It is that of the repaired problem: {changes}."
    if solution.stopped:
        limit = "Memory" if "memory" in solution.stopped else "Time"
        after = f' after the level "{solution.proved}"' if solution.proved else ""
        message = f"{limit} limit reached{after}. {message}"
    result = OptimizeResult(
        x=None, fun=None, success=status == 0, status=status, message=message, slack=None, con=None,
        nit=solution.iterations, crossover_nit=0, mip_node_count=0, mip_dual_bound=0.0, mip_gap=0.0,
        exact=Exact(solution, split))
    if solution.objective is None:
        result.update({key: Fields(residual=None, marginals=None) for key in ("ineqlin", "eqlin", "lower", "upper")})
        return result

    columns = solution._model._columns
    x, costs, slacks, duals = [float_array(solution._doubles(key)) for key in ("x", "reduced_costs", "slacks", "duals")]
    bounds = solution._model._rows[0].upper[:split]
    if math.inf in bounds:
        slacks[:split] = [math.inf if b == math.inf else slack for slack, b in zip(slacks, bounds)]
    result.update(
        x=x, fun=rounded(solution.objective), slack=slacks[:split], con=slacks[split:],
        ineqlin=Fields(residual=slacks[:split], marginals=duals[:split]),
        eqlin=Fields(residual=slacks[split:], marginals=duals[split:]),
        lower=Fields(residual=differences(x, float_array(columns.lower)), marginals=part_of_sign(costs, 1)),
        upper=Fields(residual=differences(float_array(columns.upper), x), marginals=part_of_sign(costs, -1)))
    return result
