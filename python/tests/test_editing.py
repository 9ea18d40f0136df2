"""A Model through a sequence of LPs."""

import pickle
import random
from fractions import Fraction

import pytest

import uso_exact
from uso_exact import Basis, InputError, Model


def rebuilt(costs, rows, quadratic):
    model = Model()
    for name, cost in costs.items():
        model.add_column(name, cost, -3, 5)
    for name, terms in rows.items():
        model.add_row(name, terms, upper=2)
    for (first, second), value in quadratic.items():
        model.set_quadratic(first, second, value)
    return model


def test_any_edits_give_the_model_that_is_built_afresh():
    draw = random.Random(1)
    costs, rows, quadratic, model, last = {}, {}, {}, Model(), None
    for step in range(300):
        name = draw.choice([step, f"{step - 1}", (step, "a"), frozenset([step])])
        column, row = draw.choice([*costs] or [None]), draw.choice([*rows] or [None])
        value = Fraction(draw.randint(-6, 6), 3)
        match = draw.randrange(7) if len(costs) > 2 and rows else step % 2
        if match == 0 and name not in costs:
            costs[name] = value
            model.add_column(name, value, -3, 5, {} if row is None else {row: 1})
            rows.get(row, {})[name] = 1
        elif match == 1 and name not in rows:
            rows[name] = {j: draw.randint(-2, 2) for j in costs}
            model.add_row(name, rows[name], upper=2)
        elif match in (2, 3):
            rows[row][column] = value
            model.set_coefficient(row, column, value)
        elif match == 4:
            quadratic[column, column] = abs(value)
            model.set_quadratic(column, column, abs(value))
        elif match == 5:
            model.remove_row(row)
            del rows[row]
        elif match == 6:
            model.remove_column(column)
            for table, key in [(costs, column), (quadratic, (column, column)), *((t, column) for t in rows.values())]:
                table.pop(key, None)
        assert all(model.coefficient(i, j) == terms.get(j, 0) for i, terms in rows.items() for j in costs)
        last, fresh = uso_exact.solve(model, start=last), uso_exact.solve(rebuilt(costs, rows, quadratic))
        assert (dict(last.x), dict(last.duals)) == (dict(fresh.x), dict(fresh.duals))


def test_the_arrays_of_a_call_can_be_edited():
    from scipy.sparse import coo_matrix
    twice = coo_matrix(([0.1, 0.2, 1], ([0, 0, 0], [0, 0, 1])))
    model = uso_exact.solve_qp([[2, 0], [0, 2]], [-9, -9], G=twice, h=[1], A=[[1, 1]], b=[1]).exact.model
    assert (model.coefficient("ub0", "x0"), model.quadratic("x1", "x1")) == (Fraction(3, 10), 2)
    model.remove_column("x1")
    model.remove_row("eq0")
    assert dict(uso_exact.solve(model).x) == {"x0": Fraction(10, 3)}


def test_reports_have_the_users_names():
    model = Model()
    model.add_column(1, cost=1)
    model.add_column("1", cost=1)
    model.add_row((0, "need"), {1: 1, "1": 1}, lower=3)
    assert uso_exact.optima(model).tight == [(0, "need")]
    assert list(uso_exact.sensitivity(model, columns=[1], rows=(0, "need")).columns) == [1]
    assert uso_exact.check(model, {1: 3, "1": 0}) and not uso_exact.check(model, {1: 2, "1": 0})
    model.add_row(None, {1: 1, "1": 1}, upper=2)
    assert [side.name for side in uso_exact.inspect(model).conflict] == [(0, "need"), None]
    repaired = uso_exact.solve(model, repair={"weights": {(0, "need"): "inf"}})
    assert repaired.repair.row_shift == {None: 1} and repaired.model.row_bounds(None) == (None, 3)
    assert pickle.loads(pickle.dumps(repaired)).x[1] == Fraction(3, 2)
    with pytest.raises(InputError, match="hashable"):
        model.add_column([])


def test_a_basis_is_handed_over(examples):
    model = uso_exact.read_model(examples / "diet.mps")
    basis = uso_exact.solve(model, prove="answer", method="simplex").basis
    assert [*basis.columns.values(), *basis.rows.values()].count("basic") == len(model.row_names)
    assert uso_exact.solve(model, prove="answer", start=Basis(dict(basis.columns), dict(basis.rows))).iterations == 0
    with pytest.raises(InputError, match="not 'free'"):
        uso_exact.solve(model, start=Basis({"oats": "free"}, {}))
