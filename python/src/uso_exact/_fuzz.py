"""Testing a Python solver against proved answers."""

from __future__ import annotations

import contextlib
import functools
import itertools
import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Callable

from . import _display, _worker
from ._arrays import numpy
from ._errors import InputError, TimeLimitError
from ._fields import field_of
from ._limits import Limits
from ._numbers import Number, brief, default_floats, exact, fraction_of_text, real
from ._result import STATUS_WORDS
from ._snippet import snippet
from ._subject import AnyModel, Subject
from ._worker import Json

Solver = Callable[..., Any]

_ARRAYS = ("c", "A_ub", "b_ub", "A_eq", "b_eq")
_STATUSES = {*STATUS_WORDS.values(), "infeasible or unbounded", "dual infeasible"}


@dataclass(frozen=True, repr=False)
class Finding:
    """One kind of failure, with a shrunk problem that shows it. It prints as a script that repeats it."""

    kind: str
    """Such as "wrong status", "wrong objective", "infeasible point", "crash" or "hang"."""
    cause: str
    cases: int
    """How many cases failed in this way."""
    family: str
    problem: dict[str, Any]
    """The solver's keyword arguments."""
    status: str
    """The proved status of the problem, with each float taken as the double that it is."""
    objective: Fraction | None
    output: str
    """What the solver answered, or its traceback."""
    snippet: str

    def __repr__(self) -> str:
        return self.snippet

    def _repr_html_(self) -> str:
        return _display.html_text(self.snippet)


@dataclass(frozen=True, repr=False)
class Campaign:
    """What `fuzz` found."""

    findings: list[Finding]
    cases: int
    outcomes: dict[str, int]
    """The number of cases of each outcome: "agreed", "tolerated", "gave up", or the kind of a finding."""
    shortfall: str | None = None
    """Why the cases show too little to pass the solver, as when it gave up on more than a tenth."""

    def assert_passed(self) -> None:
        """Fail a test with the findings, or with the shortfall."""
        __tracebackhide__ = True  # pytest then shows the caller
        if self.findings or self.shortfall:
            raise AssertionError("\n\n".join(map(repr, [self, *self.findings])))

    def __repr__(self) -> str:
        counts = ", ".join(f"{count} {outcome}" for outcome, count in self.outcomes.items())
        lines = [[str(f.cases), f.family, f"{f.kind}: {f.cause}"] for f in self.findings]
        table = _display.text_table(["cases", "family", "finding"], lines, len(lines)) if lines else "no findings"
        return "\n".join(filter(None, [f"{self.cases} cases: {counts}", self.shortfall, table]))

    def _repr_html_(self) -> str:
        return _display.html_text(repr(self))


def fuzz(solver: Solver, count: int = 1000, seed: int = 0, *, families: Sequence[str] = (), rows: int = 0,
         columns: int = 0, mutate: AnyModel = None, tolerance: Number = "1e-6",
         timeout: float | None = None, isolate: bool = False, time_limit: float | None = None) -> Campaign:
    """Try a solver on `count` hard little LPs, and shrink one example of each kind of failure.

    The solver is called with linprog's keywords c, A_ub, b_ub, A_eq, b_eq and bounds. It returns an object
    or dict with SciPy's `status`, and `x` and `fun` if that is 0. Slacks and marginals are judged too.
    The status may also be a word: "optimal", "infeasible", "unbounded", "infeasible or unbounded", "stopped",
    or "dual infeasible", which claims an improving ray but no feasible point.

    "uso-exact gen --help" lists the `families`. `rows` and `columns` set the size, and `mutate` makes the
    cases from a model of yours. A call that takes `timeout` seconds (5 for small cases) is a hang.
    With `isolate` the solver runs in a child process, so that compiled code may crash or hang too.

    After `time_limit` seconds the result covers the cases so far. If no answer was judged, as when the
    solver gives up on every case, that raises InputError.
    """
    from ._runner import ProcessRunner, ThreadRunner  # their imports would slow down every start
    limits = Limits(time_limit)
    if not callable(solver):
        raise TypeError(f"the solver must be callable, not {type(solver).__name__}")
    if count < 1 or not 0 <= seed < 2 ** 64 or timeout is not None and not 0 < timeout < math.inf:
        raise InputError("count and timeout must be positive, and the seed from 0 to 2**64 - 1")
    settings = {"count": int(count), "seed": int(seed), "rows": int(rows), "columns": int(columns),
                "families": [families] if isinstance(families, str) else list(families), "timeout": timeout}
    request = {"campaign": settings, "tolerance": exact(real(tolerance, "decimal"), "decimal")}
    if mutate is not None:
        request.update(Subject(mutate).fields())
    attempt = functools.partial(_attempt, solver)
    runner: ProcessRunner | ThreadRunner = ProcessRunner(attempt) if isolate else ThreadRunner(attempt)
    with contextlib.closing(runner):
        reply = _worker.call("fuzz", request, limits,
                             lambda asked: runner.run(asked["problem"], asked["timeout"])).fields
    if not reply["cases"] and "stopped" in reply:
        raise TimeLimitError(reply["stopped"])
    if not reply["tested"]:
        raise InputError(f"nothing was tested, since no case got an answer: {reply['outcomes']}")
    findings = [_finding(solver, found) for found in reply["findings"]]
    return Campaign(findings, reply["cases"], reply["outcomes"], reply.get("shortfall"))


def _sides(problem: Json) -> tuple[list[tuple[int, int, float]], list[tuple[int, int, float]]]:
    """Return linprog's inequalities and equations, each as (row, sign, bound) for sign * row <= sign * bound."""
    inequalities, equations = [], []
    for i, (lower, upper) in enumerate(zip(problem["row_lower"], problem["row_upper"])):
        if lower is not None and lower == upper:
            equations.append((i, 1, upper))
        else:
            inequalities += [(i, sign, bound) for sign, bound in ((1, upper), (-1, lower)) if bound is not None]
    return inequalities, equations


def _arguments(problem: Json) -> dict[str, Any]:
    """Return linprog's keywords, as lists."""
    arguments: dict[str, Any] = {"c": [float(cost) for cost in problem["cost"]]}
    for kind, sides in zip(("ub", "eq"), _sides(problem)):
        # Adding 0.0 makes a float of a JSON integer, and 0.0 of -0.0.
        arguments["A_" + kind] = [[sign * a + 0.0 for a in problem["matrix"][i]] for i, sign, _ in sides] or None
        arguments["b_" + kind] = [sign * bound + 0.0 for _, sign, bound in sides] or None
    lower, upper = ([None if b is None else float(b) for b in problem[side]] for side in ("lower", "upper"))
    arguments["bounds"] = list(zip(lower, upper))
    return arguments


def _with_arrays(arguments: dict[str, Any]) -> dict[str, Any]:
    np = numpy()
    return {key: np.array(value) if np and value and key in _ARRAYS else value for key, value in arguments.items()}


def _attempt(solver: Solver, problem: Json) -> Json:
    default_floats.set("binary")  # for this thread alone
    result = solver(**_with_arrays(_arguments(problem)))
    status, x, objective = (field_of(result, name) for name in ("status", "x", "fun"))
    word = status.lower().replace("_", " ") if isinstance(status, str) else STATUS_WORDS.get(status)
    if status in (1, 4) or word == "stopped":
        return {"gave_up": str(field_of(result, "message") or f"status {status}")}
    if word not in _STATUSES:
        return {"crash": f"the result has the status {status!r:.40}, which is none of SciPy's 0 to 4 and no known word"}
    if word != "optimal":
        return {"status": word}
    if x is None or objective is None:
        return {"crash": "the result has the status 0, but lacks x or fun"}
    vectors = {"x": x, "duals": _duals(result, problem), "slacks": _slacks(result, problem)}
    if vectors["duals"] is not None:  # from which the reduced costs follow
        for side in ("lower", "upper"):
            vectors[side + "_marginals"] = field_of(field_of(result, side), "marginals")
    lists = {key: [float(value) for value in vector] for key, vector in vectors.items() if vector is not None}
    if not all(map(math.isfinite, itertools.chain([float(objective)], *lists.values()))):
        return {"crash": "the result has the status 0, but holds NaN or an infinity"}
    return {"status": "optimal", "objective": float(objective), **lists}


def _slacks(result: Any, problem: Json) -> list[float] | None:
    """Gather a slack for each row, or return None if the solver gives none, or a row has no side."""
    slacks = {}
    for name, sides in zip(("slack", "con"), _sides(problem)):
        stated = field_of(result, name) if sides else ()
        if stated is None:
            return None
        if len(stated) != len(sides):
            raise ValueError(f"{name} has {len(stated)} entries for {len(sides)} rows")
        slacks.update({i: slack for (i, _, _), slack in zip(sides, stated)})
    return [slacks[i] for i in sorted(slacks)] if len(slacks) == len(problem["matrix"]) else None


def _duals(result: Any, problem: Json) -> list[float] | None:
    """Gather the marginals by row, or return None if the solver gives none."""
    duals = [0.0] * len(problem["matrix"])
    for name, sides in zip(("ineqlin", "eqlin"), _sides(problem)):
        marginals = field_of(field_of(result, name), "marginals") if sides else ()
        if marginals is None:
            return None
        if len(marginals) != len(sides):
            raise ValueError(f"{name}.marginals has {len(marginals)} entries for {len(sides)} rows")
        for (i, sign, _), marginal in zip(sides, marginals):
            duals[i] += sign * float(marginal)
    return duals


def _finding(solver: Solver, found: Json) -> Finding:
    objective = fraction_of_text(found["objective"]) if "objective" in found else None
    arguments = _arguments(found["problem"])
    truth = found["status"] + ("" if objective is None else f", objective {brief(objective)}")
    remarks = [f"{found['class']}: {found['cause']}", found["detail"], f"proved: {truth}"]
    comment = [line for remark in remarks for line in textwrap.wrap(_display.printable(remark), 78)]
    return Finding(found["class"], found["cause"], found["cases"], found["family"], _with_arrays(arguments),
                   found["status"], objective, found["output"],
                   snippet(solver, comment, arguments, _ARRAYS if numpy() else ()))
