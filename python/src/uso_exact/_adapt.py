"""What the adapters of the modelling libraries share: building a Model in bulk, and acting as a solver."""

from __future__ import annotations

import collections
import math
import weakref
from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, Generic, NamedTuple, TypeVar

from ._arrays import ArrayLike, Matrix, matrix, reals, require_finite, vector
from ._errors import InputError, warn
from ._limits import Limits, Size
from ._model import Model
from ._numbers import Floats, Number, exact, rounded
from ._repair import Repair
from ._solve import Level, Solution, solve_own
from ._storage import Entries, Group, Name

T = TypeVar("T")


def distinct(names: Iterable[str]) -> list[Name]:
    """Some libraries let names repeat. A number after a space sets the later ones apart."""
    listed = list(names)
    taken = set(listed)
    if len(taken) == len(listed):
        return list(listed)
    seen: collections.Counter[str] = collections.Counter()
    for k, name in enumerate(listed):
        seen[name] += 1
        while seen[name] > 1 and listed[k] in taken:
            listed[k], seen[name] = f"{name} {seen[name]}", seen[name] + (f"{name} {seen[name]}" in taken)
        taken.add(listed[k])
    return list(listed)


def set_columns(model: Model, names: list[Name] | None, cost: ArrayLike, lower: ArrayLike, upper: ArrayLike) -> None:
    """Give an empty model all its columns. In bounds, None is no bound."""
    model._cost, model._columns = vector(cost, "the objective", model._floats), _group(model, "x", names, lower, upper)


def set_rows(model: Model, names: list[Name] | None, a: ArrayLike | Matrix, lower: ArrayLike, upper: ArrayLike) -> None:
    model._rows = [_group(model, "r", names, lower, upper)]
    model._rows[0].entries = entries_of(model, a, "the constraints")


def entries_of(model: Model, a: ArrayLike | Matrix, role: str) -> Entries:
    columns = len(model._cost)
    return Entries(a if isinstance(a, Matrix) else matrix(a, role, columns, model._floats, False)[1], columns)


def _group(model: Model, prefix: str, names: list[Name] | None, lower: ArrayLike, upper: ArrayLike) -> Group:
    group = Group(vector(lower, "the lower bounds", model._floats, -math.inf),
                  vector(upper, "the upper bounds", model._floats, math.inf), prefix, names)
    for side, wrong in ((group.lower, math.inf), (group.upper, -math.inf)):
        if wrong in side:
            raise InputError(f"a bound of {group.all_names()[side.index(wrong)]} is infinite on the wrong side")
    return group


class Triplets:
    """Collects a matrix row by row."""

    def __init__(self) -> None:
        self._values: list[Number] = []
        self._i, self._j = array("i"), array("i")

    def add(self, row: int, columns: Iterable[int], values: Iterable[Number]) -> None:
        self._values.extend(values)
        self._j.extend(columns)
        self._i.extend(array("i", [row]) * (len(self._j) - len(self._i)))

    def add_product(self, first: int, second: int, coefficient: Number) -> None:
        """Add a term of the objective to Q. Values at one place are added, so a square gets twice its coefficient."""
        self.add(first, [second], [coefficient])
        self.add(second, [first], [coefficient])

    def matrix(self, role: str, floats: Floats) -> Matrix:
        values = reals(self._values, role, floats)
        require_finite(values, role)
        return Matrix(values, self._i, self._j)


def difference(model: Model, a: Number | None, b: Number | None) -> Number | None:
    """Subtract bounds exactly. None, which stands for no bound, stays."""
    if b == 0:
        return a
    if a is None or b is None:
        return None
    sides = reals([a, b], "a bound", model._floats)
    if any(abs(side) == math.inf for side in sides):
        return rounded(sides[0]) - rounded(sides[1])
    require_finite(sides, "a bound")
    result = exact(sides[0], model._floats) - exact(sides[1], model._floats)
    return float(result) if exact(rounded(result), model._floats) == result else result  # a double travels faster


def no_answer(how_to_solve: str) -> InputError:
    return InputError(f"the model holds no solution to judge: solve it first, with {how_to_solve}")


class Notes(Generic[T]):
    """Keeps a value for each of a library's objects, as long as that lives. Many of them cannot be keys of a dict."""

    def __init__(self) -> None:
        self._values: dict[int, T] = {}

    def get(self, owner: object) -> T | None:
        return self._values.get(id(owner))

    def set(self, owner: object, value: T) -> None:
        if id(owner) not in self._values:
            weakref.finalize(owner, self._values.__delitem__, id(owner)).atexit = False
        self._values[id(owner)] = value


class Settings(NamedTuple):
    """What every door that acts as a solver takes. They are the keywords of `uso_exact.solve`."""

    prove: Level = "answer"
    method: str = "auto"
    floats: Floats | None = None
    repair: Repair = False
    time_limit: float | None = None
    memory_limit: Size | None = None

    def updated(self, options: Mapping[str, Any]) -> Settings:
        for key in set(options) - set(self._fields):
            raise InputError(f"uso-exact has no option {key!r}: it takes {', '.join(self._fields)}")
        return self._replace(**options)

    def limits(self) -> Limits:
        return Limits(self.time_limit, self.memory_limit)


class Point(NamedTuple):
    """Exact values for the columns of a model, as far as they are known, and the optimum that gave them."""

    x: Sequence[Fraction | None]
    optimum: Solution


def solve_as_door(model: Model, settings: Settings, limits: Limits, start: Solution | None,
                  last_optimum: Callable[[], Point | None], way_out: str, show: bool = False) -> Solution:
    """Solve for a library that takes our values as floats, and may hand them back in its next model.

    Such a model is often infeasible only because those values were rounded. It is then solved again with the
    values that were meant. Of any other miss that floating point would overlook, a warning tells the way out.
    """
    def solve(start: Solution | None) -> Solution:
        return solve_own(model, ["certificate", "text"] if show else ["certificate"], settings.prove, settings.method,
                         start, limits, settings.repair)

    solution = solve(start)
    if solution.status == "infeasible" and (point := last_optimum()) is not None:
        model, goals = model.copy(), _goals(point.optimum)
        if unrounded := _unround(model, point, goals):
            solution = solve(solution)
            solution.unrounded, solution._goals = unrounded, goals
    if show:
        print(solution)
    if solution.is_near_miss:
        warn(solution._miss_text(way_out))
    return solution


def _goals(optimum: Solution) -> dict[Fraction, Fraction]:
    """Return the constants of this objective and of those that it had to keep, by the size of the other terms' sum."""
    model = optimum._model
    constant = exact(model._number(model.constant, "the constant"), model._floats)
    return {**optimum._goals, abs((optimum.objective or 0) - constant): constant}


def _unround(model: Model, point: Point, goals: Mapping[Fraction, Fraction]) -> list[Name]:
    """Move each bound that the point misses only by the rounding of its own value there, and return their names."""
    moved = []

    def admit(group: Group, k: int, terms: Sequence[Fraction | None]) -> None:
        known = [term for term in terms if term is not None]
        if not known or len(known) < len(terms):
            return
        value, (lower, upper) = sum(known, Fraction()), model._bounds(group, k)
        if value and abs(value) in goals:  # an earlier objective, which was rounded together with its constant
            known.append(goals[abs(value)])
        error = (len(known) + 2) * sum(abs(term) for term in known) / 2 ** 52  # of such a sum in floating point
        is_below = lower is not None and 0 < lower - value <= error
        is_above = upper is not None and 0 < value - upper <= error
        if is_below or is_above:
            model._set_bounds(group, k, (value if is_below or lower == upper else group.lower[k],
                                         value if is_above or lower == upper else group.upper[k]))
            moved.append(group.all_names()[k])

    for j, value in enumerate(point.x):
        admit(model._columns, j, [value])
    for group in model._rows:
        assert group.entries
        group.names = group.all_names()
        rows: list[list[Fraction | None]] = [[] for _ in group.lower]
        for a, i, j in zip(*group.entries.triplets()):
            if a and (value := point.x[j]) != 0:
                rows[i].append(None if value is None else exact(a, model._floats) * value)
        for i, terms in enumerate(rows):
            admit(group, i, terms)
    return moved


def point_by_name(model: Model, solution: Solution | None) -> Point | None:
    if solution is None or solution.status != "optimal" or (x := solution.x) is None:
        return None
    return Point([x.get(name) for name in model.column_names], solution)
