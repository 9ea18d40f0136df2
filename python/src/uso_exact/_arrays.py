"""Vectors and matrices: from lists, NumPy and SciPy to what the worker takes.

NumPy is never needed. Where an argument is one of its arrays, or it is
installed and a result is made, it is used.
"""

from __future__ import annotations

import functools
import importlib.util
import itertools
import math
import operator
import sys
from array import array
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, List, NamedTuple, Union

from ._errors import InputError
from ._numbers import LARGEST_PLAIN, Floats, Real, real, rounded

ArrayLike = Any
"""Nested sequences of numbers, a NumPy array, or a SciPy sparse matrix."""

FloatArray = Any
"""A NumPy array of floats, or a list if NumPy is not installed."""

Reals = Union["array[float]", List[Real]]
"""Numbers that are all doubles travel in binary; a list may hold fractions too."""

# From this size on NumPy is quicker than a loop, and a dense matrix is sent without its zeros.
LARGE = 400


class Matrix(NamedTuple):
    """Values at the places (i, j), or row by row if those are None."""

    values: Reals
    i: array[int] | None = None
    j: array[int] | None = None


@functools.lru_cache(maxsize=None)
def numpy() -> Any:
    """Return NumPy, or None."""
    try:
        import numpy
    except ImportError:
        return None
    return numpy


def float_array(values: Reals) -> FloatArray:
    """Return the nearest floats as users get them. The result may share memory with the values."""
    if not isinstance(values, array):
        values = array("d", map(rounded, values))
    np = numpy()
    return np.frombuffer(values) if np else list(values)


def differences(a: FloatArray, b: FloatArray) -> FloatArray:
    np = numpy()
    if not np:
        return list(map(operator.sub, a, b))
    with np.errstate(invalid="ignore"):  # an exact value may round to an infinity
        return a - b


def part_of_sign(values: FloatArray, sign: int) -> FloatArray:
    """Return the values with zeros for those of the other sign."""
    np = numpy()
    if np:
        return (np.maximum if sign > 0 else np.minimum)(values, 0.0)
    return [value if sign * value > 0 else 0.0 for value in values]


def doubles(content: bytes) -> array[float]:
    values = array("d", content)
    if sys.byteorder == "big":
        values.byteswap()
    return values


def packed(values: list[Real]) -> Reals:
    if all(type(value) is float for value in values):
        return array("d", values)  # type: ignore[arg-type]
    return values


def flatten(value: ArrayLike, name: str, floats: Floats, blanks: Sequence[float] = ()) -> tuple[tuple[int, ...], Reals]:
    """Return the shape of a dense array and its numbers, row by row.

    The `blanks`, in turn, stand for entries that are None.
    """
    value = _without_cvxopt(value)
    if hasattr(value, "toarray"):
        value = value.toarray()
    if hasattr(value, "__array__") and numpy():
        value = numpy().asarray(value)
        if _holds_doubles(value, floats):
            return value.shape, copied(value, "d")
        shape, items = value.shape, list(value.flat)
    else:
        shape, items = _unnest(value, name)
    for k, blank in enumerate(blanks):
        items[k::len(blanks)] = [blank if item is None else item for item in items[k::len(blanks)]]
    return shape, reals(items, name, floats)


def _without_cvxopt(value: ArrayLike) -> ArrayLike:
    """Return a matrix of CVXOPT's by rows, or as it is. Iterating over one would give its entries, by columns."""
    if not hasattr(value, "typecode") or not hasattr(value, "trans"):
        return value
    rows, columns = value.size
    if hasattr(value, "CCS") and importlib.util.find_spec("scipy"):
        starts, places, values = map(list, value.CCS)
        return importlib.import_module("scipy.sparse").csc_matrix((values, places, starts), (rows, columns), float)
    return [[value[i, j] for j in range(columns)] for i in range(rows)]


def reals(items: list[Any], name: str, floats: Floats) -> Reals:
    """Convert a flat list."""
    kinds = set(map(type, items))
    if all(kind is int or issubclass(kind, float) for kind in kinds):
        integers = [item for item in items if type(item) is int] if int in kinds else [0]
        if -LARGEST_PLAIN <= min(integers) and max(integers) <= LARGEST_PLAIN:
            return array("d", items)
    if any(item is None for item in items):
        raise InputError(f"{name} must not contain None")
    try:
        return packed([real(item, floats) for item in items])
    except (TypeError, InputError) as error:
        raise type(error)(f"{name}: {error}") from None


def copied(value: Any, code: str) -> array[Any]:
    """Copy a NumPy array, only once if it has the type already."""
    values: array[Any] = array(code)
    values.frombytes(value.astype(code, copy=False).ravel().view("B"))
    return values


def _holds_doubles(value: Any, floats: Floats) -> bool:
    """Report whether a NumPy array keeps its meaning as doubles."""
    kind, width = value.dtype.kind, value.dtype.itemsize
    if kind == "f":
        return bool(width == 8 or width < 8 and floats == "binary")
    if kind in "iu" and width > 4 and value.size:
        return -LARGEST_PLAIN <= int(value.min()) and int(value.max()) <= LARGEST_PLAIN
    return kind in "iub"


def _is_nested(value: object) -> bool:
    if isinstance(value, (list, tuple)):
        return True
    if value is None or isinstance(value, (int, float, str, bytes, Mapping, set, frozenset)):
        return False
    return isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0


def _unnest(value: ArrayLike, name: str) -> tuple[tuple[int, ...], list[Any]]:
    shape: list[int] = []
    items = [value]
    while items and _is_nested(items[0]):
        if len(shape) > 32:
            raise InputError(f"{name} has too many dimensions")
        lines = items if set(map(type, items)) <= {list, tuple} else [_line(line, name) for line in items]
        if len(set(map(len, lines))) > 1:
            raise InputError(f"the rows of {name} differ in length")
        shape.append(len(lines[0]))
        items = list(itertools.chain.from_iterable(lines))
    if not set(map(type, items)).isdisjoint((list, tuple)):
        raise InputError(f"the rows of {name} differ in length")
    return tuple(shape), items


def _line(value: Any, name: str) -> list[Any]:
    if not _is_nested(value):
        raise InputError(f"the rows of {name} differ in length")
    return list(numpy().asarray(value) if hasattr(value, "__array__") and numpy() else value)


def _sum(values: array[float]) -> float:
    np = sys.modules.get("numpy")
    if np is None or len(values) < LARGE:
        return sum(values)
    with np.errstate(all="ignore"):
        return float(np.frombuffer(values).sum())


def require_finite(values: Reals, name: str, allow_infinite: bool = False) -> None:
    # A sum of doubles is a quick way to clear them all.
    if isinstance(values, array):
        total = _sum(values)
        if math.isfinite(total) or allow_infinite and not (math.isnan(total) and any(map(math.isnan, values))):
            return
    for value in values:
        if value != value:
            hint = "; None or an infinity means no bound" if allow_infinite else ""
            raise InputError(f"{name} must not contain NaN{hint}")
        if not allow_infinite and value in (math.inf, -math.inf):
            raise InputError(f"{name} must not contain {value}")


def unchecked_vector(value: ArrayLike, name: str, floats: Floats, blank: float | None = None) -> Reals:
    """Return a vector, of which None is an empty one. It may hold infinities and NaN, and `blank` for None."""
    if value is None:
        return array("d")
    shape, values = flatten(value, name, floats, () if blank is None else (blank,))
    if len(shape) > 1 and len(values) not in (0, max(shape)):
        raise InputError(f"{name} must have one dimension, not the shape {shape}")
    return values


def vector(value: ArrayLike, name: str, floats: Floats, blank: float | None = None) -> Reals:
    """Return a vector without NaN. Infinities are allowed if there is a `blank` for None."""
    values = unchecked_vector(value, name, floats, blank)
    require_finite(values, name, blank is not None)
    return values


def labels(value: ArrayLike, axis: int | None = None) -> list[Any] | None:
    """Return the labels along an axis of a pandas object, or along the longer one, where a vector has them."""
    axes = getattr(value, "axes", None)
    if not axes:
        return None
    along: Sequence[Any] = max(axes, key=len) if axis is None else axes[axis]
    return list(along)


def require_same_order(**named: list[Any] | None) -> None:
    """Refuse arguments whose labels would pair their entries in another way than their places do."""
    present = [(name, order) for name, order in named.items() if order is not None]
    for (name, order), (other, other_order) in itertools.combinations(present, 2):
        if order != other_order and set(order) == set(other_order):
            raise InputError(f"{name} and {other} have the same labels in different orders: to match them by label, "
                             "reindex one like the other; to match them by place, pass its .to_numpy()")


def matrix(value: ArrayLike, name: str, columns: int, floats: Floats, allow_row: bool) -> tuple[int, Matrix]:
    """Return the number of rows, which None has none of, and the matrix. `allow_row` takes a vector as a row."""
    if value is None:
        return 0, Matrix(array("d"))
    value, i, j = _without_cvxopt(value), None, None
    if hasattr(value, "tocoo") and getattr(value, "format", None) in ("csr", "csc") and len(value.shape) == 2:
        # SciPy's own conversion checks its result, which takes as long as a small solve.
        starts = value.indptr
        lines = numpy().arange(len(starts) - 1).repeat(starts[1:] - starts[:-1])
        i, j = lines, value.indices[:len(lines)]
        if value.format == "csc":
            i, j = j, i
        shape, values = value.shape, flatten(value.data[:len(lines)], name, floats)[1]
    elif hasattr(value, "tocoo") and len(value.shape) == 2:
        value = value.tocoo()
        shape, values, i, j = value.shape, flatten(value.data, name, floats)[1], value.row, value.col
    elif getattr(value, "ndim", 0) == 2 and value.size > LARGE and numpy().asarray(value).dtype.kind in "fiub":
        value = numpy().asarray(value)
        i, j = value.nonzero()
        shape, values = value.shape, flatten(value[i, j], name, floats)[1]
    else:
        shape, values = flatten(value, name, floats)
    if shape == (0,):
        shape = (0, columns)
    elif allow_row and len(shape) < 2:
        shape = (1, len(values))
    if len(shape) != 2 or shape[1] != columns:
        raise InputError(f"{name} must be a matrix with one column for each of the {columns} variables, "
                         f"not of the shape {shape}")
    require_finite(values, name)
    if i is None or j is None:
        return shape[0], Matrix(values)
    return shape[0], Matrix(values, copied(i, "i"), copied(j, "i"))


def filled(value: Real, count: int) -> Reals:
    return [value] * count if isinstance(value, Fraction) else array("d", [value]) * count
