"""PuLP's own tests of a solver, run in place with ours."""

import pytest
from pulp.tests import test_pulp as suite

import uso_exact

INTEGER_TESTS = {"test_export_dict_MIP", *(f"test_pulp_0{number}" for number in (20, 21, 22, 23, 40, 60, 61))}
INTEGER_TESTS |= {"test_feasibility_only", "test_fixed_value", "test_initial_value", "test_integer_infeasible",
                  "test_integer_infeasible_2", "test_mip", "test_mip_floats_objective"}  # as PuLP 3 names them


@pytest.fixture(autouse=True)
def in_a_scratch_folder(monkeypatch, tmp_path, request):
    monkeypatch.chdir(tmp_path)
    if request.node.name in INTEGER_TESTS:
        request.applymarker(pytest.mark.xfail(reason="integer variables", raises=uso_exact.UnsupportedError))


class TestSolver(suite.BaseSolverTest.PuLPTest):
    solveInst = uso_exact.pulp.Solver
