"""What a call is about: a Model, a file, or the model of a modelling library."""

from __future__ import annotations

import contextlib
import importlib
import os
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cached_property
from types import ModuleType
from typing import Any, Literal

from . import _worker
from ._errors import InputError
from ._files import Path, file_fields, model_of, read_model, write_file
from ._model import Model
from ._numbers import Floats
from ._storage import Name
from ._worker import Json

AnyModel = Any
"""A Model, the path of a model file, or a model of CVXPY, Pyomo, highspy, linopy, PuLP or COBRApy."""

LIBRARIES = ("cvxpy", "pyomo", "highspy", "linopy", "pulp", "cobra")
"""Each has a module of its name here, with `is_model`, `to_model` and `held_answer`."""


def adapter_of(model: AnyModel) -> ModuleType | None:
    """Return the module for a library's model, and None for a Model or a path."""
    if isinstance(model, (Model, str, bytes, os.PathLike)):
        return None
    for kind in type(model).__mro__:
        library = kind.__module__.partition(".")[0]
        if library in LIBRARIES and (adapter := importlib.import_module(f"{__package__}.{library}")).is_model(model):
            return adapter
    raise TypeError("the model must be a Model, a path, or a whole model of CVXPY, Pyomo, highspy, linopy, PuLP or "
                    f"COBRApy, not {type(model).__name__}")


def is_component(key: object) -> bool:
    """Tell a library's own variable or constraint from a name. Many of them cannot be compared or hashed."""
    return not isinstance(key, (str, int, list)) and any(
        kind.__module__.partition(".")[0] in (*LIBRARIES, "optlang") for kind in type(key).__mro__)


def to_model(model: AnyModel, *, relax: bool = False, floats: Floats | None = None) -> Model:
    """Return the model of a modelling library as a Model. `relax` takes integer variables as continuous."""
    adapter = adapter_of(model)
    if adapter is None:
        raise TypeError("to_model takes the model of a modelling library; read_model reads a file")
    converted: Model = adapter.to_model(model, relax=relax, floats=floats)
    return converted


def to_own_model(model: AnyModel) -> Model:
    return model if isinstance(model, Model) else to_model(model) if adapter_of(model) else read_model(model)


class Subject:
    """Translates between the user's names and the program's, which are strings."""

    def __init__(self, model: AnyModel):
        self._source: Model | Path = to_model(model) if adapter_of(model) else model
        self.model = self._source if isinstance(self._source, Model) else None
        self.floats: Floats = self.model._floats if self.model else "decimal"
        self._texts = self.model._texts() if self.model else {}
        self._names = {text: name for name, text in self._texts.items()}

    def fields(self) -> Json:
        """Return the part of a request that holds the model."""
        if isinstance(self._source, Model):
            return {"model": self._source._fields(self._texts)}
        return {"model_file": file_fields(self._source)}

    def text(self, name: Name) -> str:
        names = self._members(name)
        if len(names) != 1:
            raise InputError(f"one column or row is wanted here, and this {type(name).__name__} has {len(names)}")
        return self._texts.get(names[0]) or str(names[0])

    def texts(self, names: Name | Iterable[Name] | None) -> list[str] | None:
        """Take one name, or several."""
        if names is None:
            return None
        is_name = isinstance(names, str)
        if isinstance(names, (tuple, frozenset)):
            with contextlib.suppress(TypeError):  # from hashing a library's objects
                is_name = names in self._texts
        keys = [names] if is_name or is_component(names) or not isinstance(names, Iterable) else names
        return [self.text(name) for key in keys for name in self._members(key)]

    def _members(self, key: Any) -> list[Name]:
        """Return the names of a library's variable or constraint. Any other key is a name itself."""
        if not (self.model and self.model._lookup and is_component(key)):
            return [key]
        try:
            found = self.model._lookup(self._identity, key)
        except KeyError as error:
            raise InputError(f"the model has no column or row for {error}") from None
        found = list(found.values()) if isinstance(found, Mapping) else getattr(found, "values", found)
        listed = found.ravel().tolist() if hasattr(found, "ravel") else found if isinstance(found, list) else [found]
        return [name for name in listed if name is not None and not isinstance(name, Fraction)]  # masked, or always 0

    @cached_property
    def _identity(self) -> dict[Name, Any]:
        return {name: name for name in (*self.model.column_names, *self.model.row_names)} if self.model else {}

    def name(self, text: str) -> Name:
        return self._names.get(text, text)

    def model_of(self, fields: Json) -> Model:
        """Return a model that the worker has made from this one, with the user's names."""
        model = model_of(fields)
        for group in (model._columns, *model._rows):
            group.names = [self._names.get(str(text), text) for text in group.all_names()]
        if self.model:
            model._lookup, model._added = self.model._lookup, self.model._added
        return model


def write_model(model: AnyModel, path: Path, format: Literal["mps", "lp", "json"] | None = None) -> None:
    """Write a model exactly. Without a `format`, the ending of the name decides."""
    name = os.fspath(path).lower().removesuffix(".gz")
    ending = format or os.path.splitext(name)[1][1:].replace("qps", "mps")
    if ending not in ("mps", "lp", "json"):
        raise InputError(f"cannot tell the format of {os.fspath(path)}: use .mps, .lp or .json, or give format=")
    reply = _worker.call("write", {**Subject(model).fields(), "format": ending})
    write_file(path, reply.attachments[reply.fields["file"]])
