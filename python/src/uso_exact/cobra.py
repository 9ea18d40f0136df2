"""Exact flux balance analysis and flux variability of a COBRApy model.

The model's solver is read, not run, so whatever was added or changed through optlang counts.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, Union

import cobra
import pandas

from . import _worker
from ._errors import InputError, TimeLimitError, UnsupportedError
from ._files import model_fields
from ._limits import Limits, Size
from ._model import Model
from ._numbers import Floats, Number, exact, real, rounded, text_of
from ._reports import Report
from ._solve import Level, Solution, solve_own

__all__ = ["to_model", "optimize", "flux_variability_analysis"]

Reactions = Union[cobra.Reaction, str, int, Iterable[Union[cobra.Reaction, str, int]]]


def to_model(model: cobra.Model, *, floats: Floats | None = None) -> Model:
    """Return the LP, with a column for each reaction's net flux and a row for each metabolite, by their ids."""
    solver = model.solver
    solver.update()
    costs = _terms(solver.objective, "the objective")
    lp = Model(model.id or "", maximize=solver.objective.direction == "max", constant=costs.pop(None, 0),
               floats=floats)
    fluxes = _Fluxes(lp, model)
    for constraint in solver.constraints:
        if constraint.indicator_variable is not None:
            raise UnsupportedError(f"uso-exact takes no indicator constraints, such as {constraint.name}")
        terms = _terms(constraint, f"the constraint {constraint.name}")
        constant = terms.pop(None, 0)
        lower, upper = (_difference(lp, side, constant) for side in (constraint.lb, constraint.ub))
        lp.add_row(constraint.name, fluxes.restate(terms), lower, upper)
    for name, cost in fluxes.restate(costs).items():
        lp.set_cost(name, cost)
    return lp


def _terms(owner: Any, role: str) -> dict[str | None, float]:
    """Return the coefficients of a constraint or objective by name, and the constant under None."""
    terms = owner.expression.as_coefficients_dict()
    if not all(term.is_Atom for term in terms):
        terms = owner.expression.expand().as_coefficients_dict()
    if not all(term.is_Atom for term in terms):
        raise UnsupportedError(f"{role} is not linear")
    return {getattr(term, "name", None): float(a) * (1 if hasattr(term, "name") else float(term))
            for term, a in terms.items() if a != 0 and term != 0}


def _difference(lp: Model, a: Number | None, b: Number | None) -> Number | None:
    """Subtract bounds exactly. None, which stands for an infinity, stays."""
    if b == 0 or a is None:
        return a
    sides = [math.inf if side is None else real(side, lp._floats) for side in (a, b)]
    if any(abs(side) == math.inf for side in sides):
        return None
    return exact(sides[0], lp._floats) - exact(sides[1], lp._floats)


def _half_names(reaction: cobra.Reaction) -> tuple[str, str]:
    return f"{reaction.id} forward", f"{reaction.id} reverse"  # an id has no spaces


class _Fluxes:
    """The columns of a model. COBRApy splits each flux into a forward variable, of the same name, and a reverse one."""

    def __init__(self, lp: Model, model: cobra.Model):
        self._lp = lp
        self._reactions = {name: r for r in model.reactions for name in (r.id, r.reverse_id)}
        for reaction in model.reactions:
            forward, reverse = reaction.forward_variable, reaction.reverse_variable
            lp.add_column(reaction.id, 0, _difference(lp, forward.lb, reverse.ub),
                          _difference(lp, forward.ub, reverse.lb))
        for variable in model.solver.variables:
            if variable.type != "continuous":
                raise UnsupportedError(f"uso-exact takes no integer variables, such as {variable.name}")
            if variable.name not in self._reactions:
                lp.add_column(variable.name, 0, variable.lb, variable.ub)

    def restate(self, terms: Mapping[str | None, float]) -> dict[str, float]:
        """Return terms in net fluxes. Halves that are not simply subtracted get columns of their own."""
        restated = {}
        for name, a in terms.items():
            assert name is not None
            reaction = self._reactions.get(name)
            if reaction is None:
                restated[name] = a
                continue
            forward, reverse = terms.get(reaction.id, 0), terms.get(reaction.reverse_id, 0)
            if forward == -reverse:
                restated[reaction.id] = forward
            else:
                restated.update(zip(self._split(reaction), (forward, reverse)))
        return restated

    def _split(self, reaction: cobra.Reaction) -> tuple[str, str]:
        names = _half_names(reaction)
        if names[0] not in self._lp._index("column"):
            for name, half in zip(names, (reaction.forward_variable, reaction.reverse_variable)):
                self._lp.add_column(name, 0, half.lb, half.ub)
            self._lp.add_row(f"{reaction.id} net", {reaction.id: -1, names[0]: 1, names[1]: -1}, 0, 0)
        return names


def optimize(model: cobra.Model, *, prove: Level = "answer", floats: Floats | None = None,
             time_limit: float | None = None, memory_limit: Size | None = None) -> cobra.Solution:
    """Return what model.optimize() does. Its `exact` is a Solution, whose `x` has the fluxes as fractions.

    With prove="shortest", the fluxes are the optimal ones of least Euclidean length.
    """
    limits = Limits(time_limit, memory_limit)
    solution = solve_own(to_model(model, floats=floats), ["text", "certificate"], prove, "auto", None, limits)

    def series(name: str, values: Mapping[str, Fraction] | None, members: Iterable[Any]) -> pandas.Series:
        known = values if values is not None and solution.status == "optimal" else {}
        return pandas.Series({member.id: rounded(known[member.id]) if member.id in known else None
                              for member in members}, name=name, dtype=float)

    result = cobra.Solution(
        objective_value=None if solution.objective is None else rounded(solution.objective),
        status="time_limit" if solution.status == "unknown" else solution.status,
        fluxes=series("fluxes", solution.x, model.reactions),
        reduced_costs=series("reduced_costs", _reduced_costs(model, solution), model.reactions),
        shadow_prices=series("shadow_prices", solution.duals, model.metabolites))
    result.exact = solution
    return result


def _reduced_costs(model: cobra.Model, solution: Solution) -> dict[str, Fraction] | None:
    """Return COBRApy's: that of the forward variable less that of the reverse one, so twice the net flux's."""
    costs = solution.reduced_costs
    if costs is None:
        return None
    return {r.id: 2 * costs[r.id] + costs.get(_half_names(r)[0], 0) - costs.get(_half_names(r)[1], 0)
            for r in model.reactions}


def flux_variability_analysis(model: cobra.Model, reaction_list: Reactions | None = None, *,
                              fraction_of_optimum: Number = 1, floats: Floats | None = None,
                              time_limit: float | None = None, memory_limit: Size | None = None) -> pandas.DataFrame:
    """Return each reaction's least and greatest flux while the objective keeps that fraction of its optimum.

    The `reaction_list` is a reaction, its id or its place, or several of them. The frame has COBRApy's
    `minimum` and `maximum`, and `exact_minimum` and `exact_maximum`, which hold fractions, or None for an
    infinity. At a limit, the ranges that are not yet proved are NaN, and the frame's attrs["stopped"] says why.
    """
    limits = Limits(time_limit, memory_limit)
    fields = model_fields(to_model(model, floats=floats))
    names = _ids(model, reaction_list)
    share = exact(real(fraction_of_optimum, "decimal"), "decimal")
    if share != 1:
        fields["fraction"] = text_of(share)
    report = Report(_worker.call("sensitivity", {**fields, "columns": names, "only": ["min-max"]}, limits))
    if report.status == "unknown":
        raise TimeLimitError(report.get("stopped"))
    if report.status != "optimal":
        raise InputError(f"the model is {report.status}, so its fluxes have no ranges")
    ranges = [report.get("columns", {}).get(name, {}) for name in names]
    least, greatest = ([found.get(key, math.nan) for found in ranges] for key in ("min", "max"))
    frame = pandas.DataFrame({
        "minimum": [-math.inf if flux is None else rounded(flux) for flux in least],
        "maximum": [math.inf if flux is None else rounded(flux) for flux in greatest],
        "exact_minimum": pandas.array(least, dtype=object), "exact_maximum": pandas.array(greatest, dtype=object),
    }, index=names)
    if "stopped" in report:
        frame.attrs["stopped"] = report.stopped
    return frame


def _ids(model: cobra.Model, chosen: Reactions | None) -> list[str]:
    if chosen is None:
        chosen = model.reactions
    listed = list(chosen) if isinstance(chosen, Iterable) and not isinstance(chosen, str) else [chosen]
    return [reaction.id for reaction in model.reactions.get_by_any(listed)]
