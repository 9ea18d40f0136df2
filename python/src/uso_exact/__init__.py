"""Exact answers to linear and convex quadratic programs, with proof.

>>> from uso_exact import linprog
>>> linprog([1, 1], A_eq=[[3, 0.1]], b_eq=[1]).exact.fun
Fraction(1, 3)

`linprog` and `solve_qp` take arrays. `solve`, `verify`, `check`, `inspect`, `optima`, `sensitivity`, `curve` and
`repair` take a `Model`, a file, or a model of CVXPY, Pyomo, highspy, linopy, PuLP or COBRApy. `fuzz` and `shrink` test
another solver. `uso_exact.cvxpy`, `.pyomo`, `.pulp` and `.cobra` act as solvers for those libraries.
"""

from __future__ import annotations

import importlib
from types import ModuleType

from ._errors import Error, InputError, ModelWarning, NonConvexError, TimeLimitError, UnsupportedError, WorkerError
from ._files import Certificate, read_model
from ._fuzz import Campaign, Finding, fuzz, shrink
from ._linprog import linprog, solve_qp
from ._model import Model
from ._reports import Report, Verdict, check, curve, inspect, optima, repair, sensitivity, verify
from ._result import Exact, OptimizeResult
from ._solve import Basis, Solution, Values, solve
from ._subject import LIBRARIES, to_model, write_model

__all__ = [
    "linprog", "solve_qp", "OptimizeResult", "Exact",
    "Model", "read_model", "write_model", "to_model", "solve", "Solution", "Values", "Basis", "Certificate",
    "verify", "check", "inspect", "optima", "sensitivity", "curve", "repair", "Report", "Verdict",
    "fuzz", "shrink", "Campaign", "Finding",
    "Error", "InputError", "UnsupportedError", "NonConvexError", "TimeLimitError", "WorkerError", "ModelWarning",
]


def __getattr__(name: str) -> ModuleType:
    """Import the optional libraries only when they are used."""
    if name in LIBRARIES:
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
