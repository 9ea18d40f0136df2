"""A finding as a script that runs."""

from __future__ import annotations

import ast
import functools
import os
import pprint
import sys
from typing import Any, Callable

_LARGEST_DENSE = 400  # entries of a sparse matrix that is written out in full
_IMPORTS = {"inf": "from math import inf", "np.array": "import numpy as np",
            "csc_matrix": "from scipy.sparse import csc_matrix"}


def snippet(comment: list[str], keywords: dict[str, Any], solving: list[str]) -> str:
    """Return a script that defines `problem` and then solves it."""
    body = ["", "problem = dict("]
    for key, value in keywords.items():
        opening, closing = "", ""
        if hasattr(value, "toarray") and value.shape[0] * value.shape[1] > _LARGEST_DENSE:
            opening, closing = "csc_matrix(", f", {value.shape})"
            value = (value.data.tolist(), value.indices.tolist(), value.indptr.tolist())
        elif hasattr(value, "toarray"):
            opening, closing, value = "csc_matrix(", ")", value.toarray().tolist() or value.shape
        elif hasattr(value, "tolist"):
            opening, closing, value = "np.array(", ")", value.tolist()
        opening = f"    {key}={opening}"
        is_matrix = isinstance(value, list) and any(isinstance(row, list) for row in value)
        text = pprint.pformat(value, width=78 - len(opening), compact=not is_matrix)
        body.append(opening + text.replace("\n", "\n" + " " * len(opening)) + closing + ",")
    imports = [line for word, line in _IMPORTS.items() if any(word in text for text in body)]
    return "\n".join([*("# " + line for line in comment), *imports, *body, ")", "", *solving]) + "\n"


def call(solver: Callable[..., Any]) -> list[str]:
    """Return the lines that call the solver, which can import it only if it has a name in a module."""
    keywords = ""
    if isinstance(solver, functools.partial) and not solver.args and _is_literal(solver.keywords):
        keywords = "".join(f", {key}={value!r}" for key, value in solver.keywords.items())
        solver = solver.func
    name = getattr(solver, "__name__", "")
    module = _public_module(solver, name)
    if module:
        return [*_path_to(module), f"from {module} import {name}", f"print({name}(**problem{keywords}))"]
    name = name if name.isidentifier() else "solver"
    return [f"if {name!r} in globals():  # define or import your solver under this name",
            f"    print({name}(**problem{keywords}))"]


def _public_module(solver: object, name: str) -> str | None:
    """Return the outermost module from which the solver can be imported."""
    parts = str(getattr(solver, "__module__", "")).split(".")
    for end in range(1, len(parts) + 1):
        module = ".".join(parts[:end])
        if module != "__main__" and getattr(sys.modules.get(module), name, None) is solver:
            return module
    return None


def _path_to(module: str) -> list[str]:
    """Return the lines that make a module importable from any folder, if it is not installed."""
    file = getattr(sys.modules.get(module.partition(".")[0]), "__file__", None)
    if not file:
        return []
    folder = os.path.dirname(os.path.abspath(file))
    if os.path.basename(file) == "__init__.py":
        folder = os.path.dirname(folder)
    return [] if folder.endswith("-packages") else ["import sys", f"sys.path.append({folder!r})"]


def _is_literal(value: object) -> bool:
    try:
        return bool(ast.literal_eval(repr(value)) == value)
    except (ValueError, SyntaxError):
        return False
