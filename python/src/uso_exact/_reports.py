"""The commands that answer with a report: verify, check, inspect, optima, sensitivity, curve and repair."""

from __future__ import annotations

import operator
import os
import re
from collections.abc import Mapping, Sequence
from typing import Any, Literal

from . import _display, _worker
from ._arrays import ArrayLike
from ._claims import answer_text
from ._errors import InputError, TimeLimitError
from ._files import Certificate, Path, file_fields, model_fields, model_of
from ._limits import Limits, Size
from ._model import Model
from ._numbers import Floats, Number, exact, fraction_of_text, real
from ._repair import Norm, Repair, Weights, names_of, number_text, repair_fields
from ._result import Fields
from ._solve import Level, Solution
from ._worker import Json, Message

# The keys of objects that are indexed by the model's names, and of strings that are such names.
_BY_NAME = {"columns", "rows", "shortest", "other", "combination", "coefficients", "direction", "ridge", "row_shift",
            "lower_shift", "upper_shift", "cost_change", "ray", "constant", "vertices", "rays", "lines"}
_NAMES = {"name", "column", "row", "columns", "tight"}
Rates = Mapping[str, Number]
_FRACTION = re.compile(r"-?[0-9]+(/[0-9]+)?")


class Report(Fields):
    """What a command prints with --json, with Fractions for its exact numbers. It prints as the command does."""

    def __init__(self, reply: Message):
        if "report" not in reply.fields:
            raise TimeLimitError(reply.fields["stopped"])
        super().__init__({key: _converted(key, value) for key, value in reply.fields["report"].items()})
        if "stopped" in reply.fields:
            self["stopped"] = reply.fields["stopped"]
        vars(self)["_text"] = reply.fields["text"].rstrip()

    def __repr__(self) -> str:
        return str(self._text)

    def _repr_html_(self) -> str:
        return _display.html_text(repr(self))


class Verdict(Report):
    """A report that is true if it accepts, so that `assert verify(...)` means what it says."""

    def __bool__(self) -> bool:
        return bool(self["accepted"])


def _converted(key: str, value: Any) -> Any:
    # In a verdict, "ray" holds a list of violations and not a vector.
    if isinstance(value, dict) and key in _BY_NAME and not isinstance(value.get("violations"), list):
        return {name: _converted("", item) for name, item in value.items()}
    if isinstance(value, dict) and key in ("start", "end"):  # of a piece of a curve, whose vectors are by name
        return Fields({inner: _converted("columns" if isinstance(item, dict) else "", item)
                       for inner, item in value.items()})
    if isinstance(value, dict):
        return Fields({inner: _converted(inner, item) for inner, item in value.items()})
    if isinstance(value, list):
        return [_converted(key, item) for item in value]
    if isinstance(value, str) and key not in _NAMES and _FRACTION.fullmatch(value):
        return fraction_of_text(value)
    return value


def _certificate_fields(certificate: Certificate | Path) -> Json:
    if isinstance(certificate, Certificate):
        return {"name": "certificate", "attachment": certificate.content}
    return file_fields(certificate)


def verify(model: Model | Path, certificate: Certificate | Path, *, plain: bool = False, repair: Repair = False,
           time_limit: float | None = None, memory_limit: Size | None = None) -> Verdict:
    """Check a certificate without the solver; with `plain`, by the short, slow checker.

    A false certificate is a verdict, and a broken one raises InputError. For the certificate of a
    repaired model, `repair` is True, or a dict of the keywords that `repair` was given.
    """
    limits = Limits(time_limit, memory_limit)
    request = {**model_fields(model), **repair_fields(repair), "certificate": _certificate_fields(certificate),
               "plain": plain}
    return Verdict(_worker.call("verify", request, limits))


def check(model: Model | Path, solution: Path | ArrayLike = None, *, status: str | None = None,
          objective: Number | None = None, duals: ArrayLike = None, ray: ArrayLike = None, farkas: ArrayLike = None,
          tolerance: Number = "1e-6", certificate: Certificate | Path | None = None,
          time_limit: float | None = None, memory_limit: Size | None = None) -> Verdict:
    """Judge another solver's answer against the proved one.

    The `solution` is a solver's file, a result of SciPy's linprog, or x: as an array in the model's order,
    or by name in a dict or a pandas Series. Beside x, the keywords say what else the solver claims.
    A `certificate` saves solving the model.
    """
    limits = Limits(time_limit, memory_limit)
    claims = {"status": status, "objective": objective, "duals": duals, "ray": ray, "farkas": farkas}
    claims = {key: value for key, value in claims.items() if value is not None}
    if isinstance(solution, (str, os.PathLike)):
        if claims:
            raise InputError(f"a solution file states its own {next(iter(claims))}")
        answer = file_fields(solution)
    else:
        floats: Floats = model._floats if isinstance(model, Model) else "decimal"
        answer = {"name": "solution", "text": answer_text(solution, claims, floats)}
    request = {**model_fields(model), "solution": answer, "tolerance": exact(real(tolerance, "decimal"), "decimal")}
    if certificate is not None:
        request["certificate"] = _certificate_fields(certificate)
    return Verdict(_worker.call("check", request, limits))


def inspect(model: Model | Path, *, all_combinations: bool = False, time_limit: float | None = None,
            memory_limit: Size | None = None) -> Report:
    """Say whether the optimum is unique, which constraints conflict, and which rows depend on others.

    For an infeasible model, `conflict_model` is a Model of the conflicting constraints alone.
    Of many dependent rows only the first have a `combination`, unless `all_combinations` is set.
    """
    limits = Limits(time_limit, memory_limit)
    reply = _worker.call("inspect", {**model_fields(model), "all_combinations": bool(all_combinations)}, limits)
    report = Report(reply)
    if "model" in reply.fields:
        report["conflict_model"] = model_of(reply.fields["model"])
    return report


def optima(model: Model | Path, *, duals: bool = False, limit: int = 10_000, repair: Repair = False,
           time_limit: float | None = None, memory_limit: Size | None = None) -> Report:
    """Describe the set of all optimal x or, with `duals`, of all optimal duals.

    The report has its `dimension`, the `constant` values by name, and the names of the rows that are `tight` in
    every optimum. `vertices`, `rays` and `lines` list up to `limit` vectors in all, each without its zeros, and
    `complete` says whether those are all.
    """
    limits = Limits(time_limit, memory_limit)
    request = {**model_fields(model), **repair_fields(repair), "of_duals": bool(duals), "limit": operator.index(limit)}
    return Report(_worker.call("optima", request, limits))


def sensitivity(model: Model | Path, *, columns: Sequence[str] | None = None, rows: Sequence[str] | None = None,
                only: Sequence[Literal["shortest", "min-max", "costs", "prices", "shifts"]] | None = None,
                fraction: Number | None = None, repair: Repair = False,
                time_limit: float | None = None, memory_limit: Size | None = None) -> Report:
    """Prove ranges that do not depend on a basis, for all columns and rows or the named ones.

    `report.columns[name]` has value, reduced_cost, min, max, cost_from and cost_to. `report.rows[name]` has
    activity, dual, price_down, price_up, shift_from and shift_to, and min and max if it is named. None is infinite.
    With a `fraction`, there are only min and max, over the points that reach that share of an LP's optimum.
    """
    limits = Limits(time_limit, memory_limit)
    chosen = {"columns": names_of(columns), "rows": names_of(rows), "only": names_of(only),
              "fraction": None if fraction is None else number_text(fraction, "fraction")}
    return Report(_worker.call("sensitivity", {**model_fields(model), **repair_fields(repair), **chosen}, limits))


def curve(model: Model | Path, *, cost: Rates | None = None, lower: Rates | None = None, upper: Rates | None = None,
          row: Rates | None = None, row_lower: Rates | None = None, row_upper: Rates | None = None,
          start: Number | None = None, end: Number | None = None, repair: Repair = False,
          time_limit: float | None = None, memory_limit: Size | None = None) -> Report:
    """Follow the optimum as costs and bounds move in proportion to a step, which is 0 for the model itself.

    The keywords give the rates by name: of the columns' costs, lower and upper bounds, and of both or one of the
    rows' bounds. The step runs from `start` to `end`, and by default past every corner.
    `report.curve.pieces` each have a `start` and an `end`, with `at`, `objective`, `x` and `duals`.
    Between those, x and the duals move along straight lines. The model itself need not have an optimum.
    """
    limits = Limits(time_limit, memory_limit)
    kinds = {"cost": cost, "lower": lower, "upper": upper, "row": row, "row-lower": row_lower, "row-upper": row_upper}
    along = [{"kind": kind, "name": name, "rate": number_text(rate, f"the rate of {name!r}")}
             for kind, rates in kinds.items() if rates is not None for name, rate in rates.items()]
    window: Json = {key: number_text(at, key) for key, at in (("from", start), ("to", end)) if at is not None}
    request = {**model_fields(model), **repair_fields(repair), "curve": {"along": along, **window}}
    return Report(_worker.call("sensitivity", request, limits))


def repair(model: Model | Path, *, rows: Sequence[str] | None = None, limit: Number | None = None,
           norm: Norm = "squares", weights: Weights | None = None, bounds: bool = False,
           prove: Level = "sink", time_limit: float | None = None, memory_limit: Size | None = None) -> Report:
    """Solve the nearest model that has an optimum, and say what was changed.

    `report.repaired` says whether anything was, and `report.repair` has the row_shift, cost_change and ridge.
    `report.model` is the repaired Model, and `report.solution` its Solution, not the original's.
    Only the named `rows` may move, and with `bounds` the bounds of the columns too. norm="sum" moves few of them.
    `weights`, by name or in a file, say how dear each is to move.
    `limit` is the largest defect of Q to repair, as a share of its size.
    If the work is stopped before the repair is found, the solution is the original's: infeasible or unbounded.
    """
    limits = Limits(time_limit, memory_limit)
    options = repair_fields({"rows": rows, "limit": limit, "norm": norm, "weights": weights, "bounds": bounds})
    request = {**model_fields(model), **options, "prove": prove, "want": ["vectors", "basis", "text", "certificate"]}
    reply = _worker.call("solve", request, limits)
    report = Report(reply)
    report["model"] = model_of(reply.fields["model"])
    report["solution"] = Solution(report["model"].copy(), reply)
    return report
