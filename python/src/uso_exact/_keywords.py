"""A problem of the worker's as a solver's keywords, and that solver's result as an answer for the worker."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from ._arrays import numpy
from ._fields import field_of
from ._result import STATUS_WORDS
from ._worker import Json

Keywords = dict[str, Any]

_STATUSES = {*STATUS_WORDS.values(), "infeasible or unbounded", "dual infeasible"}


class Side(NamedTuple):
    """One constraint of a solver that takes no ranges: sign * row <= sign * bound, or an equation."""

    row: int
    sign: int
    bound: float


def sides_of(problem: Json) -> tuple[list[Side], list[Side]]:
    """Return the inequalities and the equations."""
    inequalities, equations = [], []
    for i, (lower, upper) in enumerate(zip(problem["row_lower"], problem["row_upper"])):
        if lower is not None and lower == upper:
            equations.append(Side(i, 1, upper))
        else:
            inequalities += [Side(i, sign, bound) for sign, bound in ((1, upper), (-1, lower)) if bound is not None]
    return inequalities, equations


def vector(values: Sequence[float | None], missing: float = 0.0) -> Any:
    # Adding 0.0 makes a float of a JSON integer, and 0.0 of -0.0.
    floats, np = [missing if value is None else value + 0.0 for value in values], numpy()
    return np.array(floats) if np else floats


def matrix(problem: Json, key: str, rows: Sequence[tuple[int, int]]) -> Any:
    """Return some rows of a matrix of the problem, each with a sign, in the form that the problem asks for."""
    places: dict[int, list[tuple[int, int]]] = {}
    for place, (row, sign) in enumerate(rows):
        places.setdefault(row, []).append((place, sign))
    given = problem.get(key) or {"values": (), "i": (), "j": ()}
    entries = [(sign * value + 0.0, place, j) for value, i, j in zip(given["values"], given["i"], given["j"])
               for place, sign in places.get(i, ())]
    shape, np = (len(rows), len(problem["cost"])), numpy()
    if problem["sparse"]:
        import scipy.sparse
        values, i, j = zip(*entries) if entries else ((), (), ())
        return scipy.sparse.csc_matrix((values, (i, j)), shape, dtype=float)
    dense = np.zeros(shape) if np else [[0.0] * shape[1] for _ in rows]
    for value, i, j in entries:
        dense[i][j] = value
    return dense


def whole_matrix(problem: Json, key: str, height: int) -> Any:
    return matrix(problem, key, [(i, 1) for i in range(height)])


def _constraints(problem: Json, names: Sequence[tuple[str, str]]) -> Keywords:
    keywords: Keywords = {}
    for (left, right), sides in zip(names, sides_of(problem)):
        keywords[left] = matrix(problem, "entries", [side[:2] for side in sides]) if sides else None
        keywords[right] = vector([side.sign * side.bound for side in sides]) if sides else None
    return keywords


def for_linprog(problem: Json) -> Keywords:
    lower, upper = ([None if b is None else float(b) for b in problem[side]] for side in ("lower", "upper"))
    return {"c": vector(problem["cost"]), **_constraints(problem, [("A_ub", "b_ub"), ("A_eq", "b_eq")]),
            "bounds": list(zip(lower, upper))}


def for_solve_qp(problem: Json) -> Keywords:
    keywords = {"P": whole_matrix(problem, "hessian", len(problem["cost"])), "q": vector(problem["cost"]),
                **_constraints(problem, [("G", "h"), ("A", "b")])}
    for key, side, missing in ("lb", problem["lower"], -math.inf), ("ub", problem["upper"], math.inf):
        keywords[key] = vector(side, missing) if any(bound is not None for bound in side) else None
    return keywords


def claim(status: str, objective: float | None = None, **vectors: Any) -> Json:
    """Return the answer that states a status, with those vectors that are not None."""
    lists = {key: [float(value) for value in values] for key, values in vectors.items() if values is not None}
    stated = {} if objective is None else {"objective": float(objective)}
    if not all(map(math.isfinite, itertools.chain(stated.values(), *lists.values()))):
        return {"crash": f"the result is called {status}, but holds NaN or an infinity"}
    return {"status": status, **stated, **lists}


def found_nothing(message: str) -> Json:
    return {"gave_up": message, "found_nothing": True}


def answer_of_linprog(result: Any, problem: Json) -> Json:
    status, x, objective = (field_of(result, name) for name in ("status", "x", "fun"))
    word = status.lower().replace("_", " ") if isinstance(status, str) else STATUS_WORDS.get(status)
    if status in (1, 4) or word == "stopped":
        return {"gave_up": str(field_of(result, "message") or f"status {status}")}
    if word is None or word not in _STATUSES:
        return {"crash": f"the result has the status {status!r:.40}, which is none of SciPy's 0 to 4 and no known word"}
    if word != "optimal":
        return claim(word)
    if x is None or objective is None:
        return {"crash": "the result has the status 0, but lacks x or fun"}
    marginals = {f"{name}.marginals": field_of(field_of(result, name), "marginals") for name in ("ineqlin", "eqlin")}
    vectors = {"x": x, "duals": by_row(problem, marginals), "slacks": _slacks(result, problem)}
    if vectors["duals"] is not None:  # from which the reduced costs follow
        for side in ("lower", "upper"):
            vectors[side + "_marginals"] = field_of(field_of(result, side), "marginals")
    return claim(word, objective, **vectors)


def answer_of_solve_qp(result: Any, problem: Json) -> Json:
    """Take what qpsolvers' solve_qp or solve_problem returns, or a result like linprog's."""
    if field_of(result, "status") is not None:
        return answer_of_linprog(result, problem)
    found = field_of(result, "found")
    if found is None and result is not None:
        return claim("optimal", x=result)
    if not found:
        return found_nothing("found no solution")
    return claim("optimal", field_of(result, "obj"), x=field_of(result, "x"), duals=multipliers(result, problem))


def multipliers(solution: Any, problem: Json) -> list[float] | None:
    """Return those of qpsolvers by row, with the sign that SciPy's have."""
    return by_row(problem, {name: field_of(solution, name) for name in ("z", "y")}, -1)


def _stated(problem: Json, vectors: dict[str, Any]) -> list[tuple[Side, float]] | None:
    """Pair the inequalities and equations with the numbers of two vectors, or return None if one is missing."""
    pairs: list[tuple[Side, float]] = []
    for (name, values), sides in zip(vectors.items(), sides_of(problem)):
        if sides and values is None:
            return None
        if sides and len(values) != len(sides):
            raise ValueError(f"{name} has {len(values)} entries for {len(sides)} rows")
        pairs += zip(sides, values) if sides else ()
    return pairs


def by_row(problem: Json, vectors: dict[str, Any], sign: int = 1) -> list[float] | None:
    pairs = _stated(problem, vectors)
    duals = [0.0] * len(problem["row_lower"])
    for side, value in pairs or ():
        duals[side.row] += sign * side.sign * float(value)
    return None if pairs is None else duals


def _slacks(result: Any, problem: Json) -> list[float] | None:
    pairs = _stated(problem, {name: field_of(result, name) for name in ("slack", "con")})
    slacks = {side.row: slack for side, slack in pairs or ()}
    return [slacks[i] for i in sorted(slacks)] if len(slacks) == len(problem["row_lower"]) else None
