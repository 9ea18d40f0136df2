"""An answer in memory, as the JSON that `check` reads. Every claim is passed on, so that every one is judged."""

from __future__ import annotations

import json
import math
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from ._arrays import labels, reals, unchecked_vector
from ._errors import InputError
from ._numbers import Floats, Real, exact
from ._result import STATUS_WORDS, OptimizeResult, field_of, result_of
from ._worker import Json

_SIDES = ("ineqlin", "eqlin", "lower", "upper")


def answer_text(solution: Any, keywords: Json, floats: Floats) -> str:
    """Write a point or a result of SciPy's, with the further claims that were given as keywords."""
    is_result = field_of(solution, "status") is not None and _has(solution, "fun") and _has(solution, "x")
    claims = _claims_of_result(solution) if is_result else {"x": solution}
    claims.update(keywords)  # they replace the result's own claims
    if "objective" in claims and "fun" in claims:
        claims["fun"] = claims.pop("objective")
    for side in ("ineqlin", "eqlin"):
        if "duals" in claims and side in claims:
            claims[side]["marginals"] = None
    return json.dumps(_written(claims, floats))


def _has(result: Any, name: str) -> bool:
    return name in result if isinstance(result, Mapping) else hasattr(result, name)


def _claims_of_result(result: Any) -> Json:
    status, success = field_of(result, "status"), field_of(result, "success")
    word = status if isinstance(status, str) else STATUS_WORDS.get(status, "stopped")
    if success is not None and not isinstance(status, str) and success != (status == 0):
        raise InputError(f"the result has success={success} and status={status}, which in linprog's codes contradict "
                         "each other: give its x, with status= and objective=")
    if word in ("infeasible", "unbounded"):  # SciPy's older methods leave their last point, which claims nothing
        return {"status": word}
    if word == "stopped":
        return {"status": word, "x": field_of(result, "x")}
    claims = _fields_of(result)
    if isinstance(result, OptimizeResult) and result.exact.fun is not None:
        claims = _exact_unless_changed(claims, _fields_of(result_of(result.exact.solution)), _fields_of(result.exact))
    return {"status": word, **claims}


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


def _written(claims: Json, floats: Floats) -> Json:
    written: Json = {}
    for key, value in claims.items():
        if value is None:
            continue
        if key == "status":
            written[key] = value
        elif key in ("objective", "fun"):
            written[key] = _number(reals([value], key, floats)[0], floats)
        elif key in _SIDES:
            written[key] = _written(value, floats) or None
        else:
            written[key] = _vector(value, key, floats)
    return written


def _vector(value: Any, key: str, floats: Floats) -> list[float | str] | dict[str, float | str]:
    """Write values in order, or with names if they come in a mapping or under a pandas index."""
    names: list[Any] | None
    if isinstance(value, Mapping):
        names, value = list(value), list(value.values())
    else:
        is_one_row = getattr(value, "ndim", 1) == 2 and value.shape[0] == 1 and value.shape[1] > 1
        names = labels(value, 1 if is_one_row else 0)
    numbers = unchecked_vector(value, key, floats, math.inf if key in ("slack", "residual") else None)
    texts = [_number(number, floats) for number in numbers]
    if names is None:
        return texts
    named = dict(zip(map(str, names), texts))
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
