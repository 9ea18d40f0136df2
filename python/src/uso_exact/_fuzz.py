"""Testing a Python solver against proved answers."""

from __future__ import annotations

import contextlib
import functools
import math
import os
import sys
import textwrap
import time
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Callable

from . import _display, _worker
from ._errors import InputError, ModelWarning, TimeLimitError
from ._files import Path
from ._limits import Limits
from ._model import Model
from ._numbers import Floats, Number, brief, exact, fraction_of_text, real
from ._snippet import snippet
from ._subject import AnyModel, Subject, to_own_model, write_model
from ._tested import Solver, Tested, takes_qp, tested
from ._worker import Json

if TYPE_CHECKING:
    from concurrent.futures import Executor

# A function gets sparse matrices if the dense ones would have more entries than this.
_LARGEST_DENSE = 1 << 24
# Each shard shrinks its own first findings, so small ones repeat much work.
_CASES_IN_A_SHARD, _MOST_SHARDS = 1000, 256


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
    """The proved status of the problem."""
    objective: Fraction | None
    output: str
    """What the solver answered, or its traceback."""
    snippet: str
    model: Model | None = None
    """From `shrink`: the small model, under your names."""
    report: str = ""
    """From `shrink`: the text for a bug report, with the right answer and its reason."""
    intermittent: bool = False
    """From `shrink`: the solver fails only now and then."""
    stopped: str | None = None
    """From `shrink`: why the model may not be the smallest."""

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


@dataclass(frozen=True)
class _Bench:
    """A solver under test, with all that is needed to question it on any machine."""

    solver: Tested
    isolate: bool
    sparse: bool
    floats: Floats

    def serve(self, op: str, fields: Json, settings: Json, limits: Limits,
              hear: Callable[[Json], None] = lambda question: None) -> Json:
        from ._runner import ProcessRunner, ThreadRunner  # their imports would slow down every start
        settings = {**settings, "residuals": self.solver.residuals, "sparse": True}
        tolerance = exact(real(self.solver.tolerance, "decimal"), "decimal")
        attempt = self.solver.attempt
        runner: ProcessRunner | ThreadRunner = ProcessRunner(attempt) if self.isolate else ThreadRunner(attempt)

        def answer(question: Json) -> Json:
            hear(question)
            return runner.run(self._in_form(question["problem"]), question["timeout"])

        with contextlib.closing(runner):
            return _worker.call(op, {**fields, "campaign": settings, "tolerance": tolerance}, limits, answer).fields

    def _in_form(self, problem: Json) -> Json:
        return {**problem, "sparse": self.sparse, "floats": self.floats}

    def finding(self, found: Json) -> Finding:
        objective = fraction_of_text(found["objective"]) if "objective" in found else None
        keywords = self.solver.keywords(self._in_form(found["problem"]))
        truth = found["status"] + ("" if objective is None else f", objective {brief(objective)}")
        remarks = [f"{found['class']}: {found['cause']}", found["detail"], f"proved: {truth}"]
        comment = [line for remark in remarks for line in textwrap.wrap(_display.printable(remark), 78)]
        return Finding(found["class"], found["cause"], found["cases"], found["family"], keywords, found["status"],
                       objective, found["output"], snippet(comment, keywords, self.solver.script(self.floats)))


def _can_isolate(solver: Solver) -> bool:
    """Only a fork can pass on a lambda or a closure."""
    return hasattr(os, "fork") or isinstance(solver, str)


def _checked(timeout: float | None) -> float | None:
    if timeout is not None and not 0 < timeout < math.inf:
        raise InputError("the timeout must be positive")
    return timeout


def fuzz(solver: Solver, count: int = 1000, seed: int = 0, *, quadratic: bool = False, families: Sequence[str] = (),
         rows: int = 0, columns: int = 0, mutate: AnyModel = None, tolerance: Number | None = None,
         residuals: bool | None = None, options: Mapping[str, Any] | None = None, timeout: float | None = None,
         isolate: bool | None = None, executor: Executor | None = None, shards: int | None = None,
         time_limit: float | None = None) -> Campaign:
    """Try a solver on `count` hard little LPs, or on QPs too, and shrink one example of each kind of failure.

    The solver is "highspy", a solver of qpsolvers such as "qpsolvers:osqp", or a function. It also gets `options`.

    A function is called with linprog's keywords c, A_ub, b_ub, A_eq, b_eq and bounds. It returns an object
    or dict with SciPy's `status`, and `x` and `fun` if that is 0. Slacks and marginals are judged too.
    The status may also be a word: "optimal", "infeasible", "unbounded", "infeasible or unbounded", "stopped",
    or "dual infeasible", which claims an improving ray but no feasible point.
    With `quadratic` it is called with solve_qp's keywords P, q, G, h, A, b, lb and ub, and may also return
    x or None, or a Solution of qpsolvers.

    Answers are held to `tolerance`, by default 1e-6. With `residuals`, they need only have small residuals.
    A named solver is asked for the tolerance, and by default is held to what it promises.

    "uso-exact gen --help" lists the `families`. `rows` and `columns` set the size, and `mutate` makes the
    cases from a model of yours. A call that takes `timeout` seconds (5 for small cases) is a hang.
    With `isolate` the solver runs in a child process, so that compiled code may crash or hang too.
    That is the default, except for a function with linprog's keywords.

    An `executor` of concurrent.futures or Dask runs the cases as so many `shards`, with the same result.

    After `time_limit` seconds the result covers the cases so far. If no answer was judged, as when the
    solver gives up on every case, that raises InputError.
    """
    limits = Limits(time_limit)
    under_test = tested(solver, quadratic, tolerance, residuals, options)
    if count < 1 or not 0 <= seed < 2 ** 64 or shards is not None and (shards < 1 or executor is None):
        raise InputError("count must be positive, the seed from 0 to 2**64 - 1, and shards positive with an executor")
    families = [families] if isinstance(families, str) else list(families)
    model = None if mutate is None else to_own_model(mutate)
    has_qps = any(name.startswith("qp-") for name in families) or model is not None and model._quadratic is not None
    if has_qps and not quadratic:
        raise InputError("some of these models are QPs, which need quadratic=True")
    settings = {"count": int(count), "seed": int(seed), "rows": int(rows), "columns": int(columns),
                "families": families, "quadratic": bool(quadratic), "timeout": _checked(timeout)}
    if isolate is None:
        isolate = (under_test.quadratic or isinstance(solver, str)) and _can_isolate(solver)
    bench = _Bench(under_test, isolate, _is_sparse(under_test, model), "binary")
    fields = {} if model is None else Subject(model).fields()
    if executor is None:
        reply = bench.serve("fuzz", fields, settings, limits)
    else:
        parts = int(shards or min(max(count // _CASES_IN_A_SHARD, 2), _MOST_SHARDS))
        run = functools.partial(_run_shard, bench, fields, settings, time.time() + limits.seconds_left())
        replies = list(executor.map(run, [f"{part + 1}/{parts}" for part in range(parts)]))
        stops = [{"stopped": shard["stopped"]} for shard in replies if "stopped" in shard]
        done = [{key: shard[key] for key in ("state", "findings")} for shard in replies if "state" in shard]
        reply = {**(stops[0] if stops else {}), **(_worker.call("merge", {"shards": done}).fields if done else {})}
    if not reply.get("cases") and "stopped" in reply:
        raise TimeLimitError(reply["stopped"])
    if not reply["tested"]:
        raise InputError(f"nothing was tested, since no case got an answer: {reply['outcomes']}")
    return Campaign(list(map(bench.finding, reply["findings"])), reply["cases"], reply["outcomes"],
                    reply.get("shortfall"))


def _run_shard(bench: _Bench, fields: Json, settings: Json, deadline: float, shard: str) -> Json:
    return bench.serve("fuzz", fields, {**settings, "shard": shard}, Limits(max(deadline - time.time(), 0)))


def _is_sparse(solver: Tested, model: Model | None) -> bool:
    """Choose once, since a solver that gets another form midway might fail in another way."""
    if solver.sparse is not None or model is None:
        return bool(solver.sparse)
    columns = len(model._cost)
    return columns * (sum(len(group.lower) for group in model._rows) + columns * solver.quadratic) > _LARGEST_DENSE


def shrink(solver: Solver, model: AnyModel, *, output: Path | None = None, verbose: bool = False,
           quadratic: bool | None = None, tolerance: Number | None = None, residuals: bool | None = None,
           options: Mapping[str, Any] | None = None, timeout: float | None = None, isolate: bool | None = None,
           time_limit: float | None = None) -> Finding:
    """Cut a model on which a solver fails down to a small one on which it fails in the same way.

    The solver and most keywords are those of `fuzz`. A function gets solve_qp's keywords if the model is a QP or
    if it has a parameter P, and else linprog's; `quadratic` overrides that. The matrices of a large model are
    sparse. The file `output` always holds the smallest model so far, and `verbose` prints the progress.

    After `time_limit` seconds the result is the smallest model so far. If the solver does not fail on the model,
    this raises InputError.
    """
    limits = Limits(time_limit)
    own = to_own_model(model)
    subject = Subject(own)
    if quadratic is None:
        quadratic = own._quadratic is not None or takes_qp(solver)
    under_test = tested(solver, quadratic, tolerance, residuals, options)
    bench = _Bench(under_test, _can_isolate(solver) if isolate is None else isolate, _is_sparse(under_test, own),
                   subject.floats)
    if output is not None and isinstance(model, (str, os.PathLike)) and os.path.exists(output) and \
            os.path.samefile(model, output):
        raise InputError(f"the output would overwrite the model {os.fspath(model)}")

    def hear(question: Json) -> None:
        if output is not None and "smallest" in question:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", ModelWarning)  # the last write warns of what still holds
                write_model(subject.model_of(question["smallest"]), output)
        if verbose and "smallest" in question and "stage" in question:
            print(question["stage"], file=sys.stderr, flush=True)

    settings = {"quadratic": under_test.quadratic, "timeout": _checked(timeout)}
    reply = bench.serve("shrink", subject.fields(), settings, limits, hear)
    if "finding" not in reply:
        raise TimeLimitError(reply["stopped"]) if "stopped" in reply else InputError(reply["text"].strip())
    smallest = subject.model_of(reply["model"])
    if output is not None:
        write_model(smallest, output)
    return replace(bench.finding(reply["finding"]), model=smallest, report=reply["text"],
                   intermittent=reply["report"]["intermittent"], stopped=reply.get("stopped"))
