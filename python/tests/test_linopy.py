import math

import pytest

import uso_exact

linopy = pytest.importorskip("linopy")


@pytest.mark.parametrize("io_api", ["lp", "direct"])
def test_rows_that_a_solve_masks_confuse_neither_side(io_api):
    model = linopy.Model()
    x = model.add_variables(0, name="x")
    model.add_constraints(x <= math.inf, name="no limit")
    model.add_constraints(0 * x <= 1, name="empty")
    need = model.add_constraints(x >= 3, name="need")
    model.add_objective(2 * x)
    assert uso_exact.solve(model).objective == 6
    model.solve("highs", io_api=io_api, output_flag=False)
    assert need.dual == 2 and uso_exact.check(model)
    assert list(uso_exact.sensitivity(model, rows=need).rows) == ["need"]
