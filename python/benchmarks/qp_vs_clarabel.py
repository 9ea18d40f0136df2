"""Time solve_qp beside Clarabel through qpsolvers, each at its default settings.

    python python/benchmarks/qp_vs_clarabel.py MODEL...

Both get the same SciPy matrices of doubles. A model is left out of the mean if
we refuse it, or if Clarabel gives no answer.
"""

from __future__ import annotations

import math
import sys
import time
import warnings
from pathlib import Path
from statistics import geometric_mean
from typing import Any, Callable

import numpy as np
import qpsolvers
import scipy.sparse

import uso_exact

REPEATS, LONG_SECONDS = 5, 1.0


def arguments(path: str) -> dict[str, Any]:
    """Return a model as qpsolvers takes it. A row with two sides becomes two inequalities."""
    model = uso_exact.read_model(path)
    rows, n = model._rows[0], len(model._cost)
    assert rows.entries and model._quadratic

    def floats(values: Any) -> Any:
        return np.array([float(value) for value in values])

    def matrix(m: Any, count: int) -> Any:
        return scipy.sparse.csr_matrix((floats(m.values), (m.i, m.j)), shape=(count, n))

    a, lower, upper = matrix(rows.entries.matrix, len(rows.lower)), floats(rows.lower), floats(rows.upper)
    equal = lower == upper
    above, below = ~equal & (lower > -math.inf), ~equal & (upper < math.inf)
    given = {"P": matrix(model._quadratic.matrix, n).tocsc(), "q": floats(model._cost)}
    if equal.any():
        given.update(A=a[equal].tocsc(), b=upper[equal])
    if above.any() or below.any():
        given.update(G=scipy.sparse.vstack([a[below], -a[above]], "csc"), h=np.r_[upper[below], -lower[above]])
    for key, side in ("lb", floats(model._columns.lower)), ("ub", floats(model._columns.upper)):
        if np.isfinite(side).any():
            given[key] = side
    return given


def least_seconds(call: Callable[[], Any]) -> tuple[float, Any]:
    times: list[float] = []
    while len(times) < REPEATS and sum(times) < LONG_SECONDS:
        began = time.perf_counter()
        result = call()
        times.append(time.perf_counter() - began)
    return min(times), result


def main(paths: list[str]) -> None:
    warnings.simplefilter("ignore")
    ratios = []
    for path in paths:
        name, given = Path(path).name.split(".")[0], arguments(path)
        try:
            ours, _ = least_seconds(lambda: uso_exact.solve_qp(**given))
        except uso_exact.NonConvexError:
            print(f"{name:10} is not convex")
            continue
        theirs, x = least_seconds(lambda: qpsolvers.solve_qp(**given, solver="clarabel"))
        verdict = "no answer" if x is None else f"ratio {ours / theirs:6.2f}"
        print(f"{name:10} {1e3 * ours:9.2f} ms; Clarabel {1e3 * theirs:9.2f} ms; {verdict}", flush=True)
        if x is not None:
            ratios.append(ours / theirs)
    print(f"geometric mean of {len(ratios)} ratios: {geometric_mean(ratios):.2f}")


if __name__ == "__main__":
    main(sys.argv[1:])
