"""Time CVXOPT on the box QP that main.go sends as JSON on standard input.

Q is tried as a dense and as a sparse matrix, and the quicker one counts. Only
the call of the solver is timed, with its default tolerances.
"""

import json
import os
import sys
import time

from cvxopt import __version__, matrix, solvers, spmatrix

DENSE_LIMIT = 5000  # columns


def loaded_blas():
    """Name the BLAS libraries in use, where the system tells."""
    try:
        with open("/proc/self/maps") as maps:
            paths = {line.split()[-1] for line in maps if "blas" in line and "cvxopt" not in line}
    except OSError:
        paths = set()
    return ", ".join(sorted(os.path.join(*p.split("/")[-2:]) for p in paths)) or "an unknown BLAS"


def main():
    qp = json.load(sys.stdin)
    n = len(qp["Costs"])
    lower_triangle = spmatrix(qp["Values"], qp["I"], qp["J"], (n, n), "d")
    costs = matrix(qp["Costs"], tc="d")
    signs = spmatrix([-1.0] * n + [1.0] * n, range(2 * n), 2 * list(range(n)))
    limits = matrix([0.0] * n + qp["Upper"], tc="d")
    forms = [lower_triangle] + ([matrix(lower_triangle)] if n <= DENSE_LIMIT else [])

    runs = []
    for hessian in forms * qp["Repeats"]:
        start = time.perf_counter()
        answer = solvers.qp(hessian, costs, signs, limits, options={"show_progress": False})
        runs.append((time.perf_counter() - start, answer["primal objective"]))
    seconds, objective = min(runs)
    peer = f"CVXOPT {__version__} on {loaded_blas()}"
    json.dump({"Seconds": seconds, "Objective": objective, "Peer": peer}, sys.stdout)


main()
