"""The commands that answer with a report: verify, check, inspect, optima, sensitivity, curve and repair."""

from __future__ import annotations

import operator
import os
from collections.abc import Mapping, Sequence
from typing import Any, Literal

from . import _display, _worker
from ._arrays import ArrayLike
from ._claims import answer_text
from ._errors import InputError, TimeLimitError
from ._fields import Fields, converted
from ._files import Certificate, Path, file_fields
from ._limits import Limits, Size
from ._numbers import Number
from ._repair import Norm, Repair, Weights, number_text, repair_fields
from ._solve import Level, Solution
from ._storage import Name
from ._subject import AnyModel, Subject, adapter_of
from ._worker import Json, Message

Rates = Mapping[Any, Number]


class Report(Fields):
    """What a command prints with --json, with Fractions for its exact numbers. It prints as the command does."""

    def __init__(self, subject: Subject, reply: Message):
        if "report" not in reply.fields:
            raise TimeLimitError(reply.fields["stopped"])
        super().__init__({key: converted(key, value, subject.name) for key, value in reply.fields["report"].items()})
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


def _ask(op: str, subject: Subject, repair: Repair, limits: Limits, **request: Any) -> Message:
    return _worker.call(op, {**subject.fields(), **repair_fields(repair, subject), **request}, limits)


def _certificate_fields(certificate: Certificate | Path) -> Json:
    if isinstance(certificate, Certificate):
        return {"name": "certificate", "attachment": certificate.content}
    return file_fields(certificate)


def verify(model: AnyModel, certificate: Certificate | Path, *, plain: bool = False, repair: Repair = False,
           time_limit: float | None = None, memory_limit: Size | None = None) -> Verdict:
    """Check a certificate without the solver; with `plain`, by the short, slow checker.

    The file may also be a VIPR proof, or hold duals that prove a bound.
    A false certificate is a verdict, and a broken one raises InputError. For the certificate of a
    repaired model, `repair` is True, or a dict of the keywords that `repair` was given.
    """
    limits, subject = Limits(time_limit, memory_limit), Subject(model)
    reply = _ask("verify", subject, repair, limits, certificate=_certificate_fields(certificate), plain=plain)
    return Verdict(subject, reply)


def check(model: AnyModel, solution: Path | ArrayLike = None, *, status: str | None = None,
          objective: Number | None = None, duals: ArrayLike = None, ray: ArrayLike = None, farkas: ArrayLike = None,
          tolerance: Number = "1e-6", certificate: Certificate | Path | None = None, repair: Repair = False,
          time_limit: float | None = None, memory_limit: Size | None = None) -> Verdict:
    """Judge another solver's answer against the proved one.

    The `solution` is a solver's file, a result of SciPy's linprog, or x: as an array in the model's order,
    or by name in a dict or a pandas Series. Beside x, the keywords say what else the solver claims.
    Without any of these, the model of a modelling library is judged by the solution that it holds.
    A `certificate` saves solving the model.
    """
    limits, subject = Limits(time_limit, memory_limit), Subject(model)
    claims = {"status": status, "objective": objective, "duals": duals, "ray": ray, "farkas": farkas}
    claims = {key: value for key, value in claims.items() if value is not None}
    if solution is None and not claims and (adapter := adapter_of(model)):
        claims = adapter.held_answer(model, subject.model)
    if not isinstance(solution, (str, os.PathLike)):
        answer = {"name": "solution", "text": answer_text(solution, claims, subject)}
    elif claims:
        raise InputError(f"a solution file states its own {next(iter(claims))}")
    else:
        answer = file_fields(solution)
    reply = _ask("check", subject, repair, limits, solution=answer, tolerance=number_text(tolerance, "tolerance"),
                 certificate=certificate and _certificate_fields(certificate))
    return Verdict(subject, reply)


def inspect(model: AnyModel, *, all_combinations: bool = False, repair: Repair = False,
            time_limit: float | None = None, memory_limit: Size | None = None) -> Report:
    """Say whether the optimum is unique, which constraints conflict, and which rows depend on others.

    For an infeasible model, `conflict_model` is a Model of the conflicting constraints alone.
    Of many dependent rows only the first have a `combination`, unless `all_combinations` is set.
    """
    limits, subject = Limits(time_limit, memory_limit), Subject(model)
    reply = _ask("inspect", subject, repair, limits, all_combinations=bool(all_combinations))
    report = Report(subject, reply)
    if "model" in reply.fields:
        report["conflict_model"] = subject.model_of(reply.fields["model"])
    return report


def optima(model: AnyModel, *, duals: bool = False, limit: int = 10_000, repair: Repair = False,
           time_limit: float | None = None, memory_limit: Size | None = None) -> Report:
    """Describe the set of all optimal x or, with `duals`, of all optimal duals.

    The report has its `dimension`, the `constant` values by name, and the names of the rows that are `tight` in
    every optimum. `vertices`, `rays` and `lines` list up to `limit` vectors in all, each without its zeros, and
    `complete` says whether those are all.
    """
    limits, subject = Limits(time_limit, memory_limit), Subject(model)
    return Report(subject, _ask("optima", subject, repair, limits, of_duals=bool(duals), limit=operator.index(limit)))


def sensitivity(model: AnyModel, *, columns: Sequence[Name] | None = None, rows: Sequence[Name] | None = None,
                only: Sequence[Literal["shortest", "min-max", "costs", "prices", "shifts"]] | None = None,
                fraction: Number | None = None, repair: Repair = False,
                time_limit: float | None = None, memory_limit: Size | None = None) -> Report:
    """Prove ranges that do not depend on a basis, for all columns and rows or the named ones.

    `report.columns[name]` has value, reduced_cost, min, max, cost_from and cost_to. `report.rows[name]` has
    activity, dual, price_down, price_up, shift_from and shift_to, and min and max if it is named. None is infinite.
    With a `fraction`, there are only min and max, over the points that reach that share of an LP's optimum.
    """
    limits, subject = Limits(time_limit, memory_limit), Subject(model)
    reply = _ask("sensitivity", subject, repair, limits, columns=subject.texts(columns), rows=subject.texts(rows),
                 only=subject.texts(only), fraction=None if fraction is None else number_text(fraction, "fraction"))
    return Report(subject, reply)


def curve(model: AnyModel, *, cost: Rates | None = None, lower: Rates | None = None, upper: Rates | None = None,
          row: Rates | None = None, row_lower: Rates | None = None, row_upper: Rates | None = None,
          start: Number | None = None, end: Number | None = None, repair: Repair = False,
          time_limit: float | None = None, memory_limit: Size | None = None) -> Report:
    """Follow the optimum as costs and bounds move in proportion to a step, which is 0 for the model itself.

    The keywords give the rates by name: of the columns' costs, lower and upper bounds, and of both or one of the
    rows' bounds. The step runs from `start` to `end`, and by default past every corner.
    `report.curve.pieces` each have a `start` and an `end`, with `at`, `objective`, `x` and `duals`.
    Between those, x and the duals move along straight lines. The model itself need not have an optimum.
    """
    limits, subject = Limits(time_limit, memory_limit), Subject(model)
    kinds = {"cost": cost, "lower": lower, "upper": upper, "row": row, "row-lower": row_lower, "row-upper": row_upper}
    along = [{"kind": kind, "name": subject.text(name), "rate": number_text(rate, f"the rate of {name!r}")}
             for kind, rates in kinds.items() if rates is not None for name, rate in rates.items()]
    window: Json = {key: number_text(at, key) for key, at in (("from", start), ("to", end)) if at is not None}
    return Report(subject, _ask("sensitivity", subject, repair, limits, curve={"along": along, **window}))


def repair(model: AnyModel, *, rows: Sequence[Name] | None = None, limit: Number | None = None,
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
    limits, subject = Limits(time_limit, memory_limit), Subject(model)
    reply = _ask("solve", subject, {"rows": rows, "limit": limit, "norm": norm, "weights": weights, "bounds": bounds},
                 limits, prove=prove, want=["vectors", "basis", "text", "certificate", "model"])
    report = Report(subject, reply)
    report["solution"] = Solution(subject, reply)
    report["model"] = report.solution.model.copy()
    return report
