"""A Pyomo model as a Model, and what both of Pyomo's interfaces to solvers need."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import pyomo.environ as pyo
from pyomo.core.base.block import BlockData
from pyomo.core.base.component import ActiveComponent
from pyomo.core.kernel.block import IBlock
from pyomo.core.kernel.sos import ISOS
from pyomo.core.kernel.suffix import ISuffix
from pyomo.repn import generate_standard_repn

from . import _adapt, _worker
from ._errors import InputError, UnsupportedError
from ._model import Model
from ._numbers import Floats
from ._solve import Solution
from ._storage import Name
from ._worker import Json


class Solved(NamedTuple):
    solution: Solution
    variables: list[Any]
    constraints: list[Any]
    objective: Any

    def floats(self, key: str) -> Sequence[float]:
        """Return a vector of the solution. A range's slack is the larger of its two, as in Pyomo's own solvers."""
        values = self.solution._doubles(key)
        rows = self.solution._model._rows[0]
        for i in range(len(values) if key == "slacks" else 0):
            width = rows.upper[i] - rows.lower[i]
            if width < float("inf") and values[i] <= width - values[i]:
                values[i] -= float(width)
        return values


_last: _adapt.Notes[Solution] = _adapt.Notes()  # by model


def is_model(model: object) -> bool:
    return isinstance(model, (BlockData, IBlock))


def version() -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"\d+", _worker.call("version", {}).fields["version"])[:3])) or (0,)


def solve_model(source: Any, settings: _adapt.Settings, warm_start: bool, show: bool, keyword: str) -> Solved:
    """`keyword` is the one under which the caller takes options."""
    limits, last = settings.limits(), _last.get(source)
    model, *components = _convert(source, False, settings.floats)
    solution = _adapt.solve_as_door(model, settings, limits, last if warm_start else None,
                                    lambda: _adapt.point_by_name(model, last), keyword + '={"repair": True}', show)
    _last.set(source, solution)
    return Solved(solution, *components)


def exact(model: Any) -> Solution:
    """Return the last solution that this solver has found for a model. Its vectors take names and components."""
    solution = _last.get(model)
    if solution is None:
        raise InputError('solve the model with SolverFactory("uso_exact") first')
    return solution


def to_model(source: Any, *, relax: bool = False, floats: Floats | None = None) -> Model:
    """Return the active objective and constraints, with the variables that they use. Fixed variables are constants."""
    return _convert(source, relax, floats)[0]


def _active(source: Any, kind: Any) -> Iterator[Any]:
    components: Iterator[Any] = source.component_data_objects(kind, active=True)
    return components


def _require_algebraic(source: Any) -> None:
    if not getattr(source, "is_constructed", lambda: True)():
        raise InputError("the model is abstract: give the result of its create_instance()")
    for kind in source.collect_ctypes(active=True) - {pyo.Block, pyo.Constraint, pyo.Objective, pyo.Suffix}:
        if issubclass(kind, (ActiveComponent, ISOS)) or kind.__module__.startswith("pyomo.dae.diffvar"):
            for component in _active(source, kind):
                raise UnsupportedError(f"uso-exact takes no {kind.__name__}, such as {component.name}")


def _convert(source: Any, relax: bool, floats: Floats | None) -> tuple[Model, list[Any], list[Any], Any]:
    """Return the model, its variables, its constraints and its objective."""
    _require_algebraic(source)
    objective, *others = list(_active(source, pyo.Objective)) or [None]
    if others:
        raise UnsupportedError(f"uso-exact takes one objective: deactivate {objective.name} or {others[0].name}")
    places: dict[int, int] = {}
    variables: list[Any] = []

    def columns_of(used: Sequence[Any]) -> list[int]:
        for variable in used:
            if id(variable) not in places:
                places[id(variable)] = len(variables)
                variables.append(variable)
        return [places[id(variable)] for variable in used]

    goal = generate_standard_repn(0 if objective is None else objective.expr, quadratic=True)
    if goal.nonlinear_expr is not None:
        raise UnsupportedError(f"the objective {objective.name} is neither linear nor quadratic")
    model = Model(source.name or "", maximize=objective is not None and not objective.is_minimizing(),
                  constant=goal.constant, floats=floats)
    costs, quadratic = dict(zip(columns_of(goal.linear_vars), goal.linear_coefs)), _adapt.Triplets()
    for pair, coefficient in zip(goal.quadratic_vars, goal.quadratic_coefs):
        first, second = columns_of(pair)
        quadratic.add_product(first, second, coefficient)
    constraints: list[Any] = []
    a, lower, upper = _adapt.Triplets(), [], []
    for constraint in _active(source, pyo.Constraint):
        least, body, most = constraint.to_bounded_expression(True)
        if least is None and most is None:  # Pyomo's own solvers skip it too
            continue
        form = generate_standard_repn(body, quadratic=False)
        if form.nonlinear_expr is not None:
            raise UnsupportedError(f"the constraint {constraint.name} is not linear")
        a.add(len(constraints), columns_of(form.linear_vars), form.linear_coefs)
        constraints.append(constraint)
        lower.append(_adapt.difference(model, least, form.constant))
        upper.append(_adapt.difference(model, most, form.constant))
    for variable in variables:
        if not relax and not variable.is_continuous():
            raise UnsupportedError(f"uso-exact takes no integer variables, such as {variable.name}")
    bounds = [variable.bounds for variable in variables]
    _adapt.set_columns(model, _adapt.distinct(v.name for v in variables), [costs.get(j, 0) for j in range(len(bounds))],
                       [pair[0] for pair in bounds], [pair[1] for pair in bounds])
    _adapt.set_rows(model, _adapt.distinct(c.name for c in constraints), a.matrix("the constraints", model._floats),
                    lower, upper)
    if goal.quadratic_vars:
        model._quadratic = _adapt.entries_of(model, quadratic.matrix("the objective", model._floats), "the objective")
    model._lookup = _lookup
    return model, variables, constraints, objective


def _lookup(values: Mapping[Name, Fraction], key: Any) -> Any:
    """Take a variable or a constraint. An indexed one gives a dict by its indices, of those that the model uses."""
    if not hasattr(key, "ctype"):
        raise KeyError(key)
    if isinstance(key, (Mapping, Sequence)) or key.is_indexed():  # the first two are containers of pyomo.kernel
        members = enumerate(key) if isinstance(key, Sequence) else key.items()
        return {index: values[member.name] for index, member in members if member.name in values}
    return values[key.name]


def held_answer(source: Any, model: Model) -> Json:
    """A Pyomo model holds no status, so it is judged by its point, and by the suffixes dual and rc."""
    _, variables, constraints, _ = _convert(source, False, None)
    claims: Json = {"x": [variable.value for variable in variables]}
    if None in claims["x"]:
        raise _adapt.no_answer("a solver of SolverFactory")
    for key, suffix, members in (("duals", "dual", constraints), ("reduced_costs", "rc", variables)):
        held = getattr(source, suffix, None)
        if getattr(held, "ctype", None) in (pyo.Suffix, ISuffix) and held:
            claims[key] = [held.get(member, 0) for member in members]  # Pyomo leaves out a constraint without variables
    return claims
