"""A model that can be read, built, changed and written."""

from __future__ import annotations

import itertools
import math
from array import array
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, Optional, Tuple

from ._arrays import Matrix, Reals, reals, require_finite
from ._errors import InputError
from ._numbers import Floats, Number, Real, default_floats, exact
from ._storage import Entries, Group, Name, picked, put
from ._worker import Json

Bounds = Tuple[Optional[Fraction], Optional[Fraction]]

Lookup = Callable[[Mapping[Name, Fraction], Any], Any]
"""Finds the value or the values of a modelling library's own variable or constraint, or raises KeyError."""


class Model:
    """An LP or a convex QP, with named columns and rows. A name is anything hashable.

    >>> model = Model(maximize=True)
    >>> model.add_column("x", cost=3, upper=4)
    >>> model.add_column(("y", 1), cost="1/3")
    >>> model.add_row("budget", {"x": 1, ("y", 1): 0.1}, upper=5)
    >>> model.coefficient("budget", ("y", 1))
    Fraction(1, 10)

    By default 0.1 means 1/10. With floats="binary" it means the double nearest to that.
    """

    _floats: Floats
    _objective_name: str
    _cost: Reals
    _columns: Group
    _rows: list[Group]
    _quadratic: Entries | None  # both triangles
    _places: dict[str, dict[Name, tuple[Group, int]]]  # by kind and name; filled when needed
    _lookup: Lookup | None
    _added: int  # how many columns a modelling library has added to the user's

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
            _rows=[], _quadratic=None, _places={}, _lookup=None, _added=0)

    def __setattr__(self, name: str, value: object) -> None:
        """Refuse an assignment that would have no effect on the model, or not the one that was meant."""
        if name == "maximize" and value not in (True, False):
            raise InputError(f"maximize is True or False, not {value!r:.40}")
        if name[0] != "_" and name not in ("name", "maximize", "constant") and type(self) is Model:
            raise AttributeError(f"cannot set {name!r} of a Model: set maximize (True or False), constant or name, "
                                 "or use set_cost, set_bounds, set_row_bounds, add_column or add_row")
        object.__setattr__(self, name, value)

    @property
    def column_names(self) -> list[Name]:
        return self._columns.all_names()[:]

    @property
    def row_names(self) -> list[Name]:
        return [name for group in self._rows for name in group.all_names()]

    def cost(self, column: Name) -> Fraction:
        return exact(self._cost[self._find("column", column)[1]], self._floats)

    def bounds(self, column: Name) -> Bounds:
        """Return the lower and the upper bound, with None for an infinite one."""
        return self._bounds(*self._find("column", column))

    def row_bounds(self, row: Name) -> Bounds:
        return self._bounds(*self._find("row", row))

    def coefficient(self, row: Name, column: Name) -> Fraction:
        entries, place = self._entry(row, column)
        return exact(entries.get(place, self._floats), self._floats)

    def quadratic(self, first: Name, second: Name) -> Fraction:
        """Return an entry of the symmetric matrix Q. The objective has the term x @ Q @ x / 2."""
        place = self._find("column", first)[1], self._find("column", second)[1]
        return exact(self._quadratic.get(place, self._floats) if self._quadratic else 0.0, self._floats)

    def set_cost(self, column: Name, cost: Number) -> None:
        _, j = self._find("column", column)
        self._cost = put(self._cost, j, self._number(cost, f"the cost of {column}"))

    def set_bounds(self, column: Name, lower: Number | None, upper: Number | None) -> None:
        self._set_bounds(*self._find("column", column), self._sides(column, lower, upper))

    def set_row_bounds(self, row: Name, lower: Number | None, upper: Number | None) -> None:
        self._set_bounds(*self._find("row", row), self._sides(row, lower, upper))

    def set_coefficient(self, row: Name, column: Name, value: Number) -> None:
        entries, place = self._entry(row, column)
        entries.set(place, self._number(value, f"a coefficient of {column}"), self._floats)

    def set_quadratic(self, first: Name, second: Name, value: Number) -> None:
        """Set an entry of Q, and its mirror image."""
        i, j = self._find("column", first)[1], self._find("column", second)[1]
        number = self._number(value, "an entry of Q")
        self._quadratic = self._quadratic or Entries(Matrix(array("d")), 0)
        self._quadratic.set((i, j), number, self._floats)
        self._quadratic.set((j, i), number, self._floats)

    def add_column(self, name: Name, cost: Number = 0, lower: Number | None = 0, upper: Number | None = None,
                   coefficients: Mapping[Any, Number] | None = None) -> None:
        """Add a variable, with its coefficients in the rows that there are."""
        value, sides = self._number(cost, f"the cost of {name}"), self._sides(name, lower, upper)
        terms = [(self._find("row", row), self._number(a, f"a coefficient of {name}"))
                 for row, a in ({} if coefficients is None else coefficients).items()]
        self._require_new("column", name)
        for entries in self._matrices():
            entries.triplets()
        for (group, i), a in terms:
            assert group.entries
            group.entries.extend([i], [len(self._cost)], [a])
        self._cost = put(self._cost, len(self._cost), value)
        self._append("column", self._columns, name, sides)

    def add_row(self, name: Name, coefficients: Mapping[Any, Number],
                lower: Number | None = None, upper: Number | None = None) -> None:
        """Add the constraint lower <= sum of coefficient * column <= upper."""
        sides = self._sides(name, lower, upper)
        terms = list(coefficients.items())  # which a pandas Series has too
        columns = [self._find("column", column)[1] for column, _ in terms]
        values = reals([a for _, a in terms], f"the row {name}", self._floats)
        require_finite(values, f"the row {name}")
        self._require_new("row", name)
        if not self._rows or self._rows[-1].names is None:
            self._rows.append(Group(array("d"), array("d"), names=[], entries=Entries(Matrix(array("d")), 0)))
        group = self._rows[-1]
        assert group.entries
        group.entries.extend([len(group.lower)] * len(columns), columns, values)
        self._append("row", group, name, sides)

    def remove_column(self, *names: Name) -> None:
        """Remove one column or several. A call takes a pass over the model, however many it removes."""
        gone = {self._find("column", name)[1] for name in names}
        kept = [j for j in range(len(self._cost)) if j not in gone]
        for entries in self._matrices():
            entries.keep(kept if entries is self._quadratic else None, kept)
        self._columns.keep(kept)
        self._cost, self._places = picked(self._cost, kept), {}

    def remove_row(self, *names: Name) -> None:
        """Remove one row or several, as `remove_column` does."""
        places = [self._find("row", name) for name in names]
        for group in self._rows:
            gone = {i for owner, i in places if owner is group}
            if gone and group.entries:
                kept = [i for i in range(len(group.lower)) if i not in gone]
                group.entries.keep(kept, None)
                group.keep(kept)
        self._places = {}

    def copy(self) -> Model:
        other = object.__new__(type(self))
        vars(other).update(vars(self))
        vars(other).update(_cost=self._cost[:], _columns=self._columns.copy(), _places={},
                           _rows=[group.copy() for group in self._rows],
                           _quadratic=self._quadratic and self._quadratic.copy())
        return other

    __copy__ = copy  # a shallow one would share some of its later changes

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_lookup": None}  # which would take a modelling library's objects along

    def __repr__(self) -> str:
        kind = "QP" if self._quadratic else "LP"
        name = f" {self.name!r}" if self.name else ""
        rows = sum(len(group.lower) for group in self._rows)
        sense = "maximize" if self.maximize else "minimize"
        return f"<{kind}{name}: {sense}, {len(self._cost)} columns, {rows} rows>"

    def _matrices(self) -> list[Entries]:
        return [entries for entries in (self._quadratic, *(group.entries for group in self._rows)) if entries]

    def _index(self, kind: str) -> dict[Name, tuple[Group, int]]:
        if kind not in self._places:
            groups = self._rows if kind == "row" else [self._columns]
            self._places[kind] = {name: (g, k) for g in groups for k, name in enumerate(g.all_names())}
        return self._places[kind]

    def _find(self, kind: str, name: Name) -> tuple[Group, int]:
        try:
            return self._index(kind)[name]
        except (KeyError, TypeError):
            raise InputError(f"no {kind} is named {name!r}") from None

    def _entry(self, row: Name, column: Name) -> tuple[Entries, tuple[int, int]]:
        group, i = self._find("row", row)
        assert group.entries
        return group.entries, (i, self._find("column", column)[1])

    def _require_new(self, kind: str, name: Name) -> None:
        try:
            is_taken = name in self._index(kind)
        except TypeError:
            raise InputError(f"the name of a {kind} must be hashable, which {name!r:.40} is not") from None
        if isinstance(name, str) and not name:
            raise InputError(f"the name of a {kind} must not be empty")
        if is_taken:
            raise InputError(f"two {kind}s are named {name!r}")

    def _append(self, kind: str, group: Group, name: Name, sides: tuple[Real, Real]) -> None:
        place = len(group.lower)
        group.names = group.all_names()
        group.names.append(name)
        self._set_bounds(group, place, sides)
        self._index(kind)[name] = group, place

    def _number(self, value: Number, role: str) -> Real:
        values = reals([value], role, self._floats)
        require_finite(values, role)
        return values[0]

    def _sides(self, name: Name, lower: Number | None, upper: Number | None) -> tuple[Real, Real]:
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
        group.lower, group.upper = put(group.lower, k, sides[0]), put(group.upper, k, sides[1])

    def _texts(self) -> dict[Name, str]:
        """Return what the program calls the names that are not strings: as they print, and unlike any other."""
        groups = [self._columns, *self._rows]
        if all(set(map(type, group.names or ())) <= {str} for group in groups):
            return {}
        names = dict.fromkeys(itertools.chain.from_iterable(group.all_names() for group in groups))
        taken, texts = {name for name in names if isinstance(name, str)}, {}
        for name in names:
            if not isinstance(name, str):
                text = str(name) or repr(name)
                while text in taken:
                    text += "'"
                texts[name] = text
                taken.add(text)
        return texts

    def _fields(self, texts: dict[Name, str]) -> Json:
        """Return the model as the protocol has it."""
        fields: Json = {
            "cost": self._listed(self._cost), "columns": self._group_fields(self._columns, texts),
            "rows": [self._group_fields(group, texts) for group in self._rows], "floats": self._floats,
        }
        if self.name or self._objective_name or self.maximize:
            fields.update(name=self.name, objective_name=self._objective_name, maximize=bool(self.maximize))
        if self.constant != 0:
            fields["constant"] = exact(self._number(self.constant, "the constant"), self._floats)
        if self._quadratic:
            fields["quadratic"] = self._matrix_fields(self._quadratic)
        return fields

    def _group_fields(self, group: Group, texts: dict[Name, str]) -> Json:
        fields: Json = {"lower": self._listed(group.lower), "upper": self._listed(group.upper)}
        if group.names is None:
            fields["prefix"] = group.prefix
        else:
            fields["names"] = [texts.get(name, name) for name in group.names] if texts else group.names
        if group.entries:
            fields["matrix"] = self._matrix_fields(group.entries)
        return fields

    def _matrix_fields(self, entries: Entries) -> Json:
        values, i, j = entries.matrix if entries.matrix.values else entries.triplets()
        return {"values": self._listed(values)} if i is None else {"values": self._listed(values), "i": i, "j": j}

    def _listed(self, values: Reals) -> array[float] | list[Real | None]:
        if isinstance(values, array):
            return values
        return [self._item(value) if isinstance(value, float) else value for value in values]

    def _item(self, value: float) -> Real | None:
        if math.isinf(value):
            return None
        return value if self._floats == "decimal" else Fraction(value)  # JSON writes the shortest decimal
