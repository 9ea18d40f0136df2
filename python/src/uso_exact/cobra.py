"""Exact flux balance analysis and flux variability of a COBRApy model.

The model's solver is read, not run, so whatever was added or changed through optlang counts.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, Literal, Union

import cobra
import pandas
from cobra.exceptions import OPTLANG_TO_EXCEPTIONS_DICT, OptimizationError

from . import _adapt
from ._errors import InputError, TimeLimitError, UnsupportedError, warn
from ._limits import Limits, Size
from ._model import Model
from ._numbers import Floats, Number, exact, real, rounded
from ._repair import Repair
from ._reports import sensitivity
from ._solve import Level, Solution, solve_own
from ._storage import Name
from ._worker import Json

__all__ = ["to_model", "optimize", "flux_variability_analysis"]

Reactions = Union[cobra.Reaction, str, int, Iterable[Union[cobra.Reaction, str, int]]]
Terms = dict[tuple[str, ...], float]
"""Coefficients by the names of their variables: none for the constant, and two for a product."""


def is_model(model: object) -> bool:
    return isinstance(model, cobra.Model)


def to_model(model: cobra.Model, *, relax: bool = False, floats: Floats | None = None) -> Model:
    """Return the model, with a column for each reaction's net flux and a row for each metabolite, by their ids."""
    return _Fluxes(model, relax, floats).model


def _terms(owner: Any, role: str, degree: int) -> Terms:
    terms = owner.expression.as_coefficients_dict()
    if not all(term.is_Atom for term in terms):
        terms = owner.expression.expand().as_coefficients_dict()
    found: Terms = {}
    for term, a in terms.items():
        if term.is_Number:
            found[()] = found.get((), 0) + float(a) * float(term)
            continue
        powers = [factor.args if factor.is_Pow else (factor, 1) for factor in (term.args if term.is_Mul else [term])]
        is_polynomial = all(base.is_Symbol and power in (1, 2) for base, power in powers)
        if not is_polynomial or sum(power for _, power in powers) > degree:
            raise UnsupportedError(f"{role} is {'neither linear nor quadratic' if degree == 2 else 'not linear'}")
        if a != 0:
            found[tuple(base.name for base, power in powers for _ in range(int(power)))] = float(a)
    return found


def _half_names(reaction: cobra.Reaction) -> tuple[str, str]:
    return f"{reaction.id} forward", f"{reaction.id} reverse"  # an id has no spaces


def _lookup(values: Mapping[Name, Fraction], key: Any) -> Fraction:
    return values[str(getattr(key, "id", None) or getattr(key, "name", key))]


class _Fluxes:
    """Builds a Model. COBRApy splits each flux into a forward variable, of the same name, and a reverse one."""

    def __init__(self, source: cobra.Model, relax: bool, floats: Floats | None):
        solver = source.solver
        solver.update()
        goal = _terms(solver.objective, "the objective", 2)
        self.model = Model(source.id or "", maximize=solver.objective.direction == "max", constant=goal.pop((), 0),
                           floats=floats)
        self.model._lookup = _lookup
        self._reactions = {name: r for r in source.reactions for name in (r.id, r.reverse_id)}
        self._add_columns(source, relax)
        for constraint in solver.constraints:
            if constraint.indicator_variable is not None:
                raise UnsupportedError(f"uso-exact takes no indicator constraints, such as {constraint.name}")
            terms = _terms(constraint, f"the constraint {constraint.name}", 1)
            constant = terms.pop((), 0)
            lower, upper = (_adapt.difference(self.model, side, constant) for side in (constraint.lb, constraint.ub))
            self.model.add_row(constraint.name, self._restate(terms), lower, upper)
        for name, cost in self._restate(goal).items():
            self.model.set_cost(name, cost)
        for pair, a in goal.items():
            if len(pair) == 2:
                first, second = map(self._half, pair)
                self.model.set_quadratic(first, second, exact(a, self.model._floats) * (2 if first == second else 1))

    def _add_columns(self, source: cobra.Model, relax: bool) -> None:
        for reaction in source.reactions:
            forward, reverse = reaction.forward_variable, reaction.reverse_variable
            self.model.add_column(reaction.id, 0, _adapt.difference(self.model, forward.lb, reverse.ub),
                                  _adapt.difference(self.model, forward.ub, reverse.lb))
        for variable in source.solver.variables:
            if variable.type != "continuous" and not relax:
                raise UnsupportedError(f"uso-exact takes no integer variables, such as {variable.name}")
            if variable.name not in self._reactions:
                self.model.add_column(variable.name, 0, variable.lb, variable.ub)

    def _restate(self, terms: Terms) -> dict[str, float]:
        """Return the linear terms in net fluxes. Halves that are not simply subtracted get columns of their own."""
        restated = {}
        for names, a in terms.items():
            reaction = self._reactions.get(names[0])
            if len(names) > 1:
                continue
            if reaction is not None and terms.get((reaction.id,), 0) == -terms.get((reaction.reverse_id,), 0):
                restated[reaction.id] = terms[(reaction.id,)]
            else:
                restated[self._half(names[0])] = a
        return restated

    def _half(self, variable: str) -> str:
        """Return the column that is just one of COBRApy's variables."""
        reaction = self._reactions.get(variable)
        return variable if reaction is None else self.split(reaction)[variable != reaction.id]

    def split(self, reaction: cobra.Reaction) -> tuple[str, str]:
        names = _half_names(reaction)
        if names[0] not in self.model._index("column"):
            for name, half in zip(names, (reaction.forward_variable, reaction.reverse_variable)):
                self.model.add_column(name, 0, half.lb, half.ub)
            self.model.add_row(f"{reaction.id} net", {reaction.id: -1, names[0]: 1, names[1]: -1}, 0, 0)
            self.model._added += 2
        return names


def held_answer(source: cobra.Model, model: Model) -> Json:
    solver = source.solver
    if solver.status in ("infeasible", "unbounded", "infeasible_or_unbounded"):
        return {"status": solver.status.replace("_", " ")}
    if solver.status is None:
        raise _adapt.no_answer("optimize()")
    x = dict(solver.primal_values)
    for reaction in source.reactions:
        forward, reverse = x[reaction.id], x.pop(reaction.reverse_id)
        x.update(zip([reaction.id, *_half_names(reaction)], [forward - reverse, forward, reverse]))
    claims = {"status": "optimal" if solver.status == "optimal" else "stopped", "objective": solver.objective.value,
              "x": [x[name] for name in model.column_names]}
    if not model._added and solver.status == "optimal":  # COBRApy has no duals for the rows that tie the halves
        claims["duals"] = dict(solver.shadow_prices)
    return claims


def optimize(model: cobra.Model, objective_sense: Literal["maximize", "minimize"] | None = None,
             raise_error: bool = False, *, prove: Level = "answer", floats: Floats | None = None,
             repair: Repair = False, time_limit: float | None = None,
             memory_limit: Size | None = None) -> cobra.Solution:
    """Return what model.optimize() does. Its `exact` is a Solution, whose `x` has the fluxes as fractions.

    With prove="shortest", the fluxes are the optimal ones of least Euclidean length.
    """
    if objective_sense not in (None, "maximize", "minimize"):
        raise InputError(f'objective_sense is "maximize", "minimize" or None, not {objective_sense!r:.40}')
    limits, converted = Limits(time_limit, memory_limit), to_model(model, floats=floats)
    converted.maximize = converted.maximize if objective_sense is None else objective_sense == "maximize"
    solution = solve_own(converted, ["text", "certificate"], prove, "auto", None, limits, repair)
    status = "time_limit" if solution.status == "unknown" else solution.status
    if raise_error and status != "optimal":
        raise OPTLANG_TO_EXCEPTIONS_DICT.get(status, OptimizationError)(_why_no_optimum(solution))
    if solution.is_near_miss:
        warn(solution._miss_text("repair=True"))

    def series(name: str, values: Mapping[Name, Fraction] | None, members: Iterable[Any]) -> pandas.Series:
        known = values if values is not None and solution.status == "optimal" else {}
        return pandas.Series({member.id: rounded(known[member.id]) if member.id in known else None
                              for member in members}, name=name, dtype=float)

    result = cobra.Solution(
        objective_value=None if solution.objective is None else rounded(solution.objective), status=status,
        fluxes=series("fluxes", solution.x, model.reactions),
        reduced_costs=series("reduced_costs", _reduced_costs(model, solution), model.reactions),
        shadow_prices=series("shadow_prices", solution.duals, model.metabolites))
    result.exact = solution
    return result


def _why_no_optimum(solution: Solution) -> str:
    miss = " " + solution._miss_text("repair=True") if solution.miss else ""
    return solution.stopped or f"the model is {solution.status}, so it has no optimal fluxes.{miss}"


def _reduced_costs(model: cobra.Model, solution: Solution) -> dict[Name, Fraction] | None:
    """Return COBRApy's: that of the forward variable less that of the reverse one, so twice the net flux's."""
    costs = solution.reduced_costs
    if costs is None:
        return None
    return {r.id: 2 * costs[r.id] + costs.get(_half_names(r)[0], 0) - costs.get(_half_names(r)[1], 0)
            for r in model.reactions}


def flux_variability_analysis(model: cobra.Model, reaction_list: Reactions | None = None,
                              loopless: str | bool | None = None, fraction_of_optimum: Number = 1,
                              pfba_factor: Number | None = None, processes: int | None = None, *,
                              floats: Floats | None = None, repair: Repair = False, time_limit: float | None = None,
                              memory_limit: Size | None = None) -> pandas.DataFrame:
    """Return each reaction's least and greatest flux while the objective keeps that fraction of its optimum.

    The arguments are COBRApy's, but `loopless` is refused, and all cores are used whatever `processes` says.
    The frame has COBRApy's `minimum` and `maximum`, and `exact_minimum` and `exact_maximum`, which hold fractions,
    or None for an infinity. At a limit, the ranges that are not yet proved are NaN, and the frame's
    attrs["stopped"] says why.
    """
    if loopless:
        raise UnsupportedError("uso-exact has no loopless analysis, since that needs integer variables")
    limits, fluxes, names = Limits(time_limit, memory_limit), _Fluxes(model, False, floats), _ids(model, reaction_list)
    converted, share = fluxes.model, exact(real(fraction_of_optimum, "decimal"), "decimal")
    if pfba_factor is not None:
        halves = [half for reaction in model.reactions for half in fluxes.split(reaction)]
        converted = _parsimonious(_optimum(converted, repair, limits), share, halves, pfba_factor, limits)
        share = Fraction(1)
    report = sensitivity(converted, columns=names, only=["min-max"], fraction=None if share == 1 else share,
                         repair=repair, time_limit=limits.seconds_left(), memory_limit=memory_limit)
    if report.status == "unknown":
        raise TimeLimitError(report.get("stopped"))
    if report.status != "optimal":
        _optimum(converted, False, limits)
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


def _optimum(model: Model, repair: Repair, limits: Limits) -> Solution:
    """Solve a model, and raise an error unless it has an optimum."""
    solution = solve_own(model, [], "answer", "auto", None, limits, repair)
    if solution.status == "unknown":
        raise TimeLimitError(solution.stopped)
    if solution.status != "optimal":
        raise InputError(_why_no_optimum(solution))
    return solution


def _parsimonious(optimum: Solution, share: Fraction, halves: list[str], factor: Number, limits: Limits) -> Model:
    """Return the fluxes that keep a share of the optimum and have nearly the least total, without an objective."""
    model = optimum.model
    if model._quadratic or optimum.objective is None:
        raise UnsupportedError("pfba_factor needs a linear objective")
    goal, worst = {name: model.cost(name) for name in model.column_names}, share * optimum.objective
    worst -= exact(real(model.constant, model._floats), model._floats)
    model.add_row("kept objective", goal, *((worst, None) if model.maximize else (None, worst)))
    model.maximize, model.constant = False, 0
    for name, cost in {**dict.fromkeys(goal, 0), **dict.fromkeys(halves, 1)}.items():
        model.set_cost(name, cost)
    least = _optimum(model, False, limits).objective or 0
    model.add_row("total flux", dict.fromkeys(halves, 1), upper=exact(real(factor, "decimal"), "decimal") * least)
    for name in halves:
        model.set_cost(name, 0)
    return model


def _ids(model: cobra.Model, chosen: Reactions | None) -> list[str]:
    if chosen is None:
        chosen = model.reactions
    listed = list(chosen) if isinstance(chosen, Iterable) and not isinstance(chosen, str) else [chosen]
    return [reaction.id for reaction in model.reactions.get_by_any(listed)]
