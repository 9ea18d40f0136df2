"""The JSON of a report as Python objects."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any, Callable, Dict

from ._numbers import fraction_of_text
from ._storage import Name

# The keys of objects that are indexed by the model's names, and of strings that are such names.
_BY_NAME = {"columns", "rows", "shortest", "other", "combination", "coefficients", "direction", "ridge", "row_shift",
            "lower_shift", "upper_shift", "cost_change", "ray", "constant", "vertices", "rays", "lines"}
_NAMES = {"name", "column", "row", "columns", "tight"}
_FRACTION = re.compile(r"-?[0-9]+(/[0-9]+)?")


class Fields(Dict[str, Any]):
    """A dict whose keys are also attributes, as SciPy's results are."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None

    def __setattr__(self, name: str, value: Any) -> None:
        self[name] = value

    def __dir__(self) -> list[str]:
        return list(self)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(repr(self))  # else IPython prints a dict


def field_of(result: Any, name: str) -> Any:
    """Return a field of anybody's result, or None."""
    return result.get(name) if isinstance(result, Mapping) else getattr(result, name, None)


def converted(key: str, value: Any, name_of: Callable[[str], Name]) -> Any:
    """Return the value of a key with Fractions for exact numbers, and with the user's names."""
    # In a verdict, "ray" holds a list of violations and not a vector.
    if isinstance(value, dict) and key in _BY_NAME and not isinstance(value.get("violations"), list):
        return {name_of(text): converted("", item, name_of) for text, item in value.items()}
    if isinstance(value, dict) and key in ("start", "end"):  # of a piece of a curve, whose vectors are by name
        return Fields({inner: converted("columns" if isinstance(item, dict) else "", item, name_of)
                       for inner, item in value.items()})
    if isinstance(value, dict) and key == "model":  # whose name is no column's
        return Fields(value)
    if isinstance(value, dict):
        return Fields({inner: converted(inner, item, name_of) for inner, item in value.items()})
    if isinstance(value, list):
        return [converted(key, item, name_of) for item in value]
    if isinstance(value, str) and key in _NAMES:
        return name_of(value)
    return fraction_of_text(value) if isinstance(value, str) and _FRACTION.fullmatch(value) else value
