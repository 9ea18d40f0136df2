import copy
import os
import pickle
import warnings
from fractions import Fraction as F

import pandas
import pytest
import scipy.optimize

import uso_exact
from uso_exact import InputError, Model, solve


@pytest.fixture
def workshop():
    model = Model("workshop", maximize=True, constant="1/2")
    model.add_column("chairs", cost=3)
    model.add_column("name", cost=5, upper=6)
    model.add_row("7", {"chairs": 3, "name": 2}, upper=18)
    return model


@pytest.fixture
def infeasible():
    model = Model()
    model.add_column("x", cost=1)
    model.add_row("low", {"x": 1}, lower=2)
    model.add_row("high", {"x": 1}, upper=1)
    model.add_row("idle", {"x": 1}, upper=9)
    return model


def test_a_solution_is_by_name(workshop):
    solution = solve(workshop)
    assert (solution.status, solution.proved, solution.objective) == ("optimal", "sink", F(73, 2))
    assert solution.x == {"chairs": 2, "name": 6} and solution.x.floats() == {"chairs": 2.0, "name": 6.0}
    for found in (solution, solve(workshop, prove="answer")):
        assert (found.duals, found.activities, found.slacks) == ({"7": 1}, {"7": 18}, {"7": 0})
        assert found.reduced_costs == {"chairs": 0, "name": 3} and found.ray is None
        assert uso_exact.verify(workshop, found.certificate, plain=True)


def test_solving_again_after_changes(workshop):
    first = solve(workshop, prove="answer")
    workshop.set_bounds("name", 0, "1/3")
    workshop.set_cost("chairs", 0.3)
    workshop.set_row_bounds("7", None, 3)
    workshop.add_column("stools", cost=1, coefficients={"7": 1})
    workshop.add_row("few", {"stools": 1}, upper=1)
    assert solve(workshop, start=first).x == {"chairs": F(4, 9), "name": F(1, 3), "stools": 1}
    assert first.reduced_costs == {"chairs": 0, "name": 3} and first.model.bounds("name") == (0, 6)


def test_a_start_can_be_a_file(workshop, tmp_path):
    solve(workshop).certificate.write(tmp_path / "proof.json")
    workshop.set_cost("chairs", 9)
    assert solve(workshop, start=tmp_path / "proof.json").x == {"chairs": 6, "name": 0}


def test_the_model_of_arrays_can_grow():
    model = uso_exact.solve_qp([[2, 0], [0, 2]], [-2, -2], [[1, 2]], [3]).exact.model.copy()
    model.add_column("z", lower=1, coefficients={"ub0": 3})
    model.add_row("same", {"x0": 1, "x1": -1}, 0, 0)
    assert solve(model).x == {"x0": 0, "x1": 0, "z": 1}


@pytest.mark.parametrize("change, message", [
    (lambda m: m.add_column("chairs"), "two columns are named"),
    (lambda m: m.add_row("r", {"sofas": 1}), "no column is named 'sofas'"),
    (lambda m: m.add_row("r", {"chairs": float("nan")}), "NaN"),
    (lambda m: m.set_bounds("chairs", float("inf"), None), "wrong side"),
])
def test_a_refused_change_changes_nothing(workshop, change, message):
    with pytest.raises(InputError, match=message):
        change(workshop)
    assert solve(workshop).objective == F(73, 2) and workshop.row_names == ["7"]


def test_an_assignment_is_obeyed_or_refused(workshop):
    for name in ("sense", "minimize", "objective", "floats"):
        with pytest.raises(AttributeError, match="set maximize"):
            setattr(workshop, name, "min")
    with pytest.raises(InputError, match="True or False"):
        workshop.maximize = "min"
    with pytest.raises(InputError, match="True or False"):
        Model(maximize="false")
    workshop.maximize, workshop.constant = False, 2
    assert solve(workshop).objective == 2


def test_changing_a_solutions_model_leaves_the_solution_alone(workshop):
    solution = solve(workshop, prove="answer")
    solution.model.set_cost("chairs", 9)
    solution.model.add_column("stools", coefficients=pandas.Series({"7": 1}))
    assert solution.reduced_costs == {"chairs": 0, "name": 3} and solve(solution.model).objective == F(109, 2)


@pytest.mark.parametrize("write", [uso_exact.write_model, lambda model, path: solve(model).certificate.write(path)])
def test_a_file_is_written_as_the_command_would(workshop, tmp_path, write):
    path = tmp_path / "-kept.json"
    path.write_text("kept")
    path.chmod(0o444)
    with pytest.raises(PermissionError, match="read-only"):
        write(workshop, path)
    with pytest.raises(FileNotFoundError):
        write(workshop, tmp_path / "none" / "m.json")
    assert path.read_text() == "kept" and os.listdir(tmp_path) == [path.name]
    path.chmod(0o600)
    write(workshop, path)
    assert "chairs" in path.read_text()


@pytest.mark.parametrize("name", ["m.mps", "m.lp", "m.json.gz"])
@pytest.mark.parametrize("example", ["diet.mps", "portfolio.qps", "workshop.lp"])
def test_files_go_both_ways(examples, tmp_path, monkeypatch, example, name):
    model = uso_exact.read_model(examples / example)
    monkeypatch.chdir(tmp_path)  # after the worker has started
    uso_exact.write_model(model, name)
    solve(name).certificate.write("proof.json")
    assert uso_exact.verify(examples / example, "proof.json").objective == solve(model).objective
    assert sorted(path.name for path in tmp_path.iterdir()) == [name, "proof.json"]


def test_bad_files_are_located(tmp_path):
    path = tmp_path / "bad.lp"
    path.write_text("Minimize\n obj: x\nSubject To\n r: x >= >= 1\nEnd\n")
    with pytest.raises(InputError, match=r"bad\.lp:4"):
        solve(path)
    path.write_text("Minimize\n obj: x\nSubject To\n r: 2 x >= 1\nGeneral\n x\nEnd\n")
    with pytest.raises(uso_exact.UnsupportedError, match="relax=True"):
        solve(path)
    with pytest.warns(uso_exact.ModelWarning, match="continuous"):
        assert solve(uso_exact.read_model(path, relax=True)).objective == F(1, 2)
    assert uso_exact.check(path, {"x": 1}).verdict == "feasible integer point"
    with pytest.raises(FileNotFoundError):
        solve(tmp_path / "none.lp")


@pytest.mark.parametrize("call", [
    uso_exact.read_model, solve, uso_exact.inspect, uso_exact.sensitivity, uso_exact.repair,
])
def test_a_file_in_doubt_warns_or_is_refused_by_every_call(tmp_path, call):
    path = tmp_path / "m.lp"
    path.write_text("Maximize\n obj: x\nSubject To\n r: x <= 1\nBounds\n x <= 1e20\nEnd\n")
    with pytest.warns(uso_exact.ModelWarning, match="1e20") as caught:
        result = call(path)
    assert caught[0].filename == __file__ and (not isinstance(result, uso_exact.Report) or result.warnings)
    path.write_text(path.read_text().replace("<= 1\n", ">= 1\n"))
    with pytest.raises(InputError, match="dialect="), pytest.warns(uso_exact.ModelWarning):
        call(path)
    assert solve(uso_exact.read_model(path, dialect="glpk")).objective == 10 ** 20


def test_a_false_certificate_is_false(workshop):
    certificate = solve(workshop).certificate
    workshop.set_cost("chairs", 4)
    verdict = uso_exact.verify(workshop, certificate)
    assert not verdict and "rejected" in repr(verdict)
    with pytest.raises(InputError, match="certificate"):
        uso_exact.verify(workshop, uso_exact.Certificate(b"{"))


@pytest.mark.parametrize("x, claims, verdict", [
    ([2, 6], {}, "exactly optimal"),
    ({"chairs": F(2), "name": "6"}, dict(duals=[1], objective=36.5), "exactly optimal"),
    ([2 + 1e-9, 6], {}, "optimal within tolerance"),
    ([2 + 1e-9, 6], dict(tolerance=0), "infeasible point"),
    ([0, 6], {}, "suboptimal"),
    ([2, 6], dict(duals={"7": 2}), "wrong duals"),
    (None, dict(status="infeasible"), "wrong status"),
])
def test_check_judges_answers_in_memory(workshop, x, claims, verdict):
    report = uso_exact.check(workshop, x, **claims)
    assert report.verdict == verdict and bool(report) == ("optimal" in verdict.split())


@pytest.mark.parametrize("form", [
    dict, pandas.Series, lambda x: pandas.Series(x).to_frame(), lambda x: pandas.DataFrame([x]),
])
def test_check_matches_labels_by_name(workshop, form):
    assert uso_exact.check(workshop, form({"name": 6, "chairs": 2})).verdict == "exactly optimal"
    assert not uso_exact.check(workshop, form({"name": 2, "chairs": 6}))
    with pytest.raises(InputError, match="sofas"):
        uso_exact.check(workshop, form({"sofas": 2, "name": 6}))


def test_check_takes_a_series_without_labels_in_order(workshop):
    assert uso_exact.check(workshop, pandas.Series([2, 6]))
    with pytest.raises(InputError, match="no name twice"):
        uso_exact.check(workshop, pandas.Series([2, 0, 6], ["chairs", "name", "name"]))


@pytest.mark.parametrize("solver", [scipy.optimize.linprog, uso_exact.linprog])
@pytest.mark.parametrize("claim", [
    "x", "fun", "slack", "con", *(f"{side}.{part}" for side in ("ineqlin", "eqlin", "lower", "upper")
                                  for part in ("marginals", "residual")),
])
def test_every_claim_of_a_result_is_judged(solver, claim):
    problem = dict(c=[-3, -1, 1, 2], A_ub=[[1, 3, 0, 0]], b_ub=[5], A_eq=[[0, 1, -1, 0]], b_eq=[-1],
                   bounds=[(0, 1), (0, 9), (0, None), (1, 4)])
    model, result = uso_exact.linprog(**problem).exact.model, solver(**problem)
    assert uso_exact.check(model, result) and uso_exact.check(model, dict(result))
    assert not uso_exact.check(model, result, objective=7) and not uso_exact.check(model, result, duals=[-7, 7])
    side, _, key = claim.rpartition(".")
    holder = result[side] if side else result
    holder[key] = holder[key] + 7
    assert not uso_exact.check(model, result)


@pytest.mark.parametrize("false", [
    dict(duals=[5]), dict(reduced_costs=[5, 5]), dict(activities=[5]), dict(slacks=[5]),
    dict(status=1, objective=None, fun=-99), dict(objective=5, fun=None),
])
@pytest.mark.parametrize("true", [dict(status=0, fun=-11), dict(status="optimal", objective=-11)])
def test_claims_beyond_scipys_are_judged(true, false):
    model = uso_exact.linprog([-1, -2], A_ub=[[1, 1]], b_ub=[6], bounds=(0, 5)).exact.model
    assert uso_exact.check(model, {"x": [1, 5], **true})
    assert not uso_exact.check(model, {"x": [1, 5], **true, **false})


def test_check_takes_a_solution_of_ours(workshop, infeasible):
    for model in (workshop, infeasible):
        assert uso_exact.check(model, solve(model), tolerance=0)


def test_a_solved_file_tells_what_was_read_as_infinite(tmp_path):
    (tmp_path / "m.lp").write_text("Maximize\n x\nSubject To\n r: x - y <= 1\nBounds\n y <= 1e30\nEnd\n")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        solution = solve(tmp_path / "m.lp")
    assert solution.status == "unbounded" and "1e30" in repr(solution) and solution.model.column_names == ["x", "y"]


def test_a_shallow_copy_shares_nothing(workshop):
    copy.copy(workshop).set_cost("chairs", 0)
    assert workshop.cost("chairs") == 3


def test_a_result_that_contradicts_itself_is_refused(workshop):
    with pytest.raises(InputError, match="success=True and status=2"):
        uso_exact.check(workshop, scipy.optimize.OptimizeResult(x=[2, 6], fun=36.5, status=2, success=True))


def test_check_of_files_gives_the_commands_verdict(tmp_path):
    (tmp_path / "max.mps").write_text("NAME m\nOBJSENSE\n    MAX\nROWS\n N obj\n L c1\nCOLUMNS\n"
                                      " x obj 1 c1 1\n y obj 2 c1 1\nRHS\n rhs c1 4\nENDATA\n")
    (tmp_path / "max.sol").write_text(
        "Optimal - objective value               8\n"
        "      0 x                      0                      -1\n"
        "      1 y                      4                       0\n")
    assert uso_exact.check(tmp_path / "max.mps", tmp_path / "max.sol").verdict == "exactly optimal"


def test_check_takes_results_and_files(tmp_path):
    problem = dict(c=[-1, -1], A_ub=[[3, 1], [1, 3.5]], b_ub=[1, 0.5])
    ours = uso_exact.linprog(**problem)
    model = ours.exact.model
    assert uso_exact.check(model, ours, tolerance=0).verdict == "exactly optimal"
    report = uso_exact.check(model, scipy.optimize.linprog(**problem), certificate=ours.exact.certificate)
    assert report.verdict == "optimal within tolerance" and report.objective == F(-7, 19) and "dual" in report
    (tmp_path / "x.sol").write_text("x0 0\nx1 0\n")
    assert uso_exact.check(model, tmp_path / "x.sol").primal.gap == F(7, 19)


def test_inspect_gives_fractions_but_keeps_names(workshop, infeasible):
    assert uso_exact.inspect(workshop).x == {"unique": True, "shortest": {"chairs": 2, "name": 6}}
    workshop.set_row_bounds("7", None, -1)
    assert uso_exact.inspect(workshop).conflict[0].name == "7"
    report = uso_exact.inspect(infeasible)
    assert [(side.name, side.bound) for side in report.conflict] == [("low", 2), ("high", 1)]
    assert report.conflict_model.row_names == ["low", "high"]


def test_all_combinations_of_a_large_model_come_only_if_asked_for():
    small, model = (uso_exact.linprog([1], A_ub=[[1]] * n, b_ub=range(n)).exact.model for n in (500, 1000))
    assert all("combination" in row for row in uso_exact.inspect(small).other_dependent_rows)
    assert "combination" not in uso_exact.inspect(model).other_dependent_rows[-1]
    assert list(uso_exact.inspect(model, all_combinations=True).other_dependent_rows[-1].combination.values()) == [1]


def test_sensitivity(workshop):
    report = uso_exact.sensitivity(workshop)
    assert report.rows["7"] == dict(activity=18, dual=1, price_down=1, price_up=1, shift_from=-6, shift_to=None)
    assert (report.columns["chairs"].cost_from, report.columns["chairs"].cost_to) == (0, F(15, 2))
    chosen = uso_exact.sensitivity(workshop, columns=["name"], only=["min-max"])
    assert chosen.columns == {"name": dict(min=6, max=6)} and chosen.rows == {}


def test_repair_answers_for_another_model(infeasible):
    report = uso_exact.repair(infeasible)
    assert report.repaired and report.repair.row_shift == {"low": F(-1, 2), "high": F(1, 2)}
    assert report.solution.objective == F(3, 2) and report.model.row_bounds("low") == (F(3, 2), None)
    assert uso_exact.verify(report.model, report.solution.certificate)
    assert not uso_exact.verify(infeasible, report.solution.certificate)
    assert uso_exact.repair(infeasible, rows=["high"]).solution.objective == 2
    with pytest.raises(InputError):
        uso_exact.repair(infeasible, rows=["idle"])


def test_results_print_safely_and_survive_pickling(workshop):
    workshop.add_column("<b>\x1b[2J", cost=-1)
    solution = solve(workshop)
    for result in (solution, solution.x, uso_exact.sensitivity(workshop)):
        assert "chairs" in repr(result) and "\x1b" not in repr(result)
        assert "&lt;b&gt;" in result._repr_html_() and "<b>" not in result._repr_html_()
        assert repr(pickle.loads(pickle.dumps(result))) == repr(result)
    assert len(repr(uso_exact.linprog([1] * 1000)).splitlines()) < 30


@pytest.mark.filterwarnings("ignore::uso_exact.ModelWarning")
def test_a_solution_lists_its_fallbacks(examples):
    assert uso_exact.solve(examples / "diet.mps").fallbacks == uso_exact.linprog([1]).exact.fallbacks == []
    assert uso_exact.solve(examples.parent / "testdata/wild/wide-numbers.mps", prove="answer").fallbacks
