"""All optima, all conflicts, repairs and curves. That they are the command's is tested in cmd/uso-exact."""

import math
from fractions import Fraction
from pathlib import Path

import pytest

import uso_exact
from uso_exact import InputError, Model

PLAN = Path(__file__).parents[2] / "examples" / "plan.lp"


def segment(first="name", second="2"):
    """Its columns are named like a key of a report, and like a number."""
    model = Model()
    model.add_column(first, cost=1)
    model.add_column(second, cost=1)
    model.add_row("1", {first: 3, second: 3}, lower=1)
    return model


def test_optima_keep_names_and_fractions_apart():
    report = uso_exact.optima(segment())
    assert sorted(report.vertices, key=list) == [{"2": Fraction(1, 3)}, {"name": Fraction(1, 3)}]
    assert (report.dimension, report.tight, report.complete) == (1, ["1"], True)
    assert "complete, with 2 vertices" in repr(report)
    assert not uso_exact.optima(segment(), limit=1).complete
    with pytest.raises(InputError, match="at least 1"):
        uso_exact.optima(segment(), limit=0)


def test_a_curve_has_x_and_duals():
    last = uso_exact.curve(segment(), cost={"name": -1}, row={"1": 3}, start=0, end="1/2").curve.pieces[-1]
    assert last.end == {"at": Fraction(1, 2), "objective": Fraction(5, 12), "x": {"name": Fraction(5, 6)},
                        "duals": {"1": Fraction(1, 6)}}
    with pytest.raises(InputError, match="a curve needs"):
        uso_exact.curve(segment())


def test_a_repair_by_the_sum_is_verified_with_its_keywords(tmp_path):
    assert len(uso_exact.inspect(PLAN).conflicts) == 2
    (tmp_path / "weights.csv").write_text("demand_*,inf\nhours_*,0.1\n")
    for weights in ({"demand_*": math.inf, "hours_*": 0.1}, tmp_path / "weights.csv"):
        options = {"norm": "sum", "weights": weights}
        report = uso_exact.repair(PLAN, **options)
        assert report.repair.row_shift == {"hours_mar": 180, "paint_need": -2}
        assert uso_exact.verify(PLAN, report.solution.certificate, repair=options)
        assert not uso_exact.verify(PLAN, report.solution.certificate, repair=True)


@pytest.mark.parametrize("options, message", [
    ({"weights": {"budget": -1}}, "cannot be negative"), ({"weights": {"budgets": 1}}, "no row named"),
    ({"weights": {"budget": math.nan}}, "the weight of"), ({"norm": "max"}, "squares or sum"),
    ({"wieghts": {}}, "no option 'wieghts'"), ("sum", "True, False or a dict")])
def test_a_bad_repair_is_named(options, message):
    with pytest.raises(InputError, match=message):
        uso_exact.optima(PLAN, repair=options)


def test_ranges_at_a_fraction_of_the_optimum():
    assert uso_exact.sensitivity(segment(), fraction=2, rows="1").rows["1"] == {"min": 1, "max": 2}
