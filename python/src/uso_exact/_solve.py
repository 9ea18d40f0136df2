"""Solving a model, and the solution by name."""

from __future__ import annotations

import itertools
import os
from array import array
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Callable, Literal

from . import _display, _worker
from ._arrays import doubles
from ._files import Certificate, Path, file_fields, model_fields, model_of
from ._limits import Limits, Size
from ._model import Model
from ._numbers import brief, fraction_of_text
from ._worker import Json, Message

Level = Literal["answer", "shortest", "sink"]
Status = Literal["optimal", "infeasible", "unbounded", "unknown"]


class Values(Mapping[str, Fraction]):
    """Exact values by name, in the model's order. A fraction is reduced only when it is asked for."""

    def __init__(self, names: list[str], exact: bytes, floats: array[float]):
        self._places = {name: k for k, name in enumerate(names)}
        denominator, *self._numerators = exact.split()
        self._denominator = int(denominator, 16)
        self._floats = floats

    def __getitem__(self, name: str) -> Fraction:
        return Fraction(int(self._numerators[self._places[name]], 16), self._denominator)

    def __iter__(self) -> Iterator[str]:
        return iter(self._places)

    def __len__(self) -> int:
        return len(self._places)

    def floats(self) -> dict[str, float]:
        """Return the nearest floats."""
        return dict(zip(self._places, self._floats))

    def _table(self, draw: Callable[[list[str], list[list[str]], int], str]) -> str:
        shown = itertools.islice(zip(self, self._floats), _display.MOST_LINES)
        lines = [[name, f"{value:.12g}", brief(self[name])] for name, value in shown]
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

    def __init__(self, model: Model, reply: Message):
        fields = reply.fields
        self._model, self.status, self.stopped = model, fields.get("status", "unknown"), fields.get("stopped")
        self.proved = None if self.status == "unknown" else fields["proves"]
        self.objective = fraction_of_text(fields["objective"]) if "objective" in fields else None
        self.iterations, self.seconds = fields.get("iterations", 0), fields.get("seconds", 0.0)
        self.fallbacks = fields.get("fallbacks", [])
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
                "model": self._model._fields(), "objective": self.objective, "want": ["vectors", "certificate"],
                "x": _part(self._reply, "x", "exact"), "duals": _part(self._reply, "duals", "exact")})
        return self._whole

    def _doubles(self, key: str) -> array[float]:
        return doubles(_part(self._reply, key, "doubles") or b"")

    def _values(self, key: str, kind: str) -> Values | None:
        if key not in self._named:
            reply = self._whole_reply() if key in ("reduced_costs", "activities") else self._reply
            exact = _part(reply, key, "exact")
            if exact is None:
                return None
            names = self._model.row_names if kind == "row" else self._model.column_names
            self._named[key] = Values(names, exact, doubles(_part(reply, key, "doubles") or b""))
        return self._named[key]

    def _named_basis(self) -> Json | None:
        basis = self._reply.fields.get("basis")
        return basis and {**basis, "column_names": self._model.column_names, "row_names": self._model.row_names}

    def __repr__(self) -> str:
        objective = "" if self.objective is None else f", objective {brief(self.objective)}"
        text: str = self._reply.fields.get("text", f"<Solution: {self.status}{objective}>")
        return text.rstrip()

    def _repr_html_(self) -> str:
        return _display.html_text(repr(self))


def _part(reply: Message, key: str, form: str) -> bytes | None:
    vector = reply.fields.get("vectors", {}).get(key)
    return None if vector is None else reply.attachments[vector[form]]


def solve(model: Model | Path, *, prove: Level = "sink", method: str = "auto",
          start: Solution | Path | None = None, time_limit: float | None = None, memory_limit: Size | None = None,
          certificate: bool = True) -> Solution:
    """Solve a model or a model file, as the command does.

    "answer" proves the status and the objective, and is the quickest. "shortest" proves also that x and the
    duals are the shortest optimal ones, and "sink" which vertex is the sink of the model's cube.
    `start` is the solution of a similar model, or a file with a certificate, a basis or any solver's
    solution. It can save time, and cannot make the answer wrong.
    At the `time_limit`, in seconds, or the `memory_limit`, in bytes or as in "512MiB", the result is the
    highest level proved so far.
    With certificate=False the proof is checked as ever, but may not be kept.
    """
    limits = Limits(time_limit, memory_limit)
    want = ["text", "certificate"] if certificate else ["text"]
    if isinstance(model, Model):
        return solve_own(model.copy(), want, prove, method, start_fields(start), limits)
    reply = _call_solve(model, ["model", *want], prove, method, start_fields(start), limits)
    return Solution(model_of(reply.fields.pop("model")) if "model" in reply.fields else Model(), reply)


def start_fields(start: Solution | Path | None) -> Json | None:
    if isinstance(start, (str, os.PathLike)):
        return {"file": file_fields(start)}
    if start is not None and not isinstance(start, Solution):
        raise TypeError(f"start must be an earlier result or a file, not {type(start).__name__}")
    return None if start is None else start._named_basis()


def solve_own(model: Model, want: list[str], prove: Level, method: str, start: Json | None,
              limits: Limits) -> Solution:
    """Solve a model that nobody else will change."""
    return Solution(model, _call_solve(model, want, prove, method, start, limits))


def _call_solve(model: Model | Path, want: list[str], prove: Level, method: str, start: Json | None,
                limits: Limits) -> Message:
    request = {**model_fields(model), "prove": prove, "method": method, "want": ["vectors", "basis", *want],
               "lean": True}
    if start:
        request["start"] = start
    return _worker.call("solve", request, limits)
