"""The commands that answer with a report: verify, check, inspect, sensitivity and repair."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from typing import Any, Literal

from . import _display, _worker
from ._arrays import ArrayLike
from ._claims import answer_text
from ._errors import InputError, TimeLimitError
from ._files import Certificate, Path, file_fields, model_fields, model_of
from ._limits import Limits, Size
from ._model import Model
from ._numbers import Floats, Number, exact, fraction_of_text, real
from ._result import Fields
from ._solve import Level, Solution
from ._worker import Json, Message

# The keys of objects that are indexed by the model's names, and of strings that are such names.
_BY_NAME = {"columns", "rows", "shortest", "other", "combination", "coefficients", "direction", "ridge", "row_shift",
            "cost_change", "ray"}
_NAMES = {"name", "column", "row", "columns"}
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


def _names(names: Sequence[str] | None) -> list[str] | None:
    return None if names is None else [names] if isinstance(names, str) else list(names)


def verify(model: Model | Path, certificate: Certificate | Path, *, plain: bool = False,
           time_limit: float | None = None, memory_limit: Size | None = None) -> Verdict:
    """Check a certificate without the solver; with `plain`, by the short, slow checker.

    A false certificate is a verdict, and a broken one raises InputError.
    """
    limits = Limits(time_limit, memory_limit)
    request = {**model_fields(model), "certificate": _certificate_fields(certificate), "plain": plain}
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


def sensitivity(model: Model | Path, *, columns: Sequence[str] | None = None, rows: Sequence[str] | None = None,
                only: Sequence[Literal["shortest", "min-max", "costs", "prices", "shifts"]] | None = None,
                time_limit: float | None = None, memory_limit: Size | None = None) -> Report:
    """Prove ranges that do not depend on a basis, for all columns and rows or the named ones.

    `report.columns[name]` has value, reduced_cost, min, max, cost_from and cost_to. `report.rows[name]` has
    activity, dual, price_down, price_up, shift_from and shift_to. None is infinite.
    """
    limits = Limits(time_limit, memory_limit)
    chosen = {"columns": _names(columns), "rows": _names(rows), "only": _names(only)}
    return Report(_worker.call("sensitivity", {**model_fields(model), **chosen}, limits))


def repair(model: Model | Path, *, rows: Sequence[str] | None = None, limit: Number | None = None,
           prove: Level = "sink", time_limit: float | None = None, memory_limit: Size | None = None) -> Report:
    """Solve the nearest model that has an optimum, and say what was changed.

    `report.repaired` says whether anything was, and `report.repair` has the row_shift, cost_change and ridge.
    `report.model` is the repaired Model, and `report.solution` its Solution, not the original's.
    Only the named `rows` may move. `limit` is the largest defect of Q to repair, as a share of its size.
    If the work is stopped before the repair is found, the solution is the original's: infeasible or unbounded.
    """
    limits = Limits(time_limit, memory_limit)
    request = {**model_fields(model), "rows": _names(rows), "prove": prove,
               "limit": None if limit is None else exact(real(limit, "decimal"), "decimal"),
               "want": ["vectors", "basis", "text", "certificate"]}
    reply = _worker.call("repair", request, limits)
    report = Report(reply)
    report["model"] = model_of(reply.fields["model"])
    report["solution"] = Solution(report["model"].copy(), reply)
    return report
