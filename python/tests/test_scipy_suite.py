"""SciPy's own tests of linprog, run in place with ours instead."""

import pytest

import uso_exact

suite = pytest.importorskip("scipy.optimize.tests.test_linprog", reason="this SciPy was packaged without its tests")

EXCEPTIONS = {
    "test_bug_8174_2": "with 2/3 and 1/15 rounded to floats, its equations have no solution within the bounds",
    "test_integrality_without_highs": "it wants integrality to be ignored, and we refuse it",
    "test_maxiter": "there is a time limit, but none on iterations",
}


@pytest.fixture(autouse=True)
def our_linprog(monkeypatch, request):
    monkeypatch.setattr(suite, "linprog", uso_exact.linprog)
    if request.node.originalname in EXCEPTIONS:
        request.applymarker(pytest.mark.xfail(reason=EXCEPTIONS[request.node.originalname]))


class TestAsHiGHS(suite.LinprogHiGHSTests):
    """LinprogCommonTests, and those that SciPy adds for HiGHS."""

    method = "highs"
    options = {}
