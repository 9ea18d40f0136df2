import importlib
from fractions import Fraction

import pytest

import uso_exact

pyo = pytest.importorskip("pyomo.environ")
exact = importlib.import_module("uso_exact.pyomo").exact


@pytest.fixture
def model():
    model = pyo.ConcreteModel()
    model.x = pyo.Var(["a", "b"], [1], bounds=(0, 9))
    model.cost = pyo.Objective(expr=model.x["a", 1] + 2 * model.x["b", 1])
    model.need = pyo.Constraint(expr=3 * sum(model.x.values()) + 0.1 >= 1.1)
    model.band = pyo.Constraint(expr=(-1, model.x["b", 1], 5))
    return model


def solve(model, **keywords):
    return pyo.SolverFactory("uso_exact").solve(model, **keywords)


def test_values_suffixes_and_fractions(model):
    model.dual, model.rc, model.slack = (pyo.Suffix(direction=pyo.Suffix.IMPORT) for _ in range(3))
    pyo.assert_optimal_termination(solve(model))
    assert (model.dual[model.need], model.rc[model.x["b", 1]], model.slack[model.band]) == (1 / 3, 1, 5)
    assert exact(model).x[model.x] == {("a", 1): Fraction(1, 3), ("b", 1): 0}
    assert exact(model).duals[model.need] == exact(model).duals["need"] == Fraction(1, 3)
    assert solve(model, warmstart=True) and exact(model).iterations == 0


def test_statuses_leave_the_values_alone(model):
    assert solve(model, timelimit=0).solver.termination_condition == pyo.TerminationCondition.maxTimeLimit
    model.x.setub(0.1)
    assert solve(model).solver.termination_condition == pyo.TerminationCondition.infeasible
    assert model.x["a", 1].value is None
    assert {side.name for side in uso_exact.inspect(model).conflict} == {"need", "x[a,1]", "x[b,1]"}
    results = solve(model, options={"repair": True})
    assert pyo.check_optimal_termination(results) and "repair" in results.solver.termination_message


def test_a_rounded_optimum_can_come_back(model):
    solve(model)
    model.kept = pyo.Constraint(expr=model.cost.expr <= pyo.value(model.cost))
    pyo.assert_optimal_termination(solve(model))
    assert exact(model).unrounded == ["kept"]


@pytest.mark.parametrize("add, cause", [
    (lambda m: setattr(m.x["a", 1], "domain", pyo.Integers), r"integer variables, such as x\[a,1\]"),
    (lambda m: m.add_component("disc", pyo.Constraint(expr=m.x["a", 1] ** 2 <= 1)), "constraint disc is not linear"),
    (lambda m: m.add_component("other", pyo.Objective(expr=1)), "one objective"),
    (lambda m: m.cost.set_value(pyo.exp(m.x["a", 1])), "neither linear nor quadratic"),
    (lambda m: m.add_component("one", pyo.SOSConstraint(var=m.x, sos=1)), "SOSConstraint, such as one"),
    (lambda m: m.add_component("either", importlib.import_module("pyomo.gdp").Disjunction(
        expr=[[m.x["a", 1] <= 0], [m.x["b", 1] <= 0]])), "Disjunct"),
    (lambda m: m.add_component("truth", pyo.LogicalConstraint(expr=False)), "LogicalConstraint"),
])
def test_what_cannot_be_carried_over_is_named(model, add, cause):
    add(model)
    with pytest.raises(uso_exact.UnsupportedError, match=cause):
        solve(model)


def test_components_serve_for_names_in_questions(model):
    report = uso_exact.sensitivity(model, columns=model.x, rows=(model.need, model.band))
    assert (list(report.columns), list(report.rows)) == (["x[a,1]", "x[b,1]"], ["need", "band"])
    assert list(uso_exact.sensitivity(model, columns=tuple(model.x.values())[:1]).columns) == ["x[a,1]"]
    assert uso_exact.curve(model, row={model.need: 1}).curve.pieces
    model.unused = pyo.Var()
    with pytest.raises(uso_exact.InputError, match="no column or row for 'unused'"):
        uso_exact.sensitivity(model, columns=model.unused)


def test_an_infinite_term_frees_a_row_only_on_its_own_side(model):
    model.stock = pyo.Param(initialize=float("inf"), mutable=True)
    model.free = pyo.Constraint(expr=model.x["a", 1] - model.stock <= 0)
    assert uso_exact.solve(model).objective == Fraction(1, 3)
    model.never = pyo.Constraint(expr=model.x["a", 1] + model.stock <= 0)
    with pytest.raises(uso_exact.InputError, match="never is infinite on the wrong side"):
        solve(model)


def test_a_derivative_must_be_discretised(model):
    dae = importlib.import_module("pyomo.dae")
    model.t = dae.ContinuousSet(bounds=(0, 1))
    model.level = pyo.Var(model.t)
    model.rate = dae.DerivativeVar(model.level)
    with pytest.raises(uso_exact.UnsupportedError, match="DerivativeVar, such as rate"):
        solve(model)
    pyo.TransformationFactory("dae.finite_difference").apply_to(model, nfe=2)
    pyo.assert_optimal_termination(solve(model))


def test_a_kernel_model_has_its_duals_judged():
    kernel = importlib.import_module("pyomo.kernel")
    model = kernel.block()
    model.x = kernel.variable_list([kernel.variable(lb=0)])
    model.cost, model.need = kernel.objective(model.x[0]), kernel.constraint(3 * model.x[0] >= 1)
    model.dual = kernel.suffix(direction=kernel.suffix.IMPORT)
    solve(model)
    assert exact(model).x[model.x] == {0: Fraction(1, 3)} and uso_exact.check(model)
    model.dual[model.need] = 7
    assert not uso_exact.check(model)


def test_the_newer_interface_names_its_own_keyword_for_a_repair(model):
    solver = importlib.import_module("pyomo.contrib.solver.common.factory").SolverFactory("uso_exact")
    model.x.setub(1 / 6)
    with pytest.warns(uso_exact.ModelWarning, match='solver_options={"repair": True}'):
        solver.solve(model, load_solutions=False, raise_exception_on_nonoptimal_result=False)
    assert solver.solve(model, solver_options={"repair": True}).incumbent_objective == pytest.approx(0.5)
