"""The LPs and QPs among Pyomo's own tests of a solver, run in place with ours, through both of its interfaces."""

import importlib
import os
import pkgutil
import unittest

import pytest

import uso_exact

models = pytest.importorskip("pyomo.solvers.tests.models")
newer_suite = pytest.importorskip("pyomo.contrib.solver.tests.solvers.test_solvers")
importlib.import_module("uso_exact.pyomo")
for module in pkgutil.iter_modules(models.__path__):
    importlib.import_module(f"{models.__name__}.{module.name}")

# Pyomo's package lacks the expected values of its classic tests. They are in pyomo/solvers/tests/models of its source.
BASELINES = os.environ.get("PYOMO_BASELINES")
CLASSIC = sorted(name for name in models.base.all_models() if name.startswith(("LP_", "QP_")))
NEWER = [(group, test.place_as) for group in (newer_suite.TestDualSignConvention, newer_suite.TestSolvers)
         for name, test in vars(group).items() if name.endswith("_highs")]
EXCEPTIONS = {"test_domain_with_integers": "it has integer variables", "test_with_gdp": "it has integer variables",
              "test_node_limit": "it limits a search among integers"}


@pytest.mark.parametrize("name", CLASSIC)
def test_classic(name):
    case = models.base.all_models(name)()
    case.generate_model(["dual", "rc", "slack"])
    case.warmstart_model()
    _, results = case.solve("uso_exact", "python", {}, {}, False, False)
    case.post_solve_test_validation(unittest.TestCase(), results)
    if str(results.solver.termination_condition) != "optimal":
        assert str(results.solver.termination_condition) in name
        return
    if hasattr(case.model, "load_solution"):
        case.model.load_solution(results.Solution)
    else:
        case.model.solutions.load_from(results)
    assert uso_exact.check(case.model)
    if BASELINES:
        case.results_file = os.path.join(BASELINES, os.path.basename(case.results_file))
        agrees, why = case.validate_current_solution(suffixes=case.test_suffixes, exclude_suffixes={})
        assert agrees, why


@pytest.mark.parametrize("group, test", NEWER, ids=[test.__name__ for _, test in NEWER])
def test_newer(group, test, monkeypatch, request):
    if test.__name__ in EXCEPTIONS:
        request.applymarker(pytest.mark.xfail(reason=EXCEPTIONS[test.__name__], raises=uso_exact.InputError))
    solver = type(newer_suite.SolverFactory("uso_exact"))
    monkeypatch.setattr(newer_suite, "dual_solvers", [("uso_exact", solver)])
    test(group(), *["uso_exact", solver, None][:test.__code__.co_argcount - 1])
