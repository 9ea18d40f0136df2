"""CVXPY's own standard tests of a solver, run in place with ours."""

import pytest

import uso_exact

helpers = pytest.importorskip("cvxpy.tests.solver_test_helpers")
qp_suite = pytest.importorskip("cvxpy.tests.test_qp_solvers")

STANDARD = [getattr(group, name) for group in (helpers.StandardTestLPs, helpers.StandardTestQPs,
                                               helpers.StandardTestInfeasibleProblems)
            for name in vars(group) if name.startswith(("test_lp", "test_qp", "test_mi_lp"))]
QPS = ["quad_over_lin", "power", "power_matrix", "square_affine", "quad_form", "affine_problem", "maximize_problem",
       "abs", "quad_form_coeff", "quad_form_bound", "regression_1", "regression_2", "rep_quad_form", "control",
       "sparse_system", "smooth_ridge", "huber_small", "huber", "equivalent_forms_1", "equivalent_forms_2",
       "equivalent_forms_3"]
EXCEPTIONS = {
    "test_lp_5": "two of its equations are combinations of the others only before they are rounded to floats",
    "test_lp_7": "it runs only with the solver SDPA",
    **{f"test_mi_lp_{k}": "it has integer variables" for k in range(7)},
}


@pytest.mark.parametrize("test", STANDARD, ids=lambda test: test.__name__)
def test_standard(test, request):
    if test.__name__ in EXCEPTIONS:
        request.applymarker(pytest.mark.xfail(reason=EXCEPTIONS[test.__name__]))
    test(uso_exact.cvxpy.Solver())


@pytest.mark.parametrize("name", QPS)
def test_quadratic(name):
    case = qp_suite.TestQp()
    qp_suite.QPTestBase.setUp(case)
    getattr(case, name)(uso_exact.cvxpy.Solver())
