import doctest

import pytest


@pytest.mark.parametrize("page, libraries", [("python.md", []), ("libraries.md", ["cvxpy", "pyomo", "pulp", "cobra"])])
def test_the_examples_print_what_they_show(page, libraries, examples, monkeypatch):
    for library in libraries:
        pytest.importorskip(library)
    monkeypatch.chdir(examples.parent)
    outcome = doctest.testfile(f"docs/{page}", module_relative=False, encoding="utf-8")
    assert outcome.attempted and not outcome.failed
