"""How a model keeps its numbers: as the arrays that the worker takes."""

from __future__ import annotations

import copy
from array import array
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from ._arrays import Matrix, Reals, packed
from ._numbers import Floats, Real, exact

Name = Hashable


@dataclass
class Group:
    """Some columns or rows. Without names, they are numbered from 0 after the prefix."""

    lower: Reals
    upper: Reals
    prefix: str = ""
    names: list[Name] | None = None
    entries: Entries | None = None  # of rows

    def all_names(self) -> list[Name]:
        return [f"{self.prefix}{k}" for k in range(len(self.lower))] if self.names is None else self.names

    def copy(self) -> Group:
        names = None if self.names is None else self.names[:]
        return Group(self.lower[:], self.upper[:], self.prefix, names, self.entries and self.entries.copy())

    def keep(self, places: list[int]) -> None:
        self.names = list(map(self.all_names().__getitem__, places))
        self.lower, self.upper = picked(self.lower, places), picked(self.upper, places)


class Entries:
    """A matrix that can be changed. It stays as it was given until then, since most never are."""

    def __init__(self, matrix: Matrix, columns: int):
        self.matrix = matrix
        self._columns = columns  # of a dense matrix
        self._positions: dict[tuple[int, int], int] | None = None

    def copy(self) -> Entries:
        return Entries(Matrix._make(map(copy.copy, self.matrix)), self._columns)

    def triplets(self) -> tuple[Reals, array[int], array[int]]:
        """Return the values with their rows and columns, which from now on do not depend on the width."""
        values, i, j = self.matrix
        if i is None or j is None:
            places = [k for k, value in enumerate(values) if value]
            values = picked(values, places)
            i, j = array("i", [k // self._columns for k in places]), array("i", [k % self._columns for k in places])
            self.matrix = Matrix(values, i, j)
        return values, i, j

    def extend(self, rows: Sequence[int], columns: Sequence[int], added: Sequence[Real]) -> None:
        """Add entries at places that have none."""
        values, i, j = self.triplets()
        if self._positions is not None:
            self._positions.update(zip(zip(rows, columns), range(len(i), len(i) + len(rows))))
        i.extend(rows)
        j.extend(columns)
        for value in added:
            values = put(values, len(values), value)
        self.matrix = Matrix(values, i, j)

    def get(self, place: tuple[int, int], floats: Floats) -> Real:
        position = self._index(floats).get(place)
        return 0.0 if position is None else self.matrix.values[position]

    def set(self, place: tuple[int, int], value: Real, floats: Floats) -> None:
        position = self._index(floats).get(place)
        if position is None:
            self.extend([place[0]], [place[1]], [value])
        else:
            self.matrix = self.matrix._replace(values=put(self.matrix.values, position, value))

    def keep(self, rows: list[int] | None, columns: list[int] | None) -> None:
        """Keep only the listed rows and columns; None is all."""
        values, *indices = self.triplets()
        numbers = [None if kept is None else {old: new for new, old in enumerate(kept)} for kept in (rows, columns)]
        positions = list(range(len(values)))
        for index, number in zip(indices, numbers):
            positions = positions if number is None else [k for k in positions if index[k] in number]
        i, j = (array("i", [index[k] if number is None else number[index[k]] for k in positions])
                for index, number in zip(indices, numbers))
        self.matrix, self._positions = Matrix(picked(values, positions), i, j), None

    def _index(self, floats: Floats) -> dict[tuple[int, int], int]:
        """Return where each place's value is. Values that share a place become their sum and zeros."""
        if self._positions is None:
            values, i, j = self.triplets()
            self._positions = {}
            for position, place in enumerate(zip(i, j)):
                first = self._positions.setdefault(place, position)
                if first != position and values[position]:
                    values = put(values, first, exact(values[first], floats) + exact(values[position], floats))
                    values[position] = 0.0
            self.matrix = Matrix(values, i, j)
        return self._positions


def put(values: Reals, k: int, value: Real) -> Reals:
    """Set or append entry k. An array becomes a list when it must hold a fraction."""
    if isinstance(values, array) and isinstance(value, float):
        values[k:k + 1] = array("d", [value])
        return values
    listed: list[Real] = values if isinstance(values, list) else list(values)
    listed[k:k + 1] = [value]
    return listed


def picked(values: Reals, places: list[int]) -> Reals:
    return packed([values[k] for k in places])
