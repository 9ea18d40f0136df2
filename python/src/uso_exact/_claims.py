"""An answer in memory, as the JSON that `check` reads. Every claim is passed on, so that every one is judged."""

from __future__ import annotations

import json
import math
from collections.abc import Mapping
from decimal import Decimal
from numbers import Number
from typing import Any

from ._arrays import labels, reals, unchecked_vector
from ._errors import InputError
from ._fields import field_of
from ._numbers import Floats, Real, exact
from ._result import STATUS_WORDS, OptimizeResult, result_of
from ._subject import Subject
from ._worker import Json

_SIDES = ("ineqlin", "eqlin", "lower", "upper")
# What SciPy's results lack, but another may have.
_OTHER_CLAIMS = ("objective", "duals", "reduced_costs", "activities", "slacks", "ray", "farkas")


def answer_text(solution: Any, keywords: Json, subject: Subject) -> str:
    """Write a point or a result of SciPy's, with the further claims that were given as keywords."""
    claims = _claims_of_result(solution) if _is_result(solution) else {"x": solution}
    claims.update(keywords)  # they replace the result's own claims
    if "objective" in keywords and claims.get("fun") is not None:
        claims["fun"] = claims.pop("objective")
    for side in ("ineqlin", "eqlin"):
        if "duals" in keywords and side in claims:
            claims[side]["marginals"] = None
    return json.dumps(_written(claims, subject))


def _is_result(solution: Any) -> bool:
    """Tell a result from a point by name, whose columns may be called like its fields."""
    if labels(solution) is not None or isinstance(field_of(solution, "x"), (Number, str)):
        return False
    has_x = "x" in solution if isinstance(solution, Mapping) else hasattr(solution, "x")
    return has_x and any(field_of(solution, key) is not None for key in ("status", "fun", "objective"))


def _claims_of_result(result: Any) -> Json:
    status, success = field_of(result, "status"), field_of(result, "success")
    is_code = status is not None and not isinstance(status, str)
    word = STATUS_WORDS.get(status, "stopped") if is_code else status
    if is_code and success is not None and success != (status == 0):
        raise InputError(f"the result has success={success} and status={status}, which in linprog's codes contradict "
                         "each other: give its x, with status= and objective=")
    stated = {"status": word, **{key: field_of(result, key) for key in _OTHER_CLAIMS}}
    if word in ("infeasible", "unbounded"):  # SciPy's older methods leave their last point, which claims nothing
        return stated
    claims = _fields_of(result)
    if isinstance(result, OptimizeResult) and result.exact.fun is not None:
        original = result_of(result.exact.solution, result.exact._inequalities)
        claims = _exact_unless_changed(claims, _fields_of(original), _fields_of(result.exact))
    return {**stated, **claims}


def _fields_of(result: Any) -> Json:
    fields = {key: field_of(result, key) for key in ("fun", "x", "slack", "con")}
    for side in _SIDES:
        fields[side] = {key: field_of(field_of(result, side), key) for key in ("marginals", "residual")}
    return fields


def _exact_unless_changed(present: Json, original: Json, fractions: Json) -> Json:
    """Take the fractions of a result of ours for the floats that are still their roundings."""
    def choose(key: str) -> Any:
        if key in _SIDES:
            return _exact_unless_changed(present[key], original[key], fractions[key])
        now, before = (unchecked_vector(fields[key], key, "binary") for fields in (present, original))
        return fractions[key] if now == before else present[key]

    return {key: choose(key) for key in present}


def _written(claims: Json, subject: Subject) -> Json:
    written: Json = {}
    floats = subject.floats
    for key, value in claims.items():
        if value is None:
            continue
        if key == "status":
            written[key] = value
        elif key in ("objective", "fun"):
            written[key] = _number(reals([value], key, floats)[0], floats)
        elif key in _SIDES:
            written[key] = _written(value, subject) or None
        else:
            written[key] = _vector(value, key, subject)
    return written


def _vector(value: Any, key: str, subject: Subject) -> list[float | str] | dict[str, float | str]:
    """Write values in order, or with names if they come in a mapping or under a pandas index."""
    names: list[Any] | None
    if isinstance(value, Mapping):
        names, value = list(value), list(value.values())
    else:
        names = labels(value)
        if names == list(range(len(names or ()))):  # pandas' default, which names nothing
            names = None
    numbers = unchecked_vector(value, key, subject.floats, math.inf if key in ("slack", "residual") else None)
    texts = [_number(number, subject.floats) for number in numbers]
    if names is None:
        return texts
    named = dict(zip(map(subject.text, names), texts))
    if not len(named) == len(names) == len(texts):
        raise InputError(f"{key} must have one number under each name, and no name twice")
    return named


def _number(value: Real, floats: Floats) -> float | str:
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    if isinstance(value, float) and floats == "decimal":
        return value
    fraction = exact(value, floats)
    return f"{Decimal(fraction.numerator)}/{Decimal(fraction.denominator)}"  # str(int) has a limit
