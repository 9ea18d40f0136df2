"""Model files and certificates. Python opens the files, and the worker reads and writes their content."""

from __future__ import annotations

import errno
import gzip
import os
from array import array
from dataclasses import dataclass
from typing import Literal, Union

from . import _process, _worker
from ._arrays import Matrix
from ._errors import InputError
from ._model import Model
from ._numbers import Real, fraction_of_text
from ._storage import Entries, Group
from ._worker import Json

Path = Union[str, "os.PathLike[str]"]


@dataclass(frozen=True, repr=False)
class Certificate:
    """The proof of an answer, in the JSON of docs/certificate.md."""

    content: bytes

    def write(self, path: Path) -> None:
        write_file(path, self.content)

    def __repr__(self) -> str:
        return f"<Certificate of {len(self.content)} bytes>"


def file_fields(path: Path) -> Json:
    with open(os.fspath(path), "rb") as file:
        return {"name": os.fsdecode(path), "attachment": file.read()}


def write_file(path: Path, content: bytes) -> None:
    """Write all of the content or, to an ordinary file, nothing. A name ending in .gz is compressed."""
    if os.fspath(path).lower().endswith(".gz"):
        content = gzip.compress(content, mtime=0)
    if os.path.exists(path) and not os.path.isfile(path):
        with open(path, "wb") as file:
            file.write(content)
        return
    complaint = _process.save(os.path.realpath(path), content)
    if complaint is not None:
        cause = complaint.rpartition(": ")[2]
        # What is not an error of the system's is a refusal, as of a read-only file.
        code = next((code for code in errno.errorcode if os.strerror(code).lower() == cause), errno.EACCES)
        raise OSError(code, cause, os.fspath(path))


def read_model(path: Path, *, dialect: str | None = None, relax: bool = False,
               numbers: Literal["exact", "float64"] = "exact", symmetrize: bool = False) -> Model:
    """Read an MPS, QPS, LP or JSON file, perhaps compressed.

    `dialect` names the solver whose conventions the file follows. `relax` reads integer variables as
    continuous. numbers="float64" rounds every number to a double. `symmetrize` averages an asymmetric Q.
    """
    if numbers not in ("exact", "float64"):
        raise InputError(f'numbers is "exact" or "float64", not {numbers!r}')
    options = {"dialect": dialect, "relax": relax, "float64": numbers == "float64", "symmetrize": symmetrize}
    return model_of(_worker.call("read", {"model_file": {**file_fields(path), **options}}).fields["model"])


def model_of(fields: Json) -> Model:
    """Return the model that the worker has sent."""
    known: dict[str | None, Real] = {}  # models repeat their numbers

    def numbers(texts: list[str | None], blank: float = 0) -> list[Real]:
        known[None] = blank
        known.update({text: fraction_of_text(text) for text in set(texts) if text and text not in known})
        return [known[text] for text in texts]

    def matrix(part: Json) -> Entries:
        return Entries(Matrix(numbers(part["values"]), array("i", part["i"]), array("i", part["j"])), 0)

    def group(part: Json) -> Group:
        lower, upper = numbers(part["lower"], float("-inf")), numbers(part["upper"], float("inf"))
        return Group(lower, upper, "", part["names"], matrix(part["matrix"]) if "matrix" in part else None)

    model = Model(fields["name"], maximize=fields["maximize"], constant=fraction_of_text(fields["constant"]))
    model._objective_name = fields["objective_name"]
    model._cost, model._columns = numbers(fields["cost"]), group(fields["columns"])
    model._rows = [group(part) for part in fields["rows"]]
    model._quadratic = matrix(fields["quadratic"]) if "quadratic" in fields else None
    return model
