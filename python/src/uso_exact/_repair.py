"""What a repair may change."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypedDict, Union

from ._errors import InputError
from ._files import Path, file_fields
from ._numbers import Number, exact, real, text_of
from ._storage import Name
from ._subject import Subject
from ._worker import Json

Norm = Literal["squares", "sum"]
Weights = Union[Mapping[Any, Number], Path]


class RepairOptions(TypedDict, total=False):
    """The keywords of `uso_exact.repair`."""

    rows: Sequence[Name] | None
    limit: Number | None
    norm: Norm
    weights: Weights | None
    bounds: bool


Repair = Union[bool, RepairOptions]
"""True asks for the default repair."""


def number_text(value: Any, role: str) -> str:
    """Write an option's number, which may be infinite."""
    try:
        number = real(value, "decimal")
    except TypeError as error:
        raise TypeError(f"{role}: {error}") from None
    return str(number) if isinstance(number, float) and not math.isfinite(number) else text_of(exact(number, "decimal"))


def repair_fields(repair: Repair, subject: Subject) -> Json:
    """Return the part of a request that asks for a repair, if one is wanted."""
    if not isinstance(repair, Mapping):
        if repair not in (True, False):
            raise InputError(f"repair is True, False or a dict of uso_exact.repair's keywords, not {repair!r:.40}")
        return {"repair": {}} if repair else {}
    for key in set(repair) - set(RepairOptions.__annotations__):
        raise InputError(f"a repair has no option {key!r}: it takes rows, limit, norm, weights and bounds")
    fields: Json = {"rows": subject.texts(repair.get("rows")), "norm": repair.get("norm"),
                    "bounds": bool(repair.get("bounds"))}
    limit, weights = repair.get("limit"), repair.get("weights")
    if limit is not None:
        fields["limit"] = number_text(limit, "limit")
    if isinstance(weights, (str, os.PathLike)):
        fields["weights_file"] = file_fields(weights)
    elif weights is not None:
        fields["weights"] = [[subject.text(name), number_text(weight, f"the weight of {name!r}")]
                             for name, weight in weights.items()]
    return {"repair": fields}
