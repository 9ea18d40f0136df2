#!/usr/bin/env python3
"""Times `uso-exact birkhoff` against CVXOPT on random four-decimal matrices.

    scripts/birkhoff-vs-cvxopt.py [--size 100] [--count 5] [--program uso-exact] [--no-cvxopt]

uso-exact is timed as a whole process that reads a CSV file, certifies the
result and prints every entry exactly. CVXOPT is timed on the call to its QP
solver alone, with sparse matrices and its default tolerances.
"""

import argparse
import json
import os
import random
import resource
import statistics
import subprocess
import tempfile
import time
from fractions import Fraction


def run_exact(program, path):
    """Returns the seconds taken, and the squared distance."""
    start = time.perf_counter()
    subprocess.run([program, "birkhoff", path], stdout=subprocess.DEVNULL, check=True)
    seconds = time.perf_counter() - start
    printed = subprocess.check_output([program, "birkhoff", path, "--json", "--digits", "15"])
    return seconds, float(Fraction(json.loads(printed)["squared_distance"]))


def run_cvxopt(rows):
    """Returns the seconds taken, and the squared distance."""
    from cvxopt import matrix, solvers, spmatrix

    n, g = len(rows), [value for row in rows for value in row]
    cells = range(n * n)
    identity = spmatrix(1.0, cells, cells)
    # CVXOPT needs independent equations, so the last column's sum is left out.
    sums = spmatrix(1.0, [k // n for k in cells] + [n + k % n for k in cells], [*cells, *cells])[: 2 * n - 1, :]
    problem = identity, -matrix(g), -identity, matrix(0.0, (n * n, 1)), sums, matrix(1.0, (2 * n - 1, 1))
    start = time.perf_counter()
    result = solvers.qp(*problem, options={"show_progress": False})
    seconds = time.perf_counter() - start
    return seconds, sum((x - value) ** 2 for x, value in zip(result["x"], g))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--size", type=int, default=100)
    parser.add_argument("--count", type=int, default=5)
    parser.add_argument("--program", default="uso-exact")
    parser.add_argument("--no-cvxopt", action="store_true")
    options = parser.parse_args()

    ratios = []
    for seed in range(options.count):
        draw = random.Random(seed)
        rows = [[draw.randrange(10_000) / 10_000 for _ in range(options.size)] for _ in range(options.size)]
        with tempfile.TemporaryDirectory() as folder:
            path = os.path.join(folder, "matrix.csv")
            with open(path, "w", encoding="ascii") as file:
                file.writelines(",".join(f"{value:.4f}" for value in row) + "\n" for row in rows)
            seconds, distance = run_exact(options.program, path)
        line = f"seed {seed}: uso-exact {seconds:.4f} s, {distance:.9f}"
        if not options.no_cvxopt:
            peer_seconds, peer_distance = run_cvxopt(rows)
            ratios.append(peer_seconds / seconds)
            line += f"; CVXOPT {peer_seconds:.4f} s, {peer_distance:.9f}"
        print(line, flush=True)
    print(f"peak memory of uso-exact: {resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024:.0f} MiB")
    if ratios:
        print(f"uso-exact is {statistics.geometric_mean(ratios):.1f} times as fast (geometric mean)")


if __name__ == "__main__":
    main()
