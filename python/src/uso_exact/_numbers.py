"""Single numbers: from what users write, to the protocol's text, and back."""

from __future__ import annotations

import contextlib
import contextvars
import decimal
import math
import numbers
from fractions import Fraction
from typing import Any, Literal, SupportsFloat, Union

from ._errors import InputError

Number = Union[int, float, Fraction, decimal.Decimal, str, SupportsFloat]
"""A number as a user may give it."""

Real = Union[float, Fraction]
"""A number as it is kept. What a float means is up to the model's `floats`."""

Floats = Literal["decimal", "binary"]

default_floats: contextvars.ContextVar[Floats] = contextvars.ContextVar("default_floats", default="decimal")
"""`fuzz` makes it "binary" for the solver under test, since its problems consist of doubles."""

# Up to here an integer is a double, and is its own shortest decimal.
LARGEST_PLAIN = 2 ** 53
# OSQP's OSQP_INFTY. PuLP's CBC takes it for no bound too, and HiGHS and Clarabel do so from 1e20 on.
CUSTOMARY_INFINITY = 1e30
# Keeps "1e999999999" from taking gigabytes.
_LARGEST_EXPONENT = 100_000


def real(value: object, floats: Floats) -> Real:
    """Return the value with nothing lost. Infinities and NaN pass, as floats."""
    if isinstance(value, float):
        return float(value)
    if isinstance(value, (int, numbers.Integral)):
        whole = int(value)
        return float(whole) if abs(whole) <= LARGEST_PLAIN else Fraction(whole)
    if isinstance(value, Fraction):
        return value
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, str):
        return _parse(value)
    if isinstance(value, decimal.Decimal):
        return _of_decimal(value)
    if getattr(value, "shape", None) == () and hasattr(value, "dtype"):
        return _of_numpy(value, floats)
    return _of_foreign(value, floats)


def _of_foreign(value: Any, floats: Floats) -> Real:
    """Take whatever has a float, as SciPy does. A number that prints more digits, as SymPy's may, keeps them."""
    try:
        nearest = float(value.__float__())
    except (AttributeError, TypeError):
        raise TypeError(f"{value!r:.40} is not a real number") from None
    with contextlib.suppress(TypeError, InputError):
        printed = _parse(str(value))
        if floats == "decimal" and rounded(printed) == nearest:
            return printed
    return nearest


def _of_numpy(value: Any, floats: Floats) -> Real:
    scalar = value[()]
    if value.dtype.kind != "f" or value.dtype.itemsize == 8:
        return real(value.item(), floats)
    # A float of another width has a shortest decimal of its own, which a double keeps if it is the wider.
    if value.dtype.itemsize < 8:
        return float(str(scalar) if floats == "decimal" else scalar)
    if floats == "decimal" or not abs(scalar) < math.inf:
        return _parse(str(scalar))
    return Fraction(*scalar.as_integer_ratio())


def _parse(text: str) -> Real:
    try:
        parts = [decimal.Decimal(part) for part in text.split("/", 1)]
    except decimal.InvalidOperation:
        raise TypeError(f"{text!r:.40} is not a number") from None
    if len(parts) == 1:
        return _of_decimal(parts[0])
    if not (parts[0].is_finite() and parts[1].is_finite() and parts[1]):
        raise InputError(f"{text!r:.40} is not a finite fraction")
    return _of_decimal(parts[0]) / _of_decimal(parts[1])


def _of_decimal(value: decimal.Decimal) -> Real:
    if not value.is_finite():
        return math.nan if value.is_nan() else float(value)
    if abs(int(value.as_tuple().exponent)) > _LARGEST_EXPONENT:
        raise InputError(f"the exponent of {value:.3e} is beyond ±{_LARGEST_EXPONENT}")
    return Fraction(value)


def exact(value: Real, floats: Floats) -> Fraction:
    """Return what a finite value means."""
    if isinstance(value, Fraction):
        return value
    return Fraction(value) if floats == "binary" else Fraction(repr(value))


def rounded(value: Real) -> float:
    """Return the nearest float, which is infinite for a value beyond their range."""
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def text_of(value: Real) -> str:
    """Write a fraction in hexadecimal, for which Python has no limit on digits."""
    numerator, denominator = value.as_integer_ratio()
    return f"{numerator:#x}/{denominator:#x}"


def fraction_of_text(text: str) -> Fraction:
    """Read an integer or p/q of the worker's, in decimal or hexadecimal."""
    numerator, _, denominator = text.partition("/")
    return Fraction(_integer(numerator), _integer(denominator)) if denominator else Fraction(_integer(numerator))


def _integer(text: str) -> int:
    # Python may refuse more than 640 decimal digits at a time, and halving is quicker anyway.
    if len(text) <= 600 or "x" in text:
        return int(text, 0) if "x" in text else int(text)
    if text[0] == "-":
        return -_integer(text[1:])
    half = len(text) // 2
    scale: int = 10 ** half
    return _integer(text[:-half]) * scale + _integer(text[-half:])


def brief(value: Fraction) -> str:
    """Show a short fraction in full, and a long one as about a decimal."""
    if max(abs(value.numerator), value.denominator) < 10 ** 15:
        return str(value)
    context = decimal.Context(prec=15, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)
    return f"~{context.divide(value.numerator, value.denominator):g}"
