"""Solving a model, and the solution by name."""

from __future__ import annotations

import itertools
import os
from array import array
from collections.abc import Hashable, Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any, Callable, Literal, NamedTuple

from . import _display, _worker
from ._arrays import doubles
from ._errors import InputError
from ._fields import Fields, converted
from ._files import Certificate, Path, file_fields
from ._limits import Limits, Size
from ._model import Lookup, Model
from ._numbers import brief, fraction_of_text, rounded
from ._repair import Repair, repair_fields
from ._storage import Name
from ._subject import AnyModel, Subject, is_component
from ._worker import Json, Message

Level = Literal["answer", "shortest", "sink"]
Status = Literal["optimal", "infeasible", "unbounded", "unknown"]
State = Literal["basic", "lower", "upper"]

_STATES: dict[str, State] = {"B": "basic", "L": "lower", "U": "upper"}


class Basis(NamedTuple):
    """Which columns and rows rest on their "lower" or "upper" bound, and which are "basic"."""

    columns: dict[Name, State]
    rows: dict[Name, State]


class Values(Mapping[Name, Fraction]):
    """Exact values by name, in the model's order. A fraction is reduced only when it is asked for.

    For the model of a modelling library, that library's own variables and constraints serve as keys too.
    """

    def __init__(self, names: list[Name], exact: bytes, floats: array[float], lookup: Lookup | None = None):
        self._places = dict(zip(names, range(len(names))))
        self._exact, self._floats, self._lookup = exact, floats, lookup

    @cached_property
    def _numbers(self) -> tuple[int, list[bytes]]:
        denominator, *numerators = self._exact.split()
        return int(denominator, 16), numerators

    def __getitem__(self, name: Any) -> Any:
        if self._lookup and (is_component(name) or not isinstance(name, Hashable)):
            return self._lookup(self, name)
        denominator, numerators = self._numbers
        return Fraction(int(numerators[self._places[name]], 16), denominator)

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_lookup": None}  # as for a Model

    def __iter__(self) -> Iterator[Name]:
        return iter(self._places)

    def __len__(self) -> int:
        return len(self._places)

    def floats(self) -> dict[Name, float]:
        """Return the nearest floats."""
        return dict(zip(self._places, self._floats))

    def _table(self, draw: Callable[[list[str], list[list[str]], int], str]) -> str:
        shown = itertools.islice(zip(self, self._floats), _display.MOST_LINES)
        lines = [[str(name), f"{value:.12g}", brief(self[name])] for name, value in shown]
        return draw(["name", "value", "exactly"], lines, len(self))

    def __repr__(self) -> str:
        return self._table(_display.text_table)

    def _repr_html_(self) -> str:
        return self._table(_display.html_table)


class Solution:
    """An answer whose certificate has been checked. What does not apply to it is None."""

    status: Status
    """It is "unknown" if a limit came before any proof."""
    proved: Level | None
    objective: Fraction | None
    stopped: str | None
    """Why the work ended before the level that was asked for."""
    iterations: int
    fallbacks: list[str]
    """What the solver tried in vain on the way, as in `solve --json`. It is empty on an ordinary run."""
    seconds: float
    """The time of solving and proving, without that of passing the model and the result."""
    miss: Fraction | None
    """If the model is infeasible, the largest move of a row in its repair. At the level "answer", a lower bound."""
    is_near_miss: bool
    """Whether the model is infeasible by so little that floating-point solvers would overlook it."""
    repair: Fields | None
    """What a repair has changed, as in `solve --json`. The solution is then that of the changed `model`."""
    unrounded: list[Name]
    """The columns and rows whose bound was a rounded value of the last optimum, and was taken for the exact one."""

    def __init__(self, subject: Subject, reply: Message):
        fields = reply.fields
        model = subject.model_of(fields.pop("model")) if "model" in fields else subject.model or Model()
        report = fields.get("report", {})
        self.repair = converted("", report["repair"], subject.name) if report.get("repaired") else None
        self.miss = fraction_of_text(fields["miss"]) if "miss" in fields else None
        self.is_near_miss, self.unrounded = fields.get("near_miss", False), []
        self._model, self.status, self.stopped = model, fields.get("status", "unknown"), fields.get("stopped")
        self.proved = None if self.status == "unknown" else fields["proves"]
        self.objective = fraction_of_text(fields["objective"]) if "objective" in fields else None
        self.iterations, self.seconds = fields.get("iterations", 0), fields.get("seconds", 0.0)
        self.fallbacks = fields.get("fallbacks", [])
        self._goals: dict[Fraction, Fraction] = {}  # see _adapt._goals
        self._reply = reply
        self._whole = None if fields.get("lean") else reply
        self._named: dict[str, Values] = {}

    @cached_property
    def model(self) -> Model:
        """A copy of the model that was solved. It is empty if a limit came while its file was being read."""
        return self._model.copy()

    @property
    def certificate(self) -> Certificate | None:
        reply = self._whole_reply()
        return Certificate(reply.attachments[reply.fields["certificate"]]) if "certificate" in reply.fields else None

    @property
    def basis(self) -> Basis | None:
        """The last basis of the search. It can be changed, and given as the `start` of another model."""
        letters, model = self._reply.fields.get("basis"), self._model
        return letters and Basis(dict(zip(model.column_names, map(_STATES.__getitem__, letters["columns"]))),
                                 dict(zip(model.row_names, map(_STATES.__getitem__, letters["rows"]))))

    @property
    def x(self) -> Values | None:
        """An optimum, a feasible point of an unbounded model, or a point that `row_shift` makes feasible."""
        return self._values("x", "column")

    @property
    def duals(self) -> Values | None:
        """The rate at which the objective grows with the bounds of each row."""
        return self._values("duals", "row")

    @property
    def reduced_costs(self) -> Values | None:
        return self._values("reduced_costs", "column")

    @property
    def activities(self) -> Values | None:
        return self._values("activities", "row")

    @property
    def slacks(self) -> Values | None:
        """Each row's upper bound, or else its lower bound, less its activity."""
        return self._values("slacks", "row")

    @property
    def ray(self) -> Values | None:
        """A direction along which the objective improves without end."""
        return self._values("ray", "column")

    @property
    def farkas(self) -> Values | None:
        """Weights with which the rows add up to a contradiction: positive on lower bounds, negative on upper."""
        return self._values("farkas", "row")

    @property
    def row_shift(self) -> Values | None:
        """From the level "shortest" on, the shortest move of the rows' bounds that makes the model feasible."""
        return self._values("row_shift", "row")

    def _whole_reply(self) -> Message:
        """Fetch what a lean reply left out, which takes no solving."""
        if self._whole is None:
            self._whole = _worker.call("complete", {
                **Subject(self._model).fields(), "objective": self.objective, "want": ["vectors", "certificate"],
                "x": _part(self._reply, "x", "exact"), "duals": _part(self._reply, "duals", "exact")})
        return self._whole

    def _doubles(self, key: str) -> array[float]:
        return doubles(_part(self._reply, key, "doubles") or b"")

    def _values(self, key: str, kind: str) -> Values | None:
        if key not in self._named:
            reply = self._whole_reply() if key in ("reduced_costs", "activities", "slacks") else self._reply
            exact = _part(reply, key, "exact")
            if exact is None:
                return None
            names = self._model.row_names if kind == "row" else self._model.column_names
            self._named[key] = Values(names, exact, doubles(_part(reply, key, "doubles") or b""), self._model._lookup)
        return self._named[key]

    def _miss_text(self, way_out: str) -> str:
        assert self.miss is not None
        size = f"{rounded(self.miss):.3g}"
        if self.is_near_miss:
            found = f"The model is infeasible only by {size}, which may be rounding."
        elif self.proved == "answer":
            found = f"Some row must move by at least {size}."
        else:
            found = f"Rows must move by up to {size}."
        return f"{found} {way_out} solves the nearest model that has an optimum."

    def __repr__(self) -> str:
        objective = "" if self.objective is None else f", objective {brief(self.objective)}"
        text: str = self._reply.fields.get("text", f"<Solution: {self.status}{objective}>").rstrip()
        if self._model._added and self.proved in ("shortest", "sink"):
            text += f'\n\n"Shortest" counts the {self._model._added} columns that were added to yours, too.'
        return text

    def _repr_html_(self) -> str:
        return _display.html_text(repr(self))


def _part(reply: Message, key: str, form: str) -> bytes | None:
    vector = reply.fields.get("vectors", {}).get(key)
    return None if vector is None else reply.attachments[vector[form]]


def solve(model: AnyModel, *, prove: Level = "sink", method: str = "auto",
          start: Solution | Basis | Path | None = None, repair: Repair = False,
          time_limit: float | None = None, memory_limit: Size | None = None, certificate: bool = True) -> Solution:
    """Solve a Model, a model file, or the model of a modelling library, which is left as it is.

    "answer" proves the status and the objective, and is the quickest. "shortest" proves also that x and the
    duals are the shortest optimal ones, and "sink" which vertex is the sink of the model's cube.
    `start` is the solution or basis of a similar model, or a file with a certificate, a basis or any solver's
    solution. It can save time, and cannot make the answer wrong.
    `repair` solves the nearest model that has an optimum. It is True, or a dict of the keywords of `repair`.
    At the `time_limit`, in seconds, or the `memory_limit`, in bytes or as in "512MiB", the result is the
    highest level proved so far.
    With certificate=False the proof is checked as ever, but may not be kept.
    """
    limits = Limits(time_limit, memory_limit)
    want = ["text", "certificate"] if certificate else ["text"]
    return solve_own(model.copy() if isinstance(model, Model) else model, want, prove, method, start, limits, repair)


def solve_own(model: AnyModel, want: list[str], prove: Level, method: str,
              start: Solution | Basis | Path | list[float] | None, limits: Limits, repair: Repair = False) -> Solution:
    """Solve a model that nobody else will change. The start may also be a point."""
    subject = Subject(model)
    request = {**subject.fields(), **repair_fields(repair, subject), "prove": prove, "method": method, "lean": True,
               "measure": True, "want": ["lean_vectors", "basis", *want, *([] if subject.model else ["model"])]}
    if start is not None:
        request["start"] = _start_fields(start, subject)
    return Solution(subject, _worker.call("solve", request, limits))


def _start_fields(start: object, subject: Subject) -> Json | None:
    if isinstance(start, (str, os.PathLike)):
        return {"file": file_fields(start)}
    if isinstance(start, list):
        return {"x": start}
    if isinstance(start, Solution):
        letters, columns, rows = start._reply.fields.get("basis"), start._model.column_names, start._model.row_names
    elif isinstance(start, Basis):
        columns, rows = list(start.columns), list(start.rows)
        for state in {*start.columns.values(), *start.rows.values()} - set(_STATES.values()):
            raise InputError(f'a state in a basis is "basic", "lower" or "upper", not {state!r:.40}')
        letters = {kind: "".join(state[0].upper() for state in states.values())
                   for kind, states in start._asdict().items()}
    else:
        raise TypeError(f"start must be an earlier result, a basis or a file, not {type(start).__name__}")
    return letters and {**letters, "column_names": subject.texts(columns), "row_names": subject.texts(rows)}
