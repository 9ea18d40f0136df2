"""The models of linopy. A column or row is named by its variable or constraint and its coordinates: x[wind, 2030]."""

from __future__ import annotations

import itertools
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import linopy
import numpy

from . import _adapt
from ._errors import UnsupportedError
from ._model import Model
from ._numbers import Floats
from ._storage import Name
from ._worker import Json

__all__ = ["to_model"]

_STATUSES = {"optimal": "optimal", "infeasible": "infeasible", "unbounded": "unbounded",
             "infeasible_or_unbounded": "infeasible or unbounded"}


def is_model(model: object) -> bool:
    return isinstance(model, linopy.Model)


def to_model(source: linopy.Model, *, relax: bool = False, floats: Floats | None = None) -> Model:
    """Return the model, without what is masked."""
    variables = source.variables
    refused = {"semi-continuous variables": variables.semi_continuous, "special ordered sets": variables.sos,
               "indicator constraints": source.indicator_constraints,
               "integer variables": [] if relax else [*variables.integers, *variables.binaries]}
    for what, names in refused.items():
        for name in names:
            raise UnsupportedError(f"uso-exact takes no {what}, such as {name}")
    data = _matrices(source)
    columns, rows = _names(variables, data.vlabels), _names(source.constraints, data.clabels)
    model = Model(maximize=source.objective.sense == "max", floats=floats,
                  constant=float(source.objective.expression.const.sum()))
    _adapt.set_columns(model, list(columns.values()), data.c, data.lb, data.ub)
    _adapt.set_rows(model, list(rows.values()), data.A, numpy.where(data.sense == "<", -numpy.inf, data.b),
                    numpy.where(data.sense == ">", numpy.inf, data.b))
    if data.Q is not None:
        model._quadratic = _adapt.entries_of(model, data.Q, "the objective")

    def lookup(values: Mapping[Name, Fraction], key: Any) -> Any:
        if not hasattr(key, "labels"):
            raise KeyError(key)
        names = columns if isinstance(key, linopy.Variable) else rows
        find = numpy.vectorize(lambda label: values[names[label]] if label in names else None, otypes=[object])
        return key.labels.copy(data=find(key.labels.values)).rename(key.name)

    model._lookup = lookup
    return model


def _matrices(source: linopy.Model) -> Any:
    """linopy caches which rows are in use, and keeps that when its solve() masks the empty and the infinite ones."""
    index = source.constraints.label_index
    index.invalidate()
    data = source.matrices
    index.invalidate()
    return data


def _names(families: Any, wanted: Any) -> dict[int, Name]:
    """Return the names of the wanted labels, in their order."""
    names: dict[int, str] = {}
    for family, member in families.items():
        labels = member.labels
        places = itertools.product(*([str(value) for value in labels.get_index(axis)] for axis in labels.dims))
        texts = [f"{family}[{', '.join(place)}]" for place in places] if labels.dims else [str(family)]
        names.update(zip(labels.values.ravel().tolist(), texts))
    order = wanted.tolist()
    return dict(zip(order, _adapt.distinct(map(names.__getitem__, order))))


def held_answer(source: linopy.Model, model: Model) -> Json:
    claims: Json = {"status": _STATUSES.get(source.termination_condition, "stopped")}
    if source.status != "ok":
        if claims["status"] == "stopped":
            raise _adapt.no_answer("solve()")
        return claims
    data = _matrices(source)
    claims.update(x=data.sol, objective=source.objective.value)
    duals = getattr(data, "dual", None)
    if duals is not None and not numpy.isnan(duals).all():
        claims["duals"] = duals
    return claims
