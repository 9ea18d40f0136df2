"""A model that can be read, built, changed and written."""

from __future__ import annotations

import copy
import math
from array import array
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Optional, Tuple

from ._arrays import Matrix, Reals, packed, reals, require_finite
from ._errors import InputError
from ._numbers import Floats, Number, Real, default_floats, exact
from ._worker import Json

Bounds = Tuple[Optional[Fraction], Optional[Fraction]]


@dataclass
class Group:
    """Some columns or rows. Without names, they are numbered from 0 after the prefix."""

    lower: Reals
    upper: Reals
    prefix: str = ""
    names: list[str] | None = None
    matrix: Matrix | None = None  # of rows

    def all_names(self) -> list[str]:
        return [f"{self.prefix}{k}" for k in range(len(self.lower))] if self.names is None else self.names

    def copy(self) -> Group:
        names = None if self.names is None else self.names[:]
        matrix = self.matrix and Matrix._make(map(copy.copy, self.matrix))
        return Group(self.lower[:], self.upper[:], self.prefix, names, matrix)


class Model:
    """An LP or a convex QP, with named columns and rows.

    >>> model = Model(maximize=True)
    >>> model.add_column("x", cost=3, upper=4)
    >>> model.add_column("y", cost="1/3")
    >>> model.add_row("budget", {"x": 1, "y": 0.1}, upper=5)
    >>> model.bounds("x")
    (Fraction(0, 1), Fraction(4, 1))

    By default 0.1 means 1/10. With floats="binary" it means the double nearest to that.
    """

    _floats: Floats
    _objective_name: str
    _cost: Reals
    _columns: Group
    _rows: list[Group]
    _quadratic: Matrix | None
    _places: dict[str, dict[str, tuple[Group, int]]]  # by kind and name; filled when needed

    def __init__(self, name: str = "", *, maximize: bool = False, constant: Number = 0,
                 floats: Floats | None = None):
        floats = floats or default_floats.get()
        if floats not in ("decimal", "binary"):
            raise InputError(f'floats is "decimal" or "binary", not {floats!r}')
        self.name = name
        self.maximize = maximize
        self.constant = constant
        vars(self).update(  # past __setattr__, which a tiny solve would feel
            _floats=floats, _objective_name="", _cost=array("d"), _columns=Group(array("d"), array("d"), names=[]),
            _rows=[], _quadratic=None, _places={})

    def __setattr__(self, name: str, value: object) -> None:
        """Refuse an assignment that would have no effect on the model, or not the one that was meant."""
        if name == "maximize" and value not in (True, False):
            raise InputError(f"maximize is True or False, not {value!r:.40}")
        if name[0] != "_" and name not in ("name", "maximize", "constant") and type(self) is Model:
            raise AttributeError(f"cannot set {name!r} of a Model: set maximize (True or False), constant or name, "
                                 "or use set_cost, set_bounds, set_row_bounds, add_column or add_row")
        object.__setattr__(self, name, value)

    @property
    def column_names(self) -> list[str]:
        return self._columns.all_names()[:]

    @property
    def row_names(self) -> list[str]:
        return [name for group in self._rows for name in group.all_names()]

    def cost(self, column: str) -> Fraction:
        return exact(self._cost[self._find("column", column)[1]], self._floats)

    def bounds(self, column: str) -> Bounds:
        """Return the lower and the upper bound, with None for an infinite one."""
        return self._bounds(*self._find("column", column))

    def row_bounds(self, row: str) -> Bounds:
        return self._bounds(*self._find("row", row))

    def set_cost(self, column: str, cost: Number) -> None:
        _, j = self._find("column", column)
        self._cost = _put(self._cost, j, self._number(cost, f"the cost of {column}"))

    def set_bounds(self, column: str, lower: Number | None, upper: Number | None) -> None:
        self._set_bounds(*self._find("column", column), self._sides(column, lower, upper))

    def set_row_bounds(self, row: str, lower: Number | None, upper: Number | None) -> None:
        self._set_bounds(*self._find("row", row), self._sides(row, lower, upper))

    def add_column(self, name: str, cost: Number = 0, lower: Number | None = 0, upper: Number | None = None,
                   coefficients: Mapping[str, Number] | None = None) -> None:
        """Add a variable, with its coefficients in the rows that there are."""
        value, sides = self._number(cost, f"the cost of {name}"), self._sides(name, lower, upper)
        entries = [(self._find("row", row), self._number(a, f"a coefficient of {name}"))
                   for row, a in ({} if coefficients is None else coefficients).items()]
        self._require_new("column", name)
        j = len(self._cost)
        for group in self._rows:
            group.matrix = group.matrix and _with_places(group.matrix, j)
        self._quadratic = self._quadratic and _with_places(self._quadratic, j)
        for (group, i), a in entries:
            self._add_entries(group, [i], [j], [a])
        self._cost = _put(self._cost, j, value)
        self._append("column", self._columns, name, sides)

    def add_row(self, name: str, coefficients: Mapping[str, Number],
                lower: Number | None = None, upper: Number | None = None) -> None:
        """Add the constraint lower <= sum of coefficient * column <= upper."""
        sides = self._sides(name, lower, upper)
        terms = list(coefficients.items())  # which a pandas Series has too
        columns = [self._find("column", column)[1] for column, _ in terms]
        values = reals([a for _, a in terms], f"the row {name}", self._floats)
        require_finite(values, f"the row {name}")
        self._require_new("row", name)
        if not self._rows or self._rows[-1].names is None:
            self._rows.append(Group(array("d"), array("d"), names=[], matrix=Matrix(array("d"))))
        group = self._rows[-1]
        self._add_entries(group, [len(group.lower)] * len(columns), columns, values)
        self._append("row", group, name, sides)

    def copy(self) -> Model:
        other = object.__new__(type(self))
        vars(other).update(vars(self))
        other._cost, other._columns, other._places = self._cost[:], self._columns.copy(), {}
        other._rows = [group.copy() for group in self._rows]
        return other

    __copy__ = copy  # a shallow one would share some of its later changes

    def __repr__(self) -> str:
        kind = "QP" if self._quadratic else "LP"
        name = f" {self.name!r}" if self.name else ""
        rows = sum(len(group.lower) for group in self._rows)
        sense = "maximize" if self.maximize else "minimize"
        return f"<{kind}{name}: {sense}, {len(self._cost)} columns, {rows} rows>"

    def _index(self, kind: str) -> dict[str, tuple[Group, int]]:
        if kind not in self._places:
            groups = self._rows if kind == "row" else [self._columns]
            self._places[kind] = {name: (g, k) for g in groups for k, name in enumerate(g.all_names())}
        return self._places[kind]

    def _find(self, kind: str, name: str) -> tuple[Group, int]:
        try:
            return self._index(kind)[name]
        except KeyError:
            raise InputError(f"no {kind} is named {name!r}") from None

    def _require_new(self, kind: str, name: str) -> None:
        if not isinstance(name, str) or not name:
            raise InputError(f"the name of a {kind} must be a string that is not empty, not {name!r}")
        if name in self._index(kind):
            raise InputError(f"two {kind}s are named {name!r}")

    def _append(self, kind: str, group: Group, name: str, sides: tuple[Real, Real]) -> None:
        place = len(group.lower)
        group.names = group.all_names()
        group.names.append(name)
        self._set_bounds(group, place, sides)
        self._index(kind)[name] = group, place

    def _add_entries(self, group: Group, i: list[int], j: list[int], values: Sequence[Real]) -> None:
        assert group.matrix is not None
        old = _with_places(group.matrix, len(self._cost))
        assert old.i is not None and old.j is not None
        old.i.extend(i)
        old.j.extend(j)
        extended = old.values
        for value in values:
            extended = _put(extended, len(extended), value)
        group.matrix = old._replace(values=extended)

    def _number(self, value: Number, role: str) -> Real:
        values = reals([value], role, self._floats)
        require_finite(values, role)
        return values[0]

    def _sides(self, name: str, lower: Number | None, upper: Number | None) -> tuple[Real, Real]:
        role = f"the bounds of {name}"
        sides = reals([-math.inf if lower is None else lower, math.inf if upper is None else upper], role, self._floats)
        require_finite(sides, role, allow_infinite=True)
        if sides[0] == math.inf or sides[1] == -math.inf:
            raise InputError(f"{role} are infinite on the wrong side")
        return sides[0], sides[1]

    def _bounds(self, group: Group, k: int) -> Bounds:
        lower, upper = group.lower[k], group.upper[k]
        return (None if lower == -math.inf else exact(lower, self._floats),
                None if upper == math.inf else exact(upper, self._floats))

    def _set_bounds(self, group: Group, k: int, sides: tuple[Real, Real]) -> None:
        group.lower, group.upper = _put(group.lower, k, sides[0]), _put(group.upper, k, sides[1])

    def _fields(self) -> Json:
        """Return the model as the protocol has it."""
        fields: Json = {
            "cost": self._listed(self._cost), "columns": self._group_fields(self._columns),
            "rows": [self._group_fields(group) for group in self._rows], "floats": self._floats,
        }
        if self.name or self._objective_name or self.maximize:
            fields.update(name=self.name, objective_name=self._objective_name, maximize=bool(self.maximize))
        if self.constant != 0:
            fields["constant"] = exact(self._number(self.constant, "the constant"), self._floats)
        if self._quadratic:
            fields["quadratic"] = self._matrix_fields(self._quadratic)
        return fields

    def _group_fields(self, group: Group) -> Json:
        fields: Json = {"lower": self._listed(group.lower), "upper": self._listed(group.upper)}
        if group.names is None:
            fields["prefix"] = group.prefix
        else:
            fields["names"] = group.names
        if group.matrix:
            fields["matrix"] = self._matrix_fields(group.matrix)
        return fields

    def _matrix_fields(self, matrix: Matrix) -> Json:
        values = self._listed(matrix.values)
        return {"values": values} if matrix.i is None else {"values": values, "i": matrix.i, "j": matrix.j}

    def _listed(self, values: Reals) -> array[float] | list[Real | None]:
        if isinstance(values, array):
            return values
        return [self._item(value) if isinstance(value, float) else value for value in values]

    def _item(self, value: float) -> Real | None:
        if math.isinf(value):
            return None
        return value if self._floats == "decimal" else Fraction(value)  # JSON writes the shortest decimal


def _put(values: Reals, k: int, value: Real) -> Reals:
    """Set or append entry k. An array becomes a list when it must hold a fraction."""
    if isinstance(values, array) and isinstance(value, float):
        values[k:k + 1] = array("d", [value])
        return values
    listed: list[Real] = values if isinstance(values, list) else list(values)
    listed[k:k + 1] = [value]
    return listed


def _with_places(matrix: Matrix, columns: int) -> Matrix:
    """Return a matrix that does not depend on the number of columns."""
    if matrix.i is not None:
        return matrix
    places = [k for k, value in enumerate(matrix.values) if value]
    return Matrix(packed([matrix.values[k] for k in places]),
                  array("i", [k // columns for k in places]), array("i", [k % columns for k in places]))
