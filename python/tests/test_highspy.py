import pickle
from fractions import Fraction

import numpy
import pytest

import uso_exact

highspy = pytest.importorskip("highspy")


@pytest.mark.parametrize("entry", [1e-13, 1e16])
def test_a_bare_model_keeps_the_entries_that_a_solver_would_not_take(entry):
    whole = highspy.HighsModel()
    lp, a, hessian = whole.lp_, whole.lp_.a_matrix_, whole.hessian_
    lp.num_col_, lp.col_cost_, lp.col_lower_, lp.col_upper_ = 1, [-1], [0], [1e25]
    lp.num_row_, lp.row_lower_, lp.row_upper_ = 1, [0], [1]
    a.start_, a.index_, a.value_ = [0, 1], [0], [entry]
    assert uso_exact.solve(lp).objective == -1 / Fraction(str(entry))
    hessian.dim_, hessian.start_, hessian.index_, hessian.value_ = 1, [0, 1], [0], [entry]
    model = uso_exact.to_model(whole)
    assert model.quadratic(0, 0) == model.coefficient(0, 0) == Fraction(str(entry)) and model.bounds(0) == (0, None)


def test_indices_and_components_are_keys():
    highs = highspy.Highs()
    x = highs.addVariables(2, ub=4, obj=-1)
    row = highs.addConstr(x[0] + 3 * x[1] <= 5)
    model = uso_exact.to_model(highs)
    model.add_column(("spare", 1), lower=2)
    values = uso_exact.solve(model).x
    assert (values[numpy.int64(1)], values[x[1]], values["spare", 1]) == (Fraction(1, 3), Fraction(1, 3), 2)
    assert pickle.loads(pickle.dumps(values)) == values
    report = uso_exact.sensitivity(highs, columns=x, rows=row)
    assert (list(report.columns), list(report.rows)) == ([0, 1], [0])
