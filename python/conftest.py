"""Builds the program of this checkout for the tests, unless USO_EXACT_PROGRAM names one."""

import importlib.util
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent

collect_ignore = ["benchmarks"]  # scripts without tests, which need other solvers
collect_ignore_glob = [f"src/uso_exact/*{name}*.py" for name in ("cvxpy", "pyomo", "highspy", "linopy", "pulp", "cobra")
                       if importlib.util.find_spec(name) is None]


@pytest.fixture(scope="session", autouse=True)
def program(tmp_path_factory):
    if "USO_EXACT_PROGRAM" not in os.environ:
        path = tmp_path_factory.mktemp("program") / ("uso-exact.exe" if os.name == "nt" else "uso-exact")
        subprocess.run(["go", "build", "-o", path, "./cmd/uso-exact"], cwd=ROOT, check=True)
        os.environ["USO_EXACT_PROGRAM"] = str(path)
    os.environ["PYTHONPATH"] = str(ROOT / "python" / "src")  # for the scripts that tests start
    return os.environ["USO_EXACT_PROGRAM"]


@pytest.fixture
def examples():
    return ROOT / "examples"
