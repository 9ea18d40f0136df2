"""The models of highspy: a `Highs`, a `HighsModel` or a `HighsLp`."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import highspy
import numpy

from . import _adapt
from ._arrays import Matrix, copied
from ._errors import UnsupportedError
from ._model import Model
from ._numbers import Floats
from ._storage import Name
from ._worker import Json

__all__ = ["to_model"]

STATUSES = {"kOptimal": "optimal", "kModelEmpty": "optimal", "kInfeasible": "infeasible", "kUnbounded": "unbounded",
            "kUnboundedOrInfeasible": "infeasible or unbounded"}


def is_model(model: object) -> bool:
    return isinstance(model, (highspy._core._Highs, highspy.HighsModel, highspy.HighsLp))


def to_model(highs: Any, *, relax: bool = False, floats: Floats | None = None) -> Model:
    """Return the model. A column or row that has no name is called by its index."""
    given = None if hasattr(highs, "getModel") else highs
    if given is not None:
        highs = _holding(given)
    if highs.getNumLinearObjectives():
        raise UnsupportedError("uso-exact takes one objective, and none of those that addLinearObjective adds")
    whole = highs.getModel()
    lp, source = whole.lp_, whole if given is None else given  # a solver drops the tiny entries that it is passed
    a, hessian = getattr(source, "lp_", source).a_matrix_, getattr(source, "hessian_", whole.hessian_)
    columns, rows = _names(lp.col_names_, lp.num_col_), _names(lp.row_names_, lp.num_row_)
    for name, kind in zip(columns, lp.integrality_):
        if kind != highspy.HighsVarType.kContinuous and not (relax and kind == highspy.HighsVarType.kInteger):
            what = "integer" if kind == highspy.HighsVarType.kInteger else "semi-continuous or semi-integer"
            raise UnsupportedError(f"uso-exact takes no {what} variables, such as {name!r}")
    model = Model(lp.model_name_, maximize=lp.sense_ == highspy.ObjSense.kMaximize, constant=lp.offset_, floats=floats)
    _adapt.set_columns(model, columns, *map(numpy.asarray, (lp.col_cost_, lp.col_lower_, lp.col_upper_)))
    values, inner, outer = _triplets(a)
    i, j = (inner, outer) if a.format_ == highspy.MatrixFormat.kColwise else (outer, inner)
    _adapt.set_rows(model, rows, _matrix(values, i, j), numpy.asarray(lp.row_lower_), numpy.asarray(lp.row_upper_))
    if hessian.dim_:
        values, i, j = _triplets(hessian)
        mirrored = (i != j) & (hessian.format_ == highspy.HessianFormat.kTriangular)
        both = [numpy.concatenate([own, other[mirrored]]) for own, other in ((values, values), (i, j), (j, i))]
        model._quadratic = _adapt.entries_of(model, _matrix(*both), "the Hessian")

    def lookup(values: Mapping[Name, Fraction], key: Any) -> Any:
        if isinstance(key, numpy.ndarray):
            return numpy.vectorize(lambda item: lookup(values, item), otypes=[object])(key)
        if not isinstance(key, (highspy.highs_var, highspy.highs_cons)):
            raise KeyError(key)
        return values[(columns if isinstance(key, highspy.highs_var) else rows)[key.index]]

    model._lookup = lookup
    return model


def _holding(model: Any) -> Any:
    """Return a solver that has the model, since that settles which bounds are infinite."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("large_matrix_value", highspy.kHighsInf)
    if highs.passModel(model) == highspy.HighsStatus.kError:
        raise UnsupportedError("HiGHS refuses the model; Highs().passModel prints why")
    return highs


def _names(given: list[str], count: int) -> list[Name]:
    named = iter(_adapt.distinct(filter(None, given)))
    return [next(named) if name else k for k, name in enumerate(given)] + list(range(len(given), count))


def _triplets(compressed: Any) -> tuple[Any, Any, Any]:
    starts = numpy.array(compressed.start_, dtype=int)
    outer = numpy.arange(len(starts) - 1).repeat(numpy.diff(starts))
    return numpy.array(compressed.value_, float)[:len(outer)], numpy.array(compressed.index_, int)[:len(outer)], outer


def _matrix(values: Any, i: Any, j: Any) -> Matrix:
    return Matrix(copied(values, "d"), copied(i, "i"), copied(j, "i"))


def held_answer(highs: Any, model: Model) -> Json:
    solution = highs.getSolution() if hasattr(highs, "getSolution") else None
    if solution is None or highs.getModelStatus() == highspy.HighsModelStatus.kNotset and not solution.value_valid:
        raise _adapt.no_answer("run()")
    claims: Json = {"status": STATUSES.get(highs.getModelStatus().name, "stopped")}
    if solution.value_valid and claims["status"] in ("optimal", "stopped"):
        claims["x"] = solution.col_value
    if claims["status"] == "optimal":
        claims.update(activities=solution.row_value, objective=highs.getObjectiveValue())
    if solution.dual_valid and claims["status"] == "optimal":
        claims.update(duals=solution.row_dual, reduced_costs=solution.col_dual)
    return claims
